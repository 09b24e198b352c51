"""What a finished run says of each target: a convention that explains it, and a bound it keeps."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from laguerre_lab.harness.commands.hints import hint_from_rows
from laguerre_lab.harness.formats import tables
from laguerre_lab.harness.measure.requirement import Requirement
from laguerre_lab.harness.measure.shape import Shape
from laguerre_lab.harness.measure.tally import Tally
from laguerre_lab.harness.points.domain import Domain
from laguerre_lab.harness.run.plan import Remarks
from laguerre_lab.harness.targets.target import Target

_ROWS_FOR_A_HINT = 10_000


@dataclass(frozen=True)
class Review:
    shape: Shape
    targets: Sequence[Target]
    requirement: Requirement | None
    timeout: float | None = None
    searched: bool = False  # so that its rows are only the worst of those tried
    #: Gives a table's rows with the errors of their values as printed, which may keep a bound.
    as_printed: Callable[[], pd.DataFrame] | None = None

    def __call__(self, errors: Path) -> Remarks:
        samples: dict[str, list[pd.DataFrame]] = {
            t.label: [] for t in self.targets if not t.built_in
        }
        tallies = {}
        if self.requirement:
            tallies = {target.label: Tally.empty(self.requirement) for target in self.targets}
        for chunk in tables.chunks(errors, "errors") if samples or tallies else ():
            for label, rows in chunk.groupby("algorithm"):
                if label in samples and sum(map(len, samples[label])) < _ROWS_FOR_A_HINT:
                    samples[label].append(rows)
                if self.requirement:
                    tallies[label] += Tally.of(self.requirement, rows, self.shape.family)
        if self.requirement and self.as_printed and any(t.undecided for t in tallies.values()):
            for label, rows in self.as_printed().groupby("algorithm"):
                tallies[label] = Tally.of(self.requirement, rows, self.shape.family)
        users = [target for target in self.targets if samples.get(target.label)]
        hints = [
            hint_from_rows(pd.concat(samples[t.label]), t, self.shape, self.timeout) for t in users
        ]
        notes = [*filter(None, hints), *(self._text(*pair) for pair in tallies.items())]
        described = {label: tally.describe() for label, tally in tallies.items()}
        return Remarks(notes, {"requirement": described} if described else {})

    def _text(self, label: str, tally: Tally) -> str:
        from laguerre_lab.reports.requirement import counterexample_text, requirement_text

        return (counterexample_text if self.searched else requirement_text)(label, tally)


def domain_notes(targets: Sequence[Target], domain: Domain) -> list[str]:
    """Say why the points were drawn where they were, if the user did not ask for that."""
    implied = {condition.text for condition in domain.implied}
    return [
        f"The parameters of {target.label} allow only {target.domain}, so the points keep to that."
        for target in targets
        if target.domain in implied
    ]
