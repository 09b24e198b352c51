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

#: Every row falls under just one of these: by its status, but for a wrong value, which has failed.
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
    """Return the rows with a column of True and False for each outcome, and one for `wrong`."""
    wrong = is_wrong(errors)
    flags = {name: errors["status"].isin(OUTCOMES[name]) & ~wrong for name in OUTCOMES}
    flags["failed"] |= wrong
    return errors.assign(**flags, wrong=wrong)


def digits(scaled_error: pd.Series, dtype: pd.Series) -> pd.Series:
    """Return correct decimal digits, from 0 up to those of a correctly rounded result."""
    epsilon = dtype.map({name: float(np.finfo(name).eps) for name in dtype.unique()}).astype(float)
    return (-np.log10(epsilon * scaled_error.clip(lower=0.5))).clip(lower=0)


def summarise(errors: pd.DataFrame, by: Sequence[str] = BY_REGION) -> pd.DataFrame:
    """Return a row for each group: counts of outcomes, digits, and the largest errors."""
    table = with_outcomes(errors[[*by, "status", "ulp_error", "scaled_error", "digits"]])
    table["measured_digits"] = table["digits"].where(table["measured"])
    table["digits"] = table["measured_digits"].mask(table["failed"], 0)
    for error in ("ulp_error", "scaled_error"):  # none is stored where the truth is out of range
        table[error] = table[error].mask(table["failed"] & table[error].isna(), np.inf)
    summary = table.groupby(list(by), sort=False).agg(
        rows=("failed", "size"),
        **{name: (name, "sum") for name in OUTCOMES},
        typical_digits=("digits", "median"),
        mean_digits=("digits", "mean"),
        worst_digits=("digits", "min"),
        worst_measured_digits=("measured_digits", "min"),
        worst_scaled_error=("scaled_error", "max"),
        worst_ulp_error=("ulp_error", "max"),
        wrong=("wrong", "sum"),
    )
    return summary.reset_index()
