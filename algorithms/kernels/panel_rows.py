"""Panels: where they lie, what a table holds of each, and a value from its row.

Panel i takes the x with i <= density * sign(x) sqrt|x| < i + 1. Laguerre's polynomials change at
a rate near sqrt(nu / x), so each panel spans about the same angle, and a point needs no search.

A row holds the first KEPT coefficients of the series of `panel_series.py`, the lowest PAIRED of
them as pairs, and one radius for the whole panel. To that series' error it adds, for each k,
|coefficient| reach**k times

- 1, for a term that is not kept;
- (k - PAIRED + 2) u, for a term in doubles, which is rounded once when it is stored and once by
  each step of Horner's rule until the compensated ones.

t = x - centre is exact: the centre is 0, or within a factor of 2 of x.
"""

import math

import numpy as np
from numpy.typing import NDArray

from laguerre_lab.algorithms.kernels import double_double as dd
from laguerre_lab.algorithms.kernels.blocks import (
    Ball,
    Balls,
    Doubles,
    ball_product,
    read,
    read_ball,
    write,
)
from laguerre_lab.algorithms.kernels.double_double import Real, fma
from laguerre_lab.algorithms.kernels.jit import inline, kernel
from laguerre_lab.algorithms.kernels.lanes import (
    WIDTH,
    Lanes,
    Memory,
    broadcast,
    if_less,
    load_columns,
    prefetch,
    scratch,
    store,
)
from laguerre_lab.algorithms.kernels.panel_series import MARGIN, TERMS, coefficient, horner_step
from laguerre_lab.algorithms.kernels.rounding import rounded

# At so many radians from the centre, the first term in doubles is 2**-16 of the amplitude, and
# the first that is not kept 2**-72. A few points in 10**4 then fail Ziv's test.
HALF_ANGLE = 0.3
PAIRED, KEPT = 5, 16

# A row is three cache lines: the pairs, the doubles, and these three.
_CENTRE, _RADIUS, _POWER, ROW = range(PAIRED + KEPT, PAIRED + KEPT + 4)
CACHE_LINE = 8  # doubles
_AHEAD = 64  # points whose rows are fetched together, before any is used
_ROWS_MEMORY = ROW * WIDTH
_LOSSES = np.array(
    [0.0 if k < PAIRED else (k - PAIRED + 2) * 2.0**-53 if k < KEPT else 1.0 for k in range(TERMS)]
)
_OVERLAP = 1 + 2.0**-16  # rounding moves an edge by under 2**-20 of a panel, as |i| < 2**29


@inline
def centre_of(index: Real, density: float) -> Real:
    return (index * abs(index) + (index + 1.0) * abs(index + 1.0)) * (0.5 / (density * density))


@inline
def reach_of(index: Lanes, density: float, centre: Lanes) -> Lanes:
    """Return the furthest that a point of the panel can be from `centre`."""
    half_width = abs(index + 0.5) / (density * density)
    return _OVERLAP * (half_width + abs(centre_of(index, density) - centre))


@inline
def write_rows(
    table: Doubles,
    rows: NDArray[np.int64],
    memory: Memory,
    order: int,
    centre: Lanes,
    reach: Lanes,
    error: Lanes,
    power: Lanes,
) -> None:
    """Write each lane's series, whose sum is off by `error`, to its row. Row 0 is left alone."""
    columns, distance = scratch(_ROWS_MEMORY), broadcast(1.0)
    for k in range(TERMS):
        high, low = coefficient(memory, order, k)
        error, distance = fma(abs(high) * distance, _LOSSES[k], error), distance * reach
        if k < PAIRED:
            store(columns, 2 * k * WIDTH, high)
            store(columns, (2 * k + 1) * WIDTH, low)
        elif k < KEPT:
            store(columns, (PAIRED + k) * WIDTH, high)
    store(columns, _CENTRE * WIDTH, centre)
    store(columns, _RADIUS * WIDTH, MARGIN * error)
    store(columns, _POWER * WIDTH, power)
    for lane in range(WIDTH):
        if rows[lane]:
            for column in range(ROW):
                table[rows[lane], column] = columns[column * WIDTH + lane]


@inline
def ball_at(table: Doubles, starts: NDArray[np.int64], first: int, x: Lanes) -> Ball:
    """Return the ball at x, from the rows that begin at `starts[first:]` of the flattened table."""
    high, centre = load_columns(table, starts, first, _CENTRE - 1)
    t = x - centre
    for column in range(_CENTRE - 3, 2 * PAIRED - 1, -2):
        lower, higher = load_columns(table, starts, first, column)
        high = fma(fma(high, t, higher), t, lower)
    total = high, broadcast(0.0)
    for column in range(2 * PAIRED - 2, -1, -2):
        total = horner_step(total, t, load_columns(table, starts, first, column))
    radius, power = load_columns(table, starts, first, _RADIUS)
    return total[0], total[1], radius, power


@inline
def _find_rows(
    rows: NDArray[np.int32],
    first: float,
    density: float,
    x: Lanes,
    starts: NDArray[np.int64],
    at: int,
) -> None:
    """Write where each point's row begins in the flattened table, to `starts[at:]`."""
    places, outside = scratch(WIDTH), len(rows) - 1.0
    place = if_less(x, 0.0, -density, density) * math.sqrt(abs(x)) - first
    store(places, 0, if_less(place, 0.0, outside, if_less(place, outside, place, outside)))
    for lane in range(WIDTH):
        starts[np.uint64(at + lane)] = ROW * rows[np.uint64(np.int64(places[lane]))]


@kernel
def from_panels(
    table: Doubles,
    rows: NDArray[np.int32],
    first: float,
    density: float,
    points: Doubles,
    weights: Balls | None,
    out: Doubles,
) -> bool:
    """Write the values, times `weights`. Return True if none is NaN.

    Panel `first + i` is in `table[rows[i]]`. The last of `rows` serves every point outside.
    """
    size, complete, starts = len(points), True, np.empty(_AHEAD, np.int64)
    for begin in range(0, size, _AHEAD):
        blocks = range(0, min(_AHEAD, size - begin), WIDTH)
        for at in blocks:
            _find_rows(rows, first, density, read(points, 0, size, begin + at), starts, at)
            for lane in range(WIDTH):
                for line in range(0, ROW, CACHE_LINE):
                    prefetch(table, starts[np.uint64(at + lane)] + line)
        for at in blocks:
            ball = ball_at(table, starts, at, read(points, 0, size, begin + at))
            if weights is not None:
                high, low = dd.two_sum(ball[0], ball[1])
                weight = read_ball(weights, 0, size, begin + at)
                ball = ball_product((high, low, ball[2], ball[3]), weight)
            result, certain = rounded(ball)
            write(out, 0, size, begin + at, result)
            complete &= certain
    return complete
