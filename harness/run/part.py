"""A part: the unit of work that is sent to a worker, saved, and never done twice."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from typing import NamedTuple

from laguerre_lab.algorithms.quantities import Quantity
from laguerre_lab.harness.families.family import TargetRun, Theorems
from laguerre_lab.harness.formats import tables
from laguerre_lab.harness.formats.rows import FaultRow
from laguerre_lab.harness.formats.run_folder import Result
from laguerre_lab.harness.measure.block_truth import BlockTruth, Measured
from laguerre_lab.harness.measure.status import NOT_MEASURED
from laguerre_lab.harness.points.site import Block
from laguerre_lab.harness.run.versions import environment, packages_in_parts
from laguerre_lab.harness.targets.caller import Caller
from laguerre_lab.harness.targets.journal import Journal, Remembers
from laguerre_lab.harness.targets.target import Target

# Rough costs in microseconds, which only decide where parts are cut. A slow target has a journal.
_PART_COST = 3e6
_ROW_COST, _STEP_COST, _ARRAY_STEP_COST, _BOUND_STEP_COST = 60, 2, 8, 3
_FAULTS_KEPT = 3  # tracebacks for each target in a part

#: Given the keys of the targets to skip, a part computes its result. It must be picklable.
Part = Callable[[list[str]], Result]


class Logbook(NamedTuple):
    """Where a part's journal is kept: what it holds so far, and how to add to it."""

    earlier: str
    write: Callable[[str], None]


@dataclass(frozen=True)
class Measurement:
    """A part that measures targets of one shape on some blocks."""

    blocks: Sequence[Block]
    targets: Sequence[Target]
    truth: Callable[[Block, Sequence[Quantity]], BlockTruth]
    timeout: float | None = None
    theorems: Sequence[Theorems] = ()
    logbook: Logbook | None = None

    def __call__(self, skipped: list[str]) -> Result:
        if self.logbook is None or all(target.built_in for target in self.targets):
            return self._measured(skipped, None)
        earlier, write = self.logbook
        setting = str(environment(packages_in_parts(self.targets)))
        with suppress(Remembers):
            return self._measured(skipped, Journal(earlier, write, setting))
        return self._measured(skipped, Journal("", write, setting))

    def _measured(self, skipped: list[str], journal: Journal | None) -> Result:
        quantities = list(dict.fromkeys(target.quantity for target in self.targets))
        errors, bounds, faults = [], [], _FaultLog()
        with calling(self.targets, self.timeout, skipped, journal) as callers:
            for block in self.blocks:
                truth = self.truth(block, quantities)
                runs = [(caller, truth.measure(caller)) for caller in callers]
                errors.append(tables.to_text("errors", (r for _, run in runs for r in run.rows)))
                bounds.append(self._bounds(block, runs))
                for caller, measured in runs:
                    faults.add(caller.target, measured)
        texts = {
            "errors": "".join(errors),
            "bounds": "".join(bounds),
            "faults": tables.to_text("faults", faults.rows),
        }
        return Result(texts, strikes_of(callers, skipped), skipped)

    def _bounds(self, block: Block, runs: Sequence[tuple[Caller, Measured]]) -> str:
        text = ""
        for theorems in self.theorems:
            covered = [
                TargetRun(caller, measured.rows, measured.faults)
                for caller, measured in runs
                if theorems.apply_to(caller.target)
            ]
            text += tables.to_text("bounds", theorems.rows(block, covered))
        return text


@contextmanager
def calling(
    targets: Sequence[Target],
    timeout: float | None,
    skipped: list[str],
    journal: Journal | None = None,
) -> Iterator[list[Caller]]:
    """Start a user's code afresh for each part, so that its state cannot depend on the jobs."""
    with ExitStack() as stack:
        callers = (Caller(one, timeout, float(one.key in skipped), journal) for one in targets)
        yield list(map(stack.enter_context, callers))


def strikes_of(callers: Sequence[Caller], skipped: list[str]) -> dict[str, float]:
    """Return the share of our patience that each target has used up in this part."""
    return {c.target.key: c.strikes for c in callers if c.strikes and c.target.key not in skipped}


class _FaultLog:
    """The first few distinct ways in which each target broke."""

    def __init__(self) -> None:
        self.rows: list[FaultRow] = []
        self._seen: dict[str, set[tuple[str, str]]] = defaultdict(set)

    def add(self, target: Target, measured: Measured) -> None:
        seen = self._seen[target.key]
        for position, fault in sorted(measured.faults.items()):
            row, way = measured.rows[position], (fault.status, fault.traceback)
            if row.status in NOT_MEASURED or way in seen or len(seen) >= _FAULTS_KEPT:
                continue
            seen.add(way)
            self.rows.append(
                FaultRow(
                    algorithm=row.algorithm,
                    quantity=row.quantity,
                    dtype=row.dtype,
                    n=row.n,
                    alpha=row.alpha,
                    x=row.x,
                    status=fault.status,
                    detail=fault.detail,
                    traceback=fault.traceback,
                    beta=row.beta,
                )
            )


def cut(
    blocks: Sequence[Block], targets: Sequence[Target], theorems: Sequence[Theorems] = ()
) -> list[list[Block]]:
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
        cost += _STEP_COST * block.steps
        cost += len(targets) * (_ROW_COST * len(block.n) + _ARRAY_STEP_COST * int(block.n.max()))
        cost += _BOUND_STEP_COST * sum(checked.steps(block) for checked in theorems)
    return parts
