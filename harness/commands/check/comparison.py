"""The result of `check`."""

import json
from dataclasses import asdict, dataclass, field

import pandas as pd

from laguerre_lab.harness.blame.formula import FormulaFinding
from laguerre_lab.harness.commands.check.coverage import Coverage
from laguerre_lab.harness.formats.json_data import jsonable
from laguerre_lab.harness.measure.tally import Tally
from laguerre_lab.reports.comparison import comparison_text


@dataclass(frozen=True)
class AccuracyFinding:
    """What became of one declared `Accuracy`. `verdict` is kept, broken or untested."""

    promise: str
    verdict: str
    evidence: str
    command: str | None  # reproduces the row that is worst for it


@dataclass(frozen=True, eq=False)
class Comparison:
    """The result of `check`. `table` has before, after and ratio, with regressions first."""

    target: str
    against: str
    passed: bool
    formula: FormulaFinding
    table: pd.DataFrame
    notes: tuple[str, ...] = ()
    accuracy: tuple[AccuracyFinding, ...] = ()
    coverage: Coverage = field(default_factory=Coverage)
    obstacles: tuple[str, ...] = ()  # those of the notes that are reasons for failing
    requirement: Tally | None = None  # what became of the bound required
    requirement_command: str = ""  # reproduces the row that is worst for it

    def __bool__(self) -> bool:
        return self.passed

    def __str__(self) -> str:
        return comparison_text(self)

    def to_json(self) -> str:
        """Return the result as JSON, with null for a number that is not finite."""
        rows = jsonable(self.table)
        content = {
            "target": self.target,
            "against": self.against,
            "passed": self.passed,
            "formula": jsonable(asdict(self.formula)),
            "regressions": [row for row in rows if row["regressed"]],
            "comparisons": rows,
            "notes": self.notes,
            "accuracy": list(map(asdict, self.accuracy)),
            "requirement": self.requirement and self.requirement.describe(),
            "coverage": asdict(self.coverage),
        }
        return json.dumps(content, indent=1, allow_nan=False, default=str)
