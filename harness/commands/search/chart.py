"""Coordinates for n, the parameters and x, in which a step of 0.1 is a moderate one at any site.

A degree or an index k has log(k + 1). For a parameter's distance from its limit, and for that of x
from 0, the coordinate goes as the logarithm at ordinary sizes. It crowds the extreme sizes
together, so that a few steps cross hundreds of decades, and passes through 0 to the negative
numbers. Between two finite ends x has the logarithm of the ratio of its distances from them.
"""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from laguerre_lab.harness.commands.search.terrain import Terrain
from laguerre_lab.harness.points.site import Site, named_parameters

Position = NDArray[np.float64]

DEGREE, ALPHA, PLACE, BETA = AXES = range(4)
_OF_PARAMETER = {"alpha": ALPHA, "beta": BETA}

_PLAIN = 4.0  # a logarithm below this is hardly crowded
_LARGEST_LOG = 690.0
_LEAST_GAP = 1e-18  # from an end
_AT_ONE = _PLAIN * math.asinh(746 / _PLAIN)  # exp(-746) is below every positive double


def axes_of(terrain: Terrain) -> list[int]:
    """Return those along which the family's sites can move."""
    return sorted([DEGREE, PLACE, *(_OF_PARAMETER[name] for name in terrain.least)])


def position_of(terrain: Terrain, site: Site) -> Position:
    position = np.zeros(len(AXES))
    position[DEGREE], position[PLACE] = math.log1p(site.n), _place_coordinate(terrain, site.at)
    for name, number in named_parameters(site).items():
        position[_OF_PARAMETER[name]] = _coordinate(number - terrain.least[name])
    return position


def moved(terrain: Terrain, site: Site, step: Sequence[float] | Position) -> Site:
    """Return the site one step away, which stops at the terrain's ends of n and the parameters.

    A number that does not move keeps every bit, since a round alpha rounds differently.
    """
    goal = position_of(terrain, site) + step
    float_type = np.dtype(site.dtype).type
    n, parameters, at = site.n, named_parameters(site), site.at
    with np.errstate(over="ignore", under="ignore"):
        if step[DEGREE]:
            n = _whole_number(goal[DEGREE], *terrain.degree_range)
        for name, least in terrain.least.items():
            if step[axis := _OF_PARAMETER[name]]:
                low, high = map(float_type, terrain.range_of(name))
                parameters[name] = min(max(float_type(_number(goal[axis])) + least, low), high)
        if terrain.shape.space.indexed:
            at = _whole_number(goal[PLACE], 0, n - 1)
        elif step[PLACE]:
            at = float_type(_place(terrain, goal[PLACE]))
    return terrain.snapped(site._replace(n=n, at=at, **parameters), site)


def _place_coordinate(terrain: Terrain, at: Any) -> float:
    if terrain.shape.space.indexed:
        return math.log1p(at)
    if not terrain.bounded:
        return _coordinate(at)
    support = terrain.shape.family.support
    above, below = (max(float(gap), _LEAST_GAP) for gap in (at - support.low, support.high - at))
    return math.log(above / below)


def _place(terrain: Terrain, coordinate: float) -> float:
    if not terrain.bounded:
        return _number(coordinate)
    low, high = terrain.shape.family.support.low, terrain.shape.family.support.high
    gap = (high - low) / (1 + math.exp(min(abs(coordinate), _LARGEST_LOG)))
    return high - gap if coordinate > 0 else low + gap


def _whole_number(coordinate: float, low: int, high: int) -> int:
    return max(low, round(math.expm1(min(coordinate, math.log1p(high)))))


def _coordinate(number: Any) -> float:
    if not (size := abs(float(number))):
        return 0.0
    return math.copysign(_AT_ONE + _PLAIN * math.asinh(math.log(size) / _PLAIN), number)


def _number(coordinate: float) -> float:
    log = _PLAIN * math.sinh(min(abs(coordinate) - _AT_ONE, _AT_ONE) / _PLAIN)
    return math.copysign(math.exp(min(log, _LARGEST_LOG)), coordinate)
