"""One degree at m points in O(n + m): whether panels pay, and building their table.

`kernels/panel_rows.py` says what a panel is. Here nu = n + |alpha + 1| / 2.
"""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from laguerre_lab.algorithms.compensated.compiled import sweeps
from laguerre_lab.algorithms.compensated.compiled.job import Job
from laguerre_lab.algorithms.compensated.request import Request
from laguerre_lab.algorithms.kernels import double_double as dd
from laguerre_lab.algorithms.kernels.blocks import Doubles
from laguerre_lab.algorithms.kernels.lanes import WIDTH
from laguerre_lab.algorithms.kernels.panel_march import fill
from laguerre_lab.algorithms.kernels.panel_rows import (
    CACHE_LINE,
    HALF_ANGLE,
    ROW,
    centre_of,
    from_panels,
)
from laguerre_lab.algorithms.kernels.panel_series import MAX_ORDER, Equation
from laguerre_lab.algorithms.kernels.recurrence import MAX_ALPHA
from laguerre_lab.algorithms.kernels.weight import half_powers
from laguerre_lab.algorithms.threads import share

# Panels cover |x| up to so many nu. Further out exp(-x/2) changes too much within one.
_REACH = 16
_SAMPLE = 256  # points that tell how many are within reach
_TRIPLES_FROM = 2000  # from this degree, pairs leave a seed near 0 fewer than 76 bits

# Measured costs, in the units of `sweeps.cost`. Setting up is mostly Python.
_SETUP, _PANEL, _POINT, _HALF_POWER = 150_000, 115, 7, 35
#: With less work than this, a sweep is over before it is known whether panels would be.
LEAST_WORK = 2 * _SETUP
#: The seeds alone cost as much as sweeping this many.
FEWEST_POINTS = 4 * WIDTH


class Layout(NamedTuple):
    """The panels `first` to `stop`, and the work of a job that uses them."""

    density: float
    first: int
    stop: int
    work: int


@dataclass(frozen=True)
class Panels:
    table: Doubles
    rows: NDArray[np.int32]
    layout: Layout

    def values(self, job: Job, out: Doubles) -> bool:
        """Write the values, with NaN for the uncertified. Return True if there are none such."""
        weights = half_powers(job.alphas, job.x, False) if job.request.with_power else None
        first, density = float(self.layout.first), self.layout.density
        return from_panels(self.table, self.rows, first, density, job.x, weights, out.reshape(-1))


def cost(job: Job, points: int) -> int:
    """Return the work of so many points, once the table is there."""
    return points * (_POINT + _HALF_POWER * job.request.with_power)


def layout_for(job: Job) -> Layout | None:
    """Return the panels that cover a job of one degree and alpha, if they beat the recurrence."""
    request, size = job.request, len(job.x)
    swept = sweeps.cost(job, size)
    if swept < max(LEAST_WORK, cost(job, size) + _SETUP) or not _applies(job):
        return None
    nu = _nu(_equation(job))
    lowest, highest = float(np.fmin.reduce(job.x)), float(np.fmax.reduce(job.x))
    lowest, highest = max(lowest, -_REACH * nu), min(highest, _REACH * nu)
    if not lowest <= highest:
        return None
    density = math.sqrt(nu) / HALF_ANGLE
    first, last = _index(np.array([lowest, highest]), density).tolist()
    sample = job.x[:: size // _SAMPLE + 1].astype(np.float64)
    outside = round(size * np.mean(np.abs(sample) > _REACH * nu))
    seeds = sweeps.cost(job, (4 + request.weighted) * WIDTH, job.degrees[0] >= _TRIPLES_FROM)
    work = _SETUP + seeds + _PANEL * (last - first) + cost(job, size) + sweeps.cost(job, outside)
    return Layout(density, first, last + 1, work) if work < swept else None


def build(job: Job, layout: Layout) -> Panels:
    """Return the table. Its first row is NaN, and stands for every panel that has none."""
    count = layout.stop - layout.first
    rows = np.zeros(count + 1, np.int32)
    if len(job.x) < count:
        x = job.x.astype(np.float64)
        places = _index(x[np.abs(x) <= _REACH * _nu(_equation(job))], layout.density)
        occupied = np.unique(places) - layout.first
    else:
        occupied = np.arange(count)
    rows[occupied] = np.arange(1, len(occupied) + 1)
    panels = Panels(_aligned_rows(len(occupied) + 1), rows, layout)
    panels.table[0] = np.nan
    # The equation's other solution goes as x^-alpha. Nearer to 0, a step would change it too much.
    near = 4 + int(abs(_equation(job).rise_high) / 2)
    for first, stop in (layout.first, -near), (-near, near), (near, layout.stop):
        indices = range(max(first, layout.first), min(stop, layout.stop))
        if indices:
            _fill_shared(panels, job, indices, at_zero=(first, stop) == (-near, near))
    return panels


def _aligned_rows(count: int) -> Doubles:
    """Return an empty table whose rows begin on cache lines."""
    memory = np.empty(count * ROW + CACHE_LINE)
    skipped = -(memory.ctypes.data // memory.itemsize) % CACHE_LINE
    return memory[skipped : skipped + count * ROW].reshape(count, ROW)


def _applies(job: Job) -> bool:
    request = job.request
    if request.normalized and not request.weighted:  # its slope has the norm of another degree
        return False
    return job.degrees[0] > 0 and abs(job.alphas[0]) < MAX_ALPHA and request.rounds <= MAX_ORDER


def _equation(job: Job) -> Equation:
    """Return the equation of the function, or of the polynomial that the derivative is."""
    shift = job.request.order - job.request.rounds
    high, low = dd.two_sum(float(job.alphas[0]), 1.0 + shift)
    return Equation(float(job.degrees[0]), high, low, 0.5 * job.request.weighted)


def _nu(equation: Equation) -> float:
    return equation.n + abs(equation.rise_high) / 2


def _index(x: Doubles, density: float) -> NDArray[Any]:
    return np.floor(np.copysign(density * np.sqrt(np.abs(x)), x)).astype(np.int64)


def _fill_shared(panels: Panels, job: Job, indices: range, at_zero: bool) -> None:
    """Fill the panels, in pieces that are long enough to be worth their seeds."""
    least = WIDTH * (int(job.degrees[0]) // 2 + 1)

    def piece(begin: int, end: int) -> None:
        _fill(panels, job, indices[begin:end], at_zero)

    share(piece, len(indices), least, _PANEL * len(indices))


def _fill(panels: Panels, job: Job, indices: range, at_zero: bool) -> None:
    equation, density = _equation(job), panels.layout.density
    steps = -(-len(indices) // WIDTH)
    # The last stretches overlap, so that all are as long.
    lows = np.minimum(indices.start + steps * np.arange(float(WIDTH)), indices.stop - steps)
    highs = lows + (steps - 1)
    # Errors grow where the other solution outgrows this one: towards 0, and beyond the last root.
    leftwards = (lows < 0) | (centre_of(highs, density) > 2 * _nu(equation))
    starts, directions = np.where(leftwards, highs, lows), np.where(leftwards, -1.0, 1.0)
    centres = np.zeros(WIDTH) if at_zero else centre_of(starts, density)
    where = panels.table, panels.rows, float(panels.layout.first), density
    fill(
        *where,
        equation,
        job.request.rounds,
        starts,
        directions,
        steps,
        *_seeds(job, centres),
        at_zero,
    )


def _seeds(job: Job, centres: Doubles) -> tuple[Doubles, Doubles]:
    """Return the balls of the equation's solution, and of its slope."""
    order, weighted, normalized, _ = job.request
    if weighted:
        order = 0
    degrees, alphas = job.degrees.astype(np.float64), job.alphas.astype(np.float64)
    value = Job(degrees, alphas, centres, Request(order, weighted, normalized))
    slope = Job(degrees - (not weighted), alphas, centres, Request(order + 1, weighted, normalized))
    triples = bool(degrees[0] >= _TRIPLES_FROM)
    return sweeps.balls_of(value, triples), sweeps.balls_of(slope, triples)
