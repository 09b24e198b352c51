"""Grouping rows of errors. A failure counts as an infinite error, so no summary drops it."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from laguerre_lab.reports.statuses import FAILURES, NOT_MEASURED

BY_REGION = ("quantity", "dtype", "region", "algorithm")


def digits(scaled_error: pd.Series, dtype: pd.Series) -> pd.Series:
    """Return correct decimal digits, from 0 up to those of a correctly rounded result."""
    epsilon = dtype.map({name: float(np.finfo(name).eps) for name in dtype.unique()}).astype(float)
    return (-np.log10(epsilon * scaled_error.clip(lower=0.5))).clip(lower=0)


def accuracy(errors: pd.DataFrame, by: Sequence[str] = BY_REGION) -> pd.DataFrame:
    """Return a row for each group: counts of statuses, digits, and the largest errors."""
    status = errors["status"]
    table = errors[[*by, "ulp_error", "scaled_error"]].assign(
        digits=digits(errors["scaled_error"], errors["dtype"]),
        measured=status == "ok",
        failed=status.isin(FAILURES),
        out_of_range=status == "out_of_range",
        out_of_range_wrong=status == "out_of_range_wrong",
        not_measured=status.isin(NOT_MEASURED),
    )
    table["measured_digits"] = table["digits"].where(table["measured"])
    table["digits"] = table["digits"].mask(table["failed"], 0)
    counts = ("measured", "failed", "out_of_range", "out_of_range_wrong", "not_measured")
    summary = table.groupby(list(by), sort=False).agg(
        rows=("failed", "size"),
        **{name: (name, "sum") for name in counts},
        typical_digits=("digits", "median"),
        mean_digits=("digits", "mean"),
        worst_digits=("digits", "min"),
        worst_measured_digits=("measured_digits", "min"),
        worst_scaled_error=("scaled_error", "max"),
        worst_ulp_error=("ulp_error", "max"),
    )
    return summary.reset_index()


def ranked(summary: pd.DataFrame) -> pd.DataFrame:
    """Return the rows best first, by mean digits. A point that was not run counts as 0 digits."""
    counted = summary["measured"] + summary["failed"]
    score = summary["mean_digits"] * counted / (counted + summary["not_measured"])
    scored = summary.assign(score=score.round(6)).dropna(subset="score")
    return scored.sort_values(["score", "worst_ulp_error"], ascending=[False, True], kind="stable")


def worst_rows(errors: pd.DataFrame, by: Sequence[str]) -> pd.DataFrame:
    """Return each group's largest measured error, and its lowest-degree failure of each kind."""
    measured = errors[errors["status"] == "ok"]
    failed = errors[errors["status"].isin(FAILURES)]
    largest = measured.groupby(list(by), sort=False)["scaled_error"].idxmax()
    first = failed.groupby([*by, "status"], sort=False)["n"].idxmin()
    return errors.loc[[*largest, *first]].sort_values(list(by), kind="stable")
