"""`bounds.csv` cut down to what a report needs: its distinct points, its tightest rows, a sample.

A point has many rows, one for each algorithm, kind of zeta and eta. Readers are told of points.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

_POINT = ["dtype", "n", "alpha", "x"]
_GROUP = ["check", "zeta", "algorithm", "branch", "verdict"]
_SAMPLE = 20_000  # rows of each check
_WORST_FIRST = ("violated", "undecided", "held", "outside")


class Tally(NamedTuple):
    """Distinct points, each under the first of these verdicts that any of its rows has."""

    violated: int
    undecided: int
    held: int
    outside: int
    tightest: dict[Any, Any] | None  # the row with the largest ratio

    @property
    def decided(self) -> int:
        return self.violated + self.held


@dataclass(frozen=True, eq=False)
class Bounds:
    groups: pd.DataFrame  # the columns of `_GROUP`, and the `points` of each as hashes
    tightest: pd.DataFrame  # the rows with the largest ratio in each group, the largest first
    sample: pd.DataFrame  # for the pictures; the tightest rows are in it

    def algorithms(self, **among: Any) -> list[str]:
        return list(_among(self.groups, among)["algorithm"].unique())

    def tally(self, **among: Any) -> Tally:
        """Count the rows with a given `check`, `zeta`, `algorithm` or `branch`, or one of some."""
        groups, counts = _among(self.groups, among), []
        seen = np.zeros(0, np.uint64)
        for verdict in _WORST_FIRST:
            more = np.concatenate([seen, *groups.loc[groups["verdict"] == verdict, "points"]])
            before, seen = len(seen), pd.unique(more)
            counts.append(len(seen) - before)
        tightest = _among(self.tightest, among).head(1).to_dict("records")
        return Tally._make([*counts, tightest[0] if tightest else None])


def _among(rows: pd.DataFrame, among: dict[str, Any]) -> pd.DataFrame:
    for column, wanted in among.items():
        several = isinstance(wanted, Collection) and not isinstance(wanted, str)
        rows = rows[rows[column].isin(wanted if several else [wanted])]
    return rows


def digest_bounds(chunks: Iterable[pd.DataFrame]) -> Bounds:
    points: dict[Any, list[NDArray[np.uint64]]] = defaultdict(list)
    tightest, sample = [], None
    for chunk in chunks:
        chunk = chunk.assign(branch=chunk["branch"].fillna(0).astype(int))
        hashes = pd.util.hash_pandas_object(chunk[_POINT], index=False).to_numpy()
        for group, rows in chunk.groupby(_GROUP, sort=False).indices.items():
            points[group].append(pd.unique(hashes[rows]))
        decided = chunk[chunk["ratio"].notna()]
        tightest.append(decided.loc[decided.groupby(_GROUP, sort=False)["ratio"].idxmax()])
        # Keeping the rows whose positions hash lowest samples all chunks evenly.
        ranked = decided.assign(rank=pd.util.hash_array(decided.index.to_numpy()))
        sample = pd.concat([sample, ranked]).sort_values("rank").groupby("check").head(_SAMPLE)
    top = pd.concat(tightest).sort_values("ratio", ascending=False).drop_duplicates(_GROUP)
    joined = [(*group, np.concatenate(pieces)) for group, pieces in points.items()]
    groups = pd.DataFrame(joined, columns=[*_GROUP, "points"])
    return Bounds(groups, top, pd.concat([sample, top]).sort_index())
