"""A named region of (n, alpha, x).

A region maps fractions in [0, 1) to arguments. Hypothesis supplies the fractions, so a draw
covers the region evenly, and shrinks towards its simplest corner.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from enum import Flag, auto
from typing import Any, TypeAlias

import numpy as np

Info: TypeAlias = Any  # a numpy.finfo

ALMOST_ONE = 1 - 2**-30  # stands for the upper end of the fractions


class Use(Flag):
    """What a region is drawn for without being asked for by name. `verify` draws them all."""

    GRID = auto()
    GIVEN_ALPHA = auto()  # a grid at the user's own alpha
    SEARCH = auto()
    ALL = GRID | GIVEN_ALPHA | SEARCH
    NONE = 0


@dataclass(frozen=True)
class Interval:
    """The numbers between two ends, which do not belong to it unless it says so."""

    low: float
    high: float
    with_low: bool = False
    with_high: bool = False

    def __contains__(self, number: Any) -> bool:
        return bool(self.holds(number))

    def holds(self, number: Any) -> Any:
        """Say the same of each number in an array."""
        with np.errstate(over="ignore"):  # an end is rounded to the number's own type
            above = number >= self.low if self.with_low else number > self.low
            below = number <= self.high if self.with_high else number < self.high
        return above & below

    def __and__(self, other: "Interval") -> "Interval":
        low, high = max(self.low, other.low), min(self.high, other.high)
        return Interval(low, high, low in self and low in other, high in self and high in other)


def closed(low: float, high: float) -> Interval:
    return Interval(low, high, with_low=True, with_high=True)


@dataclass(frozen=True)
class Region:
    name: str
    description: str
    #: (fractions, n, alpha, the type's info) to values of x.
    points: Callable[[Sequence[float], int, Any, Info], Sequence[Any]]
    #: (a fraction, the type's info) to alpha.
    alpha: Callable[[float, Info], Any]
    admits: Interval  # of a user's own alpha
    alpha_range: tuple[float, float]  # the ends of what `alpha` gives
    least_degree: int = 0
    most_degree: int = 10**9
    uses: Use = Use.ALL
    #: The fractions fall into this many equal pieces, whose x fill the interval between the x of
    #: their ends. It is 0 if the region's points are isolated.
    pieces: int = 1

    def alpha_at(self, u: float, dtype: str) -> Any:
        """Return alpha as a float of the type."""
        info = np.finfo(dtype)
        return info.dtype.type(self.alpha(u, info))

    def xs_at(self, us: Sequence[float], n: int, alpha: Any) -> list[Any]:
        """Return distinct, finite values of x, in the type of alpha."""
        with np.errstate(over="ignore", under="ignore"):
            xs = [alpha.dtype.type(x) for x in self.points(us, n, alpha, np.finfo(alpha.dtype))]
        return [x for x in dict.fromkeys(xs) if np.isfinite(x)]

    def spans(self, n: int, alpha: Any) -> bool:
        """Say whether n and alpha lie within the ranges that the region draws from."""
        in_range = alpha in closed(*self.alpha_range)
        return in_range and alpha in self.admits and self.least_degree <= n <= self.most_degree

    def intervals(self, n: int, alpha: Any) -> Iterator[Interval]:
        """Yield the intervals that x fills at this n and alpha."""
        for piece in range(self.pieces):
            us = [(piece + u) / self.pieces for u in (1 - ALMOST_ONE, ALMOST_ONE)]
            if ends := self.xs_at(us, n, alpha):
                yield closed(min(ends), max(ends))

    def covers(self, n: int, alpha: Any, x: Any) -> bool:
        return any(x in interval for interval in self.intervals(n, alpha))


def log_between(u: float, low: float, high: float) -> float:
    """Return the point that lies a fraction u of the way, on a logarithmic scale."""
    return math.exp(math.log(low) + u * (math.log(high) - math.log(low)))


def degree_between(u: float, low: int, high: int) -> int:
    return max(low, min(int(log_between(u, low + 1, high + 2)) - 1, high))


def mixture(u: float, *choices: Callable[[float], float]) -> float:
    """Give each choice an equal share of the fractions."""
    index, rest = divmod(u * len(choices), 1)
    return choices[int(index)](rest)


def pick(*values: float) -> Callable[[float], float]:
    return lambda u: values[int(u * len(values))]


def spread(low: float, high: float, us: Sequence[float]) -> list[float]:
    """Spread half of the points logarithmically and half evenly."""
    halves = (lambda v: log_between(v, low, high), lambda v: low + v * (high - low))
    return [mixture(u, *halves) for u in us]
