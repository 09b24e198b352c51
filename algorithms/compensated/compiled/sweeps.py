"""Running the recurrence's kernel on a job, with the factors and the weights that it needs."""

import numpy as np

from laguerre_lab.algorithms.compensated.compiled.job import Job
from laguerre_lab.algorithms.kernels.blocks import Balls, Doubles
from laguerre_lab.algorithms.kernels.factors import reciprocal_factorials, reciprocal_norms
from laguerre_lab.algorithms.kernels.sweep import BALLS, ROWS, VALUES, sweep
from laguerre_lab.algorithms.kernels.weight import decays, half_powers

# Far beyond every root. From here on a function, or a plain polynomial of degree 3 or more, is out
# of range with the same sign, so a larger x can be replaced by this one, which triples can handle.
_HUGE = 2.0**400

# Measured costs, in steps of the recurrence in pairs at one point.
_TRIPLE_STEP, _VALUE, _DECAY = 8, 8, 12


def cost_of_a_point(steps: float, rounds: int, weighted: bool | None, values: int = 1) -> float:
    return steps + values * _VALUE * (1 + rounds) + (_DECAY if weighted else 0)


def cost(job: Job, points: int, triples: bool = False) -> int:
    """Return the work of sweeping so many of the job's points."""
    steps, request = int(job.degrees[-1]) * (_TRIPLE_STEP if triples else 1), job.request
    return int(points * cost_of_a_point(steps, request.rounds, request.weighted, job.columns))


def factors_of(job: Job) -> Balls:
    """Return 1 / n!, or for a normalized quantity the factor that also divides by the norm."""
    degrees, alphas = job.degrees, job.alphas
    if not job.request.normalized:
        return reciprocal_factorials(degrees)
    if job.basis and len(alphas) > 1:
        degrees, alphas = np.repeat(degrees, len(alphas)), np.tile(alphas, len(degrees))
    return reciprocal_norms(degrees, alphas, reciprocal_factorials(degrees))


def in_pairs(job: Job, out: Doubles, factors: Balls | None = None) -> bool:
    """Write the values, with NaN for the uncertified. Return True if there are none of those."""
    return _swept(job, factors, ROWS if job.basis else VALUES, False, out)


def in_triples(job: Job, out: Doubles, factors: Balls | None = None) -> bool:
    """Do as `in_pairs`."""
    overflows = (job.degrees[0 if job.basis else slice(None)] >= 3) & (not job.request.normalized)
    x = np.where(job.request.weighted | overflows, job.x.clip(-_HUGE, _HUGE), job.x)
    x[np.isinf(job.x)] = np.nan
    return _swept(job._replace(x=x), factors, ROWS if job.basis else VALUES, True, out)


def balls_of(job: Job, triples: bool) -> Balls:
    """Return the values before their rounding, and their error bounds."""
    out = np.empty((4, len(job.x)))
    _swept(job, None, BALLS, triples, out)
    return out


def _swept(job: Job, factors: Balls | None, writes: int, triples: bool, out: Doubles) -> bool:
    degrees, alphas, x, (order, weighted, normalized, with_power), _ = job
    weights = factors = factors_of(job) if factors is None else factors
    if weighted:
        weights = half_powers(alphas, x, True) if with_power else decays(x)
    wanted = order, weighted, normalized, writes, triples or None
    return sweep(degrees, alphas, x, factors, weights, *wanted, out.reshape(-1))
