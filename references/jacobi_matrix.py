"""Where the roots of any family's p[n] are: a first guess at each, and a proof of its index.

The roots are the eigenvalues of the symmetric tridiagonal matrix with d_k = -b_k / a_k on its
diagonal and the roots of e_k = c_k / (a_k a_{k-1}) beside it, provided that every e_k > 0. Here
d_0 is first taken off the diagonal exactly, so that roots that huddle far from 0 stay apart in
doubles. The number of eigenvalues below x is the number of negative pivots

    q_k = (d_k - x) - e_k / q_{k-1}.

Let u = 2^-53, and let N = max |d_k| + 2 max sqrt(e_k), which bounds the matrix's norm. In doubles,
divide each computed q_k by the factors of its two subtractions' roundings. That changes no sign,
and leaves the exact pivots of a matrix whose d_k are off by one rounding and whose e_k by five.
Moving a tiny pivot from 0, and any underflow, change an entry by far less than u N. By Weyl's
inequality no eigenvalue has then moved by more than 4 u N.

So let the counts at x - 64 u N and x + 64 u N be j and j + 1. The roundings of x and of these two
probes come to less than 4 u N. Hence every root but the jth is more than 56 u N from x, and more
than `gap` = 32 u N from any point within gap / 2 of x.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from typing import Any

import numpy as np

from laguerre_lab.references.exact import Undecided
from laguerre_lab.references.recurrence import Row

# Between these, no pivot overflows and underflow is negligible.
_LEAST_NORM, _MOST_NORM = 1e-100, 1e100
# Measured break-even points. Neither changes a result.
_BISECTIONS_PER_FULL_SOLVE = 1 / 16  # times n
_FEWEST_FOR_AN_ARRAY = 48


@dataclass(frozen=True)
class JacobiMatrix:
    """The matrix less `centre` times the identity, in correctly rounded doubles."""

    centre: Fraction
    diagonal: list[float]
    squares: list[float]  # e_k, with e_0 = 0
    norm: float

    @property
    def gap(self) -> float:
        """How far from all other roots `proves_indices` shows a root to be."""
        return self.norm * 2.0**-48

    def guesses(self, indices: Sequence[int]) -> list[Fraction]:
        """Return the eigenvalues with those indices, to about the precision of doubles."""
        from scipy.linalg import eigvalsh_tridiagonal

        matrix = np.array(self.diagonal), np.sqrt(self.squares[1:])
        if len(indices) > len(self.diagonal) * _BISECTIONS_PER_FULL_SOLVE:
            found = eigvalsh_tridiagonal(*matrix, lapack_driver="sterf")[list(indices)]
        else:
            found = [eigvalsh_tridiagonal(*matrix, "i", (j, j))[0] for j in indices]
        return [self.centre + Fraction(float(x)) for x in found]

    def proves_indices(self, roots: Sequence[Fraction], indices: Sequence[int]) -> list[bool]:
        """Return, for each x, whether the root with that index is the only one near it."""
        moved = [float(x - self.centre) for x in roots]
        probes = [x + side * self.gap for x in moved for side in (-2, 2)]
        if len(probes) >= _FEWEST_FOR_AN_ARRAY:
            counts = self._roots_below(np.array(probes)).tolist()
        else:
            counts = [self._roots_below(x) for x in probes]
        return [counts[2 * at : 2 * at + 2] == [j, j + 1] for at, j in enumerate(indices)]

    def _roots_below(self, x: Any) -> Any:
        """Return the count at a float or an array of them."""
        tiny = self.norm * 2.0**-100
        count, pivot = 0, 1.0
        for entry, square in zip(self.diagonal, self.squares, strict=True):
            pivot = (entry - x) - square / pivot
            pivot += (abs(pivot) < tiny) * 2 * tiny
            count += pivot < 0
        return count


def jacobi_matrix(centre: Fraction, rows: Iterable[Row]) -> JacobiMatrix:
    """Return the matrix of two or more rows, which must have every a_k != 0 and e_k > 0."""
    top, bottom = centre.as_integer_ratio()
    diagonal, squares = [0.0], [0.0]
    try:
        for (a_before, _, _, divisor_before), (a, b, c, _) in pairwise(rows):
            diagonal.append((-b * bottom - a * top) / (a * bottom))
            squares.append(c * divisor_before / (a * a_before))
        norm = max(map(abs, diagonal)) + 2 * max(squares) ** 0.5
    except OverflowError:
        norm = float("inf")
    if not _LEAST_NORM <= norm <= _MOST_NORM:
        raise Undecided("cannot prove the nodes' indices unless they span from 1e-100 to 1e100")
    return JacobiMatrix(centre, diagonal, squares, norm)
