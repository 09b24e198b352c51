"""A magnitude to double precision, with no limit of range."""

import math
from typing import NamedTuple

from laguerre_lab.references.oracle import Raw


class Size(NamedTuple):
    """The number fraction * 2**exponent, which is not negative."""

    fraction: float
    exponent: int


def size_of(integer: int, exponent: int) -> Size:
    """Return |integer| * 2**exponent, with a fraction in [1/2, 1] unless it is 0."""
    length = integer.bit_length()
    return Size(int(abs(integer)) / (1 << length), int(exponent) + length)


def size_of_raw(number: Raw) -> Size:
    _, mantissa, exponent, _ = number
    return size_of(int(mantissa), exponent)


def hypot(*sizes: Size) -> Size:
    """Return the root of the sum of the squares."""
    terms = [size for size in sizes if size.fraction]
    common = max((size.exponent + math.frexp(size.fraction)[1] for size in terms), default=0)
    fractions = [math.ldexp(size.fraction, size.exponent - common) for size in terms]
    return Size(math.hypot(*fractions), common)
