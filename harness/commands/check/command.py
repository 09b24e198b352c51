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
    """Decide whether an algorithm's formula is right, and whether it is as accurate as another.

    Python code is first run in 60 digits, where only a wrong formula leaves an error. Both sides
    are then measured on the same points, as in `study`. The target fails if the geometric mean of
    its scaled errors is over `factor` times the other side's in a broad slice of the points, or
    larger than chance explains in a narrow one, or if it has a gross error or a new failure. It
    also fails if it breaks `require` or an `Accuracy` that it declares, if a value depends on the
    other x in its array, or if it supports almost no degrees.

    Arguments:
        target: An algorithm, as in `study`, or its recorded values: a table that `score` reads, a
            `Run` or its folder, or "path:algorithm" for one of several.
        against: The other side, in any of those forms. Without `baseline`, `save` or `require`,
            the default is the paper's best, such as "modified" for the Laguerre polynomial.
        baseline: A file that `save` wrote, as the other side. It brings its points and domain.
        save: A file to write the target's errors to, if it passes. Nothing is compared.
        quantity, kind: What the target computes and how it is called, as in `study`.
        dtype: One float type, as in `study`.
        points, regions: Try only these points, or draw only from these regions, as in `study`.
        where, max_degree: The domain that the target is meant for, such as "alpha >= 0" and 100.
            Without `max_degree`, values are tried up to degree 2,000.
        require: A bound that every error must keep, such as "ulp_error <= 2".
        factor: The growth of the error that counts as a regression. It must be above 1.
        seed: Decides the points that are drawn.
        timeout, jobs: The seconds that one call may take, and the processes, as in `study`.
        family: The polynomials, as in `study`. A baseline or a recorded side may state it.
        beta: One value of the second parameter, of a family that has one. By default it is drawn.

    Returns:
        A comparison, which prints as a report. `passed` is the verdict, `table` has the errors of
        both sides, and `coverage` says what was tried.

    Limits:
        A pass is evidence from a sample and no proof, and the target may share the other side's
        faults. Give at most one of `against`, `baseline` and `save`. Code is run at the points of
        a recorded side, and a recorded target fails if it lacks a point that is asked for.

    Example:
        >>> from laguerre_lab.harness import check
        >>> small_x = [(n, 0, 1e-3) for n in range(100, 200, 4)]
        >>> result = check("standard", against="modified", points=small_x, max_degree=200)
        >>> result.formula.verdict, result.passed  # the same polynomial, with fewer digits
        ('right', False)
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
    """Raise AssertionError unless an algorithm passes `check`, for use in your own tests.

    The message has the verdict and the whole report. A pass comes with a warning if most rows
    were unsupported, or if no point tested an `Accuracy` that the target declares.

    Arguments:
        target: An algorithm or its recorded values, as in `check`.
        options: The keywords of `check`, such as baseline="mine.baseline".

    Returns:
        None.

    Limits:
        Those of `check`. It refuses `save`, so that a test never rewrites its own baseline.

    Example:
        >>> from laguerre_lab.harness import assert_accurate
        >>> small_x = [(100, 0, 1e-3)]
        >>> assert_accurate("standard", points=small_x, max_degree=100, require="ulp_error <= 20")
        Traceback (most recent call last):
        AssertionError: standard FAILED: it breaks ulp_error <= 20...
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
