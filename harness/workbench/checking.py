"""`check`: is the formula right, and did the accuracy get worse?"""

import json
import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from laguerre_lab.algorithms.registry import RULE_QUANTITIES
from laguerre_lab.harness import limits
from laguerre_lab.harness.blame.formula import FormulaFinding
from laguerre_lab.harness.errors import InputError
from laguerre_lab.harness.grids.axes import Axes
from laguerre_lab.harness.grids.blocks import Site
from laguerre_lab.harness.grids.drawing import Density
from laguerre_lab.harness.grids.point_files import PointFile
from laguerre_lab.harness.running.run import text_table
from laguerre_lab.harness.studies import measure
from laguerre_lab.harness.targets.resolving import Given, resolve
from laguerre_lab.harness.targets.target import Target
from laguerre_lab.harness.workbench import baselines, new_failures, regressions
from laguerre_lab.harness.workbench.formula_step import formula_of
from laguerre_lab.reports.commands import reproduce
from laguerre_lab.reports.comparison import comparison_text

PAPERS_BEST = {
    "polynomial": "modified",
    "function": "adaptive",
    "polynomial_derivative": "modified",
    "function_derivative": "modified",
    "gauss": "newton_modified",
    "radau": "newton_modified",
}

# Many (n, alpha) with few x each: points that share them are not independent evidence.
VALUE_DENSITY, RULE_DENSITY = Density(2000, 16, 3), Density(1000, 12, 2)

File = str | PathLike[str]


@dataclass(frozen=True, eq=False)
class Comparison:
    """The result of `check`. `table` has before, after and ratio, with regressions first."""

    target: str
    against: str
    passed: bool
    formula: FormulaFinding
    table: pd.DataFrame
    notes: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return self.passed

    def __str__(self) -> str:
        return comparison_text(self)

    def to_json(self) -> str:
        """Return the result as JSON, with null for a number that is not finite."""

        def plain(item: Any) -> Any:
            return (
                None
                if item is pd.NA or (isinstance(item, float) and not math.isfinite(item))
                else item
            )

        rows = [{k: plain(v) for k, v in row.items()} for row in self.table.to_dict("records")]
        content = {
            "target": self.target,
            "against": self.against,
            "passed": self.passed,
            "formula": {k: plain(v) for k, v in asdict(self.formula).items()},
            "regressions": [row for row in rows if row["regressed"]],
            "comparisons": rows,
            "notes": self.notes,
        }
        return json.dumps(content, indent=1, allow_nan=False, default=str)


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
    """
    if sum(choice is not None for choice in (against, baseline, save)) > 1:
        raise InputError("give only one of against, baseline and save")
    if not (isinstance(factor, int | float) and 1 < factor < math.inf):
        raise InputError(f"factor must be a number above 1, not {factor!r}")
    if baseline is not None and (points is not None or regions is not None):
        raise InputError("a baseline holds its own points, so points and regions do not apply")
    limits.check_timeout(timeout)
    axes = Axes.of(dtype=dtype, regions=regions, seed=seed)
    stored = None if baseline is None else baselines.load_baseline(Path(baseline))
    file = None if points is None else PointFile.of(points)
    if save is not None:
        baselines.check_writable(Path(save))
    if stored and (quantity or stored.quantity, axes.dtypes if dtype else [stored.dtype]) != (
        stored.quantity,
        [stored.dtype],
    ):
        raise InputError(f"the baseline {baseline} is of the {stored.quantity} in {stored.dtype}")
    source = stored or file
    [mine] = resolve([target], quantity or (source.quantity if source else None), kind)
    rivals = (
        []
        if stored or save is not None
        else resolve([against or PAPERS_BEST[mine.quantity]], mine.quantity)
    )
    name = rivals[0].typed or rivals[0].label if rivals else str(baseline or save)
    sites = stored.sites() if stored else _sites(mine, axes, file, dtype)
    formula = formula_of(mine, timeout)
    nothing = pd.DataFrame(columns=regressions.COLUMNS)
    if formula.verdict == "wrong":
        return Comparison(mine.label, name, False, formula, nothing)
    both = [mine, *(replace(rival, label=mine.label + " (before)") for rival in rivals)]
    errors = text_table(measure("check", {}, both, sites, timeout=timeout, jobs=jobs), "errors")
    after = errors[errors["algorithm"] == mine.label]
    notes = _notes(after)
    if save is not None:
        sound = bool((after["status"] == "ok").any() and not (after["status"] == "skipped").any())
        if sound:
            baselines.save_baseline(Path(save), after)
        notes.append(f"Saved {len(after):,} rows to {save}." if sound else "No baseline was saved.")
        return Comparison(mine.label, name, sound, formula, nothing, tuple(notes))
    before = stored.errors if stored else errors[errors["algorithm"] != mine.label]
    table, passed = judge(before, after, factor, same_target=bool(stored), notes=notes)
    table["command"] = [reproduce(row, mine.typed, kind) for row in table.to_dict("records")]
    return Comparison(mine.label, name, passed, formula, table, tuple(notes))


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


def judge(
    before: pd.DataFrame, after: pd.DataFrame, factor: float, *, same_target: bool, notes: list[str]
) -> tuple[pd.DataFrame, bool]:
    """Return the comparisons and the verdict, adding to the notes what was not compared."""
    pairs = regressions.pair_up(before, after)
    failures = new_failures.classify(pairs, same_target=same_target)
    table = regressions.compare(pairs, failures, factor)
    passed = not table["regressed"].any()
    if excused := (failures == "excused").sum():
        notes.append(
            f"{excused} new failures at the ends of the type's range do not count, since "
            "regrouping a product can cause them."
        )
    blind = pairs[(pairs["status"] == "ok") & (pairs["status_before"] != "ok")]
    if len(blind):
        notes.append(
            f"The other side gave no value at {len(blind):,} points, where the largest scaled "
            f"error is {blind['scaled_error'].max():.3g}."
        )
    pooled = table[table["region"].str.startswith(regressions.POOLED)]
    if len(pooled):
        notes.append(
            "Some regions have few points, so chance can explain more: their pooled typical "
            f"error may grow {pooled['allowed'].max():.3g} times, and one point's error passes "
            f"up to {factor:g}(n + 1)."
        )
    if same_target and (dropped := sorted(set(before["part"]) - set(after["part"]))):
        notes.append(f"The rule no longer gives: {', '.join(dropped)}.")
        passed = False
    if "worst" not in set(table["measure"]):
        notes.append("No point was measured on both sides, so nothing could be compared.")
        passed = False
    return table, bool(passed)


def _sites(target: Target, axes: Axes, file: PointFile | None, dtype: Any) -> list[Site]:
    for_rules = target.quantity in RULE_QUANTITIES
    if file:
        sites = file.sites(for_rules, dtype, 8 if for_rules else 2)
    else:
        sites = axes.sites(for_rules, 2, RULE_DENSITY if for_rules else VALUE_DENSITY)
    if len({site.dtype for site in sites}) > 1:
        raise InputError("check takes one dtype at a time")
    return sites


def _notes(after: pd.DataFrame) -> list[str]:
    causes = after[after["detail"] != ""].groupby("status")["detail"].agg(["size", "first"])
    return [
        f"{size:,} rows have status {status}: {first}"
        for status, size, first in causes.itertuples()
    ]
