"""Where the roots of L_n^(alpha) are: a first guess at each, and a proof of its index.

The number of roots below x is the number of sign changes in L_0(x), ..., L_n(x). With
S_k = L_0 + ... + L_k we have (k + 1) L_{k+1} = (k + alpha + 1) L_k - x S_k. So with
t_k = x S_k / L_k, the ratios d_k = (k + 1) L_{k+1} / L_k are

    d_k = q_k - t_k,    t_{k+1} = x + e_k t_k / d_k,    q_k = k + alpha + 1,    e_k = k + 1.

The roots are the squared singular values of the bidiagonal matrix with entries sqrt(q_k) and
sqrt(e_k). Run in doubles, the recurrence gives the exact count for a matrix in which each q_k
and e_k is off by three roundings. Scaling one of them by 1 + u scales no root by more than
that, so each root has moved by a factor of at most (1 + eps/2)**(6 n). The count is therefore
a proof, for every root that is not within that factor of x.
"""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import numpy as np

_EPS = 2.0**-52
# Measured break-even points. Neither changes a result.
_BISECTIONS_PER_FULL_SOLVE = 1 / 16  # times n
_FEWEST_FOR_AN_ARRAY = 32


def guesses(n: int, alpha: Fraction, indices: Sequence[int]) -> list[float]:
    """Return eigenvalues of the Jacobi matrix, which are within about 4 n eps of the roots."""
    from scipy.linalg import eigvalsh_tridiagonal

    rise, k = float(alpha + 1), np.arange(n, dtype=np.float64)
    matrix = 2 * k + rise, np.sqrt(k[1:] * (k[:-1] + rise))
    if len(indices) > n * _BISECTIONS_PER_FULL_SOLVE:
        found = eigvalsh_tridiagonal(*matrix, lapack_driver="sterf")[list(indices)]
    else:
        found = np.array([eigvalsh_tridiagonal(*matrix, "i", (j, j))[0] for j in indices])
    # The first root may be far smaller than that error, but then these bounds on it are tight.
    least, most = rise / n, rise * (rise + 1) / (n + rise)
    return [
        float(np.clip(x, least, most) if j == 0 else x) for j, x in zip(indices, found, strict=True)
    ]


def proves_indices(
    n: int, alpha: Fraction, roots: Sequence[float], indices: Sequence[int]
) -> list[bool]:
    """Return, for each x, whether any root within x (1 ± 2 n eps) must have that index."""
    margin = 8 * n * _EPS  # 2 n eps, 3 n eps for the count, and the rounding of the probe
    probes = np.outer(roots, [1 - margin, 1 + margin]).ravel()
    rise = float(alpha + 1)
    with np.errstate(all="ignore"):
        if probes.size >= _FEWEST_FOR_AN_ARRAY:
            counts = _roots_below(n, rise, probes).tolist()
        else:
            counts = [_roots_below(n, rise, x) for x in probes.tolist()]
    return [counts[2 * at : 2 * at + 2] == [j, j + 1] for at, j in enumerate(indices)]


def _roots_below(n: int, rise: float, x: Any) -> Any:
    """Return the count at a float or an array of them, or -1 where a ratio was 0."""
    count, t = 0, x
    try:
        for k in range(n):
            ratio = k + rise - t
            count += ratio < 0
            t = x + t / ratio * (k + 1)
    except ZeroDivisionError:
        return -1
    return np.where(np.isfinite(t), count, -1)
