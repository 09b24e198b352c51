"""Correctly rounded Laguerre values for blocks of points, by recurring through every degree.

`shears.py` derives the error bound. Where it leaves the rounding open, NaN is written, and the
caller tries more precision.

Derivatives follow from the generating function. With beta = alpha + m,

    (d/dx)**m L_n = (-1)**m L_{n-m}^beta,
    (d/dx)**m exp(-x/2) L_n = (-1/2)**m exp(-x/2) sum_j C(m, j) L_{n-j}^beta,

and the sum is m rounds of adding each term to the one before it.
"""

import math

import numpy as np

from laguerre_lab.algorithms.kernels import double_double as dd
from laguerre_lab.algorithms.kernels import recurrence
from laguerre_lab.algorithms.kernels.blocks import (
    Ball,
    Balls,
    Doubles,
    ball_product,
    read,
    read_ball,
    write,
    write_ball,
)
from laguerre_lab.algorithms.kernels.exact_values import if_exact
from laguerre_lab.algorithms.kernels.jit import inline, kernel
from laguerre_lab.algorithms.kernels.lanes import (
    WIDTH,
    Lanes,
    Memory,
    all_less,
    broadcast,
    clipped,
    if_equal,
    power_of_two,
    scratch,
    store,
)
from laguerre_lab.algorithms.kernels.recurrence import GROUP, MAX_PAIR_X, MEMORY, RECORD
from laguerre_lab.algorithms.kernels.rounding import rounded
from laguerre_lab.algorithms.kernels.shears import (
    FLOOR,
    PAIR_UNIT,
    TRIPLE_UNIT,
    Triple,
    shear_triples,
)

MAX_ROUNDS = 64  # each round of the sum can lose bits, and past this few values are certified
_ROUNDS_MEMORY = MAX_ROUNDS * RECORD

#: What a sweep writes: a value for each point, a row of every degree for each point, or a ball.
VALUES, ROWS, BALLS = range(3)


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
def _ball_of_degree(memory: Memory, sums: Memory, k: int, rounds: int, unit: float) -> Ball:
    """Return k! sum_j C(rounds, j) L_{k-j}, if the `rounds` degrees before k came this way."""
    value, bound, power = recurrence.load_record(memory, k % GROUP * RECORD)
    high, low = dd.two_sum(value[0], value[1])
    value, bound = (high, low, value[2]), abs(bound) + FLOOR
    for at in range(0, rounds * RECORD, RECORD):
        value, bound = _add_previous(sums, at, k, value, bound, power)
    return value[0], value[1], unit * math.sqrt(bound) + abs(value[2]), power


@kernel
def sweep(
    degrees: Doubles,
    alphas: Doubles,
    points: Doubles,
    factors: Balls,
    weights: Balls,
    order: int,
    weighted: bool,
    normalized: bool,
    writes: int,
    triples: bool | None,
    out: Doubles,
) -> bool:
    """Fill `out`, which is flattened, with what `writes` says. Return True if no value is NaN.

    `degrees` ascend, and a polynomial's are already lowered by `order`. They, `alphas` and
    `factors` have one entry, or one for each point. For ROWS, every degree is taken at every
    point, and has its own stretch of `factors`. `weights` has an entry for each point.

    `triples` is True or None, which numba takes for two types, and compiles only when needed.
    """
    memory, sums, spare = scratch(MEMORY), scratch(_ROUNDS_MEMORY), scratch(WIDTH)
    rounds = order if weighted else 0
    if rounds > MAX_ROUNDS:
        raise ValueError("too high a derivative for this kernel")
    unit, largest_x = (PAIR_UNIT, MAX_PAIR_X) if triples is None else (TRIPLE_UNIT, np.inf)
    size, count, sign = len(points), len(degrees), 1.0 - 2 * (order & 1)
    stretch = factors.shape[1] // count if writes == ROWS else factors.shape[1]
    complete = True
    for start in range(0, size, WIDTH):
        used = min(WIDTH, size - start)
        x, alpha = read(points, 0, size, start), read(alphas, 0, len(alphas), start)
        shared = len(alphas) == 1 or all_less(abs(alpha - alphas[start]), 5e-324)
        recurrence.begin(memory, alpha, x, largest_x)
        weight = read_ball(weights, 0, weights.shape[1] if weighted else 1, start)
        for at in range(rounds * RECORD):
            sums[at] = 0.0
        last = int(degrees[count - 1 if writes == ROWS else min(start + used, count) - 1])
        k, reached, done = -1, 0, 0
        while k < last:
            wanted = int(degrees[done if writes == ROWS else min(start + done, count - 1)])
            # The sums forget what came more than `rounds` degrees ago, so those can be skipped.
            k = max(k + 1, wanted - rounds)
            if k >= reached:
                stop = min((k // GROUP + 1) * GROUP, last + 1)
                if triples is None:
                    recurrence.advance_pairs(memory, reached, k, stop, order, shared)
                else:
                    recurrence.advance_triples(memory, reached, stop, order)
                reached = stop
            total = _ball_of_degree(memory, sums, k, rounds, unit)
            if k < wanted:
                continue
            factor = read_ball(factors, done * stretch if writes == ROWS else 0, stretch, start)
            ball = ball_product(
                (sign * total[0], sign * total[1], total[2], total[3] - rounds), factor
            )
            if weighted:
                ball = ball_product(ball, weight)
            if writes == BALLS:
                write_ball(out, start, ball)
                continue
            result, certain = rounded(ball)
            if not certain:
                exact = if_exact(k, alpha, x, total, ball, order, weighted, normalized)
                result = if_equal(result, result, result, exact)
                certain = all_less(-1.0, abs(result))
            complete &= certain
            store(spare, 0, result)
            if writes == ROWS:
                for lane in range(used):
                    out[np.uint64((start + lane) * count + done)] = spare[lane]
                done += 1
            elif count == 1:
                write(out, 0, size, start, result)
            else:
                while done < used and degrees[start + done] == k:
                    out[start + done] = spare[done]
                    done += 1
    return complete
