"""From the rows of both sides to a verdict, and to notes on what was not compared."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import pandas as pd

from laguerre_lab.harness.commands.check import new_failures, regressions
from laguerre_lab.harness.commands.check.coverage import too_narrow
from laguerre_lab.harness.commands.check.pairs import Pairs
from laguerre_lab.harness.commands.check.regressions import Row
from laguerre_lab.harness.families.family import Family
from laguerre_lab.harness.measure.status import Status

COLUMNS = ["region", "slice", "measure", "before", "after", "ratio", "allowed", "regressed"]
_POINT = ["algorithm", "quantity", "dtype", "n", "alpha", "x", "index"]
#: What the target gave at the point, and the rest of that point.
ANSWER = ["part", "value", "reference", "wrong", "detail", "family", "beta"]


class Verdict(NamedTuple):
    table: pd.DataFrame  # a row for each comparison, with the point that shows it best
    notes: list[str]
    obstacles: list[str]  # reasons for failing that are no regression

    @property
    def passed(self) -> bool:
        return not self.obstacles and not self.table["regressed"].any()


def judge(pairs: Pairs, family: Family, factor: float, *, same_target: bool) -> Verdict:
    """`same_target` says that the earlier side is the target's own baseline."""
    rows = pairs.rows
    failures = new_failures.classify(rows, family, same_target=same_target, factor=factor)
    new = rows.assign(slice="all", measure=failures)[~failures.isin(["", new_failures.EXCUSED])]
    comparisons = regressions.compare(rows[pairs.measured], family, factor)
    table = tabled([*counted(new), *comparisons], rows)
    notes, obstacles = list(_blind_spots(rows, failures, table)), list(too_narrow(pairs))
    if len(pairs.unpaired):
        parts = ", ".join(sorted(set(pairs.unpaired["part"]))) or "a value"
        count = f"{len(pairs.unpaired):,} rows of the other side have no counterpart"
        if same_target:
            obstacles.append(f"It no longer gives: {parts}. {count}.")
        else:
            notes.append(f"It does not give: {parts}. {count}.")
    return Verdict(table, notes, obstacles)


def counted(failed: pd.DataFrame) -> Iterator[Row]:
    """Count the rows of each `slice` and `measure`, and show each kind at its lowest degree."""
    regions = (failed["region"] + " " + failed["part"]).str.strip()
    for (region, way, kind), group in failed.groupby([regions, "slice", "measure"], sort=False):
        yield Row(
            region, way, kind, before=0, after=len(group), allowed=1, point=group["n"].idxmin()
        )


def tabled(comparisons: Sequence[Row], rows: pd.DataFrame) -> pd.DataFrame:
    """Return the comparisons with their points, which are among the rows."""
    numbers = dict.fromkeys(("before", "after", "allowed"), float)
    table = pd.DataFrame(comparisons, columns=Row._fields).astype(numbers)
    table["ratio"] = table["after"] / table["before"]
    table["regressed"] = table["ratio"] > table["allowed"]
    shown = rows.loc[table["point"], [*_POINT, *ANSWER]].reset_index(drop=True)
    return in_order(pd.concat([table[COLUMNS], shown], axis="columns"))


def in_order(table: pd.DataFrame) -> pd.DataFrame:
    """Put the regressions first, and the largest of them at the top."""
    order = ["regressed", "ratio"]
    return table.sort_values(order, ascending=False, kind="stable", ignore_index=True)


def _blind_spots(rows: pd.DataFrame, failures: pd.Series, table: pd.DataFrame) -> Iterator[str]:
    if excused := failures.isin([new_failures.EXCUSED]).sum():
        yield (
            f"{excused} new failures at the ends of the type's range do not count, since "
            "regrouping a product can cause them."
        )
    alone = rows["status"].isin([Status.OK]) & ~rows["status_before"].isin([Status.OK])
    if alone.any():
        yield (
            f"The other side gave no value at {alone.sum():,} points, where the largest scaled "
            f"error is {rows.loc[alone, 'scaled_error'].max():.3g}."
        )
    pooled = table[table["region"].str.startswith(regressions.POOLED)]
    if len(pooled):
        yield (
            "Some regions have few points, so chance can explain more: their pooled typical "
            f"error may grow {pooled['allowed'].max():.3g} times, and a region's worst error "
            f"{table.loc[table['measure'] == 'worst', 'allowed'].max():.3g} times."
        )
