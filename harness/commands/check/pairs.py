"""The two sides' rows, set beside each other."""

from typing import NamedTuple

import pandas as pd

from laguerre_lab.harness.measure.status import NOT_MEASURED, Status

_BEFORE = {"status": "status_before", "scaled_error": "error_before", "wrong": "wrong_before"}


class Pairs(NamedTuple):
    #: The target's rows, with what each was before. One that the other side lacks was unsupported.
    rows: pd.DataFrame
    #: The other side's rows that the target lacks.
    unpaired: pd.DataFrame

    @property
    def measured(self) -> pd.Series:
        """Which rows have an error on both sides."""
        return self.rows["status"].isin([Status.OK]) & self.rows["status_before"].isin([Status.OK])

    @property
    def compared(self) -> pd.Series:
        """Which rows both sides answered, or failed to."""
        return ~(
            self.rows["status"].isin(NOT_MEASURED) | self.rows["status_before"].isin(NOT_MEASURED)
        )


def pair_up(before: pd.DataFrame, after: pd.DataFrame) -> Pairs:
    """Pair the rows by site and part. Both sides have the column `wrong`."""
    # A node is known by its index. Its x is only what the oracle found.
    coordinate = "index" if after["index"].notna().any() else "x"
    key = ["region", "n", "alpha", coordinate, "part"]
    earlier = before[[*key, *_BEFORE]].drop_duplicates(key).rename(columns=_BEFORE)
    rows = after.merge(earlier.assign(partner=range(len(earlier))), on=key, how="left")
    unpaired = earlier.drop(earlier.index[rows.pop("partner").dropna().unique().astype(int)])
    rows["status_before"] = rows["status_before"].fillna(Status.UNSUPPORTED.value)
    rows["wrong_before"] = rows["wrong_before"].eq(True)
    return Pairs(rows, unpaired)
