"""The two sides' rows, set beside each other."""

from typing import NamedTuple

import pandas as pd

from laguerre_lab.harness.formats import tables
from laguerre_lab.harness.measure.standing import no_digit_error
from laguerre_lab.harness.measure.status import NOT_MEASURED, Status
from laguerre_lab.harness.measure.summary import is_wrong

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


def read_rows(text: str) -> pd.DataFrame:
    """Return rows of errors, with the column `wrong`."""
    return with_wrong(tables.read_text(tables.header("errors") + text, "errors"))


def with_wrong(errors: pd.DataFrame) -> pd.DataFrame:
    """Mark the values with no right digit. A 0 for a tiny subnormal lost none."""
    lost_little = errors["scaled_error"] < no_digit_error(errors["dtype"].iloc[0])
    return errors.assign(wrong=is_wrong(errors) & ~lost_little)


def point_of(rows: pd.DataFrame) -> list[str]:
    """Return the columns that say which value a row holds."""
    # A node is known by its index. Its x is only what the oracle found.
    return ["n", "alpha", "beta", "index" if rows["index"].notna().any() else "x", "part"]


def with_plain_zeros(rows: pd.DataFrame) -> pd.DataFrame:
    """Return the rows with 0.0 for -0.0, which is the same point, and not every program keeps."""
    return rows.replace({"alpha": "-0.0", "beta": "-0.0", "x": "-0.0"}, "0.0")


def pair_up(before: pd.DataFrame, after: pd.DataFrame) -> Pairs:
    """Pair the rows by site and part. Both sides have the column `wrong`."""
    key = ["region", *point_of(after)]
    earlier = before[[*key, *_BEFORE]].drop_duplicates(key).rename(columns=_BEFORE)
    rows = after.merge(earlier.assign(partner=range(len(earlier))), on=key, how="left")
    unpaired = earlier.drop(earlier.index[rows.pop("partner").dropna().unique().astype(int)])
    rows["status_before"] = rows["status_before"].fillna(Status.UNSUPPORTED.value)
    rows["wrong_before"] = rows["wrong_before"].eq(True)
    return Pairs(rows, unpaired)
