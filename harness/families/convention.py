"""A convention: something other than what was asked for, which people's code computes."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

from laguerre_lab.algorithms.quantities import Gives
from laguerre_lab.harness.points.site import Point


class Case(NamedTuple):
    """One true number. `at` is x; for a rule it is a node's index, and there is a `part`."""

    quantity: str
    n: int
    alpha: Any  # a fraction, if the family has it
    at: Any
    part: str = ""
    beta: Any = None


class Undefined(ArithmeticError):
    """A convention says nothing about this case."""


#: A case to its true number, as an mpf. It may raise `Undefined`.
Lookup: TypeAlias = Callable[[Case], Any]


@dataclass(frozen=True)
class Convention:
    """It is tried on each quantity in turn, since code may differ in both ways at once."""

    gives: str  # in words, with {} for the quantity
    remedy: str  # what to change in the code, as an order
    #: What such code gives when it is asked for a case.
    value: Callable[[Lookup, Case], Any]
    #: The quantities that it varies: all those of one shape, or some by name, or else all.
    of: Gives | Sequence[str] | None = None
    #: Two arguments that it takes for each other. No code need change then.
    swaps: tuple[str, str] | None = None
    needs: Sequence[str] = ()  # parameters, which the family must have


class Conventions(NamedTuple):
    """What a family adds to the conventions that any family meets."""

    own: Sequence[Convention]
    meanings: Mapping[str, str]  # of its quantities, for readers
    #: A few points at which any algorithm is accurate, and conventions differ.
    points: Sequence[Point]


def for_weights(part: str) -> Callable[[Lookup, Case], Any]:
    """Return the value of a convention that gives this part in place of the weights."""
    return lambda true, case: true(case._replace(part=part) if case.part == "weight" else case)


def whole(number: Fraction) -> int:
    """Return the number as a degree, if it is one."""
    if number.denominator != 1 or number < 0:
        raise Undefined
    return int(number)
