"""Grouping rows of errors. A failure counts as an infinite error, so no summary drops it."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from laguerre_lab.harness.measure.status import (
    FAILURES,
    LEAST_DIGITS,
    NOT_MEASURED,
    WITH_VALUE,
    Status,
)

BY_REGION = ("quantity", "dtype", "region", "algorithm")

#: Every status falls under just one of these. They are all that a report knows of statuses.
OUTCOMES = {
    "measured": (Status.OK,),
    "failed": FAILURES,
    "out_of_range": (Status.OUT_OF_RANGE,),
    "out_of_range_wrong": (Status.OUT_OF_RANGE_WRONG,),
    "not_measured": NOT_MEASURED,
}


def is_wrong(errors: pd.DataFrame) -> pd.Series:
    """Return which rows hold a finite value with no right digit."""
    return errors["status"].isin(WITH_VALUE) & (errors["digits"] < LEAST_DIGITS)


def with_outcomes(errors: pd.DataFrame) -> pd.DataFrame:
    """Return the rows with a column of True and False for each outcome."""
    return errors.assign(**{name: errors["status"].isin(OUTCOMES[name]) for name in OUTCOMES})


def digits(scaled_error: pd.Series, dtype: pd.Series) -> pd.Series:
    """Return correct decimal digits, from 0 up to those of a correctly rounded result."""
    epsilon = dtype.map({name: float(np.finfo(name).eps) for name in dtype.unique()}).astype(float)
    return (-np.log10(epsilon * scaled_error.clip(lower=0.5))).clip(lower=0)


def summarise(errors: pd.DataFrame, by: Sequence[str] = BY_REGION) -> pd.DataFrame:
    """Return a row for each group: counts of outcomes, digits, and the largest errors."""
    table = with_outcomes(errors[[*by, "status", "ulp_error", "scaled_error"]])
    correct = digits(errors["scaled_error"], errors["dtype"])
    table["measured_digits"] = correct.where(table["measured"])
    table["digits"] = correct.mask(table["failed"], 0)
    summary = table.groupby(list(by), sort=False).agg(
        rows=("failed", "size"),
        **{name: (name, "sum") for name in OUTCOMES},
        typical_digits=("digits", "median"),
        mean_digits=("digits", "mean"),
        worst_digits=("digits", "min"),
        worst_measured_digits=("measured_digits", "min"),
        worst_scaled_error=("scaled_error", "max"),
        worst_ulp_error=("ulp_error", "max"),
    )
    return summary.reset_index()
