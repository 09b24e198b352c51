"""Moving drawn points into a domain. One that is inside stays, and another is drawn again."""

import zlib
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import compress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from laguerre_lab.harness.points.candidates import candidates
from laguerre_lab.harness.points.cast import Cast
from laguerre_lab.harness.points.reach import STATED, Reach
from laguerre_lab.harness.points.region import Interval, Region, closed, degree_between
from laguerre_lab.harness.points.sample import BAND_EDGES
from laguerre_lab.harness.points.site import Column

# A condition that ties the arguments together may leave no alpha at some n, or no x at some alpha.
_ATTEMPTS = 4


class Placer:
    """Its draws are decided by the key, and by the order in which it is asked."""

    def __init__(self, reach: Reach, *key: Any) -> None:
        self._domain, self._reach, self._dtype = reach.domain, reach, reach.dtype
        self._chance = np.random.default_rng(zlib.crc32(repr(key).encode()))
        self._found: dict[Any, NDArray[Any]] = {}

    @property
    def highest(self) -> int:
        return int(self._reach.degrees.max(initial=0))

    def columns(self, column: Column, region: Region, given: Sequence[str]) -> Iterator[Column]:
        """Yield the column as moved, and then others to try. An argument that was given stays."""
        if not self._domain.conditions:
            yield column
            return
        choices = self._reach.degrees
        choices = choices[(region.least_degree <= choices) & (choices <= region.most_degree)]
        if "n" in given:
            choices = np.array([column.n] if self._holds(n=column.n) else [], int)
        own_first = [closed(*region.alpha_range), *self._reach.widening("alpha")]
        stretches = [] if "alpha" in given else [own & region.admits for own in own_first]
        for n, alpha in self._attempts(column.n, column.alpha, choices, stretches):
            yield column._replace(n=n, alpha=alpha)

    def xs(self, column: Column, region: Region, drawn: Sequence[Any]) -> list[Any]:
        """Return the x that are inside, and others from the region in place of the rest."""
        known = {"n": column.n, "alpha": column.alpha}
        kept = list(compress(drawn, self._holds(**known, x=drawn)))
        if len(kept) == len(drawn):
            return kept
        stretches = list(region.intervals(column.n, column.alpha))
        self._chance.shuffle(stretches)  # type: ignore[arg-type]
        if region.name == STATED:
            stretches = self._reach.widening("x")
        return kept + self._drawn("x", known, stretches, len(drawn) - len(kept))

    def casts(self, cast: Cast) -> list[Cast]:
        """Return the cast as moved, divided so that each x is inside at each of its degrees."""
        if not self._domain.limited:
            return [cast]
        own = self._degrees_at(cast.alpha)
        choices, stretches = own if len(own) else self._reach.degrees, self._reach.widening("alpha")
        attempts = self._attempts(max(cast.degrees), cast.alpha, choices, stretches)
        return next(filter(None, (self._with(cast, *attempt) for attempt in attempts)), [])

    def _attempts(
        self, n: int, alpha: Any, choices: NDArray[Any], stretches: Sequence[Interval]
    ) -> Iterator[tuple[int, Any]]:
        """Yield pairs (n, alpha), first the one most like this. With no stretches, alpha stays."""
        if not len(choices):
            return
        for attempt in range(_ATTEMPTS if len(self._domain.arguments) > 1 else 1):
            if attempt:
                n = int(choices[degree_between(self._chance.random(), 0, len(choices) - 1)])
            elif n not in choices:
                n = self._degree_like(n, choices)
            if (attempt == 0 or not stretches) and self._holds(n=n, alpha=alpha):
                yield n, alpha
            else:
                yield from ((n, drawn) for drawn in self._drawn("alpha", {"n": n}, stretches))

    def _with(self, cast: Cast, highest: int, alpha: Any) -> list[Cast]:
        choices, lower = self._degrees_at(alpha), np.array(sorted(cast.degrees)[:-1], int)
        for k in np.flatnonzero(~np.isin(lower, choices)):
            lower[k] = self._degree_like(lower[k], choices)
        degrees = np.unique([*lower, highest])
        if not cast.xs:
            return [replace(cast, alpha=alpha, degrees=tuple(degrees.tolist()))]
        xs = list(cast.xs)
        outside = ~self._holds(n=degrees[:, None], alpha=alpha, x=xs).any(axis=0)
        for n in self._picks(degrees, outside.sum()):
            xs += self._drawn("x", {"n": n, "alpha": alpha}, self._reach.widening("x"))
        groups: dict[tuple[int, ...], set[Any]] = defaultdict(set)
        for x, own in zip(xs, self._holds(n=degrees[:, None], alpha=alpha, x=xs).T, strict=True):
            groups[tuple(degrees[own].tolist())].add(x)
        return [
            replace(cast, alpha=alpha, degrees=own, xs=tuple(sorted(group)))
            for own, group in groups.items()
            if own
        ]

    def _degrees_at(self, alpha: Any) -> NDArray[Any]:
        return self._reach.degrees[self._holds(n=self._reach.degrees, alpha=alpha)]

    def _holds(self, **arguments: Any) -> NDArray[np.bool_]:
        return self._domain.holds(self._dtype, **arguments)

    def _degree_like(self, n: int, choices: NDArray[Any]) -> int:
        """Draw from the nearest band of degree that has any of the choices."""
        distances = abs(np.searchsorted(BAND_EDGES, choices) - np.searchsorted(BAND_EDGES, n))
        return int(self._picks(choices[distances == distances.min()])[0])

    def _drawn(
        self, name: str, known: Mapping[str, Any], stretches: Iterable[Interval], count: int = 1
    ) -> list[Any]:
        """Draw from the first of the stretches that reaches into the domain, if any does."""
        for within in stretches:
            key = (
                name,
                within,
                *(known[other] for other in known if other in self._domain.arguments),
            )
            if key not in self._found:
                self._found[key] = candidates(
                    self._domain, name, known, within, self._dtype, self._chance
                )
            if len(self._found[key]):
                return self._picks(self._found[key], count)
        return []

    def _picks(self, choices: NDArray[Any], count: int = 1) -> list[Any]:
        return list(choices[(self._chance.random(count) * len(choices)).astype(int)])
