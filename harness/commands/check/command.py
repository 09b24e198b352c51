"""The functions `check` and `assert_accurate`."""

import math
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from laguerre_lab.harness.blame.formula import FormulaFinding
from laguerre_lab.harness.commands.check.comparison import AccuracyFinding, Comparison
from laguerre_lab.harness.commands.check.evidence import Evidence, carry_out
from laguerre_lab.harness.commands.check.finding import NEIGHBOURS
from laguerre_lab.harness.commands.check.formula import formula_of
from laguerre_lab.harness.commands.check.judgement import at_best, judgement
from laguerre_lab.harness.commands.check.recorded import Recorded
from laguerre_lab.harness.commands.check.sides import File, Request, Side, sides_of
from laguerre_lab.harness.commands.check.summing_up import coverage_of, notes_on, verdict_on
from laguerre_lab.harness.commands.check.survey import survey_of
from laguerre_lab.harness.commands.check.verdict import ANSWER, COLUMNS
from laguerre_lab.harness.errors import InputError
from laguerre_lab.harness.families.family import Family
from laguerre_lab.harness.families.known import DEFAULT_FAMILY
from laguerre_lab.harness.formats.baseline import (
    check_writable,
    save_baseline,
)
from laguerre_lab.harness.formats.point_file import PointFile
from laguerre_lab.harness.measure.audit import audit
from laguerre_lab.harness.points.axes import Axes
from laguerre_lab.harness.run.execution import Execution
from laguerre_lab.harness.targets.target import Target
from laguerre_lab.reports.commands import reproduce
from laguerre_lab.reports.comparison import verdict_line
from laguerre_lab.reports.escapes import printable

_NO_FORMULA = FormulaFinding("not_checked", "recorded values have none")


def check(
    target: Side,
    *,
    against: Side | None = None,
    baseline: File | None = None,
    save: File | None = None,
    quantity: str | None = None,
    kind: str | None = None,
    dtype: Any = None,
    points: Any = None,
    regions: str | Sequence[str] | None = None,
    factor: float = 4.0,
    seed: int = 0,
    timeout: float | None = None,
    jobs: int | None = None,
) -> Comparison:
    """Check the target's formula, then compare its accuracy with another target or a baseline.

    The default is to compare with the paper's best. With `save`, write a baseline instead. It
    fails if its typical error grows more than `factor` times in a broad slice of the points, or
    by more than chance explains in a narrow one, or if it has a new failure or a gross error.
    `points` or `regions` narrow the comparison to where the target is meant. It also fails, and
    no baseline is written, if it breaks an `Accuracy` that it declares, if a value depends on its
    neighbours, or if it supports almost no degrees. The result's `coverage` says what was tried.

    Either side may be recorded: a table that `score` reads, a DataFrame, a run or its folder, or
    "path:algorithm" for one of several. Code then runs at the recorded points, and a recorded
    target fails if it lacks a point of the other side, of the baseline or of `points`.
    """
    if sum(choice is not None for choice in (against, baseline, save)) > 1:
        raise InputError("give only one of against, baseline and save")
    if not (isinstance(factor, int | float) and 1 < factor < math.inf):
        raise InputError(f"factor must be a number above 1, not {factor!r}")
    if baseline is not None and (points is not None or regions is not None):
        raise InputError("a baseline holds its own points, so points and regions do not apply")
    execution = Execution(timeout=timeout, jobs=jobs)
    axes = Axes.of(dtype=dtype, regions=regions, seed=seed)
    file = None if points is None else PointFile.of(points)
    if save is not None:
        check_writable(Path(save))
    asked = None if dtype is None else axes.only_dtype("check")
    request = Request(target, against, baseline, save is not None, quantity, kind, asked, file)
    sides = sides_of(request, DEFAULT_FAMILY, execution)
    survey = survey_of(sides, axes, file, asked)
    mine, family = sides.mine, sides.shape.family

    formula = formula_of(mine, family, timeout) if isinstance(mine, Target) else _NO_FORMULA
    other_name = sides.other_name if save is None else str(save)
    unmeasured = Comparison(mine.label, other_name, False, formula, pd.DataFrame(columns=COLUMNS))
    if formula.verdict == "wrong":
        return unmeasured
    evidence = carry_out(survey, sides, factor, execution)
    pairs, verdict = judgement(sides, evidence, factor)
    verdict = verdict_on(evidence, verdict)
    accuracy = tuple(_declared_accuracy(mine, evidence.after, family, kind))
    passed = verdict.passed and all(finding.verdict != "broken" for finding in accuracy)

    notes = [*sides.notes, *(file.notes if file else ()), *notes_on(evidence), *verdict.notes]
    if save is not None:
        notes.append(_save(Path(save), evidence) if passed else "No baseline was saved.")
    return replace(
        unmeasured,
        passed=passed,
        table=_with_commands(verdict.table, mine, kind),
        notes=(*notes, *verdict.obstacles),
        accuracy=accuracy,
        coverage=coverage_of(survey, evidence, pairs, mine),
        obstacles=tuple(verdict.obstacles),
    )


def assert_accurate(target: Side, **options: Any) -> None:
    """Fail, with the table of `check`, unless the target passes it. The options are `check`'s.

    It warns if the target passed with most rows unsupported.

    >>> def test_mine():
    ...     assert_accurate(mine, baseline="mine.baseline")
    """
    __tracebackhide__ = True
    if "save" in options:
        raise InputError("assert_accurate never writes a baseline; use check(target, save=...)")
    result = check(target, **options)
    summary = f"{printable(result.target)} {verdict_line(result)}"
    if not result.passed:
        raise AssertionError(f"{summary}\n\n{result}")
    if (share := result.coverage.unsupported_share) > 0.5:
        warnings.warn(
            f"{share:.0%} of the rows were unsupported, or raised: {summary}", stacklevel=2
        )
    for finding in result.accuracy:
        if finding.verdict == "untested":
            warnings.warn(f"no point tested the accuracy {finding.promise}", stacklevel=2)


def _save(path: Path, evidence: Evidence) -> str:
    standings = [(catch.cast, catch.standing) for catch in evidence.catches]
    save_baseline(path, at_best(evidence.after), standings)
    return f"Saved {len(evidence.after):,} rows to {path}."


def _declared_accuracy(
    target: Target | Recorded, rows: pd.DataFrame, family: Family, kind: str | None
) -> Iterator[AccuracyFinding]:
    # `verify` holds the built-ins, on points that reach all that they declare.
    if isinstance(target, Recorded) or target.built_in:
        return
    for promise in target.accuracy:
        found = audit(promise, rows, family)
        command = reproduce(found.worst, target.typed, kind) if found.worst else None
        yield AccuracyFinding(str(promise), found.verdict, found.evidence, command)


def _with_commands(
    table: pd.DataFrame, target: Target | Recorded, kind: str | None
) -> pd.DataFrame:
    """Add the command that reproduces each point. None can, if it is recorded or in an array."""
    if table.empty:
        return table
    commands = [
        reproduce(row, target.typed, kind)
        if isinstance(target, Target) and row["measure"] != NEIGHBOURS
        else ""
        for row in table.to_dict("records")
    ]
    return pd.concat([table.drop(columns=ANSWER).assign(command=commands), table[ANSWER]], axis=1)
