"""The coefficients of p[k+1] = (a x + b) p[k] - c p[k-1] as floats, and where its roots lie.

The roots of p_n are the eigenvalues of the Jacobi matrix, which has d_k = -b_k / a_k on its
diagonal and the roots of c_k / (a_k a_{k-1}) beside it.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import islice
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from laguerre_lab.references.exact import exact
from laguerre_lab.references.recurrence import Recurrence, Row

_LARGEST = 1e100  # an entry of the matrix, whose squares must fit
_OUTER_GAPS = 10


class Coefficients(NamedTuple):
    a: NDArray[Any]
    b: NDArray[Any]
    c: NDArray[Any]


def exactly(parameters: Sequence[Any]) -> tuple[Fraction, ...]:
    return tuple(exact(number, "a parameter") for number in parameters)


@lru_cache(maxsize=4)
def coefficients(
    recurrence: Recurrence, parameters: tuple[Fraction, ...], count: int
) -> Coefficients:
    """Return the first so many in long double. They are NaN where a built-in is not defined."""
    try:
        rows = list(islice(recurrence.integer_rows(parameters), count))
    except ZeroDivisionError:
        return Coefficients(*np.full((3, count), np.nan, np.longdouble))
    return as_floats(rows)


def as_floats(rows: Sequence[Row]) -> Coefficients:
    return Coefficients(*(_quotients([(row[k], row[3]) for row in rows]) for k in range(3)))


def _quotients(pairs: list[tuple[int, int]]) -> NDArray[Any]:
    """Round to nearest in 63 bits or 64. Errors of one sign would grow like n^2 beside an end."""
    signs, mantissas, exponents = [], [], []
    for top, bottom in pairs:
        power = top.bit_length() - bottom.bit_length() - 63
        twice = (abs(top) << 1 - power if power < 1 else abs(top) >> power - 1) // bottom
        signs.append(-1 if top < 0 else 1)
        mantissas.append(min(twice + 1 >> 1, 2**64 - 1))
        exponents.append(power)
    with np.errstate(all="ignore"):
        sizes = np.array(mantissas, np.uint64).astype(np.longdouble)
        return np.ldexp(sizes, np.array(exponents, np.int32)) * np.array(signs)


@np.errstate(all="ignore")
def jacobi_matrix(
    recurrence: Recurrence, parameters: Sequence[Any], n: int
) -> tuple[NDArray[Any], NDArray[Any]]:
    """Return its two diagonals. If the roots are not real, this gives at least their scale."""
    a, b, c = coefficients(recurrence, exactly(parameters), n)
    entries = -b / a, np.sqrt(abs(c[1:] / (a[1:] * a[:-1])))
    diagonal, beside = (np.nan_to_num(e).clip(-_LARGEST, _LARGEST).astype(float) for e in entries)
    return diagonal, beside


def roots(
    recurrence: Recurrence, parameters: Sequence[Any], n: int, indices: Sequence[int]
) -> list[float]:
    from scipy.linalg import eigvalsh_tridiagonal

    diagonal, beside = jacobi_matrix(recurrence, parameters, n)
    if n == 1:
        return [float(diagonal[0])] * len(indices)
    return [float(eigvalsh_tridiagonal(diagonal, beside, "i", (j, j))[0]) for j in indices]


class Outline(NamedTuple):
    """The first and last roots, and those that are some ten gaps further in."""

    first: float
    early: float
    late: float
    last: float

    @property
    def width(self) -> float:
        return self.last - self.first or 1.0


@lru_cache(maxsize=4096)
def outline(recurrence: Recurrence, parameters: tuple[Any, ...], n: int) -> Outline:
    """Below degree 2 it is that of degree 2, which has a width."""
    n = max(n, 2)
    gaps = min(_OUTER_GAPS, n // 4)
    return Outline(*roots(recurrence, parameters, n, [0, gaps, n - 1 - gaps, n - 1]))
