from fractions import Fraction

import pytest
from printed_theorems import run_of
from rationals import exactly, explicit_sum

from laguerre_lab.harness.paper.theorems import residuals


def test_measured_residuals_are_those_of_the_error_recurrence():
    alpha, x, values = Fraction(0.3), Fraction(0.7), run_of(12, 0.3, 0.7)
    e = [exactly(value) - explicit_sum(k, alpha, x) for k, value in enumerate(values)]
    zetas = [e[1]] + [
        e[k + 1] - ((2 * k + alpha + 1 - x) * e[k] - (k + alpha) * e[k - 1]) / (k + 1)
        for k in range(1, 12)
    ]
    found = residuals.measured(values, alpha, x)
    assert list(map(float, found)) == pytest.approx(
        [float(abs(z)) for z in zetas], rel=1e-14, abs=0
    )
