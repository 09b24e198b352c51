"""The local amplitude of p_n, from Turán's determinant. It needs no derivative.

With s_k = sqrt(c_k c_{k+1} a_k^2 / (a_{k-1} a_{k+1})), put u_k = (a_k x + b_k) / (2 sqrt(s_k)) and
z = c_n p_{n-1} / sqrt(s_n). Between the turning points u_n is the cosine of the step in phase, so

    G = p_n^2 - 2 u_n p_n z + z^2 = A^2 (1 - u_n^2)

for a wave of amplitude A. At a turning point 1 - u^2 vanishes, and the width of the Airy layer,
|u_{n+1}^2 - u_n^2|^(2/3), takes its place. At a finite end that vanishes too, and (n + 1)^-2 does.
Outside the roots the amplitude is |p_n|. G and 1 - u^2 cancel like n^2, so long double is used.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from laguerre_lab.harness.families.derived.coefficients import (
    Coefficients,
    as_floats,
    exactly,
    jacobi_matrix,
)
from laguerre_lab.harness.measure.size import Size
from laguerre_lab.harness.points.region import Interval
from laguerre_lab.references.oracle import Raw, Truth
from laguerre_lab.references.recurrence import Recurrence

#: The coefficients that the amplitude at degree n needs are those from n - 1 to n + 2.
AHEAD = 3
_NEGLIGIBLE = -4000  # an exponent


class Phase(NamedTuple):
    """u_n = slope x + shift, u_{n+1} likewise, and z = ratio p_{n-1}. NaN means no wave."""

    slope: Any
    shift: Any
    next_slope: Any
    next_shift: Any
    ratio: Any
    plain_ratio: Any  # about p_n / p_{n-1} away from the roots, for a family that has no wave


@np.errstate(all="ignore")
def phases(table: Coefficients) -> Phase:
    """Return arrays whose entry j is for the degree of the table's row j + 1."""
    a, b, c = table
    squares = c[1:] / (a[1:] * a[:-1])
    beside = np.sqrt(np.where(squares > 0, squares, np.nan))
    root = abs(a[1:-1]) * np.sqrt(beside[:-1] * beside[1:])
    slope, shift = a[1:-1] / (2 * root), b[1:-1] / (2 * root)
    plain = np.sqrt(abs(np.where(np.isnan(c[1:-2]), c[:-3], c[1:-2])))
    return Phase(slope[:-1], shift[:-1], slope[1:], shift[1:], (c[1:-1] / root)[:-1], plain)


@np.errstate(all="ignore")
def envelope(phase: Phase, n: Any, x: Any, value: Any, previous: Any) -> Any:
    """Return the amplitude, in the units of p_n and p_{n-1}."""
    u, following = phase.slope * x + phase.shift, phase.next_slope * x + phase.next_shift
    z, sine_squared = phase.ratio * previous, (1 - u) * (1 + u)
    determinant = (value - u * z) ** 2 + sine_squared * z * z
    layer = np.cbrt((following - u) * (following + u)) ** 2
    wave = np.sqrt(
        abs(determinant) / np.maximum(np.maximum(abs(sine_squared), layer), (n + 1.0) ** -2)
    )
    return np.fmax(abs(value), np.where(np.isfinite(wave), wave, abs(phase.plain_ratio * previous)))


def amplitude(recurrence: Recurrence, truth: Truth, n: int, *parameters_and_x: Any) -> Size:
    """The truth's companion is p_{n-1} with the factor of degree n."""
    *parameters, x = parameters_and_x
    numbers = truth.value, truth.companion
    top = max(
        (int(exponent + length) for _, digits, exponent, length in numbers if digits), default=0
    )
    value, previous = (_in_units(number, top) for number in numbers)
    if n:
        value = envelope(_phase_at(recurrence, tuple(parameters), n), n, x, value, previous)
    fraction, power = np.frexp(abs(value))
    return Size(float(fraction), int(power) + top)


def _in_units(number: Raw, top: int) -> Any:
    negative, mantissa, exponent, length = number
    if not mantissa:
        return np.longdouble(0)
    dropped = max(int(length) - 64, 0)
    leading = np.longdouble(np.uint64(int(mantissa) >> dropped))
    return (-1) ** negative * np.ldexp(leading, max(int(exponent) + dropped - top, _NEGLIGIBLE))


@lru_cache(maxsize=4096)
def _phase_at(recurrence: Recurrence, parameters: tuple[Any, ...], n: int) -> Phase:
    table = optional_rows(recurrence, exactly(parameters), range(n - 1, n + AHEAD))
    return Phase(*(column[0] for column in phases(table)))


def optional_rows(
    recurrence: Recurrence, parameters: tuple[Fraction, ...], degrees: Sequence[int]
) -> Coefficients:
    """Return NaN for those that a finite family lacks. No value needs them."""
    rows = []
    for k in degrees:
        try:
            rows.append(recurrence.row(k, parameters))
        except (ValueError, ZeroDivisionError):
            break
    lacking = np.full(len(degrees) - len(rows), np.nan)
    return Coefficients(*(np.append(column, lacking) for column in as_floats(rows)))


def node_scale(recurrence: Recurrence, support: Interval, points: int, *parameters: Any) -> float:
    """Return about a gap between the middle nodes, if 0 may lie among them by accident."""
    if not support.low < 0 < support.high:
        return 0.0
    _, beside = jacobi_matrix(recurrence, parameters, max(points, 2))
    return math.fabs(2 * beside[-1] / points)
