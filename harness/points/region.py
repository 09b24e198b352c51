"""A named region of n, the family's parameters and x.

A region maps fractions in [0, 1) to arguments. Hypothesis supplies the fractions, so a draw
covers the region evenly, and shrinks towards its simplest corner.
"""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import Flag, auto
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from laguerre_lab.harness.points.site import Column, Parameters, named_parameters, parameters_of
from laguerre_lab.references.exact import exact

Info: TypeAlias = Any  # a numpy.finfo

ALMOST_ONE = 1 - 2**-30  # stands for the upper end of the fractions


class Use(Flag):
    """What a region is drawn for without being asked for by name. `verify` draws them all."""

    GRID = auto()
    GIVEN_ALPHA = auto()  # a grid at the user's own parameters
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


class Draw(NamedTuple):
    """How a region draws one parameter."""

    at: Callable[[float, Info], Any]  # of a fraction, and the type's info
    admits: Interval  # of the user's own values
    ends: tuple[float, float]  # of what `at` gives


@dataclass(frozen=True)
class Region:
    name: str
    description: str
    #: (fractions, n, *parameters, the type's info) to values of x.
    points: Callable[..., Sequence[Any]]
    parameters: Mapping[str, Draw]
    least_degree: int = 0
    most_degree: int = 10**9
    uses: Use = Use.ALL
    #: The fractions fall into this many equal pieces, whose x fill the interval between the x of
    #: their ends. It is 0 if the region's points are isolated.
    pieces: int = 1

    def parameters_at(self, u: float, dtype: str) -> Parameters:
        """Return the parameters as floats of the type."""
        info = np.finfo(dtype)
        draws = zip(self.parameters.items(), several(u), strict=False)
        return {name: info.dtype.type(draw.at(own, info)) for (name, draw), own in draws}

    def admits(self, parameters: Parameters) -> bool:
        return all(number in self.parameters[name].admits for name, number in parameters.items())

    def xs_at(self, us: Sequence[float], column: Column) -> list[Any]:
        """Return distinct, finite values of x, in the column's type."""
        info = np.finfo(column.dtype)
        with np.errstate(over="ignore", under="ignore"):
            xs = list(map(info.dtype.type, self.points(us, column.n, *parameters_of(column), info)))
        return [x for x in dict.fromkeys(xs) if np.isfinite(x)]

    def spans(self, column: Column) -> bool:
        """Say whether n and the parameters lie within the ranges that the region draws from."""
        given = named_parameters(column)
        in_range = all(given[name] in closed(*draw.ends) for name, draw in self.parameters.items())
        return in_range and self.admits(given) and self.least_degree <= column.n <= self.most_degree

    def intervals(self, column: Column) -> Iterator[Interval]:
        """Yield the intervals that x fills in this column."""
        for piece in range(self.pieces):
            us = [(piece + u) / self.pieces for u in (1 - ALMOST_ONE, ALMOST_ONE)]
            if ends := self.xs_at(us, column):
                yield closed(min(ends), max(ends))

    def covers(self, column: Column, x: Any) -> bool:
        return any(x in interval for interval in self.intervals(column))


def several(u: float) -> tuple[float, float]:
    """Make one fraction serve two parameters: the second takes its later digits."""
    return u, u * 4099 % 1


def least_gap(info: Info) -> float:
    """Return how near ordinary x come to an end of their range: 2e-12 in float64."""
    return float(info.eps) ** 0.75


def floats_around(root: Any, info: Info) -> list[Any]:
    """Return the float nearest an mpf, and its two neighbours."""
    leading = float(root)
    rest = float(exact(root, "root") - exact(leading, "root"))
    nearest = info.dtype.type(np.longdouble(leading) + rest)
    return [nearest, np.nextafter(nearest, -info.max), np.nextafter(nearest, info.max)]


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
