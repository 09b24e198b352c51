"""The ordinary points at which `check` looks for a small loss.

Each alpha is a product of x and degrees, so one sweep of the oracle serves many rows. Each call
(n, alpha) then has enough x to be judged alone, and each decade of x meets every alpha.
"""

from collections.abc import Sequence
from itertools import cycle, pairwise, product
from random import Random
from typing import Any

import numpy as np

from laguerre_lab.harness.families.laguerre.regions import least_x
from laguerre_lab.harness.points.cast import ORDINARY, Cast
from laguerre_lab.harness.points.placer import Placer
from laguerre_lab.harness.points.region import Info
from laguerre_lab.harness.points.site import Site
from laguerre_lab.harness.points.strata import even_strata, log_strata, shuffled, whole_strata

_BANDS = (-1, 10, 100, 500, 1000, 1500, 2000)
# These round differently from other alphas, and are the ones most used.
_ROUND = (0, 0, 0, 0.5, -0.5, 1, 2, 3)


def value_lattice(dtype: str, seed: int, placer: Placer) -> list[Site]:
    chance, info = Random(f"lattice {seed}"), np.finfo(dtype)
    alphas, sites = _alphas(chance, info), []
    bands = [*_BANDS, placer.highest] if placer.highest > _BANDS[-1] else _BANDS
    for alpha, *degrees in zip(alphas, *_degrees(chance, bands, len(alphas)), strict=True):
        xs = [*log_strata(chance, least_x(info), 1e4, 16), *log_strata(chance, 0.1, 1000, 4)]
        floats = tuple(map(info.dtype.type, shuffled(chance, xs)))
        for cast in placer.casts(Cast(ORDINARY, dtype, alpha, tuple(sorted(degrees)), floats)):
            pairs = product(cast.degrees, cast.xs)
            sites += [Site(ORDINARY, dtype, n, cast.alpha, x) for n, x in pairs]
    return list(dict.fromkeys(sites))


def rule_lattice(dtype: str, seed: int, placer: Placer) -> list[Site]:
    """Take a run of sizes and some large ones, at nodes whose weights fit a double."""
    chance = Random(f"lattice {seed}")
    alphas = shuffled(chance, _alphas(chance, np.finfo(dtype)))
    [start] = whole_strata(chance, 251, 500, 1)
    largest = max(placer.highest, 1000)
    sizes = [*range(start, start + len(alphas)), *whole_strata(chance, 751, largest, 12)]
    sites = [
        Site(ORDINARY, dtype, rule.degrees[0], rule.alpha, index)
        for n, alpha in zip(sizes, cycle(alphas))
        for rule in placer.casts(Cast(ORDINARY, dtype, alpha, (n,)))
        for index in whole_strata(chance, 0, rule.degrees[0] // 2, 16)
    ]
    return list(dict.fromkeys(sites))


def _alphas(chance: Random, info: Info) -> list[Any]:
    number = info.dtype.type
    return [
        *map(number, _ROUND),
        *map(number, even_strata(chance, -0.9, 0, 6)),
        *map(number, even_strata(chance, 0, 10, 8)),
        *map(number, log_strata(chance, 10, 100, 5)),
        *(number(rise) - 1 for rise in log_strata(chance, float(info.eps), 0.1, 5)),
    ]


def _degrees(chance: Random, bands: Sequence[int], count: int) -> list[list[int]]:
    """Return two lists for each band: one spread over it, and a run that meets every residue."""
    lists = []
    for below, high in pairwise(bands):
        low, width = below + 1, high - below
        [start] = whole_strata(chance, 0, max(width - count, 0), 1)
        run = [low + (start + k) % width for k in range(count)]
        lists += [shuffled(chance, whole_strata(chance, low, high, count)), shuffled(chance, run)]
    return lists
