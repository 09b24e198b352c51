"""The ordinary points at which `check` looks for a small loss.

Each alpha is a product of x and degrees, so one sweep of the oracle serves many rows. Each call
(n, alpha) then has enough x to be judged alone, and each decade of x meets every alpha.
"""

from itertools import cycle, pairwise, product
from random import Random
from typing import Any

import numpy as np

from laguerre_lab.harness.families.laguerre.regions import least_x
from laguerre_lab.harness.points.cast import ORDINARY
from laguerre_lab.harness.points.region import Info
from laguerre_lab.harness.points.site import Site
from laguerre_lab.harness.points.strata import even_strata, log_strata, shuffled, whole_strata

_BANDS = (-1, 10, 100, 500, 1000, 1500, 2000)
# These round differently from other alphas, and are the ones most used.
_ROUND = (0, 0, 0, 0.5, -0.5, 1, 2, 3)


def value_lattice(dtype: str, seed: int) -> list[Site]:
    chance, info = Random(f"lattice {seed}"), np.finfo(dtype)
    alphas, sites = _alphas(chance, info), []
    for alpha, *degrees in zip(alphas, *_degrees(chance, len(alphas)), strict=True):
        xs = [*log_strata(chance, least_x(info), 1e4, 16), *log_strata(chance, 0.1, 1000, 4)]
        for n, x in product(sorted(degrees), shuffled(chance, xs)):
            sites.append(Site(ORDINARY, dtype, n, alpha, info.dtype.type(x)))
    return list(dict.fromkeys(sites))


def rule_lattice(dtype: str, seed: int) -> list[Site]:
    """Take a run of sizes and some large ones, at nodes whose weights fit a double."""
    chance = Random(f"lattice {seed}")
    alphas = shuffled(chance, _alphas(chance, np.finfo(dtype)))
    [start] = whole_strata(chance, 251, 500, 1)
    sizes = [*range(start, start + len(alphas)), *whole_strata(chance, 751, 1000, 12)]
    return [
        Site(ORDINARY, dtype, n, alpha, index)
        for n, alpha in zip(sizes, cycle(alphas))
        for index in dict.fromkeys(whole_strata(chance, 0, n // 2, 16))
    ]


def _alphas(chance: Random, info: Info) -> list[Any]:
    number = info.dtype.type
    return [
        *map(number, _ROUND),
        *map(number, even_strata(chance, -0.9, 0, 6)),
        *map(number, even_strata(chance, 0, 10, 8)),
        *map(number, log_strata(chance, 10, 100, 5)),
        *(number(rise) - 1 for rise in log_strata(chance, float(info.eps), 0.1, 5)),
    ]


def _degrees(chance: Random, count: int) -> list[list[int]]:
    """Return two lists for each band: one spread over it, and a run that meets every residue."""
    lists = []
    for below, high in pairwise(_BANDS):
        low, width = below + 1, high - below
        [start] = whole_strata(chance, 0, max(width - count, 0), 1)
        run = [low + (start + k) % width for k in range(count)]
        lists += [shuffled(chance, whole_strata(chance, low, high, count)), shuffled(chance, run)]
    return lists
