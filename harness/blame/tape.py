"""The record of a run: every operation, its operands, and where in the source it stands."""

import os
import sys
from collections.abc import Container, Sequence
from decimal import Decimal
from types import CodeType
from typing import Any, TypeAlias

import numpy as np

from laguerre_lab.algorithms import fused
from laguerre_lab.harness.blame.constants import is_plainly_exact
from laguerre_lab.harness.blame.operations import DECISIONS, OPERATIONS, to_decimal
from laguerre_lab.harness.targets import binding

#: A code object and the offset of an instruction in it.
Place: TypeAlias = tuple[CodeType, int]
#: The operation's name, its result, the indices of its operands, and its place. It is a bare
#: tuple for speed. The names "exact" and "constant" are leaves; the second may have been rounded.
Node: TypeAlias = tuple[str, Any, Sequence[int], Place]

_PLUMBING = (
    os.path.dirname(__file__) + os.sep,
    os.path.dirname(np.__file__) + os.sep,
    fused.__file__,
    binding.__file__,
)
NOWHERE: Place = (compile("", "", "exec"), 0)


class TapeFull(BaseException):
    """Too many operations. It is no Exception, so that the target cannot swallow it."""


def caller() -> Place:
    """Return the innermost place in the target's own code, outside ours and NumPy's."""
    frame = sys._getframe(2)
    while frame.f_code.co_filename.startswith(_PLUMBING):
        if frame.f_code.co_name == "taped" or not frame.f_back:  # the start of the run
            return NOWHERE
        frame = frame.f_back
    return frame.f_code, frame.f_lasti


class Tape:
    """A run in floating point, which takes the very branches of the plain run."""

    def __init__(self, limit: int, number_type: type) -> None:
        self.limit, self._number_type = limit, number_type
        self.nodes: list[Node] = []
        self.inputs = range(0)  # the nodes of the parameters and x
        self.decisions: list[Node] = []
        self.escape: tuple[str, Place] | None = None
        self._leaves: dict[tuple[type, Any], int] = {}

    def number(self, value: Any, cells: Any) -> Any:
        """Return the traced number that has these real values and these nodes."""
        return self._number_type(self, value, cells)

    def record(self, name: str, value: Any, operands: Sequence[int], place: Place) -> int:
        """Add a node and return its index."""
        index = len(self.nodes)
        if index >= self.limit:
            raise TapeFull
        self.nodes.append((name, value, operands, place))
        return index

    def place_of(self, index: int) -> Place:
        *_, place = self.nodes[index]
        return place

    def exact(self, value: Any) -> int:
        """Add a number that has no error."""
        return self.record("exact", value, (), NOWHERE)

    def leaf(self, value: Any) -> int:
        """Return the node of a plain number. Equal constants share one, as they share an error."""
        key = type(value), value
        index = self._leaves.get(key)
        if index is None:
            if type(value) is int or is_plainly_exact(value):
                index = self.exact(value)
            else:
                index = self.record("constant", value, (), caller())
            self._leaves[key] = index
        return index

    def decide(self, name: str, outcome: Any, operands: Sequence[int], place: Place) -> Any:
        """Return the outcome of a comparison or the like, given the one found in floats."""
        if len(self.decisions) >= self.limit:
            raise TapeFull
        self.decisions.append((name, outcome, operands, place))
        return outcome

    def made_from(self, sources: Container[int]) -> list[bool]:
        """Say of each node whether it is one of these, or was computed from one."""
        found: list[bool] = []
        for index, (_, _, operands, _) in enumerate(self.nodes):
            found.append(index in sources or any(found[i] for i in operands))
        return found

    def lose(self, how: str) -> None:
        """Note the first time that a number goes where it cannot be followed."""
        self.escape = self.escape or (how, caller())


class PreciseTape(Tape):
    """A run in 60 digits. The floats that go along with it only supply shapes and types."""

    def __init__(self, limit: int, number_type: type) -> None:
        super().__init__(limit, number_type)
        self.values: list[Decimal] = []

    def record(self, name: str, value: Any, operands: Sequence[int], place: Place) -> int:
        index = super().record(name, value, operands, place)
        self.values.append(unrounded(self.nodes[index], self.values))
        return index

    def decide(self, name: str, outcome: Any, operands: Sequence[int], place: Place) -> Any:
        precise = DECISIONS[name](*[self.values[i] for i in operands])
        return super().decide(name, type(outcome)(float(precise)), operands, place)


def unrounded(node: Node, values: Sequence[Decimal]) -> Decimal:
    """Return what a node gives without rounding, when the earlier nodes have these values."""
    name, value, operands, _ = node
    if not operands:
        return to_decimal(value)
    return OPERATIONS[name].exact(*[values[i] for i in operands])


def replay(nodes: Sequence[Node]) -> list[Decimal]:
    """Return what each node gives when none of them rounds, and every branch stays as it was."""
    values: list[Decimal] = []
    for node in nodes:
        values.append(unrounded(node, values))
    return values
