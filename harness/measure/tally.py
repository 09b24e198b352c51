"""What became of a requirement over one algorithm's rows."""

from dataclasses import asdict, dataclass, replace
from typing import Any, Literal

import numpy as np
import pandas as pd

from laguerre_lab.harness.families.family import Family
from laguerre_lab.harness.formats.json_data import jsonable
from laguerre_lab.harness.measure.requirement import Requirement
from laguerre_lab.harness.measure.status import BLURRED
from laguerre_lab.harness.measure.summary import is_wrong
from laguerre_lab.harness.measure.terms import terms_of

Row = dict[str, Any]


@dataclass(frozen=True)
class Tally:
    """The counts are of values. A row is one of `errors.csv`, with its numbers as text."""

    bound: str
    errors: tuple[str, ...]  # the columns that the bound is on
    judged: int = 0
    broken: int = 0
    undecided: int = 0
    off_range: int = 0  # the true value does not fit the type, and it missed ±inf or 0
    ratio: float | None = None  # the largest finite one
    worst: Row | None = None  # the row that has it
    failure: Row | None = None  # of the rows that break it beyond measure, the lowest in degree

    @classmethod
    def empty(cls, requirement: Requirement) -> "Tally":
        return cls(str(requirement), tuple(requirement.errors))

    @classmethod
    def of(cls, requirement: Requirement, rows: pd.DataFrame, family: Family) -> "Tally":
        ratios, judged, undecided, off_range = requirement.standings(terms_of(rows, family))
        # A value is not blamed for digits that it lacks.
        unprinted = (ratios > 1) & rows["detail"].isin([BLURRED]).to_numpy()
        ratios = np.where(unprinted, 0.0, ratios)
        judged, undecided = judged & ~unprinted, undecided | unprinted
        rows = rows.assign(wrong=is_wrong(rows))
        finite = np.flatnonzero(judged & np.isfinite(ratios))
        worst = finite[ratios[finite].argmax()] if len(finite) else None
        failures = rows[np.isinf(ratios)].nsmallest(1, "n").to_dict("records")
        return replace(
            cls.empty(requirement),
            judged=int(judged.sum()),
            broken=int((ratios > 1).sum()),
            undecided=int(undecided.sum()),
            off_range=int(off_range.sum()),
            ratio=None if worst is None else float(ratios[worst]),
            worst=None if worst is None else rows.iloc[[worst]].to_dict("records")[0],
            failure=next(iter(failures), None),
        )

    def __add__(self, other: "Tally") -> "Tally":
        higher = max(self, other, key=lambda tally: -1 if tally.ratio is None else tally.ratio)
        failures = filter(None, (self.failure, other.failure))
        return replace(
            higher,
            judged=self.judged + other.judged,
            broken=self.broken + other.broken,
            undecided=self.undecided + other.undecided,
            off_range=self.off_range + other.off_range,
            failure=min(failures, key=lambda row: row["n"], default=None),
        )

    @property
    def verdict(self) -> Literal["kept", "broken", "undecided", "untested"]:
        if self.broken:
            return "broken"
        if self.undecided:
            return "undecided"
        return "kept" if self.judged else "untested"

    def describe(self) -> dict[str, Any]:
        """Return it as JSON data."""
        return jsonable({"verdict": self.verdict, **asdict(self)})
