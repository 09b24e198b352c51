"""The values that one parameter of a family is drawn from."""

import math
from dataclasses import dataclass
from functools import partial
from random import Random
from typing import Any

from laguerre_lab.harness.points.net import short
from laguerre_lab.harness.points.region import (
    Draw,
    Info,
    Interval,
    closed,
    log_between,
    mixture,
    pick,
)
from laguerre_lab.harness.points.scale import Scale
from laguerre_lab.harness.points.strata import even_strata, log_strata

LARGE, NEAR = 10, 0.1


@dataclass(frozen=True)
class Span:
    low: float
    high: float  # of the ordinary values
    rounds: tuple[float, ...]  # the most used, which round differently; the plainest first
    limit: float | None = None  # that it may approach from above
    largest: float | None = None  # if it may be large
    #: Whether the family degenerates at 0, so that values beside it are drawn, but not 0 itself.
    shuns_zero: bool = False

    @property
    def whole(self) -> Interval:
        """All that is drawn."""
        if self.limit is None:
            return closed(self.low, self.largest or self.high)
        return Interval(self.limit, self.largest or self.high, with_high=True)

    @property
    def scale(self) -> Scale:
        return Scale(self.whole, grain=NEAR)

    @property
    def ordinary(self) -> Draw:
        least = -math.inf if self.limit is None else self.limit
        return Draw(self._ordinary_at, Interval(least, 1e100), (self.low, self.high))

    def _ordinary_at(self, u: float, info: Info) -> float:
        return mixture(u, pick(*self.rounds), lambda v: self.low + v * (self.high - self.low))

    @property
    def near_limit(self) -> Draw | None:
        if (limit := self.limit) is None:
            return None
        ends = limit, limit + NEAR
        return Draw(partial(_near, limit), Interval(*ends, with_high=True), ends)

    @property
    def near_zero(self) -> Draw | None:
        ends = -NEAR, NEAR
        return Draw(_tiny, closed(*ends), ends) if self.shuns_zero else None

    @property
    def large(self) -> Draw | None:
        if (largest := self.largest) is None:
            return None
        admits = Interval(LARGE, 1e100, with_low=True)
        return Draw(partial(_large, largest), admits, (LARGE, largest))

    def strata(self, chance: Random, info: Info, count: int) -> list[Any]:
        """Return so many values that are not round: a fifth from each kind of extreme."""
        extremes = [draw for draw in (self.large, self.near_limit, self.near_zero) if draw]
        drawn = [d.at(u, info) for d in extremes for u in even_strata(chance, 0, 1, count // 5)]
        high = LARGE if self.largest else self.high
        return [*even_strata(chance, self.low, high, count - len(drawn)), *drawn]

    def every_stretch(self, chance: Random) -> list[float]:
        """Return the halves and tenths that it holds, and a value from each short stretch."""
        numbers = [*(k / 2 for k in range(-40, 41)), *(k / 10 for k in range(-9, 10)), 50, 100]
        numbers += map(short, even_strata(chance, self.low, self.high, 40))
        if self.largest:
            numbers += map(short, log_strata(chance, self.high, self.largest, 24))
        if self.shuns_zero:
            numbers += [side * float(f"1e-{k}") for k in range(2, 16) for side in (1, -1)]
        return [number for number in dict.fromkeys(numbers) if self.holds(number)]

    def holds(self, number: float) -> bool:
        return number in self.whole and not (self.shuns_zero and number == 0)


def _near(limit: float, u: float, info: Info) -> Any:
    return info.dtype.type(log_between(u, NEAR, float(info.eps))) + limit


def _large(largest: float, u: float, info: Info) -> float:
    return log_between(u, LARGE, largest)


def _tiny(u: float, info: Info) -> float:
    size = partial(log_between, low=NEAR, high=float(info.eps))
    return mixture(u, size, lambda v: -size(v))
