"""What a report is drawn from."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import pandas as pd

_GROUP = ["check", "zeta", "algorithm", "verdict"]
_SAMPLE = 30_000


class Bounds(NamedTuple):
    """`bounds.csv`, cut down to a size that does not depend on the run's."""

    counts: pd.DataFrame  # rows of each check, zeta, algorithm, verdict and branch
    tightest: pd.DataFrame  # the row with the largest ratio in each of those groups
    sample: pd.DataFrame  # for the pictures; the tightest rows are in it


def digest_bounds(chunks: Iterable[pd.DataFrame]) -> Bounds:
    counts, tightest, sample, keys = [], [], None, [*_GROUP, "branch"]
    for chunk in chunks:
        chunk = chunk.assign(branch=chunk["branch"].fillna(0).astype(int))
        counts.append(chunk.groupby(keys, sort=False).size().rename("rows").reset_index())
        decided = chunk[chunk["ratio"].notna()]
        tightest.append(decided.loc[decided.groupby(keys, sort=False)["ratio"].idxmax()])
        # Keeping the rows whose positions hash lowest samples all chunks evenly.
        ranked = decided.assign(rank=pd.util.hash_array(decided.index.to_numpy()))
        sample = pd.concat([sample, ranked]).nsmallest(_SAMPLE, "rank")
    top = pd.concat(tightest).sort_values("ratio", ascending=False).drop_duplicates(keys)
    total = pd.concat(counts).groupby(keys, sort=False)["rows"].sum().reset_index()
    return Bounds(total, top, pd.concat([sample, top]))


@dataclass(frozen=True, eq=False, kw_only=True)
class RunTables:
    """A run's tables. In `errors`, `faults` and `bounds`, alpha and x are exact text.

    A status is only ever printed here. What it counts as is in five further columns of `errors`:
    `measured`, `failed`, `out_of_range`, `out_of_range_wrong` and `not_measured`. A sixth, `wrong`,
    marks the failures that are finite values with no right digit. In a large run only the rows
    that `ranking.py` picks are sure to have their `value` and `reference`.
    """

    info: dict[str, Any]
    errors: pd.DataFrame
    summary: pd.DataFrame  # of `errors`, by quantity, dtype, region and algorithm
    bounds: Bounds
    faults: pd.DataFrame
    claims: pd.DataFrame
    checks: pd.DataFrame
    growth: pd.DataFrame
    running: pd.DataFrame
    blame: pd.DataFrame
    paper_figures: pd.DataFrame
    status_meanings: Mapping[str, str]
    rule_quantities: Collection[str]

    @property
    def main_dtype(self) -> str:
        """The type that the pictures and the advice are about."""
        dtypes = list(self.errors["dtype"].unique())
        return "float64" if "float64" in dtypes else dtypes[0]
