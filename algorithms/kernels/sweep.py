"""Certified Laguerre values for blocks of points. `shears.py` derives the error bound.

A value is written only if its relative error before the last rounding is provably below 2**-60,
which is 0.008 ulp. Otherwise NaN is written, and the caller tries more precision.

Derivatives follow from the generating function. With beta = alpha + m,

    (d/dx)**m L_n = (-1)**m L_{n-m}^beta,
    (d/dx)**m exp(-x/2) L_n = (-1/2)**m exp(-x/2) sum_j C(m, j) L_{n-j}^beta,

and the sum is m rounds of adding each term to the one before it.
"""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from laguerre_lab.algorithms.kernels import double_double as dd
from laguerre_lab.algorithms.kernels import recurrence
from laguerre_lab.algorithms.kernels.factors import Table, reciprocal_factorials
from laguerre_lab.algorithms.kernels.jit import inline, kernel
from laguerre_lab.algorithms.kernels.lanes import (
    WIDTH,
    Lanes,
    Memory,
    broadcast,
    clipped,
    exponent,
    if_less,
    load,
    power_of_two,
    scratch,
    store,
)
from laguerre_lab.algorithms.kernels.recurrence import GROUP, MEMORY, RECORD
from laguerre_lab.algorithms.kernels.shears import (
    FLOOR,
    PAIR_UNIT,
    TRIPLE_UNIT,
    Triple,
    shear_triples,
)
from laguerre_lab.algorithms.kernels.weight import weight_at

Doubles: TypeAlias = NDArray[np.float64]

MAX_ROUNDS = 64  # each round of the sum can lose bits, and past this few values are certified
_ROUNDS_MEMORY = MAX_ROUNDS * RECORD
_TOLERANCE = 2.0**-60
_WIDEST = 16  # so many points share one alpha in pairs, so that no tier depends on WIDTH


@inline
def _add_previous(
    memory: Memory, at: int, k: int, term: Triple, bound: Lanes, power: Lanes
) -> tuple[Triple, Lanes]:
    """Return term_k + k term_{k-1} and its bound, and record term_k at `at` for the next degree.

    The bound joins the errors that come in and the new one by (r + s)**2 <= 1.5 r**2 + 3 s**2.
    """
    before, before_bound, before_power = recurrence.load_record(memory, at)
    recurrence.store_record(memory, at, term, bound, power)
    scale, count = power_of_two(clipped(before_power - power, 1022.0)), broadcast(k)
    before = recurrence.scaled(before, scale)
    inherited = bound + count * count * (before_bound * scale * scale + FLOOR)
    fresh = term[0] * term[0] + (count * before[0]) * (count * before[0])
    total = shear_triples((count, broadcast(0.0)), before, broadcast(1.0), term)
    return total, 3.0 * inherited + 6.0 * fresh


@inline
def _rounded(value: dd.Pair, power: Lanes) -> Lanes:
    """Return value * 2**power, rounded once even if it is subnormal."""
    own = exponent(value[0])
    wanted = clipped(power + own, 1100.0)
    last = clipped(wanted, 500.0)
    first, scale = power_of_two(-own), power_of_two(wanted - last)
    high, low = value[0] * first * scale, value[1] * first * scale
    result = high * power_of_two(last)
    missed = (high - result * power_of_two(-last)) + low
    return if_less(wanted, -1022.0, result + missed * power_of_two(last), result)


@inline
def _block(values: Doubles, row: int, length: int, start: int, spare: Memory) -> Lanes:
    """Return a row's values from `start` on, or its only value. Idle lanes repeat the first."""
    first = row * length + start
    if length == 1:
        return broadcast(values.flat[row])
    if start + WIDTH <= length:
        return load(values, first)
    store(spare, 0, broadcast(values.flat[first]))
    for lane in range(length - start):
        spare[lane] = values.flat[first + lane]
    return load(spare, 0)


@kernel
def sweep(
    degrees: NDArray[np.int64],
    alphas: Doubles,
    points: Doubles,
    factors: Table,
    order: int,
    weighted: bool,
    with_power: bool,
    basis: bool,
    precise: bool,
    out: Doubles,
    begin: int,
    end: int,
) -> bool:
    """Write the values at points `begin` to `end`. Return True if none of them can be NaN.

    `degrees` ascend, and a polynomial's are already lowered by `order`. They, `alphas` and the
    rows of `factors` have one entry, or one for each point. A basis instead takes every degree,
    with its factor, at every point, and fills a row of `out` for each point.
    """
    memory, sums, spare = scratch(MEMORY), scratch(_ROUNDS_MEMORY), scratch(WIDTH)
    rounds = order if weighted else 0
    if rounds > MAX_ROUNDS:
        raise ValueError("too high a derivative for this kernel")
    unit = (TRIPLE_UNIT if precise else PAIR_UNIT) / _TOLERANCE
    zero, sign = broadcast(0.0), 1.0 - 2 * (order & 1)
    doubts, count, columns = zero, len(degrees), factors.shape[1]
    for start in range(begin, end, WIDTH):
        used = min(WIDTH, end - start)
        x = _block(points, 0, len(points), start, spare)
        shared = alphas[min(start - start % _WIDEST, len(alphas) - 1)]
        alpha = _block(alphas, 0, len(alphas), start, spare)
        recurrence.begin(memory, alpha, shared, x, precise)
        weight, weight_power = (zero + 1.0, zero), zero
        if weighted:
            weight, weight_power = weight_at(alpha, x, with_power)
        for at in range(rounds * RECORD):
            sums[at] = 0.0
        last = degrees[count - 1 if basis else min(start + used, count) - 1]
        k, reached, done = -1, 0, 0
        while k < last:
            wanted = degrees[done if basis else min(start + done, count - 1)]
            # The sums forget what came more than `rounds` degrees ago, so those can be skipped.
            k = max(k + 1, wanted - rounds)
            if k >= reached:
                stop = min((k // GROUP + 1) * GROUP, last + 1)
                if precise:
                    recurrence.advance_triples(memory, reached, stop, order)
                else:
                    recurrence.advance_pairs(memory, reached, stop, order)
                reached = stop
            value, bound, power = recurrence.load_record(memory, k % GROUP * RECORD)
            high, low = dd.two_sum(value[0], value[1])
            value, bound = (high, low, value[2]), abs(bound) + FLOOR
            for at in range(0, rounds * RECORD, RECORD):
                value, bound = _add_previous(sums, at, k, value, bound, power)
            if k < wanted:
                continue
            if basis:
                factor = broadcast(factors[0, done]), broadcast(factors[1, done])
                power = power + factors[2, done]
            else:
                high = _block(factors, 0, columns, start, spare)
                factor = high, _block(factors, 1, columns, start, spare)
                power = power + _block(factors, 2, columns, start, spare)
            product = dd.multiply(dd.multiply((value[0], value[1]), weight), factor)
            result = sign * _rounded(product, power + weight_power - rounds)
            doubt = if_less(bound * (unit * unit), value[0] * value[0], 1.0, np.nan)
            doubts = doubts * doubt
            store(spare, 0, result * doubt)
            if basis:
                for lane in range(used):
                    out[np.uint64((start + lane) * count + done)] = spare[lane]
                done += 1
            elif count == 1 and used == WIDTH:
                store(out, start, result * doubt)
            else:
                while done < used and degrees[min(start + done, count - 1)] == k:
                    out[start + done] = spare[done]
                    done += 1
    store(spare, 0, doubts)
    total = 0.0
    for lane in range(WIDTH):
        total += spare[lane]
    return total == 0.0


@kernel
def at_point(n: int, alpha: float, x: float, weighted: bool) -> float:
    """Return one value from pairs, or NaN. Arrays are far cheaper to make here than in Python."""
    degrees, numbers = np.empty(1, np.int64), np.empty(3)
    degrees[0], numbers[0], numbers[1] = n, alpha, x
    table = reciprocal_factorials(degrees)
    no, zero, one = np.bool_(False), np.int64(0), np.int64(1)  # literals would compile it anew
    alphas, points, out = numbers[:1], numbers[1:2], numbers[2:]
    sweep(degrees, alphas, points, table, zero, weighted, no, no, no, out, zero, one)
    return out[0]
