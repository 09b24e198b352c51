"""One measurement of the target, and the bench on which a task makes its share of them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from time import monotonic
from typing import NamedTuple

import numpy as np

from laguerre_lab.harness.commands.search.terrain import Terrain
from laguerre_lab.harness.formats.rows import ErrorRow
from laguerre_lab.harness.measure.requirement import Requirement
from laguerre_lab.harness.measure.status import FAILURES, Status
from laguerre_lab.harness.measure.terms import terms_of_rows
from laguerre_lab.harness.points.site import Site
from laguerre_lab.harness.targets.caller import Caller
from laguerre_lab.harness.targets.target import Target

FINDINGS = (*FAILURES, Status.OUT_OF_RANGE_WRONG)

# A smooth relative error has a scaled error that dips at every root, and a smooth absolute one
# has a relative error that soars there. The envelope is the relative error, in units of epsilon,
# but at most this many times the scaled error.
_RIPPLE = 8


class Problem(NamedTuple):
    target: Target
    terrain: Terrain
    metric: str
    timeout: float | None
    requirement: Requirement | None = None


class Trial(NamedTuple):
    """The errors are 0 unless the status is ok."""

    site: Site
    status: Status
    error: float = 0  # in the metric that was asked for, or as a ratio to the bound required
    scaled_error: float = 0
    envelope: float = 0
    breaks: bool = False  # that bound


class Stop(Exception):
    """The task may try no more points."""


@dataclass
class Bench:
    """The trials of one task, up to an allowance."""

    problem: Problem
    caller: Caller
    allowance: int
    deadline: float = math.inf
    owed: int = 0  # trials to make even after the deadline
    late: bool = False
    trials: dict[Site, Trial] = field(default_factory=dict)

    @property
    def terrain(self) -> Terrain:
        return self.problem.terrain

    def measure(self, site: Site) -> Trial:
        """Return the trial at a site of the terrain, or raise `Stop`."""
        if site not in self.trials:
            if len(self.trials) >= self.allowance or self.caller.strikes >= 1:
                raise Stop
            if len(self.trials) >= self.owed and monotonic() > self.deadline:
                self.late = True
                raise Stop
            self.trials[site] = self._trial(site)
        return self.trials[site]

    def visit(self, site: Site) -> Trial:
        """Measure a site that has moved. Outside the terrain, the target is not called."""
        placed = self.terrain.placed(site)
        return Trial(site, Status.UNSUPPORTED) if placed is None else self.measure(placed)

    def _trial(self, site: Site) -> Trial:
        """Judge a site by the worst of its rows, of which a rule has several."""
        shape = self.terrain.shape
        [block] = shape.space.blocks([site])
        rows = shape.truth(block, [self.problem.target.quantity]).measure(self.caller).rows
        trial = self._judged(site, rows)
        return self._held_to(self.problem.requirement, trial, rows)

    def _judged(self, site: Site, rows: Sequence[ErrorRow]) -> Trial:
        for row in rows:
            if row.status in FINDINGS:
                return Trial(site, row.status)
        measured = [row for row in rows if row.status is Status.OK]
        if not measured:
            return Trial(site, rows[0].status)
        eps = float(np.finfo(site.dtype).eps)
        relative = [(row.rel_error or 0) / eps for row in measured]
        scaled = [row.scaled_error or 0 for row in measured]
        return Trial(
            site,
            Status.OK,
            error=max(getattr(row, self.problem.metric) for row in measured),
            scaled_error=max(scaled),
            envelope=max(min(r, _RIPPLE * s) for r, s in zip(relative, scaled, strict=True)),
        )

    def _held_to(
        self, requirement: Requirement | None, trial: Trial, rows: Sequence[ErrorRow]
    ) -> Trial:
        """Put the ratio to the bound in place of the error, and weigh the envelope as it weighs."""
        if requirement is None:
            return trial
        terms = terms_of_rows(rows, self.terrain.shape.family)
        ratio = float(requirement.standings(terms).ratio.max())
        if trial.status is not Status.OK:
            return trial._replace(breaks=ratio > 1)
        relative = np.nanmax(terms["rel_error"] / terms["eps"])
        error = trial.scaled_error if self.problem.metric == "scaled_error" else relative
        envelope = trial.envelope * ratio / error if 0 < error < math.inf else 0
        return trial._replace(error=ratio, envelope=float(envelope), breaks=ratio > 1)


def height(error: float) -> float:
    """Return the logarithm of an error, kept finite. It is what a climb raises."""
    return math.log(min(max(error, 1e-30), 1e308))
