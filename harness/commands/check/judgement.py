"""The verdict on the sample, whatever the sides are."""

from collections.abc import Iterator

import pandas as pd

from laguerre_lab.harness.commands.check.coverage import too_narrow
from laguerre_lab.harness.commands.check.evidence import Evidence
from laguerre_lab.harness.commands.check.pairs import Pairs, pair_up, point_of
from laguerre_lab.harness.commands.check.recorded import Recorded
from laguerre_lab.harness.commands.check.sides import Sides
from laguerre_lab.harness.commands.check.verdict import COLUMNS, Verdict, judge
from laguerre_lab.harness.errors import InputError
from laguerre_lab.harness.formats.baseline import Baseline
from laguerre_lab.harness.measure.status import BLURRED, Status
from laguerre_lab.reports.wording import values_text


def judgement(sides: Sides, evidence: Evidence, factor: float) -> tuple[Pairs, Verdict]:
    """With no other side, the target is paired with itself and nothing is compared."""
    before, after = evidence.before, evidence.after
    if before is None:
        if sides.saving and blurred(after).any():  # it needs digits enough to pass against itself
            _compared(sides, after, after, factor)
        pairs = pair_up(after, after)
        return pairs, Verdict(
            pd.DataFrame(columns=COLUMNS), [], list(too_narrow(pairs, alone=True))
        )
    if evidence.lacking:  # which names the rows that have no counterpart, and fails
        before = before.merge(after[point_of(after)].drop_duplicates())
    shared = after
    if isinstance(sides.mine, Recorded) and isinstance(sides.other, Baseline):
        shared = after.merge(before[point_of(after)].drop_duplicates())
    pairs, verdict = _compared(sides, before, shared, factor)
    notes = [*verdict.notes, *_weakness(sides, pairs)]
    if further := len(after) - len(shared):
        notes.append(f"Not compared: {values_text(further)} that {sides.other_name} lacks.")
    return pairs, verdict._replace(notes=notes)


def at_best(rows: pd.DataFrame) -> pd.DataFrame:
    """Return the rows as if each value that was printed too short were exact."""
    short = blurred(rows)
    return rows.assign(
        scaled_error=rows["scaled_error"].mask(short, 0.0), wrong=rows["wrong"] & ~short
    )


def blurred(rows: pd.DataFrame) -> pd.Series:
    return rows["detail"] == BLURRED if "detail" in rows else pd.Series(False, rows.index)


def _compared(
    sides: Sides, before: pd.DataFrame, after: pd.DataFrame, factor: float
) -> tuple[Pairs, Verdict]:
    """Missing digits count against the target for a pass, and in its favour for a failure."""

    def judged(pairs: Pairs) -> Verdict:
        return judge(pairs, sides.shape.family, factor, same_target=sides.baseline is not None)

    pairs = pair_up(at_best(before), after)
    verdict = judged(pairs)
    if verdict.passed or not (blurred(before).any() or blurred(after).any()):
        return pairs, verdict
    pairs = pair_up(before, at_best(after))
    verdict = judged(pairs)
    if verdict.passed:
        raise unprinted_digits(sides)
    return pairs, verdict


def unprinted_digits(sides: Sides) -> InputError:
    notes = " ".join(note for side in sides.recorded for note in side.notes)
    return InputError(f"the verdict depends on digits that were not printed. {notes}")


def _weakness(sides: Sides, pairs: Pairs) -> Iterator[str]:
    """Say so if a recorded rival is hardly a standard to be held to."""
    rows = pairs.rows[pairs.compared]
    bad = rows["wrong_before"] | ~rows["status_before"].isin([Status.OK, Status.OUT_OF_RANGE])
    if isinstance(sides.other, Recorded) and bad.mean() > 0.25:
        yield (
            f"{sides.other.label} is itself missing or wrong at {bad.sum():,} of the "
            f"{len(rows):,} points, where a comparison shows little."
        )
