"""Arguments taken at their exact value, with no rounding or guessing on the way in."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any, TypeVar

from mpmath.libmp import from_rational, to_rational, to_str

Entry = TypeVar("Entry")


class Undecided(ArithmeticError):
    """Raised when a true value or node cannot be certified within the limits of work or range."""


def exact(number: Any, name: str) -> Fraction:
    """Return a finite float of any width, an integer, a fraction or an mpf as a fraction."""
    if hasattr(number, "_mpf_"):
        _, mantissa, exponent, _ = number._mpf_
        if not mantissa and exponent:
            raise ValueError(f"{name} must be finite, not {number}")
        numerator, denominator = to_rational(number._mpf_)
        return Fraction(int(numerator), int(denominator))
    if hasattr(number, "as_integer_ratio"):
        try:
            return Fraction(*number.as_integer_ratio())
        except (OverflowError, ValueError):
            raise ValueError(f"{name} must be finite, not {number}") from None
    try:
        return Fraction(number.__index__())
    except (AttributeError, TypeError):
        raise TypeError(f"{name} must be a real number, not {type(number).__name__}") from None


def whole(number: Any, name: str, least: int, most: int) -> int:
    """Return an integer from `least` to `most`, which may be given as a float."""
    value = exact(number, name)
    if value.denominator != 1 or not least <= value <= most:
        raise ValueError(f"{name} must be an integer from {least} to {most:,}, not {number}")
    return int(value)


def entry_for(quantity: str, table: Mapping[str, Entry], family: str = "") -> Entry:
    """Return a quantity's mathematics. One that has none is refused, never taken for another."""
    if not isinstance(quantity, str) or quantity not in table:
        whose = f" for the {family} family" if family else ""
        raise ValueError(f"quantity must be one of {', '.join(table)}{whose}, not {quantity!r}")
    return table[quantity]


def described(number: Fraction) -> str:
    """Return a number for a message: as a short fraction, or else to a double's 17 digits."""
    if max(abs(number.numerator), number.denominator) < 10**6:
        return str(number)
    if Fraction(1, 10**300) < abs(number) < 10**300:
        return repr(float(number))
    return to_str(from_rational(number.numerator, number.denominator, 64), 17)
