"""Harmless rewritings: one algorithm with its step grouped in other ways.

Alpha may be an array, so that one run serves all the points of a draw.
"""

from collections.abc import Callable
from functools import lru_cache, partial
from itertools import count, islice, pairwise
from typing import Any, TypeAlias

import numpy as np

from laguerre_lab.algorithms.arithmetic import Number, Sequence
from laguerre_lab.algorithms.rules.classical import rule_through
from laguerre_lab.algorithms.rules.rule import Rule

#: (k, alpha, x, the last difference, the last value) to the next difference.
Step: TypeAlias = Callable[[int, Number, Number, Number, Number], Number]

ORIGINAL = "original"
STEPS: dict[str, Step] = {
    ORIGINAL: lambda k, a, x, d, v: ((k + a) * d - x * v) / (k + 1),
    "termwise": lambda k, a, x, d, v: (k + a) / (k + 1) * d - x / (k + 1) * v,
    "reciprocal": lambda k, a, x, d, v: ((k + a) * d - x * v) * (1 / (k + 1)),
    "divided_apart": lambda k, a, x, d, v: (k + a) * d / (k + 1) - x * v / (k + 1),
    "divided_first": lambda k, a, x, d, v: (k + a) * (d / (k + 1)) - x * (v / (k + 1)),
    "mixed": lambda k, a, x, d, v: (a + k) / (k + 1) * d - v * x / (1 + k),
    "coefficients": lambda k, a, x, d, v: (k + a) * (1 / (k + 1)) * d - x * (1 / (k + 1)) * v,
}
_THRESHOLD = 32  # both of Algorithm 1's


def polynomials(step: Step, alpha: Number, x: Number, weight: Number = 1) -> Sequence:
    """The modified recurrence."""
    yield weight + 0 * x
    value, difference = (1 + alpha - x) * weight, (alpha - x) * weight
    for k in count(1):
        yield value
        difference = step(k, alpha, x, difference, value)
        value = value + difference


def functions(step: Step, alpha: Number, x: Number) -> Sequence:
    """Algorithm 1."""
    yield np.exp(-x / 2)
    for value, _, owed in _rescaled(step, alpha, x, x / 2, whole=False):
        yield value * np.exp(-owed)


def polynomial_slopes(step: Step, alpha: Number, x: Number) -> Sequence:
    slope = 0 * x
    for value in polynomials(step, alpha, x):
        yield slope
        slope = slope - value


def function_slopes(step: Step, alpha: Number, x: Number) -> Sequence:
    slope = -np.exp(-x / 2) / 2
    for value, following in pairwise(polynomials(step, alpha, x, np.exp(-x / 2))):
        yield slope
        slope = slope - value / 2 - following / 2


@lru_cache(maxsize=4096)  # the sample and the net ask for the same rules
def gauss_rule(step: Step, points: int, alpha: Number) -> Rule:
    """Newton's method through Algorithm 1."""
    evaluate = partial(_value_and_slope, step)
    return rule_through(points, alpha, evaluate, newton=True, radau=False, normalized=False)


def _value_and_slope(step: Step, n: int, alpha: Number, x: Number) -> tuple[Any, Any, Any]:
    debt = np.full_like(x, 2**24)
    value, difference, owed = next(islice(_rescaled(step, alpha, x, debt, whole=True), n - 1, None))
    return value, (n + alpha) * difference - alpha * value, debt - owed


def _rescaled(step: Step, alpha: Number, x: Number, owed: Number, *, whole: bool) -> Sequence:
    value, difference = 1 + alpha - x, alpha - x
    for k in count(1):
        yield value, difference, owed
        difference = step(k, alpha, x, difference, value)
        value = value + difference
        due = (abs(value) > np.exp(_THRESHOLD)) | (k == 1)
        if due.any():
            wanted = np.log(abs(value)) + _THRESHOLD
            paid = np.where(due, np.clip(np.floor(wanted) if whole else wanted, 0, owed), 0)
            value, difference, owed = value * np.exp(-paid), difference * np.exp(-paid), owed - paid


#: For each quantity, `check`'s default rival with any step.
RIVALS: dict[str, Callable[..., Any]] = {
    "polynomial": polynomials,
    "function": functions,
    "polynomial_derivative": polynomial_slopes,
    "function_derivative": function_slopes,
    "gauss": gauss_rule,
}
