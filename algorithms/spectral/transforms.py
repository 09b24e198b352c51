"""The forward and backward Laguerre transforms, in memory linear in their size.

Both work in the unscaled variable y = beta x, on one vector or on the columns of a matrix.
"""

from collections.abc import Iterator

import numpy as np

from laguerre_lab.algorithms.evaluate import laguerre_basis
from laguerre_lab.algorithms.rules.quadrature import gauss, radau
from laguerre_lab.algorithms.spectral.samples import Floats

BLOCK_ENTRIES = 2**19  # 4 MiB of the basis at a time
LEAST_BLOCK_POINTS = 64  # fewer would leave the vector lanes and the matrix product idle


def quadrature(nodes: str, n: int) -> tuple[Floats, Floats]:
    """Return the n + 1 Gauss or Radau nodes, and their weights for Laguerre functions."""
    if not isinstance(nodes, str) or nodes not in ("gauss", "radau"):
        raise ValueError(f"nodes must be 'gauss' or 'radau', not {nodes!r}")
    rule = (gauss if nodes == "gauss" else radau)(n + 1)
    return rule.nodes, rule.scaled_weights


def forward(values: Floats, y: Floats, weights: Floats, n: int) -> Floats:
    """Return the coefficients of degrees 0 to n of the interpolant through the nodes y."""
    top = min(n, y.size - 1)
    weighted = (values.T * weights).T
    coefficients = np.zeros((n + 1, *values.shape[1:]))
    for rows, basis in _blocks(top, y):
        coefficients[: top + 1] += basis.T @ weighted[rows]
    return coefficients


def backward(coefficients: Floats, y: Floats) -> Floats:
    """Return the sum of coefficients[k] exp(-y/2) L_k(y) at each of the points y."""
    n = len(coefficients) - 1
    values = np.zeros((y.size, *coefficients.shape[1:]))
    # Past its roots |L_n(y)| < (e y / n)^n, so from 8n + 3000 on every function underflows.
    near = np.flatnonzero(~(y > 8 * n + 3000))
    for rows, basis in _blocks(n, y[near]):
        values[near[rows]] = basis @ coefficients
    return values


def _blocks(n: int, y: Floats) -> Iterator[tuple[slice, Floats]]:
    size = max(LEAST_BLOCK_POINTS, BLOCK_ENTRIES // (n + 1))
    for start in range(0, y.size, size):
        rows = slice(start, start + size)
        yield rows, laguerre_basis(n, 0.0, y[rows])
