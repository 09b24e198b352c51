"""Rows made by hand, whose error in ulps is twice their scaled error."""

import math

import pytest
from by_hand import row, table

from laguerre_lab.harness import InputError
from laguerre_lab.harness.families.laguerre.record import LAGUERRE
from laguerre_lab.harness.measure.requirement import Requirement
from laguerre_lab.harness.measure.tally import Tally
from laguerre_lab.harness.measure.terms import terms_of, terms_of_rows

JUST_OVER = math.nextafter(1, 2)


def ratio(text, one):
    [in_a_table] = (
        Requirement.of(text, LAGUERRE.domain()).standings(terms_of(table([one]), LAGUERRE)).ratio
    )
    [alone] = (
        Requirement.of(text, LAGUERRE.domain()).standings(terms_of_rows([one], LAGUERRE)).ratio
    )
    assert alone == pytest.approx(in_a_table)
    return in_a_table


def tally(text, *rows):
    return Tally.of(Requirement.of(text, LAGUERRE.domain()), table(rows), LAGUERRE)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("ulp_error <= 2", 3),
        ("2 >= ulp_error", 3),
        ("not ulp_error > 2", 3),
        ("ulp_error <= 6", 1),
        ("ulp_error < 6", JUST_OVER),
        ("scaled_error <= 8 * (n + 1)", 3 / 32),
        ("ulp_error <= 12 and scaled_error <= 2", 1.5),
        ("ulp_error <= 12 or scaled_error <= 2", 0.5),
        ("not (ulp_error > 12 or scaled_error > 2)", 1.5),
        ("0 <= ulp_error <= 3", 2),
        ("n > 2 or ulp_error <= 2", 0),
        ("n > 3 or ulp_error <= 2", 3),
        ("ulp_error == 0", math.inf),
        ("ulp_error <= 0", math.inf),
        ("ulp_error <= log(-n)", math.inf),
        ("log(ulp_error / 60) <= -1", 0),
        ("status == 'ok'", 0),
    ],
)
def test_the_ratio_is_above_one_just_where_the_bound_is_broken(text, expected):
    assert ratio(text, row(error=3.0, n=3)) == expected


def test_a_lower_bound_has_its_ratio_the_other_way_up():
    assert ratio("digits >= 12", row(digits=8.0)) == 1.5


@pytest.mark.parametrize("status", ["not_a_number", "overflow", "error", "timeout", "crash"])
@pytest.mark.parametrize("text", ["ulp_error <= 2", "digits >= 0", "not (rel_error > 1e999)"])
def test_no_value_keeps_no_bound(text, status):
    assert ratio(text, row(error=status)) == math.inf
    assert ratio(f"x > 0 or {text}", row(error=status)) == 0


def test_beyond_the_range_only_a_wrong_finite_value_breaks_it():
    rows = [row(error="out_of_range"), row(error="out_of_range_wrong"), row(error=0.1)]
    found = tally("ulp_error <= 2", *rows)
    assert (found.verdict, found.judged, found.off_range) == ("kept", 1, 1)
    assert tally("ulp_error <= 2", row(error="out_of_range_wrong", digits=0.0)).broken == 1
    assert tally("status != 'out_of_range_wrong'", *rows).broken == 1


def test_what_was_not_measured_is_never_counted_as_kept():
    assert tally("ulp_error <= 2", row(error="unsupported")).verdict == "untested"
    assert tally("x > 0 or ulp_error <= 2", row(error=0.1)).verdict == "untested"
    for status in "undecided", "skipped":
        assert tally("ulp_error <= 2", row(error=0.1), row(error=status)).verdict == "undecided"


def test_tallies_add_up_as_their_rows_do():
    first = [row(error=5.0, n=1), row(error="overflow", n=9), row(error=0.1, n=2)]
    second = [row(error=7.0, n=3), row(error="not_a_number", n=4)]
    whole = tally("ulp_error <= 2", *first) + tally("ulp_error <= 2", *second)
    assert (whole.judged, whole.broken, whole.ratio) == (5, 4, 7)
    assert (whole.worst["n"], whole.failure["n"]) == (3, 4)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("n >= 0", "bounds no error.*--where"),
        ("ulp_error", "a number, not a condition"),
        ("ulps <= 2", "unknown name 'ulps'"),
        ("status != 'overflw'", "unknown status 'overflw'"),
        ("ulp_error <= 2 ulp", "require: cannot read"),
        ("ulp_error <= open('x', 'w').write('')", "is not allowed"),
        ("", "cannot read"),
        (2, "require must be text"),
    ],
)
def test_refusals(text, cause):
    with pytest.raises(InputError, match=cause):
        Requirement.of(text, LAGUERRE.domain())
