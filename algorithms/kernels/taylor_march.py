"""The Taylor march from stop to stop, in double-double.

The equation is linear, so a step from x to x + h is a 2 by 2 matrix on (v, v'). The stops are
known beforehand, so many steps' matrices are summed at once, a column to a vector lane. With
v(x + h t) = sum of b_k t^k, r = h/x and r^2 (x + h t)^2 A = p_0 + p_1 t + p_2 t^2,

    g_k = -(2 r g_{k-1} + r^2 g_{k-2} + p_0 b_k + p_1 b_{k-1} + p_2 b_{k-2}),
    b_{k+2} = g_k / ((k + 1) (k + 2)).
"""

from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from laguerre_lab.algorithms.kernels import double_double as dd
from laguerre_lab.algorithms.kernels.double_double import Pair
from laguerre_lab.algorithms.kernels.jit import inline, kernel
from laguerre_lab.algorithms.kernels.lanes import WIDTH, broadcast, load, store
from laguerre_lab.algorithms.kernels.taylor_stops import MAX_TERMS, coefficient

_STEPS = WIDTH // 2
# Rows of the table, each a lane wide. A sum takes two, for its high and low parts.
_START, _STEP, _IS_SECOND, _LAST_TERMS, _VALUE, _SLOPE, _TABLE_SIZE = (
    row * WIDTH for row in (0, 1, 2, 3, 4, 6, 8)
)
_NEGLIGIBLE = 2.0**-106
_FEWEST_TERMS = 36  # pi^k / k! is still far from negligible, so there is no need to look
_RECIPROCALS = np.array([dd.pair_of(Fraction(1, k + 1)) for k in range(MAX_TERMS)])
_RESCALE_BITS = 32  # v grows far beyond the doubles on the way to the first root
_SHRINK = 2.0**-_RESCALE_BITS


@kernel
def march(
    stops: NDArray[Any],
    is_root: NDArray[Any],
    constant: Pair,
    nu: Pair,
    value: Pair,
    slope: Pair,
    roots: NDArray[Any],
    powers: NDArray[Any],
    found: int,
) -> None:
    """Carry v and v' from the first stop to the last. `constant` is (1 - alpha^2)/4.

    Each root fills a column of `roots`, from `found` on, with the pairs x and v'(x)^2 / 2^power.
    """
    table = np.empty(_TABLE_SIZE)
    power = 0
    for index in range(1, len(stops)):
        first = 2 * ((index - 1) % _STEPS)
        if first == 0:
            for lane in range(WIDTH):
                end = min(index + lane // 2, len(stops) - 1)
                table[_START + lane], table[_IS_SECOND + lane] = stops[end - 1], lane % 2
                table[_STEP + lane] = stops[end] - stops[end - 1]  # exact, as they are close
            _sum_series(table, constant, nu)
        step = table[_STEP + first], 0.0
        slope = dd.multiply(slope, step)
        value, slope = (
            _row_times(table, _VALUE + first, value, slope),
            dd.divide(_row_times(table, _SLOPE + first, value, slope), step),
        )
        if abs(value[0]) * _SHRINK > 1:
            value, slope = dd.multiply(value, (_SHRINK, 0.0)), dd.multiply(slope, (_SHRINK, 0.0))
            power += 2 * _RESCALE_BITS
        if is_root[index]:
            # The stop is within about 1e-8 of a wavelength of the root. Newton's step and the
            # invariant v'^2 + A v^2 are both right to the cube of that.
            x = stops[index]
            energy = coefficient(constant[0], nu[0], x) * value[0] * value[0], 0.0
            roots[0, found], roots[1, found] = dd.fast_two_sum(x, -value[0] / slope[0])
            roots[2, found], roots[3, found] = _plus(dd.multiply(slope, slope), energy)
            powers[found] = power
            found += 1


@inline
def _plus(a: Pair, b: Pair) -> Pair:
    """Return a + b at half the cost of `add`, with an error of a few u**2 times |a| + |b|."""
    high, error = dd.two_sum(a[0], b[0])
    return dd.fast_two_sum(high, error + (a[1] + b[1]))


@inline
def _row_times(table: NDArray[Any], at: int, value: Pair, slope: Pair) -> Pair:
    left, right = (table[at], table[at + WIDTH]), (table[at + 1], table[at + 1 + WIDTH])
    return _plus(dd.multiply(left, value), dd.multiply(right, slope))


@inline
def _sum_series(table: NDArray[Any], constant: Pair, nu: Pair) -> None:
    """Store v and h v' at the end of each step, from (1, 0) or (0, 1) at its start."""
    zero, is_second = broadcast(0.0), load(table, _IS_SECOND)
    x, step = (load(table, _START), zero), (load(table, _STEP), zero)
    nu = zero + nu[0], zero + nu[1]
    ratio = dd.divide(step, x)
    square = dd.multiply(ratio, ratio)
    flat = dd.multiply(x, _plus(nu, (x[0] * -0.25, zero)))
    p0 = dd.multiply(square, _plus((zero + constant[0], zero + constant[1]), flat))
    p1 = dd.multiply(square, dd.multiply(step, _plus(nu, (x[0] * -0.5, zero))))
    p2 = dd.multiply(square, dd.two_product(step[0], step[0] * -0.25))
    ratio = 2.0 * ratio[0], 2.0 * ratio[1]
    g1 = g2 = b1 = b2 = zero, zero  # the digit counts back from k
    b0, following = (1.0 - is_second, zero), (is_second, zero)
    value, slope = (zero + 1.0, zero), following
    for k in range(MAX_TERMS - 1):
        g = _plus(
            _plus(dd.multiply(p0, b0), _plus(dd.multiply(p1, b1), dd.multiply(p2, b2))),
            _plus(dd.multiply(ratio, g1), dd.multiply(square, g2)),
        )
        g1, g2 = (-g[0], -g[1]), g1
        derived = dd.multiply(g1, (zero + _RECIPROCALS[k, 0], zero + _RECIPROCALS[k, 1]))
        term = dd.multiply(derived, (zero + _RECIPROCALS[k + 1, 0], zero + _RECIPROCALS[k + 1, 1]))
        b2, b1, b0, following = b1, b0, following, term
        value, slope = _plus(value, term), _plus(slope, derived)
        if k >= _FEWEST_TERMS:
            store(table, _LAST_TERMS, abs(derived[0]) + abs(b0[0]))
            unfinished = 0
            for lane in range(WIDTH):
                unfinished += table[_LAST_TERMS + lane] > _NEGLIGIBLE
            if not unfinished:
                break
    else:
        raise ArithmeticError("a Taylor series did not converge")
    store(table, _VALUE, value[0])
    store(table, _VALUE + WIDTH, value[1])
    store(table, _SLOPE, slope[0])
    store(table, _SLOPE + WIDTH, slope[1])
