"""Checking the theorems on one block, for each polynomial recurrence."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from laguerre_lab.algorithms.fused_emulation import Floats
from laguerre_lab.algorithms.registry import Kind
from laguerre_lab.harness.families.family import TargetRun
from laguerre_lab.harness.formats.float_text import format_float
from laguerre_lab.harness.formats.rows import BoundRow
from laguerre_lab.harness.paper.theorems.checker import Checker, Subject, unchecked
from laguerre_lab.harness.paper.theorems.eta import covered
from laguerre_lab.harness.paper.theorems.rough import Layout
from laguerre_lab.harness.points.site import Block
from laguerre_lab.harness.targets.caller import Caller
from laguerre_lab.harness.targets.target import Target

#: The recurrences for which the paper offers its estimate zeta^delta.
_ON_DIFFERENCES = ("modified", "modified_termwise")
#: Worst cases that belong to no algorithm: the sizes of e_1 and zeta, in units of epsilon.
_ADVERSARIES = {"(e1 alone)": (1, 0), "(zeta alone)": (0, 1), "(e1 and zeta)": (1, 1)}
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
        # The theorems start at the paper's n = 1, which is degree 2.
        inside = (block.n >= 2) & covered(block.alpha, block.at)
        alpha, unrun = format_float(block.alpha), [_subject(run.caller.target) for run in runs]
        for n, at in zip(block.n[~inside].tolist(), block.at[~inside], strict=True):
            x = format_float(at)
            for subject in unrun:
                yield from unchecked(subject, "outside", dtype=block.dtype, n=n, alpha=alpha, x=x)
        if not inside.any():
            return
        layout = Layout.of(block.n[inside], block.alpha, block.at[inside])
        subjects = []
        for caller, _, faults in runs:
            sound = np.array([row not in faults for row in np.flatnonzero(inside).tolist()])
            subjects.append(_subject(caller.target, _runs(caller, layout, sound)))
        if self.adversaries:
            subjects += [Subject(name, ["worst_case"], sizes=s) for name, s in _ADVERSARIES.items()]
        yield from Checker(layout, block.dtype).rows(subjects)


def _subject(target: Target, values: Floats | None = None) -> Subject:
    kinds = ["measured", "a_priori", "worst_case"]
    if target.built_in and target.label in _ON_DIFFERENCES:
        kinds.append("a_priori_delta")
    return Subject(target.label, kinds, values)


def _runs(caller: Caller, layout: Layout, sound: NDArray[np.bool_]) -> Floats:
    """Return L_0, L_1, ... at each x, as far as the target has already gone without a fault."""
    ends = np.zeros(len(layout.run_xs), np.int64)
    np.maximum.at(ends, layout.starts[sound], (layout.starts + layout.degrees + 1)[sound])
    reached = np.arange(len(ends)) < np.maximum.accumulate(ends)
    values = np.full_like(layout.run_xs, np.nan)
    if reached.any():
        asked = layout.run_degrees[reached], layout.run_xs[reached]
        values[reached] = caller.values((layout.alpha,), *asked).values
    return values
