"""Differentiation matrices for exp(-y/2) times a polynomial, in closed form.

Let phi be exp(-y/2) times the polynomial whose roots are the N nodes. The function that is 1 at
y_j and 0 at the other nodes is phi(y) / (phi'(y_j) (y - y_j)). Its derivatives at y_i are

    D_ij = phi'(y_i) / (phi'(y_j) (y_i - y_j)),    D_ii = phi''(y_i) / (2 phi'(y_i)),
    E_ij = 2 D_ij (D_ii - 1 / (y_i - y_j)),        E_ii = phi'''(y_i) / (3 phi'(y_i)).

The slopes phi' alternate in sign, and their sizes follow from the scaled weights W, which never
leave the range of a double. The diagonals follow from the equation of phi, with no sum to cancel:

    Gauss    phi = exp(-y/2) L_N             y phi'' + phi' + (N + 1/2 - y/4) phi = 0
    Radau    phi = exp(-y/2) y L_{N-1}^(1)   y phi'' + (N - y/4) phi = 0

What is left to cancel is differences of nodes, which would lose a factor of N to their rounding.
So each node carries what its rounding lost, and the entries are those for the exact nodes.
"""

from collections.abc import Iterator

import numpy as np

from laguerre_lab.algorithms.arguments import count
from laguerre_lab.algorithms.evaluate import laguerre_function
from laguerre_lab.algorithms.spectral.parameters import positive
from laguerre_lab.algorithms.spectral.samples import Floats
from laguerre_lab.algorithms.spectral.transforms import quadrature

MAX_POINTS = 10_000  # a matrix of 800 MB


@np.errstate(under="ignore")
def differentiation_matrix(
    points: int, *, order: int = 1, beta: float = 1.0, nodes: str = "radau"
) -> tuple[Floats, Floats]:
    """Return Gauss or Radau nodes, and the matrix that takes values there to derivatives there.

    Σ_j D_ij·u(x_j) is the derivative of u at x_i. That is exact if u is exp(−βx/2) times a
    polynomial of degree below `points`.

    Arguments:
        points: The number of nodes.
        order: 1 or 2, for the first or the second derivative.
        beta: The scaling factor β. The nodes are those of `radau` or `gauss`, divided by it.
        nodes: "radau", which includes x = 0, or "gauss".

    Returns:
        The nodes x and the matrix D. Each entry is within a few ulps of that for the exact nodes.

    Limits:
        At most 10,000 points, which take 800 MB, and 1e-100 ≤ β ≤ 1e100. A product with the matrix
        magnifies the rounding errors of the values.

    Example:
        >>> import numpy as np
        >>> from laguerre_lab.algorithms import differentiation_matrix
        >>> x, matrix = differentiation_matrix(3, beta=2.0)
        >>> slopes = matrix @ (x * np.exp(-x))  # (1 - x) exp(-x)
        >>> (slopes * np.exp(x) + x).round(12).tolist()
        [1.0, 1.0, 1.0]
    """
    points, order = count(points, "points", 1, MAX_POINTS), count(order, "order", 1, 2)
    beta = positive(beta, "beta")
    y, weights = quadrature(nodes, points - 1)
    rows = _gauss_rows if nodes == "gauss" else _radau_rows
    matrix = np.empty((points, points))
    for i, row in enumerate(rows(y, weights, order)):
        matrix[i] = beta**order * row
    return y / beta, matrix


def _gauss_rows(y: Floats, weights: Floats, order: int) -> Iterator[Floats]:
    points = y.size
    slopes = -((-1.0) ** np.arange(points)) / np.sqrt(y * weights)
    lost = -laguerre_function(points, 0.0, y) / slopes  # a step of Newton's method
    for i in range(points):
        gaps = _gaps(y, lost, i)
        row = slopes[i] / (slopes * gaps)
        if order == 1:
            row[i] = -1 / (2 * y[i])
        else:
            # y_j - 3 y_i, summed in an order that is exact wherever it cancels.
            excess = ((y - 2 * y[i]) - y[i]) + (lost - 3 * lost[i])
            row *= excess / (y[i] * gaps)
            to_turning_point = (4 * points + 2 - y[i]) - lost[i]
            row[i] = (8 / y[i] - to_turning_point) / (12 * y[i])
        yield row


def _radau_rows(y: Floats, weights: Floats, order: int) -> Iterator[Floats]:
    points = y.size
    slopes = (-1.0) ** np.arange(points) * np.sqrt(points / weights)
    lost = -y * laguerre_function(points - 1, 1.0, y) / slopes  # a step of Newton's method
    for i in range(points):
        gaps = _gaps(y, lost, i)
        row = slopes[i] / (slopes * gaps)
        if order == 1:
            row[i] = -points / 2 if i == 0 else 0.0
        elif i == 0:  # where the equation is singular, the series of phi gives the diagonal
            row *= -points - 2 / gaps
            row[i] = (2 * points**2 + 1) / 12
        else:
            row *= -2 / gaps
            to_turning_point = (4 * points - y[i]) - lost[i]
            row[i] = -to_turning_point / (12 * y[i])
        yield row


def _gaps(y: Floats, lost: Floats, i: int) -> Floats:
    """Return y_i - y_j for the exact nodes, with a 1 that holds the diagonal's place."""
    gaps = (y[i] - y) + (lost[i] - lost)
    gaps[i] = 1.0
    return gaps
