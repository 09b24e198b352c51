"""The Taylor march from each seed to the next, a stretch to a vector lane, in double-double.

A stretch goes from root to root until it has all that the seeds' counts give it, and then on to
the next seed. A further root on the way would hold it up for good. The seeds come from a
recurrence that shares nothing with the march. So if every stretch arrives, with the seed's v and
v', then none has lost a root or any digits.

A stop near a root counts as the root. With d = -v/v' and A = q/x^2, the root is at

    x + d - A d^3/3,        and there        v'^2 = v'(x)^2 + A(x + d/3) v(x)^2,

since v'^2 + A v^2 has the derivative A' v^2. Both are right to the fourth power of d.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from laguerre_lab.algorithms.kernels import double_double as dd
from laguerre_lab.algorithms.kernels.double_double import Pair
from laguerre_lab.algorithms.kernels.jit import inline, kernel
from laguerre_lab.algorithms.kernels.lanes import (
    WIDTH,
    Lanes,
    Memory,
    all_less,
    broadcast,
    if_less,
    least,
    load,
    scratch,
    store,
)
from laguerre_lab.algorithms.kernels.pair_functions import (
    load_pair,
    normalised,
    plus,
    plus_product,
    scaled,
    spread,
    store_pair,
    times,
)
from laguerre_lab.algorithms.kernels.taylor_seeds import (
    PLACE,
    ROOTS_BELOW,
    ROW,
    SEEDS,
    SLOPE,
    VALUE,
)
from laguerre_lab.algorithms.kernels.taylor_series import take_step
from laguerre_lab.algorithms.kernels.taylor_stops import (
    root_to_root,
    step_limits,
    towards_root,
)

_NEAR = 2.0**-26  # as a share of the longest step
_SPARE_STEPS = 4096  # with one for each root of the rule, many times what a stretch takes
_PARTS = 4  # of a root: the pairs x and v'^2
_SPARE = (_PARTS + 1) * WIDTH


@kernel
def march(
    n: int, rise: Pair, seeds: NDArray[Any], roots: NDArray[Any], first: int, gaps: NDArray[Any]
) -> None:
    """Fill a column of `roots` for each root, from `first` on, with the pairs x and v'(x)^2.

    `rise` is alpha + 1. `gaps` gets the relative distance by which each stretch misses
    the next seed, which is inf or NaN if it does not get there.
    """
    spare, zero = scratch(_SPARE), broadcast(0.0)
    half = spread(rise[0] / 2, rise[1] / 2)
    constant = times(half, normalised(plus(spread(1.0, 0.0), (-half[0], -half[1]))))
    nu = plus(spread(float(n), 0.0), half)
    for lane in range(0, SEEDS, WIDTH):
        x, end = load(seeds, PLACE + lane), load(seeds, PLACE + lane + 1)
        found, due = load(seeds, ROOTS_BELOW + lane), load(seeds, ROOTS_BELOW + lane + 1)
        value, slope = load_pair(seeds, VALUE + lane, ROW), load_pair(seeds, SLOPE + lane, ROW)
        longest = left = zero
        for _ in range(n + _SPARE_STEPS):
            tilt = normalised(plus(nu, (-0.5 * x, zero)))
            q = normalised(plus_product(constant, (x, zero), plus(nu, (-0.25 * x, zero))))
            longest, omega = step_limits(x, q[0], tilt[0])

            near = if_less(abs(value[0]), -_NEAR * longest * slope[0], 1.0, 0.0)
            at_root = if_less(found, due, near, 0.0)
            column = if_less(0.0, at_root, found + first, -1.0)
            offset = _record(roots, column, x, q[0], tilt[0], value, slope, spare)
            found, sign = found + at_root, 1.0 - 2.0 * at_root
            value, slope = scaled(value, sign), scaled(slope, sign)
            left = abs(due - found) + abs(end - x)
            if all_less(if_less(0.0, left, 1.0, 0.0), 1.0):  # a lane of NaN is given up
                break

            onwards = offset + root_to_root(x, q[0], tilt[0], longest)
            step = if_less(0.0, at_root, onwards, towards_root(value[0], slope[0], omega))
            step = if_less(found, due, step, least(step, end - x))
            stop = x + if_less(step, -longest, -longest, least(longest, step))
            value, slope = take_step(x, stop - x, q, tilt, value, slope)  # stop - x is exact
            x = stop
        gap = _distance(value, load_pair(seeds, VALUE + lane + 1, ROW))
        gap = gap + longest * _distance(slope, load_pair(seeds, SLOPE + lane + 1, ROW))
        gap = gap / (abs(value[0]) + longest * abs(slope[0]))
        store(gaps, lane, if_less(0.0, left, np.inf, gap))


@inline
def _record(
    roots: NDArray[Any],
    column: Lanes,
    x: Lanes,
    q: Lanes,
    tilt: Lanes,
    value: Pair,
    slope: Pair,
    spare: Memory,
) -> Lanes:
    """Write the root near x to its column, in the lanes that have one. Return d."""
    zero = broadcast(0.0)
    d = dd.divide((-value[0], -value[1]), slope)
    third = (1 / 3) * d[0]
    a = (q + tilt * third) / ((x + third) * (x + third))
    root = normalised(plus((x, zero), (d[0], d[1] - a * d[0] * d[0] * third)))
    square = normalised(plus(times(slope, slope), (a * value[0] * value[0], zero)))
    store_pair(spare, 0, WIDTH, root)
    store_pair(spare, 2 * WIDTH, WIDTH, square)
    store(spare, _PARTS * WIDTH, column)
    for lane in range(WIDTH):
        at = int(spare[_PARTS * WIDTH + lane])
        if at >= 0:
            for part in range(_PARTS):
                roots[part, at] = spare[part * WIDTH + lane]
    return d[0]


@inline
def _distance(a: Pair, b: Pair) -> Lanes:
    return abs((a[0] - b[0]) + (a[1] - b[1]))
