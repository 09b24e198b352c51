"""A side of a check that is not run: one algorithm's rows, from a table or from a run."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from laguerre_lab.algorithms.quantities import Quantity
from laguerre_lab.algorithms.registry import Kind
from laguerre_lab.harness.commands.check.pairs import (
    point_of,
    with_plain_zeros,
    with_wrong,
)
from laguerre_lab.harness.commands.check.records import Record
from laguerre_lab.harness.errors import InputError
from laguerre_lab.harness.families.family import Family
from laguerre_lab.harness.formats.baseline import Baseline
from laguerre_lab.harness.formats.float_text import parse_floats
from laguerre_lab.harness.formats.printing import CUT, DOUBTFUL_INPUTS
from laguerre_lab.harness.formats.value_file import ValueFile
from laguerre_lab.harness.measure.hint import convention_hint
from laguerre_lab.harness.measure.shape import Shape
from laguerre_lab.harness.measure.standing import SOUND
from laguerre_lab.harness.measure.status import BLURRED, Status
from laguerre_lab.harness.run.execution import Execution
from laguerre_lab.harness.run.scoring import rows_as_printed
from laguerre_lab.harness.targets.code import Named
from laguerre_lab.harness.targets.target import Target
from laguerre_lab.reports.wording import point_text

_POOR = 1e4  # a scaled error that the plain recurrence stays below at most points


@dataclass(frozen=True, eq=False, kw_only=True)
class Recorded(Baseline):
    """It is a baseline with no net, whose rows are whole. Each point has one."""

    label: str

    @property
    def as_target(self) -> Target:
        return Target(self.label, self.quantity, Kind.FILE, Named(self.quantity.name, self.label))


def measured(
    record: Record, quantity: Quantity, shape: Shape, dtype: str, execution: Execution
) -> Recorded:
    """Measure a table, or take a run's rows as they are stored."""
    if isinstance(record.content, ValueFile):
        rows, notes = rows_as_printed(record.content, quantity, shape, dtype, execution)
    else:
        rows, notes = record.content, []
    rows = with_wrong(rows)
    _refuse_undecided(rows, record.name, notes)
    rows = with_plain_zeros(rows)
    if isinstance(record.content, ValueFile) and not _doubts(notes):
        _refuse_clashes(rows, record.name)
    return Recorded(quantity, dtype, _one_a_point(rows), (), notes, label=record.name)


def _doubts(notes: Sequence[str]) -> list[str]:
    return [note for note in notes if note.startswith(DOUBTFUL_INPUTS)]


def _refuse_undecided(rows: pd.DataFrame, name: str, notes: list[str]) -> None:
    """A value that could not be measured must not drop out of the comparison."""
    details = rows.loc[rows["status"].isin([Status.UNDECIDED]), "detail"]
    if (details == CUT).any():
        raise InputError(notes[-1] if notes else f"{name} is of a table that may be cut short")
    if count := (details == BLURRED).sum():
        raise InputError(
            f"{count:,} values of {name} are undecided, as they were {BLURRED}; "
            "check the table that it was scored from"
        )


def _refuse_clashes(rows: pd.DataFrame, name: str) -> None:
    point = point_of(rows)
    distinct = rows.drop_duplicates([*point, "value"])
    if clashes := distinct[distinct.duplicated(point)].head(1).to_dict("records"):
        raise InputError(
            f"{name} has different values at {point_text(clashes[0])}; if they are of "
            "different programs, name those in a column algorithm"
        )


def _one_a_point(rows: pd.DataFrame) -> pd.DataFrame:
    """Keep the worst. A run may meet a point in two regions, and printing may merge two points."""
    worst_first = rows.sort_values(["wrong", "scaled_error"], ascending=False, kind="stable")
    return worst_first.drop_duplicates(point_of(rows)).sort_index().reset_index(drop=True)


def refuse_misread(side: Recorded, unsaid: set[str], family: Family) -> None:
    """Refuse to hold others to a table that only looks inaccurate, since anything would pass.

    `unsaid` holds "quantity" and "dtype" if neither the table nor the user gave them.
    """
    rows = side.errors[side.errors["status"].isin([Status.OK, Status.UNDERFLOW])]
    errors = rows["scaled_error"]
    if not (errors > _POOR).mean() > 0.5:
        return
    if hint := convention_hint(side.errors, family, side.as_target):
        raise InputError(hint)
    if doubts := _doubts(side.notes):
        raise InputError(f"{side.label} is inaccurate at most points. {doubts[0]}")
    if "quantity" in unsaid and (errors * np.finfo(side.dtype).eps > SOUND).mean() > 0.5:
        raise InputError(
            f"as the {side.quantity}, {side.label} has under three right digits at most points; "
            "say what it holds with --quantity"
        )
    if "dtype" in unsaid and _are_singles(rows["value"]):
        raise InputError(
            f"every value of {side.label} is a float32, and it is read as {side.dtype}; "
            "say which it is with --dtype"
        )


@np.errstate(all="ignore")
def _are_singles(texts: pd.Series) -> bool:
    values = parse_floats(list(texts))
    return bool((values.astype(np.float32) == values).all())
