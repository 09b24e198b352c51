"""Is cancellation the cause of an error: a sum whose terms are far larger than its result?

A long sum may cancel by little at each step and by much in all. So each node carries the largest
term that went into it, through additions, and through scalings of a value that is used only once,
as in Horner's rule. Times the node's adjoint, that is the term's size in units of the result.

Every step of a recurrence cancels a little, and one beside a root cancels a lot, to no harm. So a
sum is named only if its terms dwarf all that is made from it later, and what the problem's own
condition allows, and if that accounts for at least half of the digits that the algorithm lost.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from laguerre_lab.harness.blame.adjoints import adjoints
from laguerre_lab.harness.blame.operations import OPERATIONS, ZERO, to_decimal
from laguerre_lab.harness.blame.roundings import NOISE, SUMS, recovers_an_error
from laguerre_lab.harness.blame.source import Source, source_at
from laguerre_lab.harness.blame.tape import Node, Place, replay

_SCALINGS = {"multiply", "divide", "negative", "positive", "cast", "ldexp"}
_DWARFS = 30  # a step of the usual recurrences has terms of 2 or 3 times its result
_LEAST_EXCESS = 10  # an error below this many times the inherent one needs no cause


@dataclass(frozen=True)
class Cancellation:
    """A sum whose terms are up to `factor` times the true value, which costs `digits` digits."""

    file: str
    line: int
    source: str
    operation: str
    factor: float
    digits: float


class _Largest(NamedTuple):
    """The largest inexact term that went into a node, and the operand that it came through."""

    size: Decimal
    through: int | None = None


def cancellation_in(
    nodes: Sequence[Node], excess: Decimal, truth: Decimal, scale: Decimal
) -> Cancellation | None:
    """Return the cancellation that causes the rounding error of the last node, if one does.

    `excess` is that error over the inherent one, and `scale` the inherent one over ε/2.
    """
    if not (excess.is_finite() and excess > _LEAST_EXCESS):
        return None
    values = [to_decimal(node[1]) for node in nodes]
    weights = adjoints(nodes, values, len(nodes) - 1)
    largest, later = _largest_terms(nodes, values, weights), _later(nodes, values, weights)
    sums = [i for i, node in enumerate(nodes) if node[0] in SUMS and weights[i]]
    terms = {i: abs(weights[i]) * largest[i].size for i in sums}
    dwarfing = {i: size / max(later[i], scale) for i, size in terms.items() if size.is_finite()}
    found = max(dwarfing, key=dwarfing.__getitem__, default=None)
    if found is None or dwarfing[found] < _DWARFS or (terms[found] / scale) ** 2 < excess:
        return None
    factor = terms[found] / (abs(truth) or scale)
    file, line, source, operation = _where(nodes, values, largest, found)
    return Cancellation(file, line, source, operation, float(factor), float(factor.log10()))


def _largest_terms(
    nodes: Sequence[Node], values: Sequence[Decimal], weights: Sequence[Decimal]
) -> list[_Largest]:
    uses = Counter(
        i for node, weight in zip(nodes, weights, strict=True) if weight for i in node[2]
    )
    unrounded = replay(nodes)
    # Exact numbers, such as 1 and alpha, cancel without loss: they bring no error to magnify.
    sizes: list[Decimal] = []
    for (name, _, operands, _), value, exact in zip(nodes, values, unrounded, strict=True):
        inexact = name == "constant" or abs(value - exact) > NOISE * abs(value)
        inexact = inexact or any(sizes[i] for i in operands)
        sizes.append(abs(value) if inexact else ZERO)
    found: list[_Largest] = []
    for index, (name, _, operands, _) in enumerate(nodes):
        largest = _Largest(sizes[index])
        is_sum = name in SUMS and not recovers_an_error(nodes, unrounded, index)
        if is_sum or name in _SCALINGS:
            slopes = OPERATIONS[name].slopes(values[index], *[values[i] for i in operands])
            for i, slope in zip(operands, slopes, strict=True):
                carried = uses[i] == 1 or (is_sum and abs(slope) == 1 and nodes[i][0] in SUMS)
                size = abs(slope) * (found[i].size if carried else sizes[i])
                if size > largest.size:
                    largest = _Largest(size, i if carried else None)
        found.append(largest)
    return found


def _later(
    nodes: Sequence[Node], values: Sequence[Decimal], weights: Sequence[Decimal]
) -> list[Decimal]:
    """Return the largest of each node and of all that is made from it, in units of the result."""
    found = [ZERO] * len(nodes)
    for index in reversed(range(len(nodes))):
        if weights[index]:
            found[index] = max(found[index], abs(weights[index] * values[index]))
        for operand in nodes[index][2]:
            found[operand] = max(found[operand], found[index])
    return found


def _where(
    nodes: Sequence[Node], values: Sequence[Decimal], largest: Sequence[_Largest], last: int
) -> Source:
    """Follow the largest term back, and return the operation at which most digits cancel."""

    def lost(index: int | None) -> float:
        if index is None or not largest[index].size:
            return 0
        return -math.log10(max(abs(values[index]) / largest[index].size, NOISE))

    by_place: dict[Place, float] = defaultdict(float)
    index: int | None = last
    while index is not None:
        through = largest[index].through
        by_place[nodes[index][3]] += lost(index) - lost(through)
        index = through
    return source_at(max(by_place, key=by_place.__getitem__))
