"""Moving drawn points into a domain. One that is inside stays, and another is drawn again."""

import zlib
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import compress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from laguerre_lab.harness.points.candidates import candidates
from laguerre_lab.harness.points.cast import Cast
from laguerre_lab.harness.points.reach import STATED, Reach
from laguerre_lab.harness.points.region import Interval, Region, closed, degree_between
from laguerre_lab.harness.points.sample import BAND_EDGES
from laguerre_lab.harness.points.site import Column, Parameters, named_parameters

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
        stretches = {
            name: [own & draw.admits for own in (closed(*draw.ends), *self._reach.widening(name))]
            for name, draw in region.parameters.items()
            if name not in given
        }
        for n, parameters in self._attempts(column.n, named_parameters(column), choices, stretches):
            yield column._replace(n=n, **parameters)

    def xs(self, column: Column, region: Region, drawn: Sequence[Any]) -> list[Any]:
        """Return the x that are inside, and others from the region in place of the rest."""
        known = {"n": column.n, **named_parameters(column)}
        kept = list(compress(drawn, self._holds(**known, x=drawn)))
        if len(kept) == len(drawn):
            return kept
        stretches = list(region.intervals(column))
        self._chance.shuffle(stretches)  # type: ignore[arg-type]
        if region.name == STATED:
            stretches = self._reach.widening("x")
        return kept + self._drawn("x", known, stretches, len(drawn) - len(kept))

    def casts(self, cast: Cast) -> list[Cast]:
        """Return the cast as moved, divided so that each x is inside at each of its degrees."""
        if not self._domain.limited:
            return [cast]
        parameters = named_parameters(cast)
        own = self._degrees_at(parameters)
        choices = own if len(own) else self._reach.degrees
        stretches = {name: self._reach.widening(name) for name in parameters}
        attempts = self._attempts(max(cast.degrees), parameters, choices, stretches)
        return next(filter(None, (self._with(cast, *attempt) for attempt in attempts)), [])

    def _attempts(
        self,
        n: int,
        parameters: Parameters,
        choices: NDArray[Any],
        stretches: Mapping[str, Sequence[Interval]],
    ) -> Iterator[tuple[int, Parameters]]:
        """Yield n and parameters, first those most like these. One with no stretches stays."""
        if not len(choices):
            return
        for attempt in range(_ATTEMPTS if len(self._domain.arguments) > 1 else 1):
            if attempt:
                n = int(choices[degree_between(self._chance.random(), 0, len(choices) - 1)])
            elif n not in choices:
                n = self._degree_like(n, choices)
            moved: Parameters = {}
            for name, own in parameters.items():
                may_stay = attempt == 0 or name not in stretches
                if may_stay and self._holds(n=n, **moved, **{name: own}):
                    moved[name] = own
                elif drawn := self._drawn(name, {"n": n, **moved}, stretches.get(name, ())):
                    [moved[name]] = drawn
                else:
                    break
            else:
                yield n, moved

    def _with(self, cast: Cast, highest: int, parameters: Parameters) -> list[Cast]:
        choices, lower = self._degrees_at(parameters), np.array(sorted(cast.degrees)[:-1], int)
        for k in np.flatnonzero(~np.isin(lower, choices)):
            lower[k] = self._degree_like(lower[k], choices)
        degrees, cast = np.unique([*lower, highest]), replace(cast, **parameters)
        if not cast.xs:
            return [replace(cast, degrees=tuple(degrees.tolist()))]
        xs, holds = list(cast.xs), partial(self._holds, n=degrees[:, None], **parameters)
        for n in self._picks(degrees, (~holds(x=xs).any(axis=0)).sum()):
            xs += self._drawn("x", {"n": n, **parameters}, self._reach.widening("x"))
        groups: dict[tuple[int, ...], set[Any]] = defaultdict(set)
        for x, own in zip(xs, holds(x=xs).T, strict=True):
            groups[tuple(degrees[own].tolist())].add(x)
        return [
            replace(cast, degrees=own, xs=tuple(sorted(at))) for own, at in groups.items() if own
        ]

    def _degrees_at(self, parameters: Parameters) -> NDArray[Any]:
        return self._reach.degrees[self._holds(n=self._reach.degrees, **parameters)]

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
