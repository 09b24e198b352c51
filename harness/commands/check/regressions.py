"""The rule that decides whether accuracy got worse.

Two roundings of one formula differ at any single point by chance, often tenfold. So only
statistics that chance does not move are compared, over points that both sides measured:

- typical: the geometric mean of max(1, scaled error). It is taken over each region, and over
  slices that a fault may be confined to, if they have enough independent points. Regions
  with too few are pooled, and allowed for chance.
- worst: max(1, largest scaled error / (n + 1)) in each region. One rounding a step is the floor.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from laguerre_lab.harness.families.family import Family
from laguerre_lab.harness.formats.baseline import KEY
from laguerre_lab.harness.measure.status import Status
from laguerre_lab.harness.points.sample import BAND_EDGES

COLUMNS = ["region", "slice", "measure", "before", "after", "ratio", "allowed", "regressed"]
POOLED = "(small regions)"

# Points that share n and alpha share many roundings, so it is those pairs that are counted.
_ENOUGH_PAIRS = 12
# At one point in 10,000, a harmless regrouping changes the error 100 to 200 times.
_LUCK = 50


class _Row(NamedTuple):
    region: str
    slice: str
    measure: str
    before: float
    after: float
    point: Any  # the label of the row that shows it best
    luck: float = 1.0  # how much more than the factor chance can explain


def pair_up(before: pd.DataFrame, after: pd.DataFrame) -> pd.DataFrame:
    """Return the rows of `after`, with the status and scaled error that each had before."""
    earlier = before[[*KEY, "status", "scaled_error"]].drop_duplicates(KEY)
    renamed = earlier.rename(columns={"status": "status_before", "scaled_error": "error_before"})
    return after.merge(renamed, on=KEY)


def compare(
    pairs: pd.DataFrame, failures: pd.Series, family: Family, factor: float
) -> pd.DataFrame:
    """Return a row for each comparison with the point that shows it best, regressions first."""
    pairs = pairs.assign(group=(pairs["region"] + " " + pairs["part"]).str.strip(), kind=failures)
    measured = pairs[(pairs["status"] == Status.OK) & (pairs["status_before"] == Status.OK)]
    rows = [
        *_new_failures(pairs[failures.str.startswith("new")]),
        *_by_region(measured),
        *_by_slice(measured, family),
        *_pooled(measured),
    ]
    table = pd.DataFrame(rows, columns=_Row._fields)
    ratio = (table["after"] / table["before"]).astype(float)
    allowed = factor * table["luck"].astype(float)
    table = table.assign(ratio=ratio, allowed=allowed, regressed=ratio > allowed)
    shown = pairs.loc[
        table["point"], ["algorithm", "quantity", "dtype", "n", "alpha", "x", "index"]
    ]
    table = pd.concat([table[COLUMNS], shown.reset_index(drop=True)], axis="columns")
    order = ["regressed", "ratio"]
    return table.sort_values(order, ascending=False, kind="stable", ignore_index=True)


def _new_failures(failed: pd.DataFrame) -> Iterator[_Row]:
    for (region, kind), group in failed.groupby(["group", "kind"], sort=False):
        yield _Row(region, "all", kind, before=0, after=len(group), point=group["n"].idxmin())


def _by_region(measured: pd.DataFrame) -> Iterator[_Row]:
    for region, group in measured.groupby("group", sort=False):
        yield _worst(region, group)
        for name, subset in [("all", group), *_bands(group)]:
            if _count(subset) >= _ENOUGH_PAIRS:
                yield _typical(region, name, subset)


def _by_slice(measured: pd.DataFrame, family: Family) -> Iterator[_Row]:
    points = {name: measured[name].astype(float).to_numpy() for name in ("n", "alpha", "x")}
    for name, condition in family.slices.items():
        group = measured[condition.evaluate(points)]
        bands = [(f"{name}, {degrees}", band) for degrees, band in _bands(group)]
        for label, subset in [(name, group), *bands]:
            if _count(subset) >= _ENOUGH_PAIRS:
                yield _typical("(any)", label, subset)


def _pooled(measured: pd.DataFrame) -> Iterator[_Row]:
    few = measured.groupby("group").filter(lambda group: _count(group) < _ENOUGH_PAIRS)
    for part, group in few.groupby("part", sort=False):
        row = _typical(f"{POOLED} {part}".strip(), "all", group)
        yield row._replace(luck=_LUCK ** (_count(group) ** -0.5))


def _count(group: pd.DataFrame) -> int:
    return len(group[["n", "alpha"]].drop_duplicates())


def _floored(errors: pd.Series) -> pd.Series:
    return errors.clip(1, 1e300)


def _worst(region: str, group: pd.DataFrame) -> _Row:
    before, after = (group[c] / (group["n"] + 1) for c in ("error_before", "scaled_error"))
    largest_before, largest_after = _floored(before).max(), _floored(after).max()
    return _Row(region, "all", "worst", largest_before, largest_after, point=after.idxmax())


def _typical(region: str, name: str, group: pd.DataFrame) -> _Row:
    before, after = (np.log(_floored(group[c])) for c in ("error_before", "scaled_error"))
    mean_before, mean_after = np.exp(before.mean()), np.exp(after.mean())
    return _Row(region, name, "typical", mean_before, mean_after, point=(after - before).idxmax())


def _bands(group: pd.DataFrame) -> Iterator[tuple[str, pd.DataFrame]]:
    """Yield the rows of each band of degree, unless one band has them all."""
    bands = group.groupby(np.searchsorted(BAND_EDGES, group["n"]))
    if len(bands) > 1:
        for place, band in bands:
            lower = f"{BAND_EDGES[place - 1]} < " if place else ""
            upper = f" ≤ {BAND_EDGES[place]}" if place < len(BAND_EDGES) else ""
            yield f"{lower}n{upper}", band
