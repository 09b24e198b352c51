"""The words for what became of a row, and for a value that has no right digit."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

import pandas as pd

_FEWEST_DIGITS = 2
_MOST_DIGITS = 40  # a stored reference has no more
_PLAIN_POWERS = range(-3, 4)  # from 0.001 to 9999


def status_text(row: Mapping[Any, Any]) -> str:
    """Return a row's status for a reader, to whom a wrong value is never ok or an underflow."""
    return wrong_text(row["value"], row["reference"]) if row["wrong"] else str(row["status"])


def values_text(count: int) -> str:
    return "1 value" if count == 1 else f"{count:,} values"


def point_text(row: Mapping[Any, Any]) -> str:
    place = f"x = {row['x']}" if pd.isna(row["index"]) else f"{row['part']} {int(row['index'])}"
    return f"n = {row['n']}, alpha = {row['alpha']}, {place}"


def wrong_text(value: str, reference: str) -> str:
    """Set a stored value beside the true one, with digits enough to tell them apart.

    >>> wrong_text("1e+61", "-1.1204e-254")
    'wrong: 1.0e61 for −1.1e-254'
    """
    for digits in range(_FEWEST_DIGITS, _MOST_DIGITS + 1):
        given, true = _rounded(value, digits), _rounded(reference, digits)
        if given != true:
            break
    return f"wrong: {given} for {true}"


def _rounded(text: str, digits: int) -> str:
    # The exponent is kept apart, since a true value's may be too large even for a Decimal.
    significand, _, exponent = text.lower().partition("e")
    number = Decimal(significand)
    if not number:
        return "0"
    sign = "−" if number.is_signed() else ""
    if not number.is_finite():
        return sign + text.lstrip("+-")
    leading, _, shift = f"{number.copy_abs():.{digits - 1}e}".partition("e")
    power = int(shift) + int(exponent or 0)
    if power in _PLAIN_POWERS and power < digits:
        return f"{sign}{Decimal(f'{leading}e{power}'):f}"
    return f"{sign}{leading}e{power}"
