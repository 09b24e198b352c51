"""Rows at the ends of the type's range and past them, where only (mantissa, exponent) is exact."""

import math
from typing import Any

import numpy as np
import pandas as pd

from laguerre_lab.harness.measure.status import OUT_OF_RANGE, Status

_GROSS = 1000  # times what would be no surprise
_FEW_ROUNDINGS = 8


def log_sizes(rows: pd.DataFrame) -> pd.Series:
    """Return log |r| for each true value, which may not fit a double. A zero gives NaN."""
    return rows["reference"].map(_log_size).astype(float)


def log_range(rows: pd.DataFrame) -> tuple[float, float]:
    """Return the logarithms of the least and the largest positive float of the rows' type."""
    info = np.finfo(rows["dtype"].iloc[0])
    return _log(info.smallest_subnormal), _log(info.max)


def beyond_range(rows: pd.DataFrame) -> pd.Series:
    """Mark the rows whose true value is well outside the type."""
    (bottom, top), sizes = log_range(rows), log_sizes(rows)
    return (sizes > top + 1) | (sizes < bottom - 1)


def finer_than_subnormal(rows: pd.DataFrame) -> Any:
    """Mark the pairs at which a float is subnormal. Its error is then in other units."""
    if rows.empty:
        return np.zeros(0, bool)
    tiny = log_sizes(rows) < _log(np.finfo(rows["dtype"].iloc[0]).smallest_normal)
    return tiny & (rows["subnormal"] == 0) & ~beyond_range(rows)


def gross_errors(pairs: pd.DataFrame, leniency: float) -> pd.Series:
    """Mark pairs that are far too inaccurate, where the other side has no error to hold them to.

    It is no surprise to lose a rounding at each step, what rounding the value's logarithm costs,
    or as much as the other side does anywhere in the region.
    """
    alone = _alone(pairs)
    if not alone.any():
        return alone
    theirs = pairs["error_before"].where(pairs["status_before"].isin([Status.OK]))
    own = pairs["n"] + 1 + log_sizes(pairs).abs()
    expected = np.fmax(own, theirs.groupby(pairs["region"]).transform("max"))
    return alone & (pairs["scaled_error"] > _GROSS * leniency * expected)


def right_in_logarithm(pairs: pd.DataFrame) -> pd.Series:
    """Mark pairs so far below the range that a rounding of their logarithm leaves no digit.

    Such is exp(-x/2) at x = 1e19, which the next float after x changes by a factor of 1e445.
    """
    rows = pairs[_alone(pairs) & pairs["wrong"]]
    if rows.empty:
        return pd.Series(False, pairs.index)
    epsilon = max(float(np.finfo(rows["dtype"].iloc[0]).eps), np.finfo(float).eps)
    sizes = log_sizes(rows)
    doubt = _FEW_ROUNDINGS * epsilon * -sizes
    near = (doubt > 1) & ((rows["value"].map(_log_size) - sizes).abs() <= doubt)
    return near.reindex(pairs.index, fill_value=False)


def _alone(pairs: pd.DataFrame) -> pd.Series:
    return pairs["status"].isin([Status.OK]) & pairs["status_before"].isin(OUT_OF_RANGE)


def _log(number: Any) -> float:
    return float(np.log(np.longdouble(number)))


def _log_size(text: str) -> float:
    digits, _, power = text.partition("e")
    return math.log(abs(float(digits or 0)) or math.nan) + float(power or 0) * math.log(10)
