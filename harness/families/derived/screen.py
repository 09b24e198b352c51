"""Estimates of all the degrees at many x, from the plain recurrence in long double.

Beside a finite end it loses up to n^2 of its own eps, which is some hundred of a double's. Where
the recurrence is unstable, as at a mass point, it loses far more. Whether any plain algorithm is
right there is luck, so nothing can be screened. A second run in double shows where that is, and
there the estimate is NaN.
"""

from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from laguerre_lab.harness.families.derived import amplitude
from laguerre_lab.harness.families.derived.coefficients import Coefficients, coefficients
from laguerre_lab.harness.families.derived.sizes import largest_coefficient
from laguerre_lab.harness.families.factors import factors_of
from laguerre_lab.harness.measure.estimate import PEAK, Estimate
from laguerre_lab.harness.points.cast import Cast
from laguerre_lab.harness.points.site import exact_parameters, parameters_of
from laguerre_lab.references.definition import Definition

_EPS = 2.0**-52
_FEW_ROUNDINGS = 100


class States(NamedTuple):
    """p_n and p_{n-1}, each to be multiplied by 2**exponent."""

    value: NDArray[Any]
    previous: NDArray[Any]
    exponent: NDArray[Any]


def float_sweep(table: Coefficients, x: NDArray[Any]) -> States:
    """Return a row for each degree. The first half of the columns is in long double.

    The second half has the same x. At each step it is rounded to double and moved by up to an ulp,
    which makes it the rougher also where long double is no wider.
    """
    width, x = len(x), np.tile(x.astype(np.longdouble), 2)
    shape = len(table.a) + 1, len(x)
    values, before = np.ones(shape, x.dtype), np.zeros(shape, x.dtype)
    exponents = np.zeros(shape, np.int32)
    for k, (a, b, c) in enumerate(zip(*table, strict=True)):
        value = (a * x + b) * values[k] - c * before[k]
        power = np.frexp(abs(value) + abs(values[k]))[1]
        values[k + 1], before[k + 1] = np.ldexp(value, -power), np.ldexp(values[k], -power)
        values[k + 1, width:] = values[k + 1, width:].astype(float) * (1 + _EPS * (k % 3 - 1))
        exponents[k + 1] = exponents[k] + power
    return States(values, before, exponents)


@np.errstate(all="ignore")
def screen(definition: Definition, centre: Fraction, quantity: str, cast: Cast) -> Estimate:
    """Return a row for each degree up to the cast's highest, and a column for each x."""
    recurrence, parameters = definition.recurrence, exact_parameters(cast)
    highest = cast.degrees[-1]
    n, x = np.arange(highest + 1)[:, None], np.array(cast.xs, np.longdouble)
    table = coefficients(recurrence, parameters, highest)
    halves = (np.split(array, 2, axis=1) for array in float_sweep(table, x))
    (value, previous, exponent), rough = (States(*half) for half in zip(*halves, strict=True))

    ahead = amplitude.optional_rows(
        recurrence, parameters, range(highest, highest + amplitude.AHEAD)
    )
    phases = amplitude.phases(Coefficients(*map(np.append, table, ahead)))
    size = abs(value)
    size[1:] = amplitude.envelope(
        amplitude.Phase(*(column[:, None] for column in phases)), n[1:], x, value[1:], previous[1:]
    )
    rough_error = abs(np.ldexp(rough.value, rough.exponent - exponent) - value)
    lost = rough_error > ((n + 1.0) ** 2 + _FEW_ROUNDINGS) * _EPS * size
    value = np.where(np.logical_or.accumulate(lost), np.nan, value)

    factors = factors_of(definition.oracle.formulas[quantity], cast, centre)
    amplitudes, power = size * abs(factors.fraction), exponent + factors.exponent
    # Some algorithms form the polynomial first. Others never do, and go on far past its overflow.
    top = np.finfo(cast.dtype).maxexp
    margin = np.log2(PEAK * largest_coefficient(n, *map(float, parameters_of(cast))))
    crowded = np.frexp(amplitudes)[1] + power > top - margin
    crowded |= abs(np.frexp(size)[1] + exponent - top) < margin
    scaled = value * factors.fraction
    return Estimate.of(scaled.astype(float), amplitudes.astype(float), power, crowded, cast.dtype)
