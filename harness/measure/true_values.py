"""Measuring values on one block."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import product
from typing import Any

import numpy as np

from laguerre_lab.algorithms.quantities import Quantity
from laguerre_lab.harness.families.family import Family
from laguerre_lab.harness.formats.float_text import format_float
from laguerre_lab.harness.formats.rows import ErrorRow
from laguerre_lab.harness.measure.block_truth import Measured, Place, error_row
from laguerre_lab.harness.measure.metrics import Reference, oracle_bits
from laguerre_lab.harness.measure.status import Status
from laguerre_lab.harness.points.site import Block, exact_parameters, parameter_texts, parameters_of
from laguerre_lab.harness.targets.caller import Caller
from laguerre_lab.harness.targets.calls import Fault
from laguerre_lab.harness.targets.target import Target
from laguerre_lab.references.exact import exact


class TrueValues:
    """The references at a block's points."""

    @np.errstate(all="ignore")
    def __init__(self, family: Family, block: Block, quantities: Sequence[Quantity]) -> None:
        self._block, self._parameters = block, parameters_of(block)
        self._pairs = list(zip(block.n.tolist(), block.at, strict=True))
        degrees: dict[Any, list[int]] = defaultdict(list)
        for n, x in self._pairs:
            degrees[x].append(n)
        texts, x_texts = parameter_texts(block), {x: format_float(x) for x in degrees}
        self._places = [
            Place(block.dtype, block.region, n, texts, family.name, x_texts[x])
            for n, x in self._pairs
        ]
        self._references: dict[tuple[int, Any, str], Reference] = {}
        self._undefined: set[tuple[int, Any, str]] = set()
        parameters, bits = exact_parameters(block), oracle_bits(block.dtype)
        names = [quantity.name for quantity in quantities]
        for x, wanted in degrees.items():
            point = parameters, exact(x, "x")
            truths = family.oracle.truths(wanted, *point, names, bits)
            for n, name in product(wanted, names):
                if (n, name) not in truths and not family.oracle.defines(name, n, *point):
                    self._undefined.add((n, x, name))
            for (n, name), truth in truths.items():
                amplitude = family.amplitude(truth, n, *self._parameters, x)
                self._references[n, x, name] = Reference.of(truth.value, amplitude, block.dtype)

    @np.errstate(all="ignore")
    def measure(self, caller: Caller) -> Measured:
        values, faults = caller.numbers(self._parameters, self._block.n, self._block.at)
        rows = [
            self.row(caller.target, position, "", value, faults.get(position))
            for position, value in enumerate(values)
        ]
        return Measured(rows, faults)

    def row(
        self, target: Target, position: int, part: str, value: Any, fault: Fault | None = None
    ) -> ErrorRow:
        n, x = self._pairs[position]
        key = n, x, target.quantity.name
        if key in self._undefined:
            fault = Fault(Status.UNSUPPORTED, f"the {target.quantity} is not defined here")
        return error_row(target, self._places[position], value, self._references.get(key), fault)
