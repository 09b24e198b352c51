"""Filling a table of panels: each lane marches along its own stretch, from centre to centre.

The recurrence seeds a stretch with u and u' at its first centre. The series of `panel_series.py`
at one centre gives them at the next. The step is exact, as the centres are within a factor of 2.

How the errors travel
---------------------
Let z be the error of (u, u'), with |z_0|, h |z_1| <= N. Let M be the step's 2 by 2 matrix, as
computed in doubles. The next error is M z + r, where for u, and likewise for u',

    |r| <= UNIT size gain + tail + 2**-44 N gain.

The last term is for what M lacks of the true series. As in `shears.py`, z is then exactly a sum
of such r, each times its direction, carried through the later M. So the matrix

    S <- M S M^T + diag(r_0**2, r_1**2)

gives z_i**2 <= 4 steps S_ii, by the Cauchy-Schwarz inequality. Half of that factor is for the two
errors of each step. The other half is for the seed's, whose squares enter S divided by `steps`.

Rounding puts S off by a quadratic form below 16 u diag(gain_i**2) max(S_00, h**2 S_11), and
twice that is added. Nothing here assumes that the march is stable: where it is not, S says so.
"""

import math

import numpy as np
from numpy.typing import NDArray

from laguerre_lab.algorithms.kernels import panel_series as series
from laguerre_lab.algorithms.kernels.blocks import Balls, Doubles, read_ball
from laguerre_lab.algorithms.kernels.double_double import Pair
from laguerre_lab.algorithms.kernels.jit import inline, kernel
from laguerre_lab.algorithms.kernels.lanes import (
    WIDTH,
    Lanes,
    broadcast,
    clipped,
    exponent,
    if_less,
    load,
    power_of_two,
    scratch,
)
from laguerre_lab.algorithms.kernels.pair_functions import scaled
from laguerre_lab.algorithms.kernels.panel_rows import centre_of, reach_of, write_rows
from laguerre_lab.algorithms.kernels.panel_series import MARGIN, MEMORY, TERMS, UNIT, Equation
from laguerre_lab.algorithms.kernels.shears import FLOOR, Triple

_MATRIX_ERROR = 2.0**-44
_INFLATION = 2.0**-48


@inline
def _seeded(values: Balls, slopes: Balls, steps: int) -> tuple[Pair, Pair, Triple, Lanes]:
    """Return u, u' and S = (S_00, S_01, S_11), and the power of two taken out of them."""
    value, slope = read_ball(values, 0, WIDTH, 0), read_ball(slopes, 0, WIDTH, 0)
    power = value[3] + exponent(abs(value[0]) + value[2])
    first = power_of_two(clipped(value[3] - power, 1022.0))
    second = if_less(abs(slope[3] - power), 1022.0, power_of_two(slope[3] - power), np.nan)
    radii = value[2] * first, slope[2] * second
    squares = (
        radii[0] * radii[0] / steps + FLOOR,
        broadcast(0.0),
        radii[1] * radii[1] / steps + FLOOR,
    )
    return (
        scaled((value[0], value[1]), first),
        scaled((slope[0], slope[1]), second),
        squares,
        power,
    )


@inline
def _carried(squares: Triple, equation: Equation, centre: Lanes, step: Lanes) -> Triple:
    """Return M S M^T."""
    (m00, m01), (m10, m11) = series.transfer_matrix(equation, centre, step)
    top = m00 * squares[0] + m01 * squares[1], m00 * squares[1] + m01 * squares[2]
    bottom = m10 * squares[0] + m11 * squares[1], m10 * squares[1] + m11 * squares[2]
    return (
        top[0] * m00 + top[1] * m01,
        top[0] * m10 + top[1] * m11,
        bottom[0] * m10 + bottom[1] * m11,
    )


@kernel
def fill(
    table: Doubles,
    rows: NDArray[np.int32],
    first: float,
    density: float,
    equation: Equation,
    order: int,
    starts: Doubles,
    directions: Doubles,
    steps: int,
    values: Balls,
    slopes: Balls,
    at_zero: bool,
) -> None:
    """Write the rows of u's derivative of that order, for `steps` panels from each of `starts`.

    `values` and `slopes` are the seeds. `at_zero` gives all these panels the centre 0.
    """
    memory, own_rows = scratch(MEMORY), np.empty(WIDTH, np.int64)
    value, slope, squares, power = _seeded(values, slopes, steps)
    index, direction, count = load(starts, 0), load(directions, 0), TERMS + max(order, 1)
    for taken in range(steps):
        centre = centre_of(index, density)
        step = centre_of(index + direction, density) - centre
        h = abs(step)
        size = abs(value[0]) + h * abs(slope[0])
        excess = exponent(size + FLOOR)
        scale, power = power_of_two(-excess), power + excess
        value, slope, size = scaled(value, scale), scaled(slope, scale), size * scale
        squares = squares[0] * scale * scale, squares[1] * scale * scale, squares[2] * scale * scale
        widest = squares[0] + h * h * squares[2]
        inherited = MARGIN * math.sqrt((4.0 * steps) * widest)
        doubt = inherited + UNIT * size
        if at_zero:
            centre = broadcast(0.0)
            growth = series.derivatives_at_zero(memory, count, equation, value)
        else:
            growth = series.derivatives(memory, count, equation, centre, h, value, slope)

        wanted = False
        for lane in range(WIDTH):
            own_rows[lane] = rows[int(starts[lane] + taken * directions[lane] - first)]
            wanted |= own_rows[lane] > 0
        if wanted:
            reach = reach_of(index, density, centre)
            gain, tail = series.gain_and_tail(memory, order, reach, doubt, growth)
            write_rows(table, own_rows, memory, order, centre, reach, doubt * gain + tail, power)
        index = index + direction
        if at_zero:
            continue

        squares = _carried(squares, equation, centre, step)
        for part in range(2):
            gain, tail = series.gain_and_tail(memory, part, h, doubt, growth)
            fresh = (UNIT * size + _MATRIX_ERROR * inherited) * gain + tail
            added = fresh * fresh + _INFLATION * gain * gain * widest
            total = series.summed(memory, part, step)
            if part == 0:
                value, squares = total, (squares[0] + added, squares[1], squares[2])
            else:
                slope, squares = total, (squares[0], squares[1], squares[2] + added)
