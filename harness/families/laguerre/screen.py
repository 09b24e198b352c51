"""Estimates of all the degrees at many x, from the oracle's own recurrence run in floats.

With S_k = L_0 + ... + L_k it is (k + 1) L_{k+1} = (k + alpha + 1) L_k - x S_k, and L_{k+1}' = -S_k.
Its error is about n eps of the amplitude. Unlike the library's last-bit methods it needs no
compiling, and shares no fault with a target that calls them.
"""

from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from laguerre_lab.harness.families.factors import Factors, factors_of
from laguerre_lab.harness.families.laguerre.sizes import largest_coefficient
from laguerre_lab.harness.measure.estimate import PEAK, Estimate
from laguerre_lab.harness.points.cast import Cast
from laguerre_lab.references.laguerre.values import FORMULAS
from laguerre_lab.references.oracle import Formula

_STEPS_BETWEEN_RESCALINGS = 16  # enough for x up to 1e18
CENTRE = Fraction(1)


class States(NamedTuple):
    """L and L', each to be multiplied by 2**exponent."""

    value: NDArray[Any]
    slope: NDArray[Any]
    exponent: NDArray[Any]


def float_sweep(highest: int, alpha: Any, x: NDArray[Any]) -> States:
    """Return a row for each degree, computed in the type of x."""
    shape = highest + 1, len(x)
    values, totals = np.empty(shape, x.dtype), np.empty(shape, x.dtype)
    exponents = np.zeros(shape, np.int32)
    value, total, exponent = np.ones_like(x), np.zeros_like(x), np.zeros(len(x), np.int32)
    for k in range(highest + 1):
        if k % _STEPS_BETWEEN_RESCALINGS == 0:
            power = np.frexp(abs(value) + abs(total))[1]
            value, total, exponent = (
                np.ldexp(value, -power),
                np.ldexp(total, -power),
                exponent + power,
            )
            exponents[k : k + _STEPS_BETWEEN_RESCALINGS] = exponent
        values[k], totals[k] = value, total
        total = total + value
        value = ((k + 1 + alpha) * value - x * total) / (k + 1)
    return States(values, -totals, exponents)


def screen(quantity: str, cast: Cast) -> Estimate:
    """Return a row for each degree up to the cast's highest, and a column for each x."""
    formula, n = FORMULAS[quantity], np.arange(cast.degrees[-1] + 1)[:, None]
    alpha, x = float(cast.alpha), np.array(cast.xs, np.float64)
    states = float_sweep(cast.degrees[-1], alpha, x)
    return estimate(formula, factors_of(formula, cast, CENTRE), states, (n, alpha, x), cast.dtype)


@np.errstate(all="ignore")
def estimate(
    formula: Formula, factors: Factors, states: States, points: tuple[Any, Any, Any], dtype: str
) -> Estimate:
    """Make the quantity and its amplitude from the states, as the oracle does from its own."""
    (n, alpha, x), (value, slope, exponent) = points, states
    x_curvature = (x - alpha - 1) * slope - n * value  # Laguerre's equation
    bare = (formula.of_value * value + formula.of_slope * slope) / 2
    x_slope = (formula.of_value * x * slope + formula.of_slope * x_curvature) / 2
    h_over_x = 1 / np.sqrt(np.maximum(abs(x) * np.maximum(n, 1), 1))
    swing = h_over_x * (x_slope + bare * factors.x_log_slope)
    amplitude, power = np.hypot(bare, swing) * abs(factors.fraction), exponent + factors.exponent

    # Some algorithms form the polynomial first. Others never do, and go on far past its overflow.
    top, margin = np.finfo(dtype).maxexp, np.log2(PEAK * largest_coefficient(n, alpha))
    polynomial = np.frexp(abs(value) + abs(slope))[1] + exponent
    crowded = (np.frexp(amplitude)[1] + power > top - margin) | (abs(polynomial - top) < margin)
    return Estimate.of(bare * factors.fraction, amplitude, power, crowded, dtype)
