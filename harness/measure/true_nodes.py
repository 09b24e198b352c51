"""Measuring one rule's nodes and weights."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from laguerre_lab.algorithms.quantities import Quantity
from laguerre_lab.algorithms.rules.rule import RULE_PARTS
from laguerre_lab.harness.families.family import Family
from laguerre_lab.harness.formats.rows import ErrorRow
from laguerre_lab.harness.measure.block_truth import Measured, Place, error_row
from laguerre_lab.harness.measure.metrics import Reference, oracle_bits, rule_reference
from laguerre_lab.harness.measure.status import Status
from laguerre_lab.harness.points.site import Block, parameter_texts, parameters_of
from laguerre_lab.harness.targets.caller import Caller
from laguerre_lab.harness.targets.calls import NEEDED_PARTS, Fault
from laguerre_lab.harness.targets.target import Target
from laguerre_lab.references import Undecided


class TrueNodes:
    """The reference rules at a block's indices."""

    @np.errstate(all="ignore")
    def __init__(self, family: Family, block: Block, quantities: Sequence[Quantity]) -> None:
        self._block, self._points, self._indices = block, int(block.n[0]), block.at.tolist()
        self._references: dict[tuple[Quantity, int, str], Reference] = {}
        self._roots: dict[Quantity, dict[int, float]] = {quantity: {} for quantity in quantities}
        self._family, self._texts = family.name, parameter_texts(block)
        bits, parameters = oracle_bits(block.dtype), parameters_of(block)
        for quantity in quantities:
            try:
                rule = family.rule_oracle.rule(
                    quantity.name, self._points, parameters, self._indices, bits
                )
            except Undecided:
                continue
            self._roots[quantity] = dict(zip(self._indices, map(float, rule.nodes), strict=True))
            node_scale = family.node_scale(self._points, *parameters)
            for part, name in RULE_PARTS.items():
                for index, true in zip(self._indices, getattr(rule, name), strict=True):
                    reference = rule_reference(true._mpf_, part, block.dtype, node_scale)
                    self._references[quantity, index, part] = reference

    @np.errstate(all="ignore")
    def measure(self, caller: Caller) -> Measured:
        """Give a row for each index and each part that the target gives."""
        target = caller.target
        parts, raised = caller.rule(self._points, parameters_of(self._block), self._block.dtype)
        fault = raised
        if not fault and (flaw := _flaw(parts, self._points, self._roots[target.quantity])):
            fault = Fault(Status.BAD_RULE, flaw)
        rows = [
            self._row(target, index, part, None if fault else parts[part][index], fault)
            for index in self._indices
            for part in parts or NEEDED_PARTS
        ]
        return Measured(rows, {0: raised} if raised else {})

    def row(
        self, target: Target, position: int, part: str, value: Any, fault: Fault | None = None
    ) -> ErrorRow:
        return self._row(target, self._indices[position], part, value, fault)

    def _row(
        self, target: Target, index: int, part: str, value: Any, fault: Fault | None
    ) -> ErrorRow:
        block, roots = self._block, self._roots[target.quantity]
        x = repr(roots[index]) if roots else None
        place = Place(
            block.dtype, block.region, self._points, self._texts, self._family, x, index, part
        )
        reference = self._references.get((target.quantity, index, part))
        return error_row(target, place, value, reference, fault)


def _flaw(parts: Mapping[str, Any], points: int, roots: Mapping[int, float]) -> str | None:
    """Return what is wrong with the nodes, so that none is compared with the wrong root."""
    for part, values in parts.items():
        if len(values) != points:
            return f"it gave {len(values)} {part}s for {points} points"
    finite = np.flatnonzero(np.isfinite(parts["node"]))
    nodes = parts["node"][finite].astype(np.longdouble)
    for flaw, wrong in (("repeats", np.diff(nodes) == 0), ("is below", np.diff(nodes) < 0)):
        if wrong.any():
            first = wrong.argmax()
            return f"node {finite[first + 1]} {flaw} node {finite[first]}"
    middles = (nodes[1:] + nodes[:-1]) / 2
    for index, root in roots.items():
        if np.isfinite(parts["node"][index]):
            nearest = finite[np.searchsorted(middles, root)]
            if nearest != index:
                return f"a node is missing: root {index}, {root:.6g}, is nearest node {nearest}"
    return None
