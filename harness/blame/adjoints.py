"""The backward sweep: how much a result moves with each node of a tape."""

from collections.abc import Sequence
from decimal import Decimal

from laguerre_lab.harness.blame.operations import ONE, OPERATIONS, ZERO
from laguerre_lab.harness.blame.tape import Node


def adjoints(nodes: Sequence[Node], values: Sequence[Decimal], result: int) -> list[Decimal]:
    """Return d(result)/d(node) for the nodes up to `result`, linearised at `values`."""
    weights = [ZERO] * result + [ONE]
    for index in range(result, -1, -1):
        weight = weights[index]
        name, _, operands, _ = nodes[index]
        if weight and operands:
            slopes = OPERATIONS[name].slopes(values[index], *[values[i] for i in operands])
            for operand, slope in zip(operands, slopes, strict=True):
                if slope:  # an operand that was not chosen may be infinite
                    weights[operand] += weight * slope
    return weights
