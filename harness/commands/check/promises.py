"""Holding a target to the accuracy that it declares, and to the bound that the user requires."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from laguerre_lab.harness.commands.check.comparison import AccuracyFinding
from laguerre_lab.harness.commands.check.evidence import Evidence
from laguerre_lab.harness.commands.check.judgement import blurred, unprinted_digits
from laguerre_lab.harness.commands.check.pairs import read_rows
from laguerre_lab.harness.commands.check.recorded import Recorded
from laguerre_lab.harness.commands.check.sides import Sides
from laguerre_lab.harness.formats import tables
from laguerre_lab.harness.measure.audit import audit
from laguerre_lab.harness.measure.tally import Tally
from laguerre_lab.reports.commands import reproduce


def declared_accuracy(
    sides: Sides, rows: pd.DataFrame, kind: str | None
) -> Iterator[AccuracyFinding]:
    # `verify` holds the built-ins, on points that reach all that they declare.
    if isinstance(sides.mine, Recorded) or sides.mine.built_in:
        return
    for promise in sides.mine.accuracy:
        found = audit(promise, rows, sides.shape.family)
        command = command_for(found.worst, sides, kind) if found.worst else None
        yield AccuracyFinding(str(promise), found.verdict, found.evidence, command)


def required_bound(sides: Sides, evidence: Evidence) -> Tally | None:
    """Tally the sample, and the breaches that the net brought in."""
    if (requirement := sides.requirement) is None:
        return None
    rows, family = evidence.after, sides.shape.family
    tally = Tally.of(requirement, rows, family)
    if tally.verdict == "undecided" and blurred(rows).any():
        raise unprinted_digits(sides)
    if breaches := [catch.breach for catch in evidence.catches if catch.breach]:
        tally += Tally.of(requirement, read_rows(tables.to_text("errors", breaches)), family)
    return tally


def command_for(row: Any, sides: Sides, kind: str | None) -> str:
    """Return the command that reproduces a row. None can, for a recorded one."""
    if isinstance(target := sides.mine, Recorded):
        return ""
    return reproduce(row, target.typed, kind, target.environment, sides.shape.family.origin.typed)
