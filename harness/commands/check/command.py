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
from laguerre_lab.algorithms.registry import registered
from laguerre_lab.harness.commands.check import regressions
from laguerre_lab.harness.commands.check.comparison import AccuracyFinding, Comparison
from laguerre_lab.harness.commands.check.formula import formula_of
from laguerre_lab.harness.commands.check.verdict import judge
from laguerre_lab.harness.commands.report import REPORTER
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
from laguerre_lab.harness.measure.shape import Shape, shape_of
from laguerre_lab.harness.measure.status import Status
from laguerre_lab.harness.points.axes import Axes
from laguerre_lab.harness.points.site import Site
from laguerre_lab.harness.run.conductor import conduct
from laguerre_lab.harness.run.execution import Execution
from laguerre_lab.harness.run.plan import measurement_plan
from laguerre_lab.harness.run.run import text_table
from laguerre_lab.harness.targets.resolver import Given, resolve
from laguerre_lab.harness.targets.target import Target
from laguerre_lab.reports.commands import reproduce

File = str | PathLike[str]

_SIDES = 2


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

    The default is to compare with the paper's best. With `save`, write a baseline instead. A
    region regresses if its typical or worst error grows more than `factor` times, or if it has
    a new failure. `points` or `regions` narrow the comparison to where the target is meant.
    It also fails if it breaks an `Accuracy` that it declares, and then no baseline is written.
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
    sites = stored.sites(shape.space) if stored else _sites(shape, axes, file, dtype)

    formula = formula_of(mine, family, timeout)
    nothing = pd.DataFrame(columns=regressions.COLUMNS)
    unmeasured = Comparison(mine.label, other_side, False, formula, nothing)
    if formula.verdict == "wrong":
        return unmeasured
    plan = measurement_plan("check", shape, [mine, *rivals], sites, execution)
    errors = text_table(conduct(plan, execution, REPORTER), "errors")
    after = errors[errors["algorithm"] == mine.label]
    accuracy = tuple(_declared_accuracy(mine, after, family, kind))
    kept = all(finding.verdict != "broken" for finding in accuracy)
    notes = _fault_notes(after)

    if save is not None:
        statuses = set(after["status"])
        saved = kept and Status.OK in statuses and Status.SKIPPED not in statuses
        if saved:
            save_baseline(Path(save), after)
        notes.append(f"Saved {len(after):,} rows to {save}." if saved else "No baseline was saved.")
        return replace(unmeasured, passed=saved, notes=tuple(notes), accuracy=accuracy)
    before = stored.errors if stored else errors[errors["algorithm"] != mine.label]
    verdict = judge(before, after, family, factor, same_target=stored is not None)
    commands = [reproduce(row, mine.typed, kind) for row in verdict.table.to_dict("records")]
    return replace(
        unmeasured,
        passed=kept and verdict.passed,
        table=verdict.table.assign(command=commands),
        notes=(*notes, *verdict.notes),
        accuracy=accuracy,
    )


def assert_accurate(target: Given, **options: Any) -> None:
    """Fail, with the table of `check`, unless the target passes it. The options are `check`'s.

    >>> def test_mine():
    ...     assert_accurate(mine, baseline="mine.baseline")
    """
    __tracebackhide__ = True
    if "save" in options:
        raise InputError("assert_accurate never writes a baseline; use check(target, save=...)")
    if not (result := check(target, **options)).passed:
        raise AssertionError(f"\n{result}")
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
    built_ins = [entry.name for entry in registered(quantity.name) if entry.built_in]
    for name in [*family.rivals, *built_ins]:
        if name in built_ins:
            return name
    raise InputError(f"no built-in computes the {quantity}; give --against, --baseline or --save")


def _sites(shape: Shape, axes: Axes, file: PointFile | None, dtype: Any) -> list[Site]:
    rows_each = _SIDES * shape.rows_a_site
    if file:
        sites = file.sites(shape.space, dtype, rows_each)
    else:
        sites = shape.space.sites(axes, rows_each, shape.check_density)
    if len({site.dtype for site in sites}) > 1:
        raise InputError("check takes one dtype at a time")
    return sites


def _declared_accuracy(
    target: Target, rows: pd.DataFrame, family: Family, kind: str | None
) -> Iterator[AccuracyFinding]:
    if target.built_in:  # `verify` holds those, on points that reach all that they declare
        return
    for promise in target.accuracy:
        found = audit(promise, rows, family)
        command = reproduce(found.worst, target.typed, kind) if found.worst else None
        yield AccuracyFinding(str(promise), found.verdict, found.evidence, command)


def _fault_notes(rows: pd.DataFrame) -> list[str]:
    causes = rows[rows["detail"] != ""].groupby("status")["detail"].agg(["size", "first"])
    return [
        f"{size:,} rows have status {status}: {first}"
        for status, size, first in causes.itertuples()
    ]
