"""An expression that has been read and checked, as a tree of operations."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from typing import Any, TypeAlias

import numpy as np

from laguerre_lab.algorithms.terms import Type

#: An array, or one value for all the rows, under each name.
Columns: TypeAlias = Mapping[str, Any]


def all_of(*conditions: Any) -> Any:
    return reduce(np.logical_and, conditions)


def any_of(*conditions: Any) -> Any:
    return reduce(np.logical_or, conditions)


@dataclass(frozen=True, eq=False)
class Node:
    """A name, or a function of other nodes. In a < b < c, two comparisons share the node of b."""

    type: Type
    function: Any = None
    operands: Sequence["Node"] = ()
    name: str | None = None

    @cached_property
    def names(self) -> frozenset[str]:
        """The names that its value depends on."""
        own = frozenset([self.name] if self.name else [])
        return own.union(*[operand.names for operand in self.operands])

    def evaluate(self, columns: Columns) -> Any:
        with np.errstate(all="ignore"):
            return self._value(columns, {})

    def _value(self, columns: Columns, known: dict["Node", Any]) -> Any:
        if self.name:
            return columns[self.name]
        if self not in known:  # or nested comparisons would take exponential time
            known[self] = self.function(*[node._value(columns, known) for node in self.operands])
        return known[self]

    def walk(self) -> Iterator["Node"]:
        """Yield it and every node below it once, the outer ones first."""
        nodes = [self]
        for node in nodes:
            yield node
            nodes += [operand for operand in node.operands if operand not in nodes]

    def fold(
        self,
        clause: Callable[["Node", bool], Any],
        both: Callable[[Any, Any], Any],
        either: Callable[[Any, Any], Any],
        wanted: bool = True,
    ) -> Any:
        """Combine a result for each clause of a condition, as its `and` and `or` combine them.

        Each `not` is moved inwards, and `clause` is told whether its node is wanted true or false.
        """
        if self.function is np.logical_not:
            return self.operands[0].fold(clause, both, either, not wanted)
        if self.function not in (all_of, any_of):
            return clause(self, wanted)
        combine = both if (self.function is all_of) == wanted else either
        return reduce(combine, [node.fold(clause, both, either, wanted) for node in self.operands])
