"""Coordinates for n, alpha and x, in which a step of 0.1 is a moderate one at any site.

A degree or an index k has log(k + 1). For x, and for alpha's distance from its limit, the
coordinate goes as the logarithm at ordinary sizes. It crowds the extreme sizes together, so that
a few steps cross hundreds of decades, and passes through 0 to the negative numbers.
"""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from laguerre_lab.harness.commands.search.terrain import Terrain
from laguerre_lab.harness.points.site import Site

Position = NDArray[np.float64]

DEGREE, ALPHA, PLACE = AXES = range(3)

_PLAIN = 4.0  # a logarithm below this is hardly crowded
_LARGEST_LOG = 690.0
_AT_ONE = _PLAIN * math.asinh(746 / _PLAIN)  # exp(-746) is below every positive double


def position_of(terrain: Terrain, site: Site) -> Position:
    place = math.log1p(site.at) if terrain.shape.space.indexed else _coordinate(site.at)
    return np.array([math.log1p(site.n), _coordinate(site.alpha - terrain.least_alpha), place])


def moved(terrain: Terrain, site: Site, step: Sequence[float] | Position) -> Site:
    """Return the site one step away, which stops at the terrain's ends of n and alpha.

    A number that does not move keeps every bit, since a round alpha rounds differently.
    """
    goal = position_of(terrain, site) + step
    float_type = site.alpha.dtype.type
    n, alpha, at = site.n, site.alpha, site.at
    with np.errstate(over="ignore", under="ignore"):
        if step[DEGREE]:
            n = _whole_number(goal[DEGREE], *terrain.degree_range)
        if step[ALPHA]:
            low, high = map(float_type, terrain.alpha_range)
            alpha = min(max(float_type(_number(goal[ALPHA])) + terrain.least_alpha, low), high)
        if terrain.shape.space.indexed:
            at = _whole_number(goal[PLACE], 0, n - 1)
        elif step[PLACE]:
            at = float_type(_number(goal[PLACE]))
    return terrain.snapped(site._replace(n=n, alpha=alpha, at=at), site)


def _whole_number(coordinate: float, low: int, high: int) -> int:
    return max(low, round(math.expm1(min(coordinate, math.log1p(high)))))


def _coordinate(number: Any) -> float:
    if not (size := abs(float(number))):
        return 0.0
    return math.copysign(_AT_ONE + _PLAIN * math.asinh(math.log(size) / _PLAIN), number)


def _number(coordinate: float) -> float:
    log = _PLAIN * math.sinh(min(abs(coordinate) - _AT_ONE, _AT_ONE) / _PLAIN)
    return math.copysign(math.exp(min(log, _LARGEST_LOG)), coordinate)
