"""The ordinary points at which `check` looks for a small loss.

Each set of parameters is a product of x and degrees, so one sweep of the oracle serves many rows.
Each call then has enough x to be judged alone, and each decade of x meets every set.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import cycle, pairwise, product
from random import Random

import numpy as np

from laguerre_lab.harness.points.cast import Cast
from laguerre_lab.harness.points.placer import Placer
from laguerre_lab.harness.points.region import Info
from laguerre_lab.harness.points.site import Parameters, Site
from laguerre_lab.harness.points.strata import shuffled, whole_strata

_BANDS = (-1, 10, 100, 500, 1000, 1500, 2000)


@dataclass(frozen=True)
class Lattice:
    """What a family draws for it."""

    parameter_sets: Callable[[Random, Info], list[Parameters]]  # some thirty
    #: (chance, the type's info, parameters, the highest degree) to some twenty x.
    xs: Callable[[Random, Info, Parameters, int], list[float]]
    #: (chance, points) to some sixteen of a rule's nodes.
    indices: Callable[[Random, int], list[int]]

    def of_values(self, dtype: str, seed: int, placer: Placer) -> list[Site]:
        chance, info = Random(f"lattice {seed}"), np.finfo(dtype)
        sets, sites = self.parameter_sets(chance, info), []
        bands = [*_BANDS, placer.highest] if placer.highest > _BANDS[-1] else _BANDS
        for parameters, *degrees in zip(sets, *_degrees(chance, bands, len(sets)), strict=True):
            xs = shuffled(chance, self.xs(chance, info, parameters, placer.highest))
            drawn = replace(
                Cast.ordinary(dtype, parameters, ()),
                degrees=tuple(sorted(degrees)),
                xs=tuple(map(info.dtype.type, xs)),
            )
            for cast in placer.casts(drawn):
                sites += [cast.site(n, x) for n, x in product(cast.degrees, cast.xs)]
        return list(dict.fromkeys(sites))

    def of_rules(self, dtype: str, seed: int, placer: Placer) -> list[Site]:
        """Take a run of sizes, and some large ones."""
        chance = Random(f"lattice {seed}")
        sets = shuffled(chance, self.parameter_sets(chance, np.finfo(dtype)))
        [start] = whole_strata(chance, 251, 500, 1)
        largest = max(placer.highest, 1000)
        sizes = [*range(start, start + len(sets)), *whole_strata(chance, 751, largest, 12)]
        sites = [
            rule.site(rule.degrees[0], index)
            for n, parameters in zip(sizes, cycle(sets))
            for rule in placer.casts(Cast.ordinary(dtype, parameters, [n]))
            for index in self.indices(chance, rule.degrees[0])
        ]
        return list(dict.fromkeys(sites))


def _degrees(chance: Random, bands: Sequence[int], count: int) -> list[list[int]]:
    """Return two lists for each band: one spread over it, and a run that meets every residue."""
    lists = []
    for below, high in pairwise(bands):
        low, width = below + 1, high - below
        [start] = whole_strata(chance, 0, max(width - count, 0), 1)
        run = [low + (start + k) % width for k in range(count)]
        lists += [shuffled(chance, whole_strata(chance, low, high, count)), shuffled(chance, run)]
    return lists
