"""Sites, and the blocks of sites that one call of a target serves.

In each of these, `alpha` and `beta` are None if the family has no such parameter.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from laguerre_lab.algorithms.terms import PARAMETERS
from laguerre_lab.harness.formats.float_text import format_float
from laguerre_lab.references.exact import exact

GIVEN = "given"  # the region of sites that the user chose


#: The parameters that a family has, by name and in order.
Parameters: TypeAlias = dict[str, Any]


def named_parameters(place: Any) -> Parameters:
    """Return those of a site, or of anything else that has `alpha` and `beta`."""
    return {name: found for name in PARAMETERS if (found := getattr(place, name)) is not None}


def parameters_of(place: Any) -> tuple[Any, ...]:
    return tuple(named_parameters(place).values())


def exact_parameters(place: Any) -> tuple[Fraction, ...]:
    return tuple(exact(number, name) for name, number in named_parameters(place).items())


def parameter_texts(place: Any) -> dict[str, Any]:
    """Return the cells `alpha` and `beta` of a row."""
    texts = {name: format_float(number) for name, number in named_parameters(place).items()}
    return dict.fromkeys(PARAMETERS) | texts


class Point(NamedTuple):
    n: int
    alpha: Any
    x: Any
    beta: Any = None


class Site(NamedTuple):
    """Where a target is measured. `at` is x; for a rule of `n` points, it is a node's index."""

    region: str
    dtype: str
    n: int
    alpha: Any
    at: Any
    beta: Any = None

    @property
    def column(self) -> "Column":
        return Column(self.region, self.dtype, self.n, self.alpha, self.beta)


class Column(NamedTuple):
    """All of a site but its place."""

    region: str
    dtype: str
    n: int
    alpha: Any = None
    beta: Any = None

    def site(self, at: Any) -> Site:
        return Site(self.region, self.dtype, self.n, self.alpha, at, self.beta)


@dataclass(frozen=True)
class Block:
    """Sites that share a region, a type and the parameters."""

    region: str
    dtype: str
    alpha: Any
    beta: Any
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
            beta=members[0].beta,
            n=np.array([site.n for site in members]),
            at=np.array([site.at for site in members]),
            rows=np.array(rows),
            steps=steps,
        )
