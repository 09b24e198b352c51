"""How far beyond its ordinary range a stated condition takes one argument.

It is taken as far as a bound that lies beyond, and past a bound that leaves it nothing ordinary.
A clause that ties alpha to x, as x < 4 * n + 2 * alpha does, is a bound on neither. Nor is one
that repeats, as alpha % 1 == 0 does.
"""

import operator
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from laguerre_lab.algorithms.expression_tree import Node
from laguerre_lab.algorithms.terms import Type, type_terms
from laguerre_lab.harness.points.domain import Domain, arguments_of
from laguerre_lab.harness.points.region import Interval, closed

FARTHEST = 1e30  # the oracle's integers grow with the exponent of an argument
WIDER = 1000

_FAR_BELOW = closed(-1e12, -1e9)
_PERIODIC = (operator.mod, operator.floordiv, np.floor, np.ceil, np.sin, np.cos, np.tan)
_PROBES = 512


def extent(domain: Domain, name: str, dtype: str, degrees: NDArray[Any]) -> Interval:
    """Return the interval to draw the argument from. `degrees` are a few of the domain's."""
    own = domain.scales[name].ordinary
    for bound in bounds(domain, name, dtype):
        if bound < own.low:
            own = replace(own, low=bound, with_low=True)
        if bound > own.high:
            own = replace(own, high=bound, with_high=True)
    for clause in _clauses(domain, name, dtype, degrees):
        own = clause.extended(own)
    return own


def bounds(domain: Domain, name: str, dtype: str) -> Iterator[float]:
    """Yield the constants that the user compared the argument with."""
    for node in domain.stated.tree.walk() if domain.stated else ():
        if node.type is Type.CONDITION and any(side.name == name for side in node.operands):
            for side in node.operands:
                if not arguments_of(side):
                    yield float(np.clip(side.evaluate(type_terms(dtype)), -FARTHEST, FARTHEST))


def mirrored(own: Interval) -> Interval:
    return closed(max(min(10 * own.low, -own.high / 4), -FARTHEST), own.high)


@dataclass(frozen=True)
class _Clause:
    """A comparison that depends on one float argument, and perhaps on n."""

    node: Node
    wanted: bool
    domain: Domain
    name: str
    known: dict[str, Any]

    def extended(self, own: Interval) -> Interval:
        """Return the interval with all that the clause asks for."""
        if any(node.function in _PERIODIC for node in self.node.walk()):
            return own
        below = Interval(-WIDER * own.high, own.low)
        numbers, holds = self._probed(below)
        if holds.any() and not self._holds_in(_FAR_BELOW):  # as abs(x) < 5 or alpha >= -n
            return replace(own, low=float(numbers[max(int(holds.argmax()) - 1, 0)]), with_low=True)
        if self._holds_in(own):
            return own
        if holds.any():  # as the first of x < 0 or x > 100
            return mirrored(own)
        wider = replace(own, high=min(WIDER * own.high, FARTHEST))
        return wider if self._holds_in(wider) else own

    def _holds_in(self, within: Interval) -> bool:
        return bool(self._probed(within)[1].any())

    @np.errstate(all="ignore")
    def _probed(self, within: Interval) -> tuple[NDArray[Any], NDArray[np.bool_]]:
        """Return sorted numbers, and whether it holds at each for some degree."""
        spread = self.domain.scales[self.name].spread(np.linspace(0, 1, _PROBES), within)
        parts = [
            np.ravel(node.evaluate(self.known))
            for node in self.node.walk()
            if node.type is Type.NUMBER and self.name not in node.names
        ]
        marks = np.concatenate([[], *parts])
        numbers = np.unique(np.concatenate([spread, np.round(spread), marks, -marks, marks / 2]))
        numbers = numbers[within.holds(numbers)]
        holds = self.node.evaluate(self.known | {self.name: numbers}) == self.wanted
        return numbers, np.asarray(np.atleast_2d(holds).any(axis=0))


def _clauses(domain: Domain, name: str, dtype: str, degrees: NDArray[Any]) -> list[_Clause]:
    known = domain.columns(dtype, n=degrees[:, np.newaxis])

    def own(node: Node, wanted: bool) -> list[_Clause]:
        alone = arguments_of(node) - {"n"} == {name}
        return [_Clause(node, wanted, domain, name, known)] if alone else []

    return domain.stated.tree.fold(own, operator.add, operator.add) if domain.stated else []
