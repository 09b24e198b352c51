"""What a recurrence may assume of its numbers."""

from collections.abc import Iterator
from typing import Any, TypeAlias

#: A NumPy float or array of floats, or one of the harness's precise or traced numbers.
#: Python integers mix with all of them without changing the type.
Number: TypeAlias = Any
Sequence: TypeAlias = Iterator[Number]

FLOAT_TYPES = ("float16", "float32", "float64", "longdouble")


def one_like(x: Number) -> Number:
    """Return 1 in the type and shape of x."""
    return x**0
