"""Points, and the blocks of points that one call of a target serves."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

_BLOCK_ROWS = 2000
_BLOCK_STEPS = 10**6  # degrees swept by the oracle: a second or so


class Point(NamedTuple):
    """A degree, and alpha and x as NumPy floats of the type under study."""

    n: int
    alpha: Any
    x: Any


class Site(NamedTuple):
    """A row of a grid. For a rule, `n` counts its points and `at` is the index of a node."""

    region: str
    dtype: str
    n: int
    alpha: Any
    at: Any

    @property
    def for_rules(self) -> bool:
        return isinstance(self.at, int)


@dataclass(frozen=True)
class Block:
    """Sites that share a region, a type and alpha."""

    region: str
    dtype: str
    alpha: Any
    n: NDArray[np.int64]
    at: NDArray[Any]
    rows: NDArray[np.int64]  # where each site stood in the grid

    @property
    def for_rules(self) -> bool:
        return self.at.dtype.kind == "i"

    def steps(self) -> int:
        """Return how many degrees the oracle sweeps, since one sweep serves a whole point."""
        if self.for_rules:
            return 4 * int(self.n.sum())
        points, column = np.unique(self.at, return_inverse=True)
        highest = np.zeros(len(points), dtype=np.int64)
        np.maximum.at(highest, column, self.n)
        return int(highest.sum())


def into_blocks(sites: Sequence[Site]) -> list[Block]:
    """Group the sites. The blocks depend on the sites alone, so results never depend on jobs."""
    groups: dict[tuple[Any, ...], dict[Any, list[int]]] = {}
    for row, site in enumerate(sites):
        size = site.n if site.for_rules else None  # each rule is a call of its own
        group = groups.setdefault((site.region, site.dtype, site.alpha, size), {})
        group.setdefault(site.at, []).append(row)
    blocks = []
    for (region, dtype, alpha, size), group in groups.items():
        rows: list[int] = []
        steps = 0
        for count, members in enumerate(group.values(), start=1):
            rows += members
            steps += max(sites[row].n for row in members)
            full = size is None and (len(rows) >= _BLOCK_ROWS or steps >= _BLOCK_STEPS)
            if full or count == len(group):
                n, at = np.array([sites[r].n for r in rows]), np.array([sites[r].at for r in rows])
                blocks.append(Block(region, dtype, alpha, n, at, np.array(rows)))
                rows, steps = [], 0
    return blocks
