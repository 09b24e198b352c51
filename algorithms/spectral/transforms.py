"""The forward and backward Laguerre transforms, in memory linear in their size.

Both work in the unscaled variable y = beta x, on one vector or on the columns of a matrix. A
result's bits depend neither on the other columns nor on the number of threads. The work is in
`kernels/tile_sums.py`, which also states the error.
"""

import numpy as np

from laguerre_lab.algorithms.rules.quadrature import gauss, radau
from laguerre_lab.algorithms.spectral.samples import Floats
from laguerre_lab.algorithms.threads import share

_BAND = 2048  # degrees at a time, in whole tiles: the slabs' sums then take 4 doubles a value
_COLUMNS_PER_STEP = 6  # adding to so many columns takes as long as a step of the recurrence
_STEPS_TO_START = 64  # what exp(-y/2) costs, and the rest of the last tile


def quadrature(nodes: str, n: int) -> tuple[Floats, Floats]:
    """Return the n + 1 Gauss or Radau nodes, and their weights for Laguerre functions."""
    if not isinstance(nodes, str) or nodes not in ("gauss", "radau"):
        raise ValueError(f"nodes must be 'gauss' or 'radau', not {nodes!r}")
    rule = (gauss if nodes == "gauss" else radau)(n + 1)
    return rule.nodes, rule.scaled_weights


def forward(values: Floats, y: Floats, weights: Floats, n: int) -> Floats:
    """Return the coefficients of degrees 0 to n of the interpolant through the nodes y."""
    from laguerre_lab.algorithms.kernels.tiles import SIDE, STATE, degree_table

    top = min(n, y.size - 1)
    weighted, table = _tiled((values.T * weights).T, SIDE), degree_table(top)
    states = np.empty((len(weighted), STATE))
    states[:, :SIDE] = _tiled(y, SIDE)[:, 0]
    coefficients = np.zeros((n + 1, weighted.shape[1]))
    for lowest in range(0, top + 1, _BAND):
        end = min(lowest + _BAND, top + 1)
        coefficients[lowest:end] = _band(weighted, top, table, states, lowest)[: end - lowest]
    return coefficients.reshape(n + 1, *values.shape[1:])


def backward(coefficients: Floats, y: Floats) -> Floats:
    """Return the sum of coefficients[k] exp(-y/2) L_k(y) at each of the points y."""
    from laguerre_lab.algorithms.kernels.tile_sums import sum_over_degrees
    from laguerre_lab.algorithms.kernels.tiles import SIDE, degree_table

    n, y = len(coefficients) - 1, np.ascontiguousarray(y, np.float64)
    tiled, table = _tiled(coefficients, SIDE), degree_table(n)
    columns = tiled.shape[1]
    values = np.zeros((y.size, columns))

    def task(begin: int, end: int) -> None:
        sum_over_degrees(tiled, n, table, y[begin:end], values[begin:end])

    share(task, y.size, SIDE, _work(n + 1, y.size, columns))
    return values.reshape(y.size, *coefficients.shape[1:])


def _band(weighted: Floats, n: int, table: Floats, states: Floats, lowest: int) -> Floats:
    """Return the sums for the degrees from `lowest`. Slabs of points fix their order."""
    from laguerre_lab.algorithms.kernels.tile_sums import SLAB, sum_over_points

    tiles, columns, side = weighted.shape
    degrees = min(_BAND, len(table) - lowest)
    sums = np.empty((-(-tiles // SLAB), degrees, columns))

    def task(begin: int, end: int) -> None:
        own = slice(begin * SLAB, end * SLAB)
        sum_over_points(weighted[own], n, table, states[own], lowest, sums[begin:end])

    share(task, len(sums), 1, _work(degrees, tiles * side, columns))
    for slab in sums[-2::-1]:  # from the far points, where most functions have died away
        sums[-1] += slab
    return sums[-1]


def _tiled(numbers: Floats, side: int) -> Floats:
    """Return a vector or matrix as an array [tile, column, row of the tile], padded with zeros."""
    matrix = numbers[:, None] if numbers.ndim == 1 else numbers
    tiles, columns = -(-len(matrix) // side), matrix.shape[1]
    padded = np.zeros((tiles * side, columns))
    padded[: len(matrix)] = matrix
    return np.ascontiguousarray(padded.reshape(tiles, side, columns).transpose(0, 2, 1))


def _work(degrees: int, points: int, columns: int) -> int:
    return (degrees + _STEPS_TO_START) * points * (1 + columns // _COLUMNS_PER_STEP)
