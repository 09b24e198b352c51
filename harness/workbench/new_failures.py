"""Which failures are new, and not an accident at the end of the type's range.

A plain recurrence overflows on the way to a value that just fits, and regrouping one product moves
the points where it does. Such failures are excused, unless the earlier side never had one.
"""

import numpy as np
import pandas as pd

from laguerre_lab.harness.grids.regions import log_size
from laguerre_lab.reports.statuses import BROKEN, FAILURES

_OF_RANGE = ("overflow", "not_a_number", "underflow", "out_of_range_wrong")
_ENOUGH_NEAR_THE_END = 20  # a plain recurrence fails at about half of them
_PEAK = 100  # an oscillating L_n may be this far below the degrees before it
_FEW_UNITS = 64


def _log_sizes(pairs: pd.DataFrame) -> pd.Series:
    """Return log |r| from its text, which may not fit a double. A zero gives NaN."""
    parts = pairs["reference"].str.extract(r"([1-9]\.\d*)(?:e\+?(-?\d+))?$").astype(float)
    return np.log(parts[0]) + parts[1].fillna(0) * np.log(10)


def _log_peaks(pairs: pd.DataFrame, sizes: pd.Series) -> pd.Series:
    """Return the sizes, but for a failure beside a root an estimate of the degrees before it."""
    failed = pairs["status"].isin(["overflow", "not_a_number"]) & (pairs["status_before"] == "ok")
    rows = pairs[failed & pairs["quantity"].str.startswith("polynomial")]
    points = zip(rows["n"], rows["alpha"].astype(float), rows["x"].astype(float), strict=True)
    with np.errstate(all="ignore"):
        estimates = pd.Series([log_size(*point) for point in points], rows.index, dtype=float)
    estimates = estimates.reindex(pairs.index)
    return sizes.mask(estimates > sizes + np.log(_PEAK), estimates)


def classify(pairs: pd.DataFrame, *, same_target: bool) -> pd.Series:
    """Return "new" and the kind for a new failure, "excused" for an excused one, or else ""."""
    info = np.finfo(pairs["dtype"].iloc[0])
    top, bottom = (float(np.log(np.longdouble(end))) for end in (info.max, info.smallest_subnormal))
    before, after, size = pairs["status_before"], pairs["status"], _log_sizes(pairs)
    # A product is up to 2n + alpha times the value that it goes into.
    room = np.log(_PEAK * (2 * pairs["n"] + pairs["alpha"].astype(float).abs() + 2))
    huge = _log_peaks(pairs, size) + room > top
    faint = size < bottom + np.log(_FEW_UNITS * pairs["error_before"].fillna(1).clip(1, 1e300))
    flawless = not before.isin(_OF_RANGE).any() and huge.sum() >= _ENOUGH_NEAR_THE_END

    # Another algorithm may rightly have a narrower domain. The same one may not lose part of its.
    lost = after.isin([*FAILURES, *["unsupported"] * same_target]) & (before == "ok")
    spoilt = (before == "out_of_range") & (after == "out_of_range_wrong")
    excused = (lost & (after == "underflow") & (pairs["subnormal"] == 1) & faint) | (
        spoilt & ((size - bottom).abs() < np.log(_FEW_UNITS))
    )
    if not flawless:
        excused |= spoilt | (lost & after.isin(["overflow", "not_a_number"]) & huge)
    new = lost | spoilt | (after.isin(BROKEN) & (after != before))
    kinds = ("new " + after).where(new, "").mask(excused, "excused")
    return kinds.mask(_silently_wrong(pairs, float(info.eps)), "new wrong value")


def _silently_wrong(pairs: pd.DataFrame, epsilon: float) -> pd.Series:
    """Mark values with no right digit where the earlier side, itself never so wrong, gave none."""
    before, after = (
        pairs[status].isin(["ok", "underflow"]) & (pairs[error] * epsilon > 0.1)
        for status, error in (("status_before", "error_before"), ("status", "scaled_error"))
    )
    unanswered = pairs["status_before"].isin(["overflow", "not_a_number", "unsupported", *BROKEN])
    return after & unanswered & ~before.groupby(pairs["region"]).transform("any")
