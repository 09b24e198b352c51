from decimal import Decimal
from itertools import product

import pytest

from laguerre_lab.harness.paper.theorems.worst_case import WorstCase


def propagate(alpha, x, e1, zetas):
    """Return the final error and energy of the paper's error recurrence."""
    before, error = 0, e1
    for k, zeta in enumerate(zetas, start=1):
        following = ((2 * k + alpha + 1 - x) * error - (k + alpha) * before) / (k + 1)
        before, error = error, following + zeta
    return error, x * error**2 + (len(zetas) + 1 + alpha) * (error - before) ** 2


@pytest.mark.parametrize(
    ("alpha", "x"), [("0", "0.01"), ("-0.9", "2.5"), ("1", "0.4"), ("0", "2.4")]
)
@pytest.mark.parametrize(("e1", "zeta"), [(1, 1), (0, 1), (30, 1)])
def test_the_worst_case_is_the_largest_over_all_signs(alpha, x, e1, zeta):
    every = [
        propagate(float(alpha), float(x), e1, signs) for signs in product((-zeta, zeta), repeat=9)
    ]
    worst, sizes = WorstCase(10, Decimal(alpha), Decimal(x)), (Decimal(e1), Decimal(zeta))
    assert float(worst.error(*sizes)) == pytest.approx(max(abs(e) for e, _ in every), rel=1e-12)
    assert float(worst.energy(*sizes)) == pytest.approx(max(e for _, e in every), rel=1e-12)
