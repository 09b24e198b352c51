"""Measuring polynomials, functions and derivatives on one block."""

from collections.abc import Iterator, Sequence
from typing import Any

from laguerre_lab.harness.grids.blocks import Block
from laguerre_lab.harness.grids.float_text import format_float
from laguerre_lab.harness.measuring.metrics import Reference, oracle_bits, value_reference
from laguerre_lab.harness.measuring.rows import ErrorRow, error_row
from laguerre_lab.harness.targets.caller import Values
from laguerre_lab.harness.targets.target import Target
from laguerre_lab.references.exact import exact
from laguerre_lab.references.values import truths


class TrueValues:
    """The references at a block's points, which every target shares."""

    def __init__(self, block: Block, quantities: Sequence[str]) -> None:
        self._block = block
        self._alpha = format_float(block.alpha)
        self._pairs = list(zip(block.n.tolist(), block.at, strict=True))
        degrees: dict[Any, list[int]] = {}
        for n, x in self._pairs:
            degrees.setdefault(x, []).append(n)
        self._texts = {x: format_float(x) for x in degrees}
        self._references: dict[tuple[int, Any, str], Reference] = {}
        alpha, bits = exact(block.alpha, "alpha"), oracle_bits(block.dtype)
        for x, wanted in degrees.items():
            for (n, quantity), truth in truths(
                wanted, alpha, exact(x, "x"), quantities, bits
            ).items():
                self._references[n, x, quantity] = value_reference(truth, n, x, block.dtype)

    def rows(self, target: Target, given: Values) -> Iterator[ErrorRow]:
        """Yield a row for each point."""
        for row, ((n, x), value) in enumerate(zip(self._pairs, given.values, strict=True)):
            place = n, self._alpha, self._texts[x], None, None
            reference = self._references.get((n, x, target.quantity))
            yield error_row(target, self._block, place, value, reference, given.faults.get(row))
