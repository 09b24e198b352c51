"""Filling in the result of a check, once all its evidence is in."""

from dataclasses import replace

import pandas as pd

from laguerre_lab.harness.commands.check.comparison import Comparison
from laguerre_lab.harness.commands.check.evidence import Evidence
from laguerre_lab.harness.commands.check.finding import NEIGHBOURS
from laguerre_lab.harness.commands.check.judgement import judgement
from laguerre_lab.harness.commands.check.promises import (
    command_for,
    declared_accuracy,
    required_bound,
)
from laguerre_lab.harness.commands.check.sides import Sides
from laguerre_lab.harness.commands.check.summing_up import coverage_of, notes_on, verdict_on
from laguerre_lab.harness.commands.check.survey import Survey
from laguerre_lab.harness.commands.check.verdict import ANSWER
from laguerre_lab.harness.commands.review import domain_notes


def completed(
    result: Comparison,
    sides: Sides,
    survey: Survey,
    evidence: Evidence,
    factor: float,
    kind: str | None,
) -> Comparison:
    """`result` holds what was known before anything was measured."""
    formula = result.formula
    pairs, verdict = judgement(sides, evidence, factor)
    verdict = verdict_on(evidence, verdict)
    accuracy = tuple(declared_accuracy(sides, evidence.after, kind))
    tally = required_bound(sides, evidence)
    witness = tally and (tally.failure or tally.worst)
    passed = (
        verdict.passed
        and all(finding.verdict != "broken" for finding in accuracy)
        and (tally is None or tally.verdict == "kept")
    )
    notes = [*domain_notes(sides.code, survey.shape.space.domain), *sides.notes, *survey.notes]
    return replace(
        result,
        passed=passed,
        formula=formula.settled(passed) if formula.verdict == "approximate" else formula,
        table=_with_commands(verdict.table, sides, kind),
        notes=(*result.notes, *notes, *notes_on(evidence), *verdict.notes, *verdict.obstacles),
        accuracy=accuracy,
        coverage=coverage_of(survey, evidence, pairs, sides.mine),
        obstacles=tuple(verdict.obstacles),
        requirement=tally,
        requirement_command=command_for(witness, sides, kind) if witness else "",
    )


def _with_commands(table: pd.DataFrame, sides: Sides, kind: str | None) -> pd.DataFrame:
    """Add the command that reproduces each point. None can, if it takes its neighbours too."""
    if table.empty:
        return table
    commands = [
        "" if row["measure"] == NEIGHBOURS else command_for(row, sides, kind)
        for row in table.to_dict("records")
    ]
    return pd.concat([table.drop(columns=ANSWER).assign(command=commands), table[ANSWER]], axis=1)
