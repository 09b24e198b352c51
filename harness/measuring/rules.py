"""Measuring one rule's nodes and weights."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from laguerre_lab.harness.grids.blocks import Block
from laguerre_lab.harness.grids.float_text import format_float
from laguerre_lab.harness.measuring.metrics import oracle_bits, rule_reference
from laguerre_lab.harness.measuring.rows import ErrorRow, error_row
from laguerre_lab.harness.targets.calls import RULE_PARTS, Answer, Fault
from laguerre_lab.harness.targets.target import Target
from laguerre_lab.references import Undecided, true_rule


class TrueNodes:
    """The reference rule at a block's indices, which every target shares."""

    def __init__(self, block: Block, quantity: str) -> None:
        self._block, self._points, self._indices = block, int(block.n[0]), block.at.tolist()
        self._references, self._nodes = {}, {}
        bits = oracle_bits(block.dtype)
        try:
            rule = true_rule(
                self._points, block.alpha, quantity=quantity, indices=self._indices, bits=bits
            )
        except Undecided:
            return
        self._nodes = dict(zip(self._indices, map(float, rule.nodes), strict=True))
        for part, name in RULE_PARTS.items():
            for index, true in zip(self._indices, getattr(rule, name), strict=True):
                self._references[index, part] = rule_reference(true._mpf_, part, block.dtype)

    def rows(self, target: Target, given: Answer) -> Iterator[ErrorRow]:
        """Yield a row for each index and each part that the target gives."""
        fault = given.fault or self._flaw(given.values)
        for index in self._indices:
            for part in given.values or ("node", "weight"):
                value = None if fault else given.values[part][index]
                yield self.row(target, index, part, value, fault)

    def row(
        self, target: Target, index: int, part: str, value: Any, fault: Fault | None = None
    ) -> ErrorRow:
        x = repr(self._nodes[index]) if self._nodes else None
        place = self._points, format_float(self._block.alpha), x, index, part
        reference = self._references.get((index, part))
        return error_row(target, self._block, place, value, reference, fault)

    def _flaw(self, parts: dict[str, Any]) -> Fault | None:
        """Return what is wrong with the nodes, so that none is compared with the wrong root."""
        for part, values in parts.items():
            if len(values) != self._points:
                return Fault("bad_rule", f"it gave {len(values)} {part}s for {self._points} points")
        finite = np.flatnonzero(np.isfinite(parts["node"]))
        nodes = parts["node"][finite].astype(np.longdouble)
        for flaw, wrong in (("repeats", np.diff(nodes) == 0), ("is below", np.diff(nodes) < 0)):
            if wrong.any():
                before, after = finite[wrong.argmax() :][:2]
                return Fault("bad_rule", f"node {after} {flaw} node {before}")
        middles = (nodes[1:] + nodes[:-1]) / 2
        for index, true in self._nodes.items():
            if np.isfinite(parts["node"][index]):
                nearest = finite[np.searchsorted(middles, true)]
                if nearest != index:
                    detail = (
                        f"a node is missing: root {index}, {true:.6g}, is nearest node {nearest}"
                    )
                    return Fault("bad_rule", detail)
        return None
