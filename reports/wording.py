"""The words for numbers, lists and points, and for what became of a row."""

import math
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any

import pandas as pd

from laguerre_lab.reports.document import Span

SYMBOLS = {"alpha": "α", "beta": "β"}
_FEWEST_DIGITS = 2
_MOST_DIGITS = 40  # a stored reference has no more
_BESIDE_ROOT = 100  # elsewhere an error in ulps is a few times the scaled error
_PLAIN_POWERS = range(-3, 4)  # from 0.001 to 9999


def status_text(row: Mapping[Any, Any]) -> str:
    """Return a row's status for a reader, to whom a wrong value is never ok or an underflow."""
    return wrong_text(row["value"], row["reference"]) if row["wrong"] else str(row["status"])


def counted(count: int, noun: str) -> str:
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}s"


def all_points(count: int) -> str:
    return "its 1 point" if count == 1 else f"all {count:,} points"


def values_text(count: int) -> str:
    return counted(count, "value")


def listed(items: Sequence[Span], last: str = " and ") -> list[Span]:
    """Return the spans of "a, b and c"."""
    joints = ["", *[", "] * (len(items) - 2), last]
    return [span for pair in zip(joints, items, strict=False) for span in pair if span]


def near_text(number: float, whole: int, digits: int) -> str:
    """Write a number briefly, but never round it to the integer that it is only close to."""
    gap = number - whole
    if 0 < abs(gap) < 10**-digits:
        return f"{whole} {'+' if gap > 0 else '−'} {abs(gap):.1e}"
    return f"{number:.{digits}g}"


def brief_point_text(row: Mapping[Any, Any]) -> str:
    """Say where a row of bounds is, to four digits, and in which type."""
    alpha, x = near_text(float(row["alpha"]), -1, 4), float(row["x"])
    return f"n = {row['n']:,}, α = {alpha}, x = {x:.4g}, in {row['dtype']}"


def point_text(row: Mapping[Any, Any]) -> str:
    place = f"x = {row['x']}" if pd.isna(row["index"]) else f"{row['part']} {int(row['index'])}"
    parameters = [f"{name} = {text}" for name, text in parameters_in(row).items()]
    return ", ".join([f"n = {row['n']}", *parameters, place])


def parameters_in(row: Mapping[Any, Any]) -> dict[str, Any]:
    """Return those that the row's family has. The others are blank."""
    cells = {name: row.get(name) for name in SYMBOLS}
    return {name: cell for name, cell in cells.items() if not pd.isna(cell) and cell != ""}


def wrong_text(value: str, reference: str) -> str:
    """Set a stored value beside the true one, with digits enough to tell them apart.

    >>> wrong_text("1e+61", "-1.1204e-254")
    'wrong: 1.0e61 for −1.1e-254'
    """
    return f"wrong: {_beside_truth(value, reference)}"


def _beside_truth(value: str, reference: str, fewest: int = _FEWEST_DIGITS) -> str:
    for digits in range(fewest, _MOST_DIGITS + 1):
        given, true = _rounded(value, digits), _rounded(reference, digits)
        if given != true:
            break
    return f"{given} for {true}"


def outcome_text(row: Mapping[Any, Any]) -> str:
    """Say what a row gave, beside the truth."""
    if row["wrong"]:
        return status_text(row)
    if row["rel_error"] == 0:
        return f"{row['value']}, which is exact"
    if row["value"] and row["reference"]:
        # With fewer digits, two near numbers might round apart and look far.
        agreeing = -math.log10(row["rel_error"]) if row["rel_error"] < 1 else 0
        fewest = min(_FEWEST_DIGITS + int(agreeing), _MOST_DIGITS)
        return _beside_truth(row["value"], row["reference"], fewest)
    return f"{row['status']}: {row['detail']}" if row["detail"] else str(row["status"])


def is_beside_root(row: Mapping[Any, Any]) -> bool:
    """Say whether a measured value is so much smaller than the curve there that ulps mislead."""
    return bool(row["measured"] and row["ulp_error"] > _BESIDE_ROOT * row["scaled_error"])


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
