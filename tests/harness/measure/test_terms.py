import math

import pytest
from by_hand import row, table

from laguerre_lab.algorithms.terms import ROW_TERMS
from laguerre_lab.harness.families.laguerre.record import LAGUERRE
from laguerre_lab.harness.measure.terms import terms_of


def term(name, *rows):
    return terms_of(table(rows), LAGUERRE)[name].tolist()


def test_every_name_of_the_language_has_a_value():
    terms = terms_of(table([row()]), LAGUERRE)
    assert [len(terms[one.name]) for one in ROW_TERMS] == [1] * len(ROW_TERMS)
    assert set(terms) == {one.name for one in ROW_TERMS}


def test_the_terms_of_the_type():
    rows = row(dtype="float16", subnormal=True), row(dtype="float64")
    assert term("eps", *rows) == [2.0**-10, 2.0**-52]
    assert term("log_max", *rows) == pytest.approx([math.log(65504), 1024 * math.log(2)])
    assert term("normal", *rows) == [False, True]


def test_a_blank_cell_is_not_a_number():
    rows = row(x=None, index=3), row(x="2.5")
    assert term("x", *rows) == pytest.approx([math.nan, 2.5], nan_ok=True)
    assert term("index", *rows) == pytest.approx([3, math.nan], nan_ok=True)


def test_a_long_double_just_above_minus_one_stays_above_it():
    rows = row(dtype="longdouble", alpha="-0.9999999999999999999"), row(alpha="-1.0"), row()
    assert term("alpha", *rows) == [-1 + 2.0**-53, -1, 0]


@pytest.mark.parametrize(
    ("n", "alpha", "x", "roomy"),
    [
        (10, 0, 0, True),
        (10, 0, -1e-9, False),
        # exp(-x/2) / eps reaches 1 / the largest float at x = 2 (709.78 - 36.04) = 1347.5.
        (10, 0, 1347, True),
        (10, 0, 1348, False),
        # C(1000, 500) is e^689.467, and 4 (1501 + x) about e^8.715. That leaves 11.60 for x/2.
        (500, 500, 23.1, True),
        (500, 500, 23.3, False),
        (500, -500, 23.3, False),
    ],
)
def test_where_a_plain_recurrence_has_room(n, alpha, x, roomy):
    assert term("roomy", row(n=n, alpha=str(alpha), x=str(x))) == [roomy]
