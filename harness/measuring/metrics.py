"""The three errors of one value, and its status. Differences are formed exactly, in integers."""

import math
from dataclasses import dataclass, replace
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from mpmath.libmp import to_str

from laguerre_lab.references.values import Raw, Truth
from laguerre_lab.reports.statuses import FAILURES

REFERENCE_DIGITS = 40


class Errors(NamedTuple):
    """Errors are infinite for a failure, so no maximum hides it, and None if not measured."""

    rel_error: float | None
    ulp_error: float | None
    scaled_error: float | None
    status: str


def unmeasured(status: str) -> Errors:
    """Return the errors of a row that has no value to measure."""
    error = math.inf if status in FAILURES else None
    return Errors(error, error, error, status)


class _Format(NamedTuple):
    digits: int  # bits in the significand
    lowest: int  # the smallest subnormal is 2**lowest
    highest: int  # the largest float is just under 2**highest


@cache
def _format(dtype: str) -> _Format:
    info = np.finfo(dtype)
    return _Format(int(info.nmant) + 1, int(info.minexp - info.nmant), int(info.maxexp))


def oracle_bits(dtype: str) -> int:
    """Return bits enough for 64 beyond the type, and for the 40 digits that are printed."""
    return max(_format(dtype).digits + 64, 140)


@dataclass(frozen=True, slots=True)
class Reference:
    """A true value r = mantissa * 2**exponent, prepared for measuring values of one type."""

    text: str
    mantissa: int
    exponent: int
    amplitude: float  # times 2**amplitude_exponent: the size that `scaled_error` refers to
    amplitude_exponent: int
    format: _Format

    @property
    def top(self) -> int:
        """Return k such that 2**(k-1) <= |r| < 2**k."""
        return self.exponent + self.mantissa.bit_length()

    @property
    def subnormal(self) -> bool:
        lowest_normal = self.format.lowest + self.format.digits
        return bool(self.mantissa) and self.top < lowest_normal and self._rounds_to() is None

    def measure(self, value: Any) -> Errors:
        """Return the errors of a float."""
        if (right := self._rounds_to()) is not None:
            return unmeasured("out_of_range" if value == right else "out_of_range_wrong")
        try:
            numerator, denominator = value.as_integer_ratio()
        except (OverflowError, ValueError):
            return unmeasured("not_a_number" if value != value else "overflow")
        own = 1 - denominator.bit_length()
        unit = min(own, self.exponent)
        gap, unit = _split(
            (numerator << own - unit) - (self.mantissa << self.exponent - unit), unit
        )
        digits, lowest, _ = self.format
        if self.mantissa:
            size, size_exponent = _split(self.mantissa, self.exponent)
            relative = _scale(gap / size, unit - size_exponent)
            ulps = _scale(gap, unit - max(self.top - digits, lowest))
        else:
            relative, ulps = math.inf if gap else 0.0, _scale(gap, unit - lowest)
        scaled = _scale(gap, unit - lowest)
        if self.amplitude:
            in_epsilons = unit - self.amplitude_exponent + digits - 1
            scaled = min(scaled, _scale(gap / self.amplitude, in_epsilons))
        # Beside a root, 0 can come from cancellation and be a fair answer. Elsewhere it cannot.
        beside_root = self.top < self.amplitude_exponent - digits // 3
        vanished = self.mantissa and not numerator and not beside_root
        return Errors(relative, ulps, scaled, "underflow" if vanished else "ok")

    def _rounds_to(self) -> float | None:
        """Return the infinity or zero that r rounds to, if it does not fit the type."""
        digits, lowest, highest = self.format
        top, size = self.top, abs(self.mantissa)
        if not size or lowest < top < highest:
            return None
        if top <= lowest:  # half the smallest subnormal is a tie, and goes to 0
            return 0.0 if top < lowest or size & (size - 1) == 0 else None
        leading = (size << digits + 1) >> size.bit_length()
        if top > highest or leading == 2 ** (digits + 1) - 1:
            return math.inf if self.mantissa > 0 else -math.inf
        return None


def value_reference(truth: Truth, n: int, x: Any, dtype: str) -> Reference:
    """Prepare a value, whose amplitude is sqrt(r^2 + h^2 r'^2)."""
    h_over_x = 1 / math.sqrt(max(abs(float(x)), 1e-300)) / math.sqrt(max(n, 1))
    swing, exponent = _split(truth.x_slope[1], truth.x_slope[2])
    return _reference(truth.value, swing * min(h_over_x, 1), exponent, dtype)


def rule_reference(value: Raw, part: str, dtype: str) -> Reference:
    """Prepare a node or weight, whose amplitude is |r|, or max(|r|, 1) for a logarithm."""
    reference = _reference(value, 0.0, 0, dtype)
    if part == "log_weight" and (reference.top <= 0 or not reference.mantissa):
        return replace(reference, amplitude=0.5, amplitude_exponent=1)
    return reference


def _reference(value: Raw, swing: float, swing_exponent: int, dtype: str) -> Reference:
    sign, mantissa, exponent = value[0], int(value[1]), int(value[2])
    terms = [term for term in (_split(mantissa, exponent), (swing, swing_exponent)) if term[0]]
    common = max((power + math.frexp(size)[1] for size, power in terms), default=0)
    amplitude = math.hypot(*(math.ldexp(size, power - common) for size, power in terms))
    text = to_str(value, REFERENCE_DIGITS, strip_zeros=False, min_fixed=0, max_fixed=0)
    signed = -mantissa if sign else mantissa
    return Reference(text if mantissa else "0", signed, exponent, amplitude, common, _format(dtype))


def _split(integer: int, exponent: int) -> tuple[float, int]:
    """Return |integer| * 2**exponent as a float in [1/2, 1] and a power of two."""
    length = integer.bit_length()
    return int(abs(integer)) / (1 << length), int(exponent) + length


def _scale(size: float, power: int) -> float:
    try:
        return math.ldexp(size, power)
    except OverflowError:
        return math.inf
