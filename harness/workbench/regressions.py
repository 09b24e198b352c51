"""The rule that decides whether accuracy got worse.

Two roundings of one formula differ at any single point by chance, often tenfold. So only
statistics that chance does not move are compared, over points that both sides measured:

- typical: the geometric mean of max(1, scaled error). It is taken over each region, and over
  slices that a fault may be confined to, if they have enough independent points.
- worst: max(1, largest scaled error / (n + 1)) in each region. One rounding a step is the floor.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from laguerre_lab.harness.grids.drawing import BAND_EDGES
from laguerre_lab.reports.statuses import FAILURES

KEY = ["region", "n", "alpha", "x", "index", "part"]
COLUMNS = ["region", "slice", "measure", "before", "after", "ratio", "regressed"]

# Points that share n and alpha share many roundings, so it is those pairs that are counted.
_ENOUGH_PAIRS = 12
_BROKEN = ("error", "timeout", "crash", "skipped")
_ROUND_ALPHA = 2**10  # a multiple of 1/1024 adds to k exactly, and small faults show best there


def pair_up(before: pd.DataFrame, after: pd.DataFrame) -> pd.DataFrame:
    """Return the rows of `after`, with the status and scaled error that each had before."""
    earlier = before[[*KEY, "status", "scaled_error"]].drop_duplicates(KEY)
    renamed = earlier.rename(columns={"status": "status_before", "scaled_error": "error_before"})
    return after.merge(renamed, on=KEY)


def at_edge_of_range(pairs: pd.DataFrame) -> pd.Series:
    """Mark the failures that regrouping one product can cause or cure."""
    log_max = np.log(np.longdouble(np.finfo(pairs["dtype"].iloc[0]).max))
    decades = pairs["reference"].str.extract(r"e\+?(-?\d{1,9})$")[0].astype(float).fillna(0)
    # A product is up to 2n + alpha times the result, and an oscillating L_n may be below its peak.
    room = np.log(2 * pairs["n"] + pairs["alpha"].astype(float).abs() + 2) + log_max / 64
    huge = (decades + 1) * np.log(10) + room > log_max
    too_large = pairs["status"].isin(["overflow", "not_a_number"]) & huge
    return too_large | ((pairs["status"] == "underflow") & (pairs["subnormal"] == 1))


def compare(pairs: pd.DataFrame, factor: float, *, same_target: bool) -> pd.DataFrame:
    """Return a row for each comparison with the point that shows it best, regressions first."""
    pairs = pairs.assign(group=(pairs["region"] + " " + pairs["part"]).str.strip())
    measured = pairs[(pairs["status"] == "ok") & (pairs["status_before"] == "ok")]
    rows = [*_new_failures(pairs, same_target)]
    for region, group in measured.groupby("group", sort=False):
        rows.append(_worst(str(region), group))
        rows += _typical(str(region), "all", group)
        rows += [row for name, band in _bands(group) for row in _typical(str(region), name, band)]
    for name, group in _slices(measured):
        rows += _typical("(any)", name, group)
        rows += [
            row for n, band in _bands(group) for row in _typical("(any)", f"{name}, {n}", band)
        ]
    table = pd.DataFrame(rows, columns=[*COLUMNS[:5], "row"])
    ratio = (
        (table["after"] / table["before"])
        .astype(float)
        .mask(table["measure"].str.startswith("new"), np.inf)
    )
    table = table.assign(ratio=ratio, regressed=ratio > factor)
    shown = pairs.loc[table["row"], ["algorithm", "quantity", "dtype", "n", "alpha", "x", "index"]]
    table = pd.concat([table[COLUMNS], shown.reset_index(drop=True)], axis="columns")
    return table.sort_values("ratio", ascending=False, kind="stable", ignore_index=True)


def _new_failures(pairs: pd.DataFrame, same_target: bool) -> Iterator[tuple[Any, ...]]:
    before, after = pairs["status_before"], pairs["status"]
    # Another algorithm may rightly have a narrower domain. The same one may not lose part of its.
    lost = [*FAILURES, *["unsupported"] * same_target]
    new = (after.isin(lost) & (before == "ok") & ~at_edge_of_range(pairs)) | (
        after.isin(_BROKEN) & (after != before)
    )
    for (region, status), group in pairs[new].groupby(["group", "status"], sort=False):
        yield region, "all", f"new {status}", 0, len(group), group["n"].idxmin()


def _floored(errors: pd.Series) -> pd.Series:
    return errors.clip(1, 1e300)


def _worst(region: str, group: pd.DataFrame) -> tuple[Any, ...]:
    before, after = (group[c] / (group["n"] + 1) for c in ("error_before", "scaled_error"))
    return region, "all", "worst", _floored(before).max(), _floored(after).max(), after.idxmax()


def _typical(region: str, name: str, group: pd.DataFrame) -> list[tuple[Any, ...]]:
    if len(group[["n", "alpha"]].drop_duplicates()) < _ENOUGH_PAIRS:
        return []
    before, after = (np.log(_floored(group[c])) for c in ("error_before", "scaled_error"))
    growth = pd.Series(after - before)
    return [(region, name, "typical", np.exp(before.mean()), np.exp(after.mean()), growth.idxmax())]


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
