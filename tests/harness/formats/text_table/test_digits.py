import math

import numpy as np
import pytest
from text_tables import HEADER

from laguerre_lab.harness.formats.text_table.digits import too_few_digits


def column(cells):
    return HEADER + "".join(f"1,0,1,{cell}\n" for cell in cells)


def test_significant_digits(read):
    table = read(column(["0.00120", "-1.50D+10", "1200", "0.0", "0x1p0", "nan", "inf"]))
    assert table.digits("value").tolist() == [3, 3, 4, 0, math.inf, math.inf, math.inf]


RANDOM = np.random.default_rng(5)
VALUES = RANDOM.normal(size=60) * 10.0 ** RANDOM.integers(-3, 14, size=60)


@pytest.mark.parametrize("chosen", [False, True])
@pytest.mark.parametrize(
    "style", ["%g", "%.10e", "%.6f", "%.15g", "%.16g", "%.16f", "%r", "%.17g", "%.16e", "%.25f"]
)
def test_a_column_is_doubted_just_when_printing_lost_some_floats(read, style, chosen):
    values = [1.0, 0.5, 0.0, *VALUES.tolist()]
    cells = [style % value for value in values]
    doubt = too_few_digits(read(column([*cells, "nan"])), "value", chosen=chosen)
    assert (doubt is None) == (list(map(float, cells)) == values)
    assert doubt is None or "%.17g" in doubt


@pytest.mark.parametrize(
    ("cells", "options", "enough"),
    [
        (["1.0", "0.5", "0.805", "-0.384765625"], {}, True),
        (["0.9980005", "0.30000000000000004"], {}, True),
        (["0.223714"], {}, False),
        ([f"{value:.2e}" for value in VALUES], {}, False),
        ([repr(1 - k * 2**-53) for k in range(1000, 1100)], {}, True),  # 16 digits do, below 1
        ([value.hex() for value in VALUES], {}, True),
        ([str(np.float32(value)) for value in VALUES], {"dtype": np.float32}, True),
        ([str(np.float32(value)) for value in VALUES], {}, False),
        ([f"{value:g}" for value in VALUES], {"dtype": np.float32}, False),
        ([f"{k / 100:.6f}" for k in range(500)], {"chosen": True}, True),
        (["3.14159", "1e-8", "1490.3"], {"chosen": True}, True),
    ],
)
def test_short_numbers_are_told_from_shortened_ones(read, cells, options, enough):
    assert (too_few_digits(read(column(cells)), "value", **options) is None) == enough
