"""The columns that follow from others, for a stored table that lacks them."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from mpmath.libmp import from_str

from laguerre_lab.harness.formats.float_text import parse_float
from laguerre_lab.harness.measure.metrics import Reference, unmeasured
from laguerre_lab.harness.measure.size import size_of_raw
from laguerre_lab.harness.measure.status import FAILURES, WITH_VALUE, Status
from laguerre_lab.harness.measure.summary import digits
from laguerre_lab.harness.measure.unfit import as_written

# The 40 digits hold 132 bits. Rounded to fewer, a true value that is a float comes back exactly.
_BITS = 124


def _reference(text: str, dtype: str) -> Reference:
    value = from_str(text, _BITS, "n")
    return Reference.of(value, size_of_raw(value), dtype)


def _subnormal(errors: pd.DataFrame) -> list[bool]:
    cells = list(zip(errors["reference"], errors["dtype"], strict=True))
    known = {
        (text, dtype): text != "" and _reference(text, dtype).subnormal
        for text, dtype in set(cells)
    }
    return [known[cell] for cell in cells]


def _error(metric: str, errors: pd.DataFrame) -> pd.Series:
    found = []
    for status, value, reference, dtype in zip(
        errors["status"], errors["value"], errors["reference"], errors["dtype"], strict=True
    ):
        if status in WITH_VALUE:
            number = as_written(value, parse_float(value, dtype))
            measured = _reference(reference, dtype).measure(number)
        else:
            measured = unmeasured(Status(status))
        found.append(getattr(measured, metric))
    return pd.Series(found, errors.index, dtype=float)


def _abs_error(errors: pd.DataFrame) -> pd.Series:
    """Scale the relative error where doubles can, which is far faster than measuring again."""
    true = errors["reference"].map(lambda text: abs(float(text or "nan"))).astype(float)
    found = errors.get("rel_error", np.nan) * true
    scalable = np.isfinite(found) & (true >= np.finfo(float).smallest_normal)
    return found.where(scalable, _error("abs_error", errors[~scalable]))


def _digits(errors: pd.DataFrame) -> pd.Series:
    found = digits(errors["scaled_error"], errors["dtype"]).mask(errors["status"].isin(FAILURES), 0)
    missed = errors["status"] == Status.OUT_OF_RANGE_WRONG
    # Where the amplitude is subnormal the scaled error is in ulps, and measuring again gives it.
    tiny = errors[errors["subnormal"] == 1 if "subnormal" in errors else _subnormal(errors)]
    in_ulps = tiny.index[_error("scaled_error", tiny) == tiny["scaled_error"]]
    again = missed | errors.index.isin(in_ulps)
    return found.mask(again, _error("digits", errors[again]))


def _ratio(bounds: pd.DataFrame) -> pd.Series:
    return (bounds["observed"] / bounds["bound"]).mask(bounds["observed"] == 0, 0)


#: For a table and a column, a function of the columns that are stored.
DERIVED: dict[tuple[str, str], Callable[[pd.DataFrame], Any]] = {
    ("errors", "subnormal"): _subnormal,
    ("errors", "rel_error"): partial(_error, "rel_error"),
    ("errors", "ulp_error"): partial(_error, "ulp_error"),
    ("errors", "abs_error"): _abs_error,
    ("errors", "digits"): _digits,
    ("bounds", "ratio"): _ratio,
    ("running", "ratio"): _ratio,
}
