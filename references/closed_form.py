"""Products of powers, gamma functions and an exponential, which is what norms and weights are.

A product is the exponential of a sum of logarithms. The sum is formed to the bits asked for after
the point, however many it has before it. Rounding an argument z by a relative u moves log z by u,
and log Gamma(z) by less than (1 + z) (1 + |log z|) u, so the same precision covers that.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from mpmath import libmp

from laguerre_lab.references.oracle import Raw

Rational: TypeAlias = Fraction | int

HALF = Fraction(1, 2)  # Gamma(1/2) is the root of pi

_GUARD = 24  # for mpmath's own errors, and for the number of terms


class ClosedForm(NamedTuple):
    """The product of z**e over `powers`, Gamma(z)**e over `gammas`, and exp(exponential).

    Each entry is a pair (z, e). Every z is positive, except that a power's may be 0 if e >= 0.
    """

    powers: Sequence[tuple[Rational, Rational]] = ()
    gammas: Sequence[tuple[Rational, Rational]] = ()
    exponential: Rational = 0

    def raised(self, power: Rational, bits: int) -> Raw:
        """Return the product to that power, which is from -1 to 1, right to `bits`."""
        powers = [(z, e) for z, e in self.powers if e]
        if any(z == 0 for z, _ in powers):
            return libmp.fzero
        sizes = [_length(e) + _length_of_log(z) for z, e in powers]
        sizes += [_length(e) + _length(z) + _length_of_log(z) for z, e in self.gammas]
        precision = bits + max([_length(self.exponential), *sizes]) + _GUARD
        logs = [(libmp.mpf_log(_raw(z, precision), precision), e) for z, e in powers]
        logs += [(_log_gamma(z, precision), e) for z, e in self.gammas]
        total = _raw(self.exponential, precision)
        for log, e in logs:
            total = libmp.mpf_add(total, libmp.mpf_mul(log, _raw(e, precision)), precision)
        logarithm = libmp.mpf_mul(total, _raw(power, precision), precision)
        return libmp.mpf_pos(libmp.mpf_exp(logarithm, bits + _GUARD), bits, "n")


def between_ends(x: Fraction, at_right: Rational, at_left: Rational) -> ClosedForm | None:
    """Return (1 - x)**at_right (1 + x)**at_left, or None outside [-1, 1] and where infinite."""
    if abs(x) > 1 or (x == 1 and at_right < 0) or (x == -1 and at_left < 0):
        return None
    return ClosedForm(powers=[(1 - x, at_right), (1 + x, at_left)])


@lru_cache(maxsize=4096)  # neighbouring degrees share most of their gamma functions
def _log_gamma(z: Rational, precision: int) -> Raw:
    return libmp.mpf_loggamma(_raw(z, precision), precision)


def _length(number: Rational) -> int:
    """Return the bits that 1 + |number| has before the point, or one more."""
    return int(number).bit_length() + 1


def _length_of_log(z: Rational) -> int:
    """Return at least the bits that 1 + |log z| has before the point."""
    return (abs(z.numerator.bit_length() - z.denominator.bit_length()) + 2).bit_length()


def _raw(number: Rational, precision: int) -> Raw:
    return libmp.from_rational(number.numerator, number.denominator, precision, "n")
