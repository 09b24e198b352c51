"""The public quadrature rules."""

import inspect
import math
from typing import Any

import numpy as np

from laguerre_lab.algorithms.arguments import count, real_array
from laguerre_lab.algorithms.quantities import normalized_form, quantity_named
from laguerre_lab.algorithms.registry import find, find_among
from laguerre_lab.algorithms.rules.limits import MAX_ALPHA
from laguerre_lab.algorithms.rules.rule import Rule

_DEFAULT = "taylor"


def gauss(
    points: int, alpha: float = 0.0, *, normalized: bool = False, method: str = "auto"
) -> Rule:
    """Return the Gauss rule for the weight x^alpha exp(-x) on (0, inf), in float64.

    It is exact to degree 2 points - 1. `normalized` divides the weights by Gamma(alpha + 1),
    so that they sum to 1. The default method takes up to 10^7 points and -1 < alpha <= 10^5.

    >>> x, w = gauss(2)
    >>> round(float(w @ x**3), 12)
    6.0
    """
    return named_rule("gauss", points, alpha, normalized, method)


def radau(
    points: int, alpha: float = 0.0, *, normalized: bool = False, method: str = "auto"
) -> Rule:
    """Return the Radau rule for the weight x^alpha exp(-x), whose first node is 0.

    It is exact to degree 2 points - 2. The arguments and limits are those of `gauss`.

    >>> radau(2).nodes
    array([0., 2.])
    """
    return named_rule("radau", points, alpha, normalized, method)


def named_rule(quantity: str, points: int, alpha: float, normalized: bool, method: str) -> Rule:
    """Return the rule of that quantity by that method."""
    points, parameter = count(points, "points", least=1), _parameter(alpha)
    plain = quantity_named(quantity).normalizes or quantity
    normalized = normalized or quantity != plain
    if method == "auto":
        entry = find(plain, _DEFAULT)
    else:
        entry = find_among(
            [quantity, plain, normalized_form(plain)] if normalized else [plain], method
        )
    divide = normalized and not entry.quantity.normalizes
    try:
        if divide and "normalized" in inspect.signature(entry.function).parameters:
            return entry.function(points, parameter, normalized=True)
        found = entry.function(points, parameter)
    except NotImplementedError as error:
        advice = _advice(parameter)
        raise ValueError(f"method {method!r} does not apply: {error}. {advice}") from None
    rule = found if isinstance(found, Rule) else _completed(*found)
    return _divided(rule, math.lgamma(parameter + 1)) if divide else rule


def _advice(alpha: np.float64) -> str:
    """Say which method applies. The default takes as many points as may be asked for."""
    if alpha > MAX_ALPHA:
        return f"No built-in method goes past alpha = {MAX_ALPHA:,}"
    return f"Use the default method, {_DEFAULT!r}"


def _parameter(alpha: float) -> np.float64:
    array = real_array(alpha, "alpha")
    if array.ndim:
        raise TypeError("alpha must be a single number, not an array")
    if not -1 < float(array) < math.inf:
        raise ValueError(f"alpha must be finite and greater than -1, not {alpha}")
    return np.float64(array)


def _completed(nodes: Any, weights: Any) -> Rule:
    """Return a rule from a method that gives plain weights only. What they lost stays lost."""
    x, w = np.asarray(nodes), np.asarray(weights)
    with np.errstate(all="ignore"):
        half = np.exp(x / 2)
        return Rule(x, w, w * half * half, np.log(w))


def _divided(rule: Rule, log_divisor: float) -> Rule:
    with np.errstate(all="ignore"):
        half = np.exp(-log_divisor / 2)
        weights, scaled = rule.weights * half * half, rule.scaled_weights * half * half
    return Rule(rule.nodes, weights, scaled, rule.log_weights - log_divisor)
