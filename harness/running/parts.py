"""A part: the unit of work that is sent to a worker, saved, and never done twice."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from laguerre_lab.algorithms.registry import RULE_QUANTITIES
from laguerre_lab.harness.grids.blocks import Block
from laguerre_lab.harness.measuring.bounds import bound_rows, is_polynomial_recurrence
from laguerre_lab.harness.measuring.rows import ErrorRow
from laguerre_lab.harness.measuring.rules import TrueNodes
from laguerre_lab.harness.measuring.values import TrueValues
from laguerre_lab.harness.running import tables
from laguerre_lab.harness.targets.caller import Caller
from laguerre_lab.harness.targets.calls import Fault
from laguerre_lab.harness.targets.target import Target

# Rough costs in microseconds. They only decide where parts are cut.
_PART_COST = 3e6
_ROW_COST, _STEP_COST, _ARRAY_STEP_COST, _BOUND_STEP_COST = 60, 2, 8, 20
_FAULTS_KEPT = 3  # tracebacks for each target in a part


@dataclass(frozen=True)
class Result:
    """A part's rows as CSV text, and what it learnt about targets that hang or crash."""

    tables: dict[str, str]
    strikes: dict[str, float] = field(default_factory=dict)
    skipped: list[str] = field(default_factory=list)


#: Given the keys of the targets to skip, a part computes its result. It must be picklable.
Part = Callable[[list[str]], Result]


@dataclass(frozen=True)
class Measurement:
    """A part that measures targets on some blocks."""

    blocks: Sequence[Block]
    targets: Sequence[Target]
    timeout: float | None = None
    bounds: bool = False
    adversaries: bool = False

    def __call__(self, skipped: list[str]) -> Result:
        texts: dict[str, list[str]] = {"errors": [], "bounds": []}
        faults: dict[tuple[str, str], tuple[Any, ...]] = {}
        with ExitStack() as stack:
            # Each part starts a user's code afresh, so that its state cannot depend on the jobs.
            callers = [
                stack.enter_context(Caller(target, self.timeout, float(target.key in skipped)))
                for target in self.targets
            ]
            for block in self.blocks:
                measured = Measured(block, callers)
                texts["errors"].append(tables.to_text("errors", measured.rows))
                for row, fault in measured.faults:
                    key = f"{row.quantity}/{row.algorithm}"
                    if sum(key == other for other, _ in faults) < _FAULTS_KEPT:
                        faults.setdefault(
                            (key, fault.status + fault.traceback), (*row[:3], *row[4:7], *fault)
                        )
                runs = [run for run in measured.runs if is_polynomial_recurrence(run[0].target)]
                if runs and self.bounds:
                    rows = bound_rows(block, runs, adversaries=self.adversaries)
                    texts["bounds"].append(tables.to_text("bounds", rows))
        joined = {name: "".join(pieces) for name, pieces in texts.items()}
        strikes = {
            c.target.key: c.strikes for c in callers if c.strikes and c.target.key not in skipped
        }
        return Result(
            joined | {"faults": tables.to_text("faults", faults.values())}, strikes, skipped
        )


class Measured:
    """The rows of every target that applies to one block."""

    def __init__(self, block: Block, callers: Iterable[Caller]) -> None:
        self.rows: list[ErrorRow] = []
        self.faults: list[tuple[ErrorRow, Fault]] = []
        self.runs = []
        callers = [c for c in callers if (c.target.quantity in RULE_QUANTITIES) == block.for_rules]
        quantities = list(dict.fromkeys(caller.target.quantity for caller in callers))
        with np.errstate(all="ignore"):
            if block.for_rules:
                nodes = {quantity: TrueNodes(block, quantity) for quantity in quantities}
                for caller in callers:
                    answer = caller.rule(int(block.n[0]), block.alpha)
                    rows = nodes[caller.target.quantity].rows(caller.target, answer)
                    self._add(list(rows), {0: answer.fault} if answer.fault else {})
                return
            truths = TrueValues(block, quantities)
            for caller in callers:
                given = caller.values(block.alpha, block.n, block.at)
                self.runs.append((caller, given))
                self._add(list(truths.rows(caller.target, given)), given.faults)

    def _add(self, rows: list[ErrorRow], faults: dict[int, Fault]) -> None:
        self.rows += rows
        failed = sorted(
            at for at, f in faults.items() if f.status not in ("unsupported", "skipped")
        )
        self.faults += [(rows[at], faults[at]) for at in failed]


def cut(blocks: Sequence[Block], targets: Sequence[Target], *, bounds: bool) -> list[list[Block]]:
    """Gather the blocks into parts of a few seconds each."""
    # A part starts a process for each of the user's targets, and should be worth that.
    budget = _PART_COST * max(1, sum(not target.built_in for target in targets))
    parts: list[list[Block]] = []
    cost = budget
    for block in blocks:
        if cost >= budget:
            parts.append([])
            cost = 0
        parts[-1].append(block)
        cost += _STEP_COST * block.steps()
        cost += len(targets) * (_ROW_COST * len(block.n) + _ARRAY_STEP_COST * int(block.n.max()))
        if bounds and not block.for_rules and block.alpha < 1.25:
            cost += _BOUND_STEP_COST * int((block.n[block.at < 3] + 200).sum())
    return parts
