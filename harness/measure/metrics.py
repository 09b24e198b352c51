"""The errors of one value, and its status. Differences are formed exactly, in integers."""

import math
from dataclasses import dataclass, field
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from mpmath.libmp import to_str

from laguerre_lab.harness.measure.size import Size, hypot, size_of, size_of_raw
from laguerre_lab.harness.measure.status import FAILURES, LEAST_DIGITS, Status
from laguerre_lab.harness.measure.unfit import Unfit
from laguerre_lab.harness.targets.pair import Pair
from laguerre_lab.references.oracle import Raw

REFERENCE_DIGITS = 40
# A finite value for a truth that does not fit the type is wrong, unless it is this near.
_NEAR_OVERFLOW = 0.1  # of the truth
_NEAR_UNDERFLOW = 64  # smallest subnormals
# A term this many bits below another is lost when their difference is rounded to double.
_NEGLIGIBLE_BITS = 128


class Errors(NamedTuple):
    """Errors are infinite for a failure, so no maximum hides it, and None if not measured."""

    rel_error: float | None
    ulp_error: float | None
    scaled_error: float | None
    status: Status
    abs_error: float | None
    digits: float | None


def unmeasured(status: Status) -> Errors:
    """Return the errors of a row that has no value to measure."""
    if status in FAILURES:
        return Errors(math.inf, math.inf, math.inf, status, math.inf, 0.0)
    return Errors(None, None, None, status, None, None)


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


@dataclass(slots=True)
class Reference:
    """A true value r = mantissa * 2**exponent, prepared for measuring values of one type."""

    text: str
    mantissa: int
    exponent: int
    amplitude: Size  # what `scaled_error` refers to
    format: _Format
    top: int = field(init=False)  # 2**(top-1) <= |r| < 2**top
    subnormal: bool = field(init=False)
    _size: Size = field(init=False)
    _limit: float | None = field(init=False)  # what r rounds to, if it does not fit the type

    def __post_init__(self) -> None:
        self._size = size_of(self.mantissa, self.exponent)
        self.top = self._size.exponent
        self._limit = self._rounds_to()
        below_normal = self.top < self.format.lowest + self.format.digits
        self.subnormal = bool(self.mantissa) and below_normal and self._limit is None

    @classmethod
    def of(cls, value: Raw, amplitude: Size, dtype: str) -> "Reference":
        negative, mantissa, exponent, _ = value
        text = to_str(value, REFERENCE_DIGITS, strip_zeros=False, min_fixed=0, max_fixed=0)
        signed = int(-mantissa if negative else mantissa)
        return cls(text if mantissa else "0", signed, int(exponent), amplitude, _format(dtype))

    def measure(self, value: Any) -> Errors:
        """Return the errors of a float, a `Pair` or an `Unfit`."""
        if isinstance(value, Pair):
            return self._measure_pair(value)
        if isinstance(value, Unfit):
            return self._measure_unfit(value)
        if self._limit is not None:
            return unmeasured(Status.OUT_OF_RANGE) if value == self._limit else self._missed(value)
        try:
            numerator, denominator = value.as_integer_ratio()
        except (OverflowError, ValueError):
            return unmeasured(Status.NOT_A_NUMBER if value != value else Status.OVERFLOW)
        gap = self._distance(numerator, 1 - denominator.bit_length())
        vanished = not numerator and self._excludes_zero()
        status = Status.UNDERFLOW if vanished else Status.OK
        scaled = self._scaled(gap)
        digits = 0.0 if vanished or self._swamps_a_subnormal(gap) else self._digits(scaled)
        return Errors(self._relative(gap), self._in_ulps(gap), scaled, status, _scale(*gap), digits)

    def _measure_pair(self, pair: Pair) -> Errors:
        """Measure as in a type of the same precision, with no overflow and no subnormals."""
        if not np.isfinite(pair.mantissa):
            return unmeasured(Status.NOT_A_NUMBER if np.isnan(pair.mantissa) else Status.OVERFLOW)
        gap, precision = self._distance_at_any_range(*pair.integers()), self.format.digits
        ulps = _ratio(gap, Size(1 if self.mantissa else 0, self.top - precision))
        scaled = _ratio(gap, Size(self.amplitude.fraction, self.amplitude.exponent + 1 - precision))
        if not pair.mantissa and self._excludes_zero():
            return Errors(self._relative(gap), ulps, scaled, Status.UNDERFLOW, _scale(*gap), 0.0)
        return Errors(
            self._relative(gap), ulps, scaled, Status.OK, _scale(*gap), self._digits(scaled)
        )

    def _excludes_zero(self) -> bool:
        """Beside a root, 0 can come from cancellation and be a fair answer. Elsewhere it cannot."""
        beside_root = self.top < self.amplitude.exponent - self.format.digits // 3
        return bool(self.mantissa) and not beside_root

    def _swamps_a_subnormal(self, gap: Size) -> bool:
        """Its scaled error is in smallest subnormals, and may look small with no digit right."""
        if not self.subnormal or self._in_ulps(gap) <= _NEAR_UNDERFLOW:
            return False
        return _ratio(gap, self.amplitude) > 10**-LEAST_DIGITS

    def _missed(self, value: Any) -> Errors:
        """Return the errors of a value other than the infinity or zero that r rounds to."""
        if not np.isfinite(value):
            return unmeasured(Status.OUT_OF_RANGE_WRONG)
        numerator, denominator = value.as_integer_ratio()
        gap = self._distance_at_any_range(numerator, 1 - denominator.bit_length())
        if self.top > 0:
            relative = self._relative(gap)
            near, scaled = relative <= _NEAR_OVERFLOW, _scale(relative, self.format.digits - 1)
        else:
            scaled = self._in_ulps(gap)
            near = scaled <= _NEAR_UNDERFLOW
        digits = max(self._digits(scaled), LEAST_DIGITS) if near else 0.0
        return Errors(None, None, None, Status.OUT_OF_RANGE_WRONG, _scale(*gap), digits)

    def _measure_unfit(self, value: Unfit) -> Errors:
        """Judge the number as it was written, since any large one rounds to the same infinity."""
        negative, mantissa, exponent, _ = value.number
        gap = self._distance_at_any_range(int(-mantissa if negative else mantissa), int(exponent))
        if self._limit is None:
            if value.rounded == 0:  # as near to it as the type can tell
                return self.measure(value.rounded)
            scaled = self._scaled(gap)
            errors = self._relative(gap), self._in_ulps(gap), scaled
            return Errors(*errors, Status.OK, _scale(*gap), self._digits(scaled))
        error = _ratio(gap, self.amplitude)
        digits = self._digits(_scale(error, self.format.digits - 1))
        if digits < LEAST_DIGITS:
            return Errors(None, None, None, Status.OUT_OF_RANGE_WRONG, _scale(*gap), 0.0)
        # To agree is to have every digit that was printed, or half of those of the type.
        agrees = error <= max(value.last_place, 2 ** (-self.format.digits / 2))
        fair = agrees and value.rounded == self._limit
        status = Status.OUT_OF_RANGE if fair else Status.OUT_OF_RANGE_WRONG
        return Errors(None, None, None, status, _scale(*gap), digits)

    def _digits(self, scaled_error: float) -> float:
        """Return the right decimal digits, from 0 up to those of a correctly rounded value."""
        error = math.ldexp(max(scaled_error, 0.5), 1 - self.format.digits)
        return -math.log10(error) if error < 1 else 0.0

    def _distance(self, mantissa: int, exponent: int) -> Size:
        unit = min(exponent, self.exponent)
        theirs, ours = mantissa << (exponent - unit), self.mantissa << (self.exponent - unit)
        return size_of(theirs - ours, unit)

    def _distance_at_any_range(self, mantissa: int, exponent: int) -> Size:
        """Do what `_distance` does, where the exponents may be too far apart to shift by."""
        theirs = size_of(mantissa, exponent)
        if not self.mantissa or (mantissa and theirs.exponent > self.top + _NEGLIGIBLE_BITS):
            return theirs
        if not mantissa or theirs.exponent < self.top - _NEGLIGIBLE_BITS:
            return self._size
        return self._distance(mantissa, exponent)

    def _relative(self, gap: Size) -> float:
        return _ratio(gap, self._size)

    def _in_ulps(self, gap: Size) -> float:
        digits, lowest, _ = self.format
        last_place = max(self.top - digits, lowest) if self.mantissa else lowest
        return _scale(gap.fraction, gap.exponent - last_place)

    def _scaled(self, gap: Size) -> float:
        digits, lowest, _ = self.format
        in_subnormals = _scale(gap.fraction, gap.exponent - lowest)
        if not self.amplitude.fraction:
            return in_subnormals
        power = gap.exponent - self.amplitude.exponent + digits - 1
        return min(in_subnormals, _scale(gap.fraction / self.amplitude.fraction, power))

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


def least_amplitude(part: str, node_scale: float) -> float:
    """A logarithm near 0, or a node that happens to be, need not have its relative accuracy."""
    return {"log_weight": 1.0, "node": node_scale}.get(part, 0.0)


def rule_reference(value: Raw, part: str, dtype: str, node_scale: float = 0.0) -> Reference:
    """Prepare a node or weight, whose amplitude is |r| unless that is below the least."""
    size, least = hypot(size_of_raw(value)), Size(*math.frexp(least_amplitude(part, node_scale)))
    is_small = least.fraction and _ratio(size, least) < 1
    return Reference.of(value, least if is_small else size, dtype)


def _ratio(gap: Size, unit: Size) -> float:
    if not unit.fraction:
        return math.inf if gap.fraction else 0.0
    return _scale(gap.fraction / unit.fraction, gap.exponent - unit.exponent)


def _scale(size: float, power: int) -> float:
    try:
        return math.ldexp(size, power)
    except OverflowError:
        return math.inf
