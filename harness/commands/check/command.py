"""The functions `check` and `assert_accurate`."""

import math
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from laguerre_lab.algorithms.quantities import Quantity
from laguerre_lab.algorithms.registry import BUILT_IN, registered
from laguerre_lab.harness.commands.check.comparison import AccuracyFinding, Comparison
from laguerre_lab.harness.commands.check.coverage import too_narrow
from laguerre_lab.harness.commands.check.finding import NEIGHBOURS
from laguerre_lab.harness.commands.check.formula import formula_of
from laguerre_lab.harness.commands.check.pairs import pair_up
from laguerre_lab.harness.commands.check.summing_up import coverage_of, notes_on, verdict_on
from laguerre_lab.harness.commands.check.survey import Survey, carry_out
from laguerre_lab.harness.commands.check.verdict import ANSWER, COLUMNS, Verdict, judge
from laguerre_lab.harness.errors import InputError
from laguerre_lab.harness.families.family import Family
from laguerre_lab.harness.families.known import DEFAULT_FAMILY
from laguerre_lab.harness.formats.baseline import (
    Baseline,
    check_writable,
    load_baseline,
    save_baseline,
)
from laguerre_lab.harness.formats.point_file import PointFile
from laguerre_lab.harness.measure.audit import audit
from laguerre_lab.harness.measure.shape import shape_of
from laguerre_lab.harness.points.axes import Axes
from laguerre_lab.harness.run.execution import Execution
from laguerre_lab.harness.targets.resolver import Given, resolve
from laguerre_lab.harness.targets.target import Target
from laguerre_lab.reports.commands import reproduce
from laguerre_lab.reports.comparison import verdict_line
from laguerre_lab.reports.escapes import printable

File = str | PathLike[str]


def check(
    target: Given,
    *,
    against: Given | None = None,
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
    """
    if sum(choice is not None for choice in (against, baseline, save)) > 1:
        raise InputError("give only one of against, baseline and save")
    if not (isinstance(factor, int | float) and 1 < factor < math.inf):
        raise InputError(f"factor must be a number above 1, not {factor!r}")
    if baseline is not None and (points is not None or regions is not None):
        raise InputError("a baseline holds its own points, so points and regions do not apply")
    execution = Execution(timeout=timeout, jobs=jobs)
    axes = Axes.of(dtype=dtype, regions=regions, seed=seed)
    stored = None if baseline is None else load_baseline(Path(baseline))
    file = None if points is None else PointFile.of(points)
    if save is not None:
        check_writable(Path(save))
    if stored:
        _check_fits(stored, baseline, quantity, axes.dtypes if dtype else None)
        quantity = stored.quantity.name
    elif file:
        quantity = quantity or file.quantity
    [mine] = resolve([target], quantity, kind)
    family = DEFAULT_FAMILY
    shape = shape_of(mine.quantity, family)
    if stored or save is not None:
        rivals, other_side = [], str(baseline or save)
    else:
        [rival] = resolve([against or _default_rival(mine.quantity, family)], mine.quantity.name)
        rivals = [replace(rival, label=f"{mine.label} (before)")]
        other_side = rival.typed or rival.label
    if stored:
        survey = Survey.stored(shape, stored)
    else:
        survey = Survey.given(shape, file, dtype) if file else Survey.drawn(shape, axes)

    formula = formula_of(mine, family, timeout)
    unmeasured = Comparison(mine.label, other_side, False, formula, pd.DataFrame(columns=COLUMNS))
    if formula.verdict == "wrong":
        return unmeasured
    evidence = carry_out(survey, [mine, *rivals], factor, execution)
    is_mine = evidence.errors["algorithm"] == mine.label
    after = evidence.errors[is_mine]
    if save is None:
        pairs = pair_up(stored.errors if stored else evidence.errors[~is_mine], after)
        verdict = judge(pairs, family, factor, same_target=stored is not None)
    else:
        pairs = pair_up(after, after)
        verdict = Verdict(unmeasured.table, [], list(too_narrow(pairs)))
    verdict = verdict_on(evidence, verdict)
    accuracy = tuple(_declared_accuracy(mine, after, family, kind))
    passed = verdict.passed and all(finding.verdict != "broken" for finding in accuracy)

    source = stored or file
    notes = [*(source.notes if source else ()), *notes_on(after, evidence), *verdict.notes]
    if save is not None and passed:
        save_baseline(Path(save), after, [(c.cast, c.standing) for c in evidence.catches])
        notes.append(f"Saved {len(after):,} rows to {save}.")
    elif save is not None:
        notes.append("No baseline was saved.")
    return replace(
        unmeasured,
        passed=passed,
        table=_with_commands(verdict.table, mine, kind),
        notes=(*notes, *verdict.obstacles),
        accuracy=accuracy,
        coverage=coverage_of(survey, evidence, pairs, mine),
        obstacles=tuple(verdict.obstacles),
    )


def assert_accurate(target: Given, **options: Any) -> None:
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


def _check_fits(
    stored: Baseline, path: File | None, quantity: str | None, dtypes: list[str] | None
) -> None:
    other_quantity = quantity and quantity != stored.quantity.name
    other_dtype = dtypes and dtypes != [stored.dtype]
    if other_quantity or other_dtype:
        raise InputError(f"the baseline {path} is of the {stored.quantity} in {stored.dtype}")


def _default_rival(quantity: Quantity, family: Family) -> str:
    names = [entry.name for entry in registered(quantity.name) if entry.built_in]
    built_ins = {name.removeprefix(BUILT_IN): name for name in names}
    preferred = [rival.removeprefix(f"{quantity}/") for rival in family.rivals]
    for name in [*preferred, *built_ins]:
        if name in built_ins:
            return built_ins[name]
    raise InputError(f"no built-in computes the {quantity}; give --against, --baseline or --save")


def _declared_accuracy(
    target: Target, rows: pd.DataFrame, family: Family, kind: str | None
) -> Iterator[AccuracyFinding]:
    if target.built_in:  # `verify` holds those, on points that reach all that they declare
        return
    for promise in target.accuracy:
        found = audit(promise, rows, family)
        command = reproduce(found.worst, target.typed, kind) if found.worst else None
        yield AccuracyFinding(str(promise), found.verdict, found.evidence, command)


def _with_commands(table: pd.DataFrame, target: Target, kind: str | None) -> pd.DataFrame:
    """Add the command that reproduces each point. None can, if it takes its neighbours too."""
    if table.empty:
        return table
    commands = [
        "" if row["measure"] == NEIGHBOURS else reproduce(row, target.typed, kind)
        for row in table.to_dict("records")
    ]
    return pd.concat([table.drop(columns=ANSWER).assign(command=commands), table[ANSWER]], axis=1)
