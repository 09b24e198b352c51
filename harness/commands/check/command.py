"""The functions `check` and `assert_accurate`."""

import math
import warnings
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from laguerre_lab.algorithms.registry import Kind
from laguerre_lab.harness.commands.check.comparison import Comparison
from laguerre_lab.harness.commands.check.evidence import Evidence, carry_out
from laguerre_lab.harness.commands.check.formula_points import formula_within
from laguerre_lab.harness.commands.check.found import File, Found, Request, Side
from laguerre_lab.harness.commands.check.judgement import at_best
from laguerre_lab.harness.commands.check.outcome import completed
from laguerre_lab.harness.commands.check.sides import Terms, sides_of
from laguerre_lab.harness.commands.check.survey import Survey, survey_of
from laguerre_lab.harness.commands.check.verdict import COLUMNS
from laguerre_lab.harness.commands.hints import hint_from_calls, hint_from_rows
from laguerre_lab.harness.errors import InputError
from laguerre_lab.harness.families.known import GivenFamily, asked_family
from laguerre_lab.harness.formats.baseline import (
    check_writable,
    save_baseline,
)
from laguerre_lab.harness.measure.requirement import Requirement
from laguerre_lab.harness.points.axes import Axes
from laguerre_lab.harness.run.execution import Execution
from laguerre_lab.harness.targets.resolver import own_dtype
from laguerre_lab.harness.targets.target import Target
from laguerre_lab.reports.comparison import verdict_line
from laguerre_lab.reports.escapes import printable

_APPROXIMATION = "A black box may be an approximation meant for other points, so floats decide."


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
    where: str | None = None,
    max_degree: int | None = None,
    require: str | None = None,
    factor: float = 4.0,
    seed: int = 0,
    timeout: float | None = None,
    jobs: int | None = None,
    family: GivenFamily = None,
    beta: Any = None,
) -> Comparison:
    """Check the target's formula, then compare its accuracy with another target or a baseline.

    The default is to compare with our best recurrence. With `save`, write a baseline instead. It
    fails if its typical error grows more than `factor` times in a broad slice of the points, or
    by more than chance explains in a narrow one, or if it has a new failure or a gross error.
    `points` or `regions` narrow the comparison to where the target is meant. It also fails, and
    no baseline is written, if it breaks an `Accuracy` that it declares, if a value depends on its
    neighbours, or if it supports almost no degrees. The result's `coverage` says what was tried.

    `where` and `max_degree` state a domain, which a baseline remembers. `require` states a bound,
    such as "ulp_error <= 2", which takes the place of the default rival.

    `family` is as in `study`; a baseline or a recorded side may state it. `beta` fixes that one.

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
    if save is not None:
        check_writable(Path(save))
    asked = None if dtype is None else axes.only_dtype("check")
    found = Found.of(Request(target, against, baseline, points, asked_family(family), beta))
    file, domain = found.points, found.family.domain(where, max_degree, beta)
    terms = Terms(save is not None, quantity, kind, asked, domain, Requirement.of(require, domain))
    sides = sides_of(found, terms, execution)
    if not (asked or (file and file.dtype)) and (asked := own_dtype(sides.code)):
        axes = replace(axes, dtypes=[asked])
    survey = survey_of(sides, axes, file, asked)
    mine = sides.mine

    formula = formula_within(survey, mine, timeout)
    other_name = sides.other_name if save is None else str(save)
    result = Comparison(mine.label, other_name, False, formula, pd.DataFrame(columns=COLUMNS))
    on_own_terms = any(choice is not None for choice in (against, baseline, save, require))
    if formula.verdict == "wrong" and isinstance(mine, Target):
        if mine.kind is Kind.RECURRENCE or not on_own_terms:
            hint = hint_from_calls(mine, sides.shape, survey.sites, timeout)
            return replace(result, notes=_some(hint), obstacles=_some(hint))
        result = replace(result, notes=(_APPROXIMATION,))
    evidence = carry_out(survey, sides, factor, execution)
    result = completed(result, sides, survey, evidence, factor, kind)
    judged = mine if isinstance(mine, Target) else mine.as_target
    hint = hint_from_rows(evidence.after, judged, sides.shape, timeout)
    notes = [*result.notes, *_some(hint)]
    if save is not None:
        saved = result.passed
        notes.append(_save(Path(save), survey, evidence) if saved else "No baseline was saved.")
    obstacles = () if result.passed else (*result.obstacles, *_some(hint))
    return replace(result, notes=tuple(notes), obstacles=obstacles)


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


def _some(text: str | None) -> tuple[str, ...]:
    return (text,) if text else ()


def _save(path: Path, survey: Survey, evidence: Evidence) -> str:
    standings = [(catch.cast, catch.standing) for catch in evidence.catches]
    save_baseline(
        path, at_best(evidence.after), standings, survey.shape.space.domain, survey.shape.family
    )
    return f"Saved {len(evidence.after):,} rows to {path}."
