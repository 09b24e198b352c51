"""Checking the theorems on one block, for each polynomial recurrence."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from laguerre_lab.algorithms.registry import Kind
from laguerre_lab.harness.families.family import TargetRun
from laguerre_lab.harness.formats.float_text import format_float
from laguerre_lab.harness.formats.rows import BoundRow
from laguerre_lab.harness.paper.theorems import checker
from laguerre_lab.harness.paper.theorems.checker import ADVERSARIES, Bound, PointChecker
from laguerre_lab.harness.points.site import Block
from laguerre_lab.harness.targets.caller import Caller
from laguerre_lab.harness.targets.calls import Faults
from laguerre_lab.harness.targets.target import Target

_STEPS_TO_START = 200  # what a point costs, whatever its degree


@dataclass(frozen=True)
class RoundOffTheorems:
    """The `Theorems` of Laguerre's family."""

    adversaries: bool = False  # also the worst cases that belong to no algorithm

    def apply_to(self, target: Target) -> bool:
        return target.quantity.name == "polynomial" and target.kind is Kind.RECURRENCE

    def steps(self, block: Block) -> int:
        # The hypotheses need alpha < 1.25 and x < 3.
        if block.alpha >= 1.25:
            return 0
        return int((block.n[block.at < 3] + _STEPS_TO_START).sum())

    def rows(self, block: Block, runs: Sequence[TargetRun]) -> Iterator[BoundRow]:
        covered: dict[Any, list[int]] = {}  # x -> its rows inside the hypotheses
        for row, (n, x) in enumerate(zip(block.n.tolist(), block.at, strict=True)):
            if checker.inside(n, block.alpha, x):
                covered.setdefault(x, []).append(row)
            else:
                for caller, _, _ in runs:
                    outside = checker.unchecked(_kinds(caller.target), "outside")
                    yield from _placed(caller.target.label, block, x, {n: outside})
        sequences = [_sequences(caller, faults, block, covered) for caller, _, faults in runs]
        for x, rows in covered.items():
            at_x = PointChecker(block.n[rows].tolist(), block.alpha, x)
            for (caller, _, _), values in zip(runs, sequences, strict=True):
                bounds = at_x.run(values[x], _kinds(caller.target))
                yield from _placed(caller.target.label, block, x, bounds)
            if self.adversaries:
                for name, (e1, zeta) in ADVERSARIES.items():
                    yield from _placed(name, block, x, at_x.adversary(e1, zeta))


def _kinds(target: Target) -> tuple[str, ...]:
    return checker.kinds_of_zeta(target.built_in and target.label in checker.ON_DIFFERENCES)


def _sequences(
    caller: Caller, faults: Faults, block: Block, covered: dict[Any, list[int]]
) -> dict[Any, Any]:
    """Return L_0, L_1, ... at each x, as far as the target has already gone without a fault."""
    lengths = [
        max((int(block.n[row]) + 1 for row in rows if row not in faults), default=0)
        for rows in covered.values()
    ]
    if not any(lengths):
        return dict.fromkeys(covered, block.at[:0])
    n = np.concatenate([np.arange(length) for length in lengths])
    values = caller.values(block.alpha, n, np.repeat(np.array(list(covered)), lengths)).values
    return dict(zip(covered, np.split(values, np.cumsum(lengths)[:-1]), strict=True))


def _placed(
    algorithm: str, block: Block, x: Any, bounds: dict[int, list[Bound]]
) -> Iterator[BoundRow]:
    alpha, x = format_float(block.alpha), format_float(x)
    for n, at_n in bounds.items():
        for bound in at_n:
            yield BoundRow(
                algorithm=algorithm, dtype=block.dtype, n=n, alpha=alpha, x=x, **bound._asdict()
            )
