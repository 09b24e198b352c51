"""Error control: choosing what was left to "auto", and warning of a result that falls short."""

import math
import warnings
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from laguerre_lab.algorithms.spectral.expansion import Expansion, with_estimate
from laguerre_lab.algorithms.spectral.parameters import degree, is_auto, positive
from laguerre_lab.algorithms.spectral.pilot import Pilot
from laguerre_lab.algorithms.spectral.problem import Problem
from laguerre_lab.algorithms.spectral.samples import Floats, Function, sample
from laguerre_lab.algorithms.spectral.scale import at_best_scale
from laguerre_lab.algorithms.spectral.survey import NormError
from laguerre_lab.algorithms.spectral.transforms import forward

TWO_DIGITS = 1e-2
DEFAULT_TOL = 1e-12
MAX_SEARCH_MODES = 2**13  # a search then takes some seconds
DEGREES = [*(factor * 2**power for power in range(2, 12) for factor in (2, 3)), MAX_SEARCH_MODES]
# An error this small that four more degrees, or four times n, do not halve is from rounding.
ROUNDING_LEVEL, PATIENCE = 1e-10, 4
CHANGE = 1e-12  # of f's size: more than another order of operations would explain
CALLER = 5  # the stack level above `_warn`, `approximate`, the public function and its decorator


class AccuracyWarning(UserWarning):
    """Issued when a series has under two right digits, or misses its tolerance.

    `expand` and `solve_elliptic` check this if n or beta is "auto", or `tol` is given. The message
    gives the error, and says what to try.
    """


def approximate(problem: Problem, n: Any, beta: Any, tol: float | None, least_n: int) -> Expansion:
    """Return the series for the user's n and beta, with its error estimate."""
    n = None if is_auto(n, "n") else degree(n, "n", least_n)
    beta = None if is_auto(beta, "beta") else positive(beta, "beta")
    tol = None if tol is None else positive(tol, "tol")
    f = problem.f
    if n is not None and beta is not None and tol is None:
        return _plain(problem, n, beta)
    if not callable(f):
        raise TypeError("f must be callable for 'auto' or `tol`, which need it between the nodes")
    if beta is None and max(n or 0, problem.m or 0) > MAX_SEARCH_MODES:
        raise ValueError(f"beta='auto' takes n and m up to {MAX_SEARCH_MODES:,}; give a number")
    if tol is None and n is None:
        tol = DEFAULT_TOL
    aim = min(tol or TWO_DIGITS, TWO_DIGITS)
    pilot = problem.pilot(f)
    trials = _trials(problem, pilot, DEGREES if n is None else [n], beta)
    series, error = _first_within(trials, aim)
    if not error <= aim:
        _warn(series, error, aim, _advice(problem, error, n, beta))
    return with_estimate(series, error)


def _plain(problem: Problem, n: int, beta: float) -> Expansion:
    """Return the series at no extra cost, with the estimate left for later."""
    y, weights = problem.rule(n)
    values = sample(problem.f, y / beta)
    series = Expansion(problem.solve(forward(values, y, weights, n), beta), beta)
    if not callable(problem.f):
        return series
    # The estimate holds a twin, so that the series does not refer to itself.
    twin = Expansion(series.coefficients, beta)
    return with_estimate(series, partial(_late_error, problem, problem.f, twin, y / beta, values))


def _late_error(
    problem: Problem, f: Function, series: Expansion, x: Floats, values: Floats
) -> float:
    if np.abs(sample(f, x) - values).max() > CHANGE * np.abs(values).max():
        raise ValueError(
            "f has changed since the series was made, as a lambda does with its loop's variable; "
            "read error_estimate sooner"
        )
    try:
        return problem.pilot(f).error(series)
    except NormError:
        return math.inf


def _trials(
    problem: Problem, pilot: Pilot, degrees: list[int], beta: float | None
) -> Iterator[tuple[Expansion, float]]:
    """Yield a series of each degree, and its error."""
    for n in degrees:
        if beta is None:
            series = at_best_scale(problem, pilot, n)
        else:
            y, weights = problem.rule(n)
            load = forward(sample(pilot.load, y / beta), y, weights, n)
            series = Expansion(problem.solve(load, beta), beta)
        yield series, pilot.error(series)


def _first_within(trials: Iterator[tuple[Expansion, float]], aim: float) -> tuple[Expansion, float]:
    """Return the first trial that meets the aim, or else the best."""
    tried = []
    for series, error in trials:
        tried.append((series, error))
        stalled = len(tried) > PATIENCE and tried[-1 - PATIENCE][1] < min(2 * error, ROUNDING_LEVEL)
        if error <= aim or stalled:
            break
    return min(tried, key=lambda trial: trial[1])


def _advice(problem: Problem, error: float, n: int | None, beta: float | None) -> str:
    """Return what to do, given what the user fixed."""
    remedies = []
    if n is not None:
        remedies.append("a larger n or n='auto'")
    if beta is not None:
        remedies.append("beta='auto'")
    if problem.m is not None:
        remedies.append("a larger m")
    if error < TWO_DIGITS:
        remedies.append("a larger tol")
    if n is None and error > ROUNDING_LEVEL:
        remedies.append("treating apart any jump, singularity, slow tail or narrow peak of f")
    searched = "No other n that was tried did better. " if n is None else ""
    return f"{searched}Try {', or '.join(remedies)}."


def _warn(series: Expansion, error: float, aim: float, advice: str) -> None:
    fault = f"misses tol={aim:g}" if error <= TWO_DIGITS else "has under two right digits"
    warnings.warn(
        f"The result {fault}: its relative L2 error is about {error:.1e}, with "
        f"n={series.coefficients.size - 1} and beta={series.beta:.3g}. {advice}",
        AccuracyWarning,
        stacklevel=CALLER,
    )
