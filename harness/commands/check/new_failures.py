"""Which failures are new, and not an accident at the end of the type's range.

A plain recurrence overflows on the way to a value that just fits, and regrouping one product moves
the points where it does. Such failures are excused, unless the earlier side never had one.
"""

import numpy as np
import pandas as pd

from laguerre_lab.algorithms.quantities import quantity_named
from laguerre_lab.harness.families.family import Family
from laguerre_lab.harness.measure.status import BROKEN, FAILURES, NOT_FINITE, WITH_ERRORS, Status

EXCUSED = "excused"

_OF_RANGE = (*NOT_FINITE, Status.UNDERFLOW, Status.OUT_OF_RANGE_WRONG)
_UNANSWERED = (*NOT_FINITE, Status.UNSUPPORTED, *BROKEN)
_ENOUGH_NEAR_THE_END = 20  # a plain recurrence fails at about half of them
_PEAK = 100  # an oscillating value may be this far below the degrees before it
_FEW_UNITS = 64
_NO_DIGIT = 0.1  # of the amplitude


def classify(pairs: pd.DataFrame, family: Family, *, same_target: bool) -> pd.Series:
    """Return "new" and the kind for a new failure, EXCUSED for an excused one, or else ""."""
    before, after = pairs["status_before"], pairs["status"]
    # Another algorithm may rightly have a narrower domain. The same one may not lose part of its.
    losses = (*FAILURES, Status.UNSUPPORTED) if same_target else FAILURES
    lost = after.isin(losses) & (before == Status.OK)
    spoilt = (before == Status.OUT_OF_RANGE) & (after == Status.OUT_OF_RANGE_WRONG)
    broke = after.isin(BROKEN) & (after != before)
    kinds = ("new " + after).where(lost | spoilt | broke, "")
    kinds = kinds.mask(_excused(pairs, family, lost, spoilt), EXCUSED)
    return kinds.mask(_silently_wrong(pairs), "new wrong value")


def _excused(pairs: pd.DataFrame, family: Family, lost: pd.Series, spoilt: pd.Series) -> pd.Series:
    info, size = np.finfo(pairs["dtype"].iloc[0]), _log_sizes(pairs)
    top, bottom = (float(np.log(np.longdouble(end))) for end in (info.max, info.smallest_subnormal))

    units_off_before = pairs["error_before"].fillna(1).clip(1, 1e300)
    no_digits_to_spare = size < bottom + np.log(_FEW_UNITS * units_off_before)
    underflowed = lost & (pairs["status"] == Status.UNDERFLOW) & (pairs["subnormal"] == 1)
    barely_below_range = (size - bottom).abs() < np.log(_FEW_UNITS)
    at_the_bottom = (underflowed & no_digits_to_spare) | (spoilt & barely_below_range)

    coefficient = family.largest_coefficient(pairs["n"], pairs["alpha"].astype(float))
    huge = _log_peaks(pairs, family, size) + np.log(_PEAK * coefficient) > top
    never_failed = not pairs["status_before"].isin(_OF_RANGE).any()
    if never_failed and huge.sum() >= _ENOUGH_NEAR_THE_END:
        return at_the_bottom
    return at_the_bottom | spoilt | (lost & pairs["status"].isin(NOT_FINITE) & huge)


def _log_sizes(pairs: pd.DataFrame) -> pd.Series:
    """Return log |r| from its text, which may not fit a double. A zero gives NaN."""
    parts = pairs["reference"].str.extract(r"([1-9]\.\d*)(?:e\+?(-?\d+))?$").astype(float)
    return np.log(parts[0]) + parts[1].fillna(0) * np.log(10)


def _log_peaks(pairs: pd.DataFrame, family: Family, sizes: pd.Series) -> pd.Series:
    """Return the sizes, but for a failure beside a root an estimate of the degrees before it."""
    if not quantity_named(pairs["quantity"].iloc[0]).unscaled:
        return sizes
    rows = pairs[pairs["status"].isin(NOT_FINITE) & (pairs["status_before"] == Status.OK)]
    points = zip(rows["n"], rows["alpha"].astype(float), rows["x"].astype(float), strict=True)
    with np.errstate(all="ignore"):
        logs = [family.log_size(n, alpha, x) for n, alpha, x in points]
    estimates = pd.Series(logs, rows.index, dtype=float).reindex(pairs.index)
    return sizes.mask(estimates > sizes + np.log(_PEAK), estimates)


def _silently_wrong(pairs: pd.DataFrame) -> pd.Series:
    """Mark values with no right digit where the earlier side, itself never so wrong, gave none."""
    epsilon = float(np.finfo(pairs["dtype"].iloc[0]).eps)

    def no_right_digit(status: str, error: str) -> pd.Series:
        return pairs[status].isin(WITH_ERRORS) & (pairs[error] * epsilon > _NO_DIGIT)

    wrong_before = no_right_digit("status_before", "error_before")
    region_was_sound = ~wrong_before.groupby(pairs["region"]).transform("any")
    unanswered = pairs["status_before"].isin(_UNANSWERED)
    return no_right_digit("status", "scaled_error") & unanswered & region_was_sound
