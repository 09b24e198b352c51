"""A quantity's factors over a whole cast, as arrays for a screen."""

import math
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from mpmath.libmp import mpf_div

from laguerre_lab.harness.points.cast import Cast
from laguerre_lab.harness.points.site import exact_parameters
from laguerre_lab.references.exact import exact
from laguerre_lab.references.oracle import Factor, Formula, no_factor

_FAR_OUT_OF_RANGE = 10**9  # an exponent
_BITS = 64


class Factors(NamedTuple):
    """A quantity's factor F = fraction * 2**exponent, and x F'/F."""

    fraction: Any = 1
    exponent: Any = 0
    x_log_slope: Any = 0


def factors_of(formula: Formula, cast: Cast, centre: Fraction) -> Factors:
    """Take F(n, x) as F(0, x) times F(n, centre) / F(0, centre): a weight times a normalisation."""
    if formula.factor is no_factor:
        return Factors()
    parameters = exact_parameters(cast)
    by_x = split([formula.factor(0, *parameters, exact(x, "x"), _BITS) for x in cast.xs])
    central = [formula.factor(n, *parameters, centre, _BITS) for n in range(cast.degrees[-1] + 1)]
    # The ratio comes first: at a huge alpha, either term alone is far out of range.
    by_n = split([_ratio(factor, central[0]) for factor in central])
    fraction = by_x.fraction * by_n.fraction[:, None]
    return Factors(fraction, by_x.exponent + by_n.exponent[:, None], by_x.x_log_slope)


def _ratio(factor: Factor | None, divisor: Factor | None) -> Factor | None:
    if factor is None or divisor is None:
        return None
    return Factor(mpf_div(factor.value, divisor.value, _BITS, "n"))


def split(factors: list[Factor | None], dtype: Any = np.float64) -> Factors:
    """Return factors of 64 bits as arrays. One that is not defined is NaN."""

    def parts(factor: Factor | None) -> tuple[Any, int, float]:
        if factor is None:
            return math.nan, 0, 0
        negative, mantissa, exponent, length = factor.value
        fraction = (-1) ** negative * np.ldexp(dtype(np.uint64(mantissa)), -length)
        power = min(max(int(exponent + length), -_FAR_OUT_OF_RANGE), _FAR_OUT_OF_RANGE)
        return fraction, power, float(factor.x_log_slope)

    return Factors(*map(np.array, zip(*map(parts, factors), strict=True)))
