"""Which failures are new, and not an accident at the end of the type's range.

A plain recurrence overflows on the way to a value that just fits, and regrouping one product moves
the points where it does. Such failures are excused, unless the earlier side never had one. That
accident gives inf, NaN or 0, so a wrong finite value is never excused. Nor is an overflow in a
target that gives (mantissa, exponent), which has no end to its range.
"""

from fractions import Fraction

import numpy as np
import pandas as pd

from laguerre_lab.algorithms.quantities import quantity_named
from laguerre_lab.harness.commands.check.beyond_range import (
    beyond_range,
    gross_errors,
    log_range,
    log_sizes,
    right_in_logarithm,
)
from laguerre_lab.harness.commands.check.regressions import DEFAULT_FACTOR, leniency
from laguerre_lab.harness.families.family import Family
from laguerre_lab.harness.measure.estimate import PEAK
from laguerre_lab.harness.measure.status import (
    BROKEN,
    FAILURES,
    NOT_FINITE,
    OUT_OF_RANGE,
    Status,
)

EXCUSED = "excused"
WRONG = "new wrong value"
GROSS = "gross error"

_OF_RANGE = (*NOT_FINITE, Status.UNDERFLOW, Status.OUT_OF_RANGE_WRONG)
_UNANSWERED = (*NOT_FINITE, Status.UNSUPPORTED, Status.BAD_RULE, *BROKEN)
_ENOUGH_NEAR_THE_END = 20  # a plain recurrence fails at about half of them
_FEW_UNITS = 64
_TOO_GOOD_TO_LOSE = 1e-6  # of the amplitude: no chance turns that into no digit at all


def classify(
    pairs: pd.DataFrame, family: Family, *, same_target: bool, factor: float = DEFAULT_FACTOR
) -> pd.Series:
    """Return "new" and the kind for a new failure, EXCUSED for an excused one, or else ""."""
    before, after = pairs["status_before"], pairs["status"]
    # Another algorithm may rightly have a narrower domain or range. The same one may not lose any.
    losses = (*FAILURES, Status.UNSUPPORTED, *OUT_OF_RANGE) if same_target else FAILURES
    lost = after.isin(losses) & before.isin([Status.OK])
    # Where the other side was out of range, only a pair can overflow, underflow or be NaN.
    lost |= after.isin([*NOT_FINITE, Status.UNDERFLOW]) & before.isin(OUT_OF_RANGE)
    was_right = before.isin([Status.OUT_OF_RANGE, Status.OK])
    spoilt = was_right & after.isin([Status.OUT_OF_RANGE_WRONG]) & ~lost
    broke = after.isin(BROKEN) & (after != before)
    kinds = ("new " + after).where(lost | spoilt | broke, "")
    if (lost | spoilt).any():
        kinds = kinds.mask(_excused(pairs, family, lost, spoilt & ~pairs["wrong"]), EXCUSED)
    kinds = kinds.mask(gross_errors(pairs, leniency(factor)), GROSS)
    kinds = kinds.mask(_newly_wrong(pairs) & kinds.isin(["", EXCUSED, GROSS]), WRONG)
    return kinds.mask(right_in_logarithm(pairs), EXCUSED)


def _excused(pairs: pd.DataFrame, family: Family, lost: pd.Series, spoilt: pd.Series) -> pd.Series:
    (bottom, top), size = log_range(pairs), log_sizes(pairs)

    units_off_before = pairs["error_before"].fillna(1).clip(1, 1e300)
    no_digits_to_spare = size < bottom + np.log(_FEW_UNITS * units_off_before)
    underflowed = lost & pairs["status"].isin([Status.UNDERFLOW]) & (pairs["subnormal"] == 1)
    barely_below_range = (size - bottom).abs() < np.log(_FEW_UNITS)
    at_the_bottom = (underflowed & no_digits_to_spare) | (spoilt & barely_below_range)

    gave_pairs = (beyond_range(pairs) & pairs["status"].isin([Status.OK, *NOT_FINITE])).any()
    overflowed = lost & pairs["status"].isin(NOT_FINITE) & (not gave_pairs)
    parameters = (pairs[name].astype(float) for name in family.parameters)
    margin = np.log(PEAK * family.largest_coefficient(pairs["n"], *parameters))
    huge = size + margin > top
    if pairs["index"].isna().all():
        huge |= _huge_on_the_way(pairs, family, overflowed, top - margin, top + margin)
    never_failed = not pairs["status_before"].isin(_OF_RANGE).any()
    if never_failed and huge.sum() >= _ENOUGH_NEAR_THE_END:
        return at_the_bottom
    return at_the_bottom | spoilt | (overflowed & huge)


def _huge_on_the_way(
    pairs: pd.DataFrame,
    family: Family,
    chosen: pd.Series,
    low: pd.Series,
    high: pd.Series,
) -> pd.Series:
    """Say where the quantity's amplitude nears the largest float, or the polynomial's does."""
    rows, quantity = pairs[chosen], pairs["quantity"].iloc[0]
    polynomial, own = pd.Series(np.nan, pairs.index), pd.Series(np.nan, pairs.index)
    for at, n, x, *parameters in rows[["n", "x", *family.parameters]].itertuples():
        with np.errstate(all="ignore"):
            polynomial[at] = family.log_size(n, *map(float, parameters), float(x))
        exactly = tuple(map(Fraction, parameters))
        factor = family.oracle.log_factor(quantity, int(n), exactly, Fraction(x))
        own[at] = polynomial[at] + factor
    if quantity_named(quantity).unscaled:
        return polynomial > low  # near a root too, where it is the degrees before that are large
    # A scaled quantity that was computed far past that point was never formed from the polynomial.
    return polynomial.between(low, high) | own.between(low, high)


def _newly_wrong(pairs: pd.DataFrame) -> pd.Series:
    """Mark values with no right digit, where the earlier side's was good, or was none at all."""
    before, epsilon = pairs["status_before"], float(np.finfo(pairs["dtype"].iloc[0]).eps)
    good = before.isin([Status.OK]) & (pairs["error_before"] * epsilon < _TOO_GOOD_TO_LOSE)
    region_was_sound = ~pairs["wrong_before"].groupby(pairs["region"]).transform("any")
    unanswered = before.isin(_UNANSWERED) & region_was_sound
    return pairs["wrong"] & ~pairs["wrong_before"] & (good | unanswered | before.isin(OUT_OF_RANGE))
