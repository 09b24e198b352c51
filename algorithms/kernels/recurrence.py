"""The recurrence for P_k = k! L_k on a block of points, fast in pairs or sure in triples.

In pairs it is the three-term recurrence, one shear a degree:

    P_{k+1} = (2k + 1 + alpha - x) P_k - k (k + alpha) P_{k-1}.

In triples it is the paper's modified recurrence, for D_k = k! (L_k - L_{k-1}). That takes two
shears, but its coefficients are exact and its errors grow like n at small x, not like n**2:

    D_{k+1} = (k + alpha) D_k - x P_k,        P_{k+1} = (k + 1) P_k + D_{k+1}.

Both work on a piece of scratch memory. It holds the state between calls, and a record of each
degree in the latest group: three parts of P_k, a bound on its squared error in the units of
`shears.py`, and the power of two that has been taken out of them.
"""

import numpy as np

from laguerre_lab.algorithms.kernels.double_double import Pair, fma, two_product, two_sum
from laguerre_lab.algorithms.kernels.jit import inline
from laguerre_lab.algorithms.kernels.lanes import (
    WIDTH,
    Lanes,
    Memory,
    broadcast,
    exponent,
    if_less,
    load,
    power_of_two,
    store,
)
from laguerre_lab.algorithms.kernels.shears import (
    FLOOR,
    Triple,
    shear_bound,
    shear_pairs,
    shear_triples,
)

GROUP = 16  # degrees between two rescalings of the pairs; a multiple of WIDTH
RECORD = 5 * WIDTH
MAX_ALPHA = 2.0**24  # past it, log Gamma(alpha + 1) in pairs has too few bits after the point
MAX_PAIR_X = 2.0**30  # the squares of a group's growth must not overflow

# The records come first. _OTHER is P_{k-1} or D_k.
_P, _OTHER, _BOUND, _HIGH = (GROUP * RECORD + 3 * WIDTH * row for row in range(4))
_LOW = _HIGH + GROUP * WIDTH
_POWER, _ALPHA, _X = (_LOW + GROUP * WIDTH + WIDTH * row for row in range(3))
MEMORY = _X + WIDTH
_COUNTING = np.arange(float(GROUP))


@inline
def load_triple(memory: Memory, at: int) -> Triple:
    return load(memory, at), load(memory, at + WIDTH), load(memory, at + 2 * WIDTH)


@inline
def _store_triple(memory: Memory, at: int, values: Triple) -> None:
    store(memory, at, values[0])
    store(memory, at + WIDTH, values[1])
    store(memory, at + 2 * WIDTH, values[2])


@inline
def load_record(memory: Memory, at: int) -> tuple[Triple, Lanes, Lanes]:
    return load_triple(memory, at), load(memory, at + 3 * WIDTH), load(memory, at + 4 * WIDTH)


@inline
def store_record(memory: Memory, at: int, value: Triple, bound: Lanes, power: Lanes) -> None:
    _store_triple(memory, at, value)
    store(memory, at + 3 * WIDTH, bound)
    store(memory, at + 4 * WIDTH, power)


@inline
def scaled(values: Triple, scale: Lanes) -> Triple:
    return values[0] * scale, values[1] * scale, values[2] * scale


@inline
def _excess(p: Lanes, other: Lanes) -> Lanes:
    """Return the power of two to take out. It is limited, for a state that has vanished."""
    return exponent(abs(p) + abs(other) + 2.0**-200)


@inline
def begin(memory: Memory, alpha: Lanes, x: Lanes, largest_x: float) -> None:
    """Set the state to degree 0. A lane that the arithmetic cannot serve gets a NaN bound."""
    zero, one = broadcast(0.0), broadcast(1.0)
    store(memory, _ALPHA, alpha)
    store(memory, _X, x)
    refusal = if_less(abs(alpha), MAX_ALPHA, if_less(abs(x), largest_x, zero, np.nan), np.nan)
    _store_triple(memory, _P, (one, zero, zero))
    _store_triple(memory, _OTHER, (one, zero, zero))  # P_{-1} is only ever multiplied by 0
    _store_triple(memory, _BOUND, (one, zero, refusal))
    store(memory, _POWER, zero)


@inline
def _coefficient(alpha: Lanes, k: Lanes, shift: int) -> Pair:
    """Return -k (k + alpha + shift)."""
    high, low = two_sum(alpha, k + shift)
    high, error = two_product(high, -k)
    return high, fma(low, -k, error)


@inline
def _prepare_group(memory: Memory, first: int, count: int, shift: int, shared: bool) -> None:
    """Store the coefficients of `count` degrees. If the lanes share alpha, each takes a degree."""
    if shared:
        for k in range(0, count, WIDTH):
            high, low = _coefficient(load(memory, _ALPHA), load(_COUNTING, k) + first, shift)
            store(memory, _HIGH + k, high)
            store(memory, _LOW + k, low)
    else:
        for k in range(count):
            high, low = _coefficient(load(memory, _ALPHA), broadcast(first + k), shift)
            store(memory, _HIGH + k * WIDTH, high)
            store(memory, _LOW + k * WIDTH, low)


@inline
def _step(
    memory: Memory, k: int, shared: bool, before: Pair, p: Pair, bound: Triple, b: Triple
) -> tuple[Pair, Pair, Triple]:
    """Take the group's step k. `b` is the pair 2k + 1 + alpha - x, and B**2."""
    if shared:
        a = broadcast(memory[_HIGH + k]), broadcast(memory[_LOW + k])
    else:
        a = load(memory, _HIGH + k * WIDTH), load(memory, _LOW + k * WIDTH)
    squared = fma(p[1] * 2.0**106, p[1], fma(p[0], p[0], FLOOR))
    following = shear_pairs(a, before, (b[0], b[1]), p)
    return p, following, shear_bound(a[0], b[0], b[2], squared, bound)


@inline
def advance_pairs(
    memory: Memory, start: int, wanted: int, stop: int, shift: int, shared: bool
) -> None:
    """Go from `start`, which begins a group, up to `stop`, at alpha + shift.

    Degrees are recorded from `wanted` on. `shared` says that every lane has the same alpha.
    """
    p = load(memory, _P), load(memory, _P + WIDTH)
    before = load(memory, _OTHER), load(memory, _OTHER + WIDTH)
    bound, power = load_triple(memory, _BOUND), load(memory, _POWER)
    for first in range(start, stop, GROUP):
        if first:
            p, before = two_sum(p[0], p[1]), two_sum(before[0], before[1])
            excess = _excess(p[0], before[0])
            scale, power = power_of_two(-excess), power + excess
            p, before = (p[0] * scale, p[1] * scale), (before[0] * scale, before[1] * scale)
            bound = scaled(scaled(bound, scale), scale)
        count = min(GROUP, stop - first)
        _prepare_group(memory, first, count, shift, shared)

        # alpha - x is split so coarsely that adding 2k + 1 to its high part is exact.
        high, low = two_sum(load(memory, _ALPHA), -load(memory, _X))
        reach = abs(high) + (2 * (first + GROUP) + shift)
        coarse = (high + 3.0 * reach) - 3.0 * reach
        b, fine, square = coarse + (2 * first + 1 + shift), (high - coarse) + low, reach * reach

        if first + GROUP <= wanted:  # the hot loop, whose fixed length lets it be unrolled
            for k in range(GROUP):
                before, p, bound = _step(memory, k, shared, before, p, bound, (b, fine, square))
                b = b + 2.0
            continue
        for k in range(count):
            if first + k >= wanted:
                value = p[0], p[1], broadcast(0.0)
                store_record(memory, k * RECORD, value, 2.0 * (first + GROUP) * bound[2], power)
            if k == count - 1 and count < GROUP:  # no group follows a short one
                return
            before, p, bound = _step(memory, k, shared, before, p, bound, (b, fine, square))
            b = b + 2.0
    _store_triple(memory, _P, (p[0], p[1], p[1]))
    _store_triple(memory, _OTHER, (before[0], before[1], before[1]))
    _store_triple(memory, _BOUND, bound)
    store(memory, _POWER, power)


@inline
def advance_triples(memory: Memory, start: int, stop: int, shift: int) -> None:
    """Record the degrees from `start` up to `stop`. Rescaling each lets |x| reach 2**500."""
    p, d = load_triple(memory, _P), load_triple(memory, _OTHER)
    bound, power = load_triple(memory, _BOUND), load(memory, _POWER)
    alpha, x, one = load(memory, _ALPHA), load(memory, _X), broadcast(1.0)
    for k in range(start, stop):
        excess = _excess(p[0], d[0])
        scale, power = power_of_two(-excess), power + excess
        p, d, bound = scaled(p, scale), scaled(d, scale), scaled(scaled(bound, scale), scale)
        store_record(memory, k % GROUP * RECORD, p, (4.0 * k) * bound[2], power)
        a, count = two_sum(alpha, broadcast(k + shift)), broadcast(k + 1)
        bound = shear_bound(a[0], -x, x * x, fma(p[0], p[0], FLOOR), bound)
        d = shear_triples(a, d, -x, p)
        bound = shear_bound(count, one, one, fma(d[0], d[0], FLOOR), bound)
        p = shear_triples((count, broadcast(0.0)), p, one, d)
    _store_triple(memory, _P, p)
    _store_triple(memory, _OTHER, d)
    _store_triple(memory, _BOUND, bound)
    store(memory, _POWER, power)
