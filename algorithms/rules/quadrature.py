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
    """Return the Gauss rule for the weight x^α·exp(−x) on (0, ∞).

    Σ w_j·p(x_j) = ∫ p(x)·x^α·exp(−x) dx for every polynomial p of degree up to 2·points − 1. The
    nodes x_j are the roots of L_points^(α).

    Arguments:
        points: The number of nodes, which is the paper's N + 1.
        alpha: The power α in the weight.
        normalized: Divide the weights by Γ(α + 1), so that they sum to 1.
        method: "auto" or "taylor" for the default; the paper's "eigenvalue", "newton_standard" or
            "newton_modified"; "scipy" or "numpy"; or one of your own.

    Returns:
        A `Rule` of float64 arrays, which unpacks as `x, w`. By the default method, each number is
        within 0.51 ulp if it is a normal double.

    Limits:
        −1 < α ≤ 10⁵ and 10⁷ points; the other built-ins take 20,000, and "numpy" 4,000 at α = 0. A
        weight beyond the range of doubles is 0 or inf, as from α ≈ 171: use `log_weights` or
        `normalized` then. "scipy", "numpy" and "newton_standard" run as their authors wrote them,
        and give NaN from a few hundred points.

    Example:
        >>> from laguerre_lab.algorithms import gauss
        >>> x, w = gauss(2)
        >>> round(float(w @ x**3), 12)  # 3!
        6.0
    """
    return named_rule("gauss", points, alpha, normalized, method)


def radau(
    points: int, alpha: float = 0.0, *, normalized: bool = False, method: str = "auto"
) -> Rule:
    """Return the Gauss–Radau rule for the weight x^α·exp(−x), whose first node is 0.

    Σ w_j·p(x_j) = ∫ p(x)·x^α·exp(−x) dx for every polynomial p of degree up to 2·points − 2. The
    other nodes are the roots of L_{points−1}^(α+1).

    Arguments:
        points: The number of nodes, with 0 among them. It is the paper's N + 1.
        alpha: The power α in the weight.
        normalized: Divide the weights by Γ(α + 1), so that they sum to 1.
        method: As in `gauss`, but "scipy" and "numpy" have no Radau rule.

    Returns:
        A `Rule` of float64 arrays, as accurate as that of `gauss`.

    Limits:
        Those of `gauss`.

    Example:
        >>> from laguerre_lab.algorithms import radau
        >>> x, w = radau(2)
        >>> x.tolist(), w.tolist()
        ([0.0, 2.0], [0.5, 0.5])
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
        logs = np.log(w)
        return Rule(x, w, _finite_or(w * half * half, logs + x), logs)


def _divided(rule: Rule, log_divisor: float) -> Rule:
    with np.errstate(all="ignore"):
        half = np.exp(-log_divisor / 2)
        weights, scaled = rule.weights * half * half, rule.scaled_weights * half * half
        logs = rule.log_weights - log_divisor
        scaled = _finite_or(scaled, logs + rule.nodes)
        return Rule(rule.nodes, _finite_or(weights, logs), scaled, logs)


def _finite_or(products: Any, logarithms: Any) -> Any:
    """Return the products, or their values by logarithms where a factor overflowed."""
    return np.where(np.isfinite(products), products, np.exp(logarithms))
