"""Why a search's worst cases are bad, for its report."""

import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from laguerre_lab.algorithms.quantities import Gives
from laguerre_lab.algorithms.terms import PARAMETERS
from laguerre_lab.harness.commands.explain import traced
from laguerre_lab.harness.commands.review import Review
from laguerre_lab.harness.errors import InputError
from laguerre_lab.harness.formats import tables
from laguerre_lab.harness.formats.float_text import parse_float
from laguerre_lab.harness.measure.status import BROKEN
from laguerre_lab.harness.measure.summary import with_outcomes
from laguerre_lab.harness.points.site import GIVEN, Site
from laguerre_lab.harness.run.plan import Remarks
from laguerre_lab.reports.explanation import cause_text
from laguerre_lab.reports.ranking import worst_cases
from laguerre_lab.reports.wording import point_text

_HIGHEST_DEGREE = 20_000  # tracing takes some seconds there
_SECONDS = 30.0
_LINES = 4


@dataclass(frozen=True)
class ReviewWithCauses:
    """It adds `causes` to `run.json`: by point, a sentence and the lines that err most."""

    review: Review
    metric: str

    def __call__(self, errors: Path) -> Remarks:
        notes, entries = self.review(errors)
        cases = worst_cases(with_outcomes(tables.read_text(errors, "errors")), self.metric)
        causes = {point_text(row): self._cause(row) for row in cases.to_dict("records")}
        return Remarks(notes, entries | {"causes": causes})

    def _cause(self, row: dict[Any, Any]) -> dict[str, Any]:
        if obstacle := self._obstacle(row):
            return {"cause": obstacle, "lines": []}
        alpha, beta, x = (
            parse_float(row[name], row["dtype"]) if row[name] else None
            for name in (*PARAMETERS, "x")
        )
        site = Site(GIVEN, row["dtype"], int(row["n"]), alpha, x, beta)
        [target], timeout = self.review.targets, self.review.timeout or _SECONDS
        try:
            found, fault = traced(target, self.review.shape.family, site, timeout)
        except InputError as refusal:
            return {"cause": f"No line can be named ({refusal}).", "lines": []}
        if fault:
            return {"cause": f"It cannot be traced here: {fault.detail}", "lines": []}
        lines = [
            {"line": int(line.line), "source": line.source.strip(), "share": share}
            for line in found.lines.head(_LINES).itertuples()
            if found.first_order and found.error
            if math.isfinite(share := float(line.contribution / found.error))
        ]
        return {"cause": cause_text(found), "lines": lines}

    def _obstacle(self, row: dict[Any, Any]) -> str | None:
        [target] = self.review.targets
        if row["status"] in BROKEN:
            return f"The code gave no value there: {row['detail']}"
        if target.compiled or target.quantity.gives is not Gives.VALUES:
            return "No line can be named: only values computed in Python can be traced."
        if row["n"] > _HIGHEST_DEGREE:
            return f"Above n = {_HIGHEST_DEGREE:,} a search does not trace; `explain` does."
        return None
