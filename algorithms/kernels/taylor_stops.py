"""The route of the Taylor march, found in plain doubles: every root, and stops between them.

v = x^((alpha + 1)/2) exp(-x/2) L_n(x) has the roots of L_n, and solves v'' + A v = 0 with

    x^2 A = (1 - alpha^2)/4 + nu x - x^2/4,        nu = n + (alpha + 1)/2.

By Sturm's comparison theorem its roots are at least pi / sqrt(max A) apart. Each step is too
short to hold two new ones, so a sign change finds each root, in order.
"""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from laguerre_lab.algorithms.kernels.jit import inline, kernel

MAX_TERMS = 96  # twice what double-doubles need in the steps taken here

_REACH = 1 / 16  # of the distance to 0, where the series of v is singular
# Steps in radians of sqrt(max |A|) x. From a root, the next is usually just past pi.
_FROM_A_ROOT, _FROM_ELSEWHERE = 3.5, 3.0
_SHORT_OF_THE_END = 7 / 8  # stopping here keeps the next root at a distance
_OTHER_STOPS = 4096  # besides the roots, and the climb to the first at a large alpha
_NEGLIGIBLE = 2.0**-56
_SETTLED = 2.0**-22  # v'' = 0 at a root, so one more Newton step would be the cube of this
_RECIPROCALS = 1 / (np.arange(1.0, MAX_TERMS) * np.arange(2.0, MAX_TERMS + 1))


@kernel
def find_stops(
    n: int, constant: float, nu: float, start: float, log_slope: float
) -> tuple[NDArray[Any], NDArray[Any]]:
    """Return the stops from `start` to the last root, and which of them are roots.

    `constant` is (1 - alpha^2)/4. `start` is below the first root, and v'/v there is `log_slope`.
    """
    # Up to the first root v grows by about (alpha/2)^(alpha/2) or less, and by e^2.5 a step.
    alpha = math.sqrt(abs(1 - 4 * constant))
    most = n + _OTHER_STOPS + int(alpha * math.log1p(alpha) / 2)
    stops, is_root = np.empty(most), np.empty(most, np.bool_)
    terms = np.empty(MAX_TERMS)
    # Only the ratio of value to slope matters, and v is taken positive just after x.
    x, value, slope, at_root = start, 1.0, log_slope, False
    found = 0
    for at in range(len(stops)):
        stops[at], is_root[at] = x, at_root
        if found == n:
            return stops[: at + 1], is_root[: at + 1]
        step = _step(constant, nu, x, _FROM_A_ROOT if at_root else _FROM_ELSEWHERE)
        terms[0], terms[1] = value, slope * step
        size, at_end = _series(terms, constant, nu, x, step)
        if at_end < 0:
            ahead = step * _root(terms, size, 3 / _FROM_A_ROOT if at_root else 0.0)
            moved = (x + ahead) - x
            value, slope, at_root = moved - ahead, 1.0, True
            found += 1
        else:
            moved = (x + step * _SHORT_OF_THE_END) - x
            value, slope = _horner(terms, size, moved / step)
            value, slope, at_root = 1.0, slope / (value * step), False
        x += moved
    raise ArithmeticError("the Taylor march ran out of steps")


@inline
def coefficient(constant: float, nu: float, x: float) -> float:
    """Return A(x), given (1 - alpha^2)/4 and nu."""
    return (constant + x * (nu - x / 4)) / (x * x)


@inline
def _step(constant: float, nu: float, x: float, angle: float) -> float:
    here = abs(coefficient(constant, nu, x))
    step = min(_REACH * x, angle / math.sqrt(here))
    peak = min(max(x, -2 * constant / nu), x + step)  # A has no other turning point
    ahead = max(abs(coefficient(constant, nu, peak)), abs(coefficient(constant, nu, x + step)))
    return min(step, angle / math.sqrt(ahead))


@inline
def _series(
    terms: NDArray[Any], constant: float, nu: float, x: float, step: float
) -> tuple[int, float]:
    """Extend two terms of v(x + step t) to all that matter. Return their number and sum."""
    ratio = step / x
    square = ratio * ratio
    flat = square * (constant + x * (nu - x / 4))
    linear, quadratic = square * step * (nu - x / 2), -square * step * step / 4
    oldest, older, old, new = 0.0, 0.0, terms[0], terms[1]
    total, floor = old + new, _NEGLIGIBLE * (abs(old) + abs(new))
    for k in range(MAX_TERMS - 2):
        rest = (flat + square * (k * (k - 1))) * old + (linear * older + quadratic * oldest)
        term = (-2 * ratio * k / (k + 2)) * new - _RECIPROCALS[k] * rest
        terms[k + 2] = term
        oldest, older, old, new = older, old, new, term
        total += term
        if k > 2 and abs(old) + abs(new) < floor:
            return k + 3, total
    raise ArithmeticError("a Taylor series did not converge")


@inline
def _horner(terms: NDArray[Any], size: int, t: float) -> tuple[float, float]:
    value = slope = 0.0
    for k in range(size - 1, -1, -1):
        value, slope = value * t + terms[k], slope * t + value
    return value, slope


@inline
def _root(terms: NDArray[Any], size: int, low: float) -> float:
    """Return where the series turns negative, between `low` and 1."""
    high, t = 1.0, math.pi / _FROM_A_ROOT
    for _ in range(64):
        value, slope = _horner(terms, size, t)
        change = value / slope
        if abs(change) < _SETTLED and slope < 0:
            return t - change
        low, high = (t, high) if value > 0 else (low, t)
        t = t - change if low < t - change <= high else (low + high) / 2
    raise ArithmeticError("Newton's method did not settle on a root")
