"""Each rounding on a tape, carried through to the result to first order.

If operation i gave v_i where its own operands, taken exactly, give v_i - d_i, the result is off by
sum(w_i d_i) to first order, with w_i the adjoint. As |d_i| <= (ε/2) |v_i|, the running bound is
sum(|w_i v_i|) ε/2. A library function counts for one ulp, an underflow for half the smallest
subnormal, and either for its measured error if that is larger. The exact steps by which a
compensated algorithm recovers a rounding error count for nothing.
"""

import math
from collections.abc import Sequence
from decimal import Decimal
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from laguerre_lab.harness.blame import constants
from laguerre_lab.harness.blame.operations import OPERATIONS, ZERO, to_decimal
from laguerre_lab.harness.blame.tape import Node, unrounded

SUMS = ("add", "subtract", "sum", "fma")
NOISE = Decimal("1e-50")  # what is left, in 60 digits, of a difference that is 0
_SCALINGS = ("multiply", "divide", "power")


class Rounding(NamedTuple):
    """What one node adds to the error of the result, and to its bound."""

    node: int
    contribution: Decimal
    bound: Decimal
    underflowed: bool = False


@cache
def _limits(kind: Any) -> tuple[Decimal, Decimal]:
    return constants.unit_roundoff(kind), +to_decimal(np.finfo(kind).smallest_normal)


def recovers_an_error(nodes: Sequence[Node], replayed: Sequence[Decimal], index: int) -> bool:
    """Say whether a node is a sum that would be 0 if nothing rounded, as fma(a, b, -a * b) is."""
    name, _, operands, _ = nodes[index]
    return name in SUMS and abs(replayed[index]) <= NOISE * abs(replayed[operands[-1]])


def of_operations(
    nodes: Sequence[Node],
    values: Sequence[Decimal],
    weights: Sequence[Decimal],
    replayed: Sequence[Decimal],
) -> list[Rounding]:
    """Return the roundings of the operations that the result depends on."""
    in_earnest = {len(nodes) - 1}  # the nodes that do more than help to recover an error
    for index, weight in enumerate(weights):
        if weight and not recovers_an_error(nodes, replayed, index):
            in_earnest.update(nodes[index][2])
    found = []
    for index, weight in enumerate(weights):
        node = nodes[index]
        name, value, operands, _ = node
        if not weight or not operands or isinstance(value, Decimal):  # that is a pair's value
            continue
        computed = +values[index]
        error = computed - unrounded(node, values)
        if not error and (not weight.is_finite() or _cannot_round(node, nodes)):
            continue
        if index not in in_earnest and abs(error) < NOISE * abs(computed):
            continue
        unit, smallest = _limits(value.__class__)
        size = abs(computed)
        underflowed = size < smallest and bool(error)
        most = OPERATIONS[name].roundings * unit * (smallest if underflowed else size)
        bound = abs(weight) * max(abs(error), most)
        found.append(Rounding(index, weight * error, bound, underflowed))
    return found


def _cannot_round(node: Node, nodes: Sequence[Node]) -> bool:
    """Say whether an operation only selects, or scales by a power of two as in x / 2."""
    name, _, operands, _ = node
    if name not in _SCALINGS:
        return not OPERATIONS[name].roundings
    factors = operands if name == "multiply" else operands[1:]
    return any(abs(math.frexp(nodes[i][1])[0]) in (0, 0.5) for i in factors)


def of_constants(
    nodes: Sequence[Node], weights: Sequence[Decimal]
) -> tuple[list[Rounding], list[Rounding]]:
    """Return the roundings of the constants whose meaning is clear, and bounds for the others."""
    known, unknown = [], []
    for index, weight in enumerate(weights):
        name, value, _, _ = nodes[index]
        if name != "constant" or not weight:
            continue
        one_rounding = abs(weight) * constants.uncertainty(value)
        if (meant := constants.intended(value)) is None:
            unknown.append(Rounding(index, ZERO, constants.ROUNDINGS * one_rounding))
        else:
            contribution = weight * (to_decimal(value) - meant)
            known.append(Rounding(index, contribution, max(one_rounding, abs(contribution))))
    return known, unknown


def total(roundings: Sequence[Rounding]) -> tuple[Decimal, Decimal]:
    """Return the sums of the contributions and of the bounds."""
    return sum((r.contribution for r in roundings), ZERO), sum((r.bound for r in roundings), ZERO)
