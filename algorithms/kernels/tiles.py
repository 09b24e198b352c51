"""The Laguerre functions l_k = exp(-y/2) L_k(y) in tiles of 16 degrees by 16 points.

The recurrence runs in pairs, on Q_k = k! l_k with a power of two taken out:

    Q_0 = exp(-y/2),        Q_{k+1} = (2k + 1 - y) Q_k - k**2 Q_{k-1}.

An entry of a tile is Q_k / k!, rounded to a double once (twice if it is subnormal). No bound is
carried, as none is needed at alpha = 0: l_k is never the recessive solution, so with u = 2**-53
the error before that rounding is of the order of k**2 u**2 times the largest of l_0 to l_k. That
is far below an ulp, except next to a root of l_k.

A tile has one size on every CPU, so sums that go tile by tile do not depend on the vector width.
"""

import math

import numpy as np

from laguerre_lab.algorithms.kernels import double_double as dd
from laguerre_lab.algorithms.kernels.blocks import Doubles
from laguerre_lab.algorithms.kernels.double_double import fma
from laguerre_lab.algorithms.kernels.jit import inline, kernel
from laguerre_lab.algorithms.kernels.lanes import (
    WIDTH,
    Memory,
    broadcast,
    clipped,
    exponent,
    if_less,
    load,
    power_of_two,
    store,
)
from laguerre_lab.algorithms.kernels.pair_functions import (
    exp,
    load_pair,
    normalised,
    scaled,
    store_pair,
)

SIDE = 16  # a multiple of WIDTH
AREA = SIDE * SIDE

# The rows of the state of SIDE points, which begins with the points. A pair takes two rows.
_NOW, _BEFORE, _POWER, STATE = (row * SIDE for row in (1, 3, 5, 6))
_OVERFLOW = -3000.0  # below this y every function overflows, as l_k >= exp(-y/2)


@inline
def underflow_from(n: int) -> float:
    """Return a y from which l_0 to l_n are all 0. Past its roots, |L_n(y)| < (e y / n)^n."""
    return 8.0 * n + 3000.0


@kernel
def degree_table(n: int) -> Doubles:
    """Return for each degree 1/k! as (high, low, power), and -k**2. Zeros fill the last tile.

    The degrees of one tile share their power of two.
    """
    table = np.zeros((n // SIDE * SIDE + SIDE, 4))
    high, low, power = 1.0, 0.0, 0
    for k in range(n + 1):
        if k % SIDE == 0:
            fraction, excess = math.frexp(high)
            high, low, power = fraction, low * (fraction / high), power + excess
        table[k, 0], table[k, 1], table[k, 2], table[k, 3] = high, low, power, -k * k
        high, low = dd.divide((high, low), (k + 1.0, 0.0))
    return table


@inline
def start(state: Memory, n: int) -> None:
    """Set a state that holds only its points to degree 0, for degrees up to n."""
    zero, far = broadcast(0.0), underflow_from(n)
    for lane in range(0, SIDE, WIDTH):
        y = load(state, lane)
        y = if_less(y, _OVERFLOW, _OVERFLOW, if_less(far, y, far, y))  # so that Q stays finite
        weight, power = exp((-0.5 * y, zero))
        store(state, lane, y)
        store_pair(state, _NOW + lane, SIDE, weight)
        store_pair(state, _BEFORE + lane, SIDE, (zero, zero))
        store(state, _POWER + lane, power)


@inline
def advance(state: Memory, first: int, table: Doubles, tile: Memory) -> None:
    """Fill the tile with a row for each degree from `first`, and move the state past them."""
    for lane in range(0, SIDE, WIDTH):
        now = normalised(load_pair(state, _NOW + lane, SIDE))  # a step does not normalise
        before = normalised(load_pair(state, _BEFORE + lane, SIDE))

        # The functions are near 2**size, which may not fit although a later one does. What one
        # factor cannot hold stays in the state, up to more than a tile can grow by.
        own, power = exponent(abs(now[0]) + abs(before[0])), load(state, _POWER + lane)
        size = own + power + table[first, 2]
        outside = clipped(size, 1000.0)
        moved = clipped(size - outside, 500.0) - own
        scale, factor = power_of_two(moved), power_of_two(outside)
        now, before = scaled(now, scale), scaled(before, scale)
        store(state, _POWER + lane, power - moved)

        # y is split so coarsely that 2k + 1 less its high part is exact.
        y = load(state, lane)
        reach = 3.0 * (abs(y) + 2 * (first + SIDE))
        coarse = (y + reach) - reach
        diagonal, fine = (2 * first + 1) - coarse, coarse - y

        for row in range(SIDE):
            k = np.uint64(first + row)
            high, low = table[k, 0], table[k, 1]
            value = fma(now[0], high, fma(now[1], high, now[0] * low))
            store(tile, row * SIDE + lane, value * factor)
            now, before = _step(table[k, 3], before, (diagonal, fine), now), now
            diagonal = diagonal + 2.0
        store_pair(state, _NOW + lane, SIDE, now)
        store_pair(state, _BEFORE + lane, SIDE, before)


@inline
def _step(a: float, y: dd.Pair, b: dd.Pair, z: dd.Pair) -> dd.Pair:
    """Return a y + b z as `shears.shear_pairs` does, but faster, for an a with no low part."""
    first = a * y[0]
    total = first + b[0] * z[0]
    second_part = total - first
    from_y = fma(a, y[1], fma(a, y[0], second_part - total))
    from_z = fma(b[1], z[0], fma(b[0], z[0], -second_part))
    return total, fma(b[0], z[1], from_y + from_z)
