"""How far a domain's points are drawn from the ordinary arguments.

`alpha >= 0` says nothing of x, and must not bring in x < 0. So an argument keeps to its ordinary
range, unless the condition names a bound beyond it, as `x > -10` does, or leaves nothing within it.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import combinations
from typing import Any

import numpy as np
from numpy.typing import NDArray

from laguerre_lab.harness.points.candidates import candidates
from laguerre_lab.harness.points.domain import Domain
from laguerre_lab.harness.points.extent import FARTHEST, WIDER, bounds, extent, mirrored
from laguerre_lab.harness.points.region import Draw, Info, Interval, Region, mixture, pick
from laguerre_lab.harness.points.scale import Scale

STATED, DESCRIPTION = "stated_domain", "anywhere in the stated domain, and on its edges"

_PROBES = 24


@dataclass(frozen=True, eq=False)
class Reach:
    domain: Domain
    dtype: str
    degrees: NDArray[Any]  # all that the domain may hold
    intervals: Mapping[str, Interval]

    @classmethod
    def of(
        cls, domain: Domain, dtype: str, degrees: range, limits: Mapping[str, Interval]
    ) -> "Reach":
        """`limits` hold all the values of a parameter that can be measured."""
        allowed = np.array(degrees)[domain.holds(dtype, n=degrees)]
        named = {name: extent(domain, name, dtype, _few(allowed)) for name in domain.scales}
        reaches = []
        for count in range(len(named) + 1):
            for lowered in combinations(reversed(named), count):
                intervals = named | {name: mirrored(named[name]) for name in lowered}
                for name, limit in limits.items():
                    intervals[name] &= limit
                reaches.append(cls(domain, dtype, allowed, intervals))
        return next(filter(cls._meets, reaches), reaches[0]) if domain.stated else reaches[0]

    def widening(self, name: str) -> list[Interval]:
        """Return its interval, and then wider ones, for a domain such as x > 100 * n."""
        own = self.intervals[name]
        highs = own.high, min(WIDER * own.high, FARTHEST), FARTHEST
        return [replace(own, high=high) for high in highs]

    def region(self) -> Region:
        """Return a region that draws from all of it, and often from the bounds themselves."""
        domain = self.domain
        draws = {
            name: partial(_drawn, domain.scales[name], own, _edges(domain, name, own, self.dtype))
            for name, own in self.intervals.items()
        }
        parameters = {
            name: Draw(draws[name], self.widening(name)[-1], (own.low, own.high))
            for name, own in self.intervals.items()
            if name in domain.parameters
        }
        return Region(STATED, DESCRIPTION, partial(_each, draws.get("x")), parameters, pieces=4)

    def outskirts(self) -> Iterator[Region]:
        """Yield a region for each argument below its ordinary range, which few draws would hit."""
        for name, own in self.intervals.items():
            if own.low < (least := self.domain.scales[name].ordinary.low):
                below = {name: replace(own, high=least, with_high=True)}
                yield replace(self, intervals={**self.intervals, **below}).region()

    def _meets(self) -> bool:
        """Say whether it holds any point of the domain, other than at the end of a range."""
        chance = np.random.default_rng(0)
        for n in _few(self.degrees):
            known: dict[str, Any] = {"n": n}
            for name in self.intervals:
                within = replace(self.widening(name)[1], with_low=False)
                found = candidates(self.domain, name, known, within, self.dtype, chance)
                if not len(found):
                    break
                known[name] = chance.choice(found)
            else:
                return True
        return False


def _few(degrees: NDArray[Any]) -> NDArray[Any]:
    return np.append(degrees[:: len(degrees) // _PROBES + 1], degrees[-1:])


def _edges(domain: Domain, name: str, within: Interval, dtype: str) -> list[Any]:
    """Return each bound, or the nearest float if it is the bound that is left out."""
    edges = []
    with np.errstate(all="ignore"):
        for bound in np.array(list(bounds(domain, name, dtype)), dtype):
            # Beside 0 the floats are subnormal, which is a question of range and not of the domain.
            near = np.array([bound, *np.nextafter(bound, np.array([-np.inf, np.inf], dtype))])
            near = near[: 3 if bound else 1]
            near = near[np.isfinite(near)]
            edges += list(near[within.holds(near) & domain.holds(dtype, **{name: near})][:1])
    return edges


def _drawn(scale: Scale, within: Interval, edges: Sequence[Any], u: float, info: Info) -> Any:
    def spread(v: float) -> Any:
        largest = float(min(info.max, np.finfo(float).max))
        number = info.dtype.type(np.clip(scale.spread(v, within), -largest, largest))
        return number if number in within else np.nextafter(number, info.dtype.type(0))

    return mixture(u, pick(*edges) if edges else spread, spread, spread, spread)


def _each(draw: Any, us: Sequence[float], *column_and_info: Any) -> list[Any]:
    return [draw(u, column_and_info[-1]) for u in us]
