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

from laguerre_lab.harness.grids.drawing import BAND_EDGES

KEY = ["region", "n", "alpha", "x", "index", "part"]
COLUMNS = ["region", "slice", "measure", "before", "after", "ratio", "allowed", "regressed"]
POOLED = "(small regions)"

# Points that share n and alpha share many roundings, so it is those pairs that are counted.
_ENOUGH_PAIRS = 12
# At one point in 10,000, a harmless regrouping changes the error 100 to 200 times.
_LUCK = 50
_ROUND_ALPHA = 2**10  # a multiple of 1/1024 adds to k exactly, and small faults show best there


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


def compare(pairs: pd.DataFrame, failures: pd.Series, factor: float) -> pd.DataFrame:
    """Return a row for each comparison with the point that shows it best, regressions first."""
    pairs = pairs.assign(group=(pairs["region"] + " " + pairs["part"]).str.strip(), kind=failures)
    measured = pairs[(pairs["status"] == "ok") & (pairs["status_before"] == "ok")]
    new = pairs[failures.str.startswith("new")].groupby(["group", "kind"], sort=False)
    rows = [_Row(region, "all", kind, 0, len(g), g["n"].idxmin()) for (region, kind), g in new]
    for region, group in measured.groupby("group", sort=False):
        rows.append(_worst(str(region), group))
        rows += _typical(str(region), "all", group)
        rows += [row for name, band in _bands(group) for row in _typical(str(region), name, band)]
    for name, group in _slices(measured):
        rows += _typical("(any)", name, group)
        rows += [
            row for n, band in _bands(group) for row in _typical("(any)", f"{name}, {n}", band)
        ]
    rows += _pooled(measured.groupby("group").filter(lambda group: _count(group) < _ENOUGH_PAIRS))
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


def _count(group: pd.DataFrame) -> int:
    return len(group[["n", "alpha"]].drop_duplicates())


def _floored(errors: pd.Series) -> pd.Series:
    return errors.clip(1, 1e300)


def _worst(region: str, group: pd.DataFrame) -> _Row:
    before, after = (group[c] / (group["n"] + 1) for c in ("error_before", "scaled_error"))
    return _Row(
        region, "all", "worst", _floored(before).max(), _floored(after).max(), after.idxmax()
    )


def _means(group: pd.DataFrame) -> tuple[float, float, Any]:
    before, after = (np.log(_floored(group[c])) for c in ("error_before", "scaled_error"))
    return np.exp(before.mean()), np.exp(after.mean()), pd.Series(after - before).idxmax()


def _typical(region: str, name: str, group: pd.DataFrame) -> list[_Row]:
    return [_Row(region, name, "typical", *_means(group))] if _count(group) >= _ENOUGH_PAIRS else []


def _pooled(few: pd.DataFrame) -> list[_Row]:
    return [
        _Row(f"{POOLED} {part}".strip(), "all", "typical", *_means(g), _LUCK ** (_count(g) ** -0.5))
        for part, g in few.groupby("part", sort=False)
    ]


def _bands(group: pd.DataFrame) -> Iterator[tuple[str, pd.DataFrame]]:
    edges = BAND_EDGES[1:]
    bands = group.groupby(np.searchsorted(edges, group["n"]))
    for place, band in bands if len(bands) > 1 else ():
        lower = f"{edges[place - 1]} < " if place else ""
        yield lower + "n" + (f" ≤ {edges[place]}" if place < len(edges) else ""), band


def _slices(measured: pd.DataFrame) -> Iterator[tuple[str, pd.DataFrame]]:
    alpha, x = (measured[column].astype(float) for column in ("alpha", "x"))
    yield "α < 0", measured[alpha < 0]
    yield "α a round number", measured[alpha * _ROUND_ALPHA % 1 == 0]
    yield "x < 1e-6", measured[x < 1e-6]
