"""The largest error of a timed result, at a sample of its entries. A failure counts as inf."""

from collections.abc import Iterable
from fractions import Fraction
from functools import cache
from typing import Any

import numpy as np

from laguerre_lab.harness.families.laguerre.record import LAGUERRE
from laguerre_lab.harness.measure import metrics
from laguerre_lab.harness.measure.status import Status
from laguerre_lab.references import true_rule
from laguerre_lab.references.rules import TrueRule

_DTYPE = "float64"
_BITS = metrics.oracle_bits(_DTYPE)
_SAMPLES = 200
_RULE_STEPS = 10**6  # the reference takes this many steps for a rule's sample, or 3 nodes


def value_error(values: Any, quantity: str, n: int, alpha: float, x: Any, metric: str) -> float:
    """Return the largest `metric` of the values at x."""
    values, x = np.atleast_1d(values, x)
    errors = (
        _value_reference(quantity, n, alpha, x[at]).measure(values[at])
        for at in _spread(len(x), _SAMPLES)
    )
    return _largest(errors, metric)


def rule_error(rule: Any, quantity: str, alpha: float, metric: str) -> float:
    """Return the largest `metric` among the nodes and weights."""
    nodes, weights = rule
    truth = _true_rule(len(nodes), alpha, quantity)
    parts = ("node", nodes, truth.nodes), ("weight", weights, truth.weights)
    errors = (
        metrics.rule_reference(true._mpf_, part, _DTYPE).measure(values[at])
        for part, values, column in parts
        for at, true in zip(truth.indices, column, strict=True)
    )
    return _largest(errors, metric)


def _spread(size: int, most: int) -> list[int]:
    return np.linspace(0, size - 1, min(size, most)).round().astype(int).tolist()


def _largest(errors: Iterable[metrics.Errors], metric: str) -> float:
    # Only a value out of range goes unmeasured, and it is either exactly right or wrong.
    unmeasured = {Status.OUT_OF_RANGE: 0.0, Status.OUT_OF_RANGE_WRONG: np.inf}
    return max(unmeasured.get(error.status, getattr(error, metric)) for error in errors)


@cache
def _value_reference(quantity: str, n: int, alpha: float, x: float) -> metrics.Reference:
    truth = LAGUERRE.oracle.truths([n], (Fraction(alpha),), Fraction(x), [quantity], _BITS)[
        n, quantity
    ]
    return metrics.Reference.of(truth.value, LAGUERRE.amplitude(truth, n, alpha, x), _DTYPE)


@cache
def _true_rule(points: int, alpha: float, quantity: str) -> TrueRule:
    indices = _spread(points, max(3, _RULE_STEPS // points))
    return true_rule(points, alpha, quantity=quantity, indices=indices, bits=_BITS)
