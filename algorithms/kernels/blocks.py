"""Moving a block of WIDTH points between lanes and arrays whose length need not be a multiple."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from laguerre_lab.algorithms.kernels import double_double as dd
from laguerre_lab.algorithms.kernels.jit import inline
from laguerre_lab.algorithms.kernels.lanes import WIDTH, Lanes, broadcast, load, scratch, store

Doubles: TypeAlias = NDArray[np.float64]
#: (high, low, radius, power): a number is within radius * 2**power of (high + low) * 2**power.
Ball: TypeAlias = tuple[Lanes, Lanes, Lanes, Lanes]
#: An array with those four rows, and a column for each number.
Balls: TypeAlias = Doubles

_PRODUCT_ERROR = 2.0**-102  # of `multiply`, and of rounding low ± radius in Ziv's test
_MARGIN = 1 + 2.0**-40  # for the roundings in a radius, and the low parts that it leaves out


@inline
def read(values: Doubles, first: int, length: int, start: int) -> Lanes:
    """Return a row's values from `start` on, or its only value. Idle lanes repeat the last.

    The row begins at `first` of the flattened array.
    """
    if length == 1:
        return broadcast(values.flat[first])
    if start + WIDTH <= length:
        return load(values, first + start)
    spare = scratch(WIDTH)
    for lane in range(WIDTH):
        spare[lane] = values.flat[first + min(start + lane, length - 1)]
    return load(spare, 0)


@inline
def write(values: Doubles, first: int, length: int, start: int, block: Lanes) -> None:
    """Write as many lanes from `start` on as the row has room for."""
    if start + WIDTH <= length:
        store(values, first + start, block)
    else:
        spare = scratch(WIDTH)
        store(spare, 0, block)
        for lane in range(length - start):
            values.flat[first + start + lane] = spare[lane]


@inline
def read_ball(balls: Balls, first: int, length: int, start: int) -> Ball:
    """Do as `read`, for the stretch of `length` balls that begins at column `first`."""
    if length == 1:
        at = np.uint64(first)
        high, low = broadcast(balls[0, at]), broadcast(balls[1, at])
        return high, low, broadcast(balls[2, at]), broadcast(balls[3, at])
    row = balls.shape[1]
    high, low = read(balls, first, length, start), read(balls, first + row, length, start)
    radius = read(balls, first + 2 * row, length, start)
    return high, low, radius, read(balls, first + 3 * row, length, start)


@inline
def write_ball(balls: Balls, start: int, ball: Ball) -> None:
    row = balls.size // 4
    for part in range(4):
        write(balls, part * row, row, start, ball[part])


@inline
def ball_product(a: Ball, b: Ball) -> Ball:
    """Return the product of two balls whose pairs are normalised. `b` must be positive."""
    high, low = dd.multiply((a[0], a[1]), (b[0], b[1]))
    per_size, per_radius = dd.fma(_PRODUCT_ERROR, b[0], _MARGIN * b[2]), _MARGIN * (b[0] + b[2])
    return high, low, dd.fma(abs(a[0]), per_size, a[2] * per_radius), a[3] + b[3]
