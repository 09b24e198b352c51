"""The search for gross faults: screen every value of each cast, and let the oracle try suspects."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from laguerre_lab.algorithms.quantities import Quantity
from laguerre_lab.harness.commands.check.coverage import Extent
from laguerre_lab.harness.commands.check.finding import NEIGHBOURS, Finding, severity
from laguerre_lab.harness.commands.check.new_failures import GROSS, WRONG
from laguerre_lab.harness.commands.check.regressions import leniency
from laguerre_lab.harness.commands.check.suspects import Bound
from laguerre_lab.harness.formats.rows import ErrorRow
from laguerre_lab.harness.formats.run_folder import Result
from laguerre_lab.harness.measure.block_truth import BlockTruth
from laguerre_lab.harness.measure.sheets import Filled, Sheet
from laguerre_lab.harness.measure.standing import Standing, no_digit_error
from laguerre_lab.harness.measure.status import Status
from laguerre_lab.harness.points.cast import Cast
from laguerre_lab.harness.points.site import Block
from laguerre_lab.harness.run.part import calling, strikes_of
from laguerre_lab.harness.targets.caller import Caller
from laguerre_lab.harness.targets.target import Target

SCREENED = "screened"
GROWTH = 1000  # of the other side's worst error in the cast

_SUSPECTS_TRIED = 8  # in a cast
_ENOUGH_FINDINGS = 8  # in a part: the verdict is then certain, and a broken target is slow


@dataclass(frozen=True)
class Catch:
    """What one cast brought in."""

    cast: Cast
    standing: Standing  # the target's own
    screened: Extent
    unsupported: Extent
    failed: Extent  # no value or no right digit, whether or not that is new
    unsettled: int  # values that neither the screen nor the oracle decided
    finding: Finding | None = None
    wrong: ErrorRow | None = None  # its first value with no right digit, as the oracle confirms
    breach: ErrorRow | None = None  # a value that breaks the required bound, likewise


@dataclass(frozen=True)
class Screening:
    """A part. Each cast is judged by a rival, or by a stored standing, or else by itself."""

    casts: Sequence[tuple[Cast, Standing | None]]
    targets: Sequence[Target]  # the target, and any rival
    sheet: Callable[[Quantity, Cast], Sheet]
    truth: Callable[[Block, Sequence[Quantity]], BlockTruth]
    factor: float
    timeout: float | None
    bound: Bound | None = None

    def __call__(self, skipped: list[str]) -> Result:
        catches: list[Catch] = []
        with calling(self.targets, self.timeout, skipped) as callers:
            for cast, stored in self.casts:
                catches.append(self._cast(cast, stored, *callers))
                if (
                    sum(bool(catch.finding or catch.breach) for catch in catches)
                    >= _ENOUGH_FINDINGS
                ):
                    break
        return Result({}, strikes_of(callers, skipped), skipped, found=catches)

    def _cast(
        self, cast: Cast, stored: Standing | None, caller: Caller, rival: Caller | None = None
    ) -> Catch:
        sheet = self.sheet(caller.target.quantity, cast)
        filled = sheet.fill(caller)
        errors, declined = sheet.estimate.errors(filled.values), _declined(filled)
        standing = Standing.of(errors, filled.asked, cast.dtype)
        answered = filled.asked & ~declined
        other, growth = stored or standing, GROWTH * leniency(self.factor)
        no_digit = no_digit_error(cast.dtype)
        passes_any_rival = not (answered & (errors > min(growth, no_digit))).any()
        if rival and not passes_any_rival:
            theirs = sheet.fill(rival)
            other = Standing.of(sheet.estimate.errors(theirs.values), theirs.asked, cast.dtype)
        limits = other.limits(errors.shape, growth, cast.dtype)
        # It may decline what a rival takes, but not what its own baseline took.
        suspects = limits.broken_by(errors) & (filled.asked if stored else answered)
        failed = answered & (errors > no_digit)

        trial = _Trial(self.truth, sheet, filled, caller)
        cells = _most_suspect(np.minimum(errors, no_digit), suspects)
        finding = next(
            filter(None, (trial.convict(k, limits.largest.flat[k]) for k in cells)), None
        )
        wrong = (trial.row(cell) for cell in np.flatnonzero(failed & np.isfinite(errors))[:1])
        unknown = int((answered & np.isnan(sheet.estimate.value)).sum())
        return Catch(
            cast=cast,
            standing=standing,
            screened=Extent.of(**sheet.points(answered & limits.required & (errors <= no_digit))),
            unsupported=Extent.of(**sheet.points(declined)),
            failed=Extent.of(**sheet.points(failed)),
            unsettled=unknown + (0 if finding else int(suspects.sum()) - len(cells)),
            finding=finding,
            wrong=next((row for row in wrong if severity(row) > no_digit), None),
            breach=trial.breach(self.bound, np.where(answered, errors, np.nan)),
        )


@dataclass(frozen=True)
class _Trial:
    """The oracle's word on single cells of a sheet, which are known by their flat position."""

    truth: Callable[[Block, Sequence[Quantity]], BlockTruth]
    sheet: Sheet
    filled: Filled
    caller: Caller

    def row(self, cell: int) -> ErrorRow:
        truth, part = self._truth_at(cell)
        value, fault = self.filled.values.flat[cell], self.filled.faults.get(cell)
        return truth.row(self.caller.target, 0, part, value, fault)

    def convict(self, cell: int, limit: float) -> Finding | None:
        row = self.row(cell)
        if cell in self.filled.faults:
            return Finding(row, SCREENED, f"new {row.status}")
        if not severity(row) > limit:
            return None
        again = self._truth_at(cell)[0].measure(self.caller).rows
        right_alone = any(own.part == row.part and severity(own) <= limit for own in again)
        return Finding(row, SCREENED, NEIGHBOURS if right_alone else _kind(row))

    def breach(self, bound: Bound | None, errors: NDArray[np.float64]) -> ErrorRow | None:
        if bound is None:
            return None
        rows = map(self.row, bound.suspects(self.caller.target, self.sheet, errors))
        return next(filter(bound.broken_by, rows), None)

    def _truth_at(self, cell: int) -> tuple[BlockTruth, str]:
        site, part = self.sheet.place(*divmod(int(cell), self.filled.values.shape[1]))
        return self.truth(Block.of([site], [0], steps=0), [self.caller.target.quantity]), part


def _declined(filled: Filled) -> NDArray[np.bool_]:
    declined = np.zeros(filled.values.shape, bool)
    cells = [cell for cell, fault in filled.faults.items() if fault.status is Status.UNSUPPORTED]
    declined.flat[cells] = True
    return declined


def _most_suspect(errors: NDArray[np.float64], suspects: NDArray[np.bool_]) -> list[int]:
    """Return the cells with the largest errors, and of equal ones those of the lowest degree."""
    cells = np.flatnonzero(suspects)
    return cells[np.argsort(-errors.flat[cells], kind="stable")[:_SUSPECTS_TRIED]].tolist()


def _kind(row: ErrorRow) -> str:
    if row.status is not Status.OK:
        return f"new {row.status}"
    return WRONG if severity(row) > no_digit_error(row.dtype) else GROSS
