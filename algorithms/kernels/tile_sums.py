"""Sums of Laguerre functions over degrees or over points, taken from each tile as it is made.

Both multiply the rows of a tile by 16 numbers and add them up. The sum over points transposes
the tile first, so that no sum ever runs across lanes. A tile's 16 terms are added in doubles, in
a tree 6 roundings deep, and the tiles' sums in pairs. With the rounding of the functions and of
the result, the error is then at most 8 u times the sum of the terms' sizes, with u = 2**-53,
however many they are.

The numbers come as an array [tile, column, row of the tile], padded with zeros.
"""

import numpy as np

from laguerre_lab.algorithms.kernels.blocks import Doubles
from laguerre_lab.algorithms.kernels.double_double import fma, two_sum
from laguerre_lab.algorithms.kernels.jit import inline, kernel
from laguerre_lab.algorithms.kernels.lanes import (
    WIDTH,
    Lanes,
    Memory,
    broadcast,
    if_less,
    load,
    load_columns,
    scratch,
    store,
)
from laguerre_lab.algorithms.kernels.tiles import (
    AREA,
    SIDE,
    STATE,
    advance,
    start,
    underflow_from,
)

SLAB = 32  # tiles whose points are summed apart from the others, so that threads can share them
_ROW_STARTS = SIDE * np.arange(SIDE, dtype=np.int64)


@kernel
def sum_over_degrees(
    coefficients: Doubles, n: int, table: Doubles, y: Doubles, out: Doubles
) -> None:
    """Write each series at each point to out[point, column], unless every function is 0 there."""
    state, tile = scratch(STATE), scratch(AREA)
    columns = coefficients.shape[1]
    sums, chosen = np.empty((columns, 2, SIDE)), np.empty(SIDE, np.int64)
    point = 0
    while True:
        used = 0
        for lane in range(SIDE):
            state[lane] = 0.0
        while used < SIDE and point < len(y):
            if not y[point] > underflow_from(n):
                state[used], chosen[used] = y[point], point
                used += 1
            point += 1
        if used == 0:
            return
        start(state, n)
        _clear(sums)
        for block in range(len(coefficients)):
            advance(state, block * SIDE, table, tile)
            _add_rows(sums, tile, coefficients, block)
        _round(sums)
        for lane in range(used):
            _copy_lane(sums, lane, out, chosen[lane] * columns)


@kernel
def sum_over_points(
    values: Doubles, n: int, table: Doubles, states: Doubles, lowest: int, out: Doubles
) -> None:
    """Write the sums of values times functions to out[slab, degree - lowest, column].

    `states` has a row for each tile of points. It starts with only the points filled in, and is
    left ready for the next degrees. `out` has whole tiles of degrees.
    """
    tile, transposed = scratch(AREA), scratch(AREA)
    slabs, degrees, columns = out.shape
    sums = np.empty((columns, 2, SIDE))
    for slab in range(slabs):
        for first in range(0, degrees, SIDE):
            _clear(sums)
            for block in range(slab * SLAB, min((slab + 1) * SLAB, len(states))):
                state = states[block]
                if lowest + first == 0:
                    start(state, n)
                advance(state, lowest + first, table, tile)
                _transpose(tile, transposed)
                _add_rows(sums, transposed, values, block)
            _round(sums)
            for lane in range(SIDE):
                _copy_lane(sums, lane, out, (slab * degrees + first + lane) * columns)


@inline
def _transpose(tile: Memory, transposed: Memory) -> None:
    for column in range(0, SIDE, 2):
        for row in range(0, SIDE, WIDTH):
            left, right = load_columns(tile, _ROW_STARTS, row, column)
            store(transposed, column * SIDE + row, left)
            store(transposed, (column + 1) * SIDE + row, right)


@inline
def _clear(sums: Doubles) -> None:
    for at in range(0, sums.size, WIDTH):
        store(sums, at, broadcast(0.0))


@inline
def _add_rows(sums: Doubles, tile: Memory, numbers: Doubles, block: int) -> None:
    """Add the tile's rows, times each column of a block of numbers, to that column's pairs."""
    for column in range(len(sums)):
        own = (block * len(sums) + column) * SIDE
        for lane in range(0, SIDE, WIDTH):
            even = _quarter(tile, lane, numbers, own, 0) + _quarter(tile, lane, numbers, own, 2)
            odd = _quarter(tile, lane, numbers, own, 1) + _quarter(tile, lane, numbers, own, 3)
            at = 2 * SIDE * column + lane
            high, error = two_sum(load(sums, at), even + odd)
            store(sums, at, high)
            store(sums, at + SIDE, load(sums, at + SIDE) + error)


@inline
def _quarter(tile: Memory, lane: int, numbers: Doubles, own: int, first: int) -> Lanes:
    """Return the sum of every fourth term. It starts from the last, which is often the least."""
    row = first + SIDE - 4
    total = numbers.flat[own + row] * load(tile, row * SIDE + lane)
    for _ in range(SIDE // 4 - 1):
        row -= 4
        total = fma(numbers.flat[own + row], load(tile, row * SIDE + lane), total)
    return total


@inline
def _round(sums: Doubles) -> None:
    """Add each low part to its high part, unless that is infinite and the low part NaN."""
    for column in range(len(sums)):
        for lane in range(0, SIDE, WIDTH):
            at = 2 * SIDE * column + lane
            low = load(sums, at + SIDE)
            store(sums, at, load(sums, at) + if_less(abs(low), np.inf, low, 0.0))


@inline
def _copy_lane(sums: Doubles, lane: int, out: Doubles, at: int) -> None:
    for column in range(len(sums)):
        out.flat[at + column] = sums.flat[2 * SIDE * column + lane]
