"""Tasks that look everywhere: in each region, between the regions, and at the edge of range."""

import math
import random
from collections.abc import Sequence
from contextlib import suppress
from itertools import product
from typing import NamedTuple

import numpy as np

from laguerre_lab.harness.commands.search.terrain import ELSEWHERE, Terrain
from laguerre_lab.harness.commands.search.trial import Bench, Stop, Trial
from laguerre_lab.harness.measure.status import OUT_OF_RANGE
from laguerre_lab.harness.points.region import (
    ALMOST_ONE,
    Interval,
    Region,
    degree_between,
    log_between,
    several,
)
from laguerre_lab.harness.points.site import Column, Site

FRACTIONS_A_DRAW = 4

_EDGE_FRACTIONS = (0.1, 0.35, 0.6, 0.8, 0.9, 0.99), (0.2, 0.45, 0.55, 0.9)  # of alpha, and of x
_FIRST_WIDTH, _LAST_WIDTH = 0.2, 0.001  # of a step in a region's fractions


class Drawn(NamedTuple):
    trial: Trial
    us: Sequence[float]  # its region's fractions of n, alpha and x


def scatter(fractions: Sequence[float], reach: float, bench: Bench) -> list[Drawn]:
    """Try a site for every four fractions, and return those that were drawn from a region.

    The fraction of the degree goes up to `reach`.
    """
    terrain, drawn = bench.terrain, []
    shares = len(terrain.regions) * (1 if terrain.confined else 2)
    with suppress(Stop):
        for start in range(0, len(fractions), FRACTIONS_A_DRAW):
            for_region, for_n, for_alpha, for_x = fractions[start : start + FRACTIONS_A_DRAW]
            us = reach * for_n, for_alpha, for_x
            choice = int(for_region * shares)
            if choice < len(terrain.regions):
                for site in terrain.drawn(terrain.regions[choice], us):
                    drawn.append(Drawn(bench.measure(site), us))
            else:
                bench.visit(_anywhere(terrain, us))
    return drawn


def _anywhere(terrain: Terrain, us: Sequence[float]) -> Site:
    """Return a site that heeds no region, with its arguments mostly of ordinary size."""
    for_n, for_parameters, for_x = us
    float_type = np.dtype(terrain.dtype).type
    n = degree_between(for_n, *terrain.degree_range)
    with np.errstate(over="ignore", under="ignore"):
        parameters = {
            name: float_type(least + _around(3, 0.8, u))
            for (name, least), u in zip(
                terrain.least.items(), several(for_parameters), strict=False
            )
        }
        indexed = terrain.shape.space.indexed
        at = int(for_x * n) if indexed else float_type(_within(terrain.shape.family.support, for_x))
    site = Column(ELSEWHERE, terrain.dtype, n, **parameters).site(at)
    plainest = {name: float_type(number) for name, number in terrain.plainest.items()}
    return terrain.snapped(site, site._replace(**plainest))


def _within(support: Interval, u: float) -> float:
    low, high = support.low, support.high
    if math.isfinite(high - low):
        return low + (high - low) * math.sin(math.pi * u / 2) ** 2  # as the roots crowd
    if math.isfinite(low) or math.isfinite(high):
        return low + _around(3, 1.6, u) if math.isfinite(low) else high - _around(3, 1.6, u)
    return math.copysign(_around(3, 0.8, 2 * u % 1), u - 0.5)


def _around(median: float, spread: float, u: float) -> float:
    """Return a quantile of the log-logistic distribution, whose tails reach every size."""
    return median * math.pow(u / (1 - u), spread)


def refine(region: Region, start: Drawn, key: str, bench: Bench) -> None:
    """Try ever closer neighbours of a region's worst point, without leaving the region."""
    chance = random.Random(f"{key} {region.name}")
    worst, us = start
    for step in range(bench.allowance):
        width = log_between(step / bench.allowance, _FIRST_WIDTH, _LAST_WIDTH)
        nearby = [min(max(u + chance.gauss(0, width), 0), ALMOST_ONE) for u in us]
        for trial in map(bench.measure, bench.terrain.drawn(region, nearby)):
            if trial.error > worst.error:
                worst, us = trial, nearby


def try_highest_degree(region: Region, bench: Bench) -> list[Drawn]:
    """Look for values out of range on purpose. They score nothing, so a climb shuns them."""
    drawn = []
    with suppress(Stop):
        for us in product([ALMOST_ONE], *_EDGE_FRACTIONS):
            for site in bench.terrain.drawn(region, us):
                drawn.append(Drawn(bench.measure(site), us))
    return drawn


def bisect_degree(outside: Site, bench: Bench) -> None:
    """Find the last degree that fits the type. Failures hide just under it."""
    fits, beyond = 0, outside.n
    while beyond - fits > 1:
        middle = (fits + beyond) // 2
        if bench.visit(bench.terrain.shape.space.at_degree(outside, middle)).status in OUT_OF_RANGE:
            beyond = middle
        else:
            fits = middle
