"""Sites, and the blocks of sites that one call of a target serves."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

GIVEN = "given"  # the region of sites that the user chose


class Point(NamedTuple):
    """A degree, and alpha and x as NumPy floats of the type under study."""

    n: int
    alpha: Any
    x: Any


class Site(NamedTuple):
    """Where a target is measured. `at` is x; for a rule of `n` points, it is a node's index."""

    region: str
    dtype: str
    n: int
    alpha: Any
    at: Any


class Column(NamedTuple):
    """All of a site but its place."""

    region: str
    dtype: str
    n: int
    alpha: Any

    def site(self, at: Any) -> Site:
        return Site(self.region, self.dtype, self.n, self.alpha, at)


@dataclass(frozen=True)
class Block:
    """Sites that share a region, a type and alpha."""

    region: str
    dtype: str
    alpha: Any
    n: NDArray[np.int64]
    at: NDArray[Any]
    rows: NDArray[np.int64]  # where each site stood in the grid
    steps: int  # how many degrees the oracle sweeps for it

    @classmethod
    def of(cls, sites: Sequence[Site], rows: Sequence[int], steps: int) -> "Block":
        members = [sites[row] for row in rows]
        return cls(
            region=members[0].region,
            dtype=members[0].dtype,
            alpha=members[0].alpha,
            n=np.array([site.n for site in members]),
            at=np.array([site.at for site in members]),
            rows=np.array(rows),
            steps=steps,
        )
