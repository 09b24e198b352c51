"""How large L_n is, where it oscillates, and what a recurrence for it passes through."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from laguerre_lab.algorithms.expression_tree import Columns
from laguerre_lab.harness.measure.size import Size, hypot, size_of_raw
from laguerre_lab.references.oracle import Truth


def amplitude(truth: Truth, n: int, alpha: Any, x: Any) -> Size:
    """Return sqrt(r^2 + h^2 r'^2), where h = min(|x|, sqrt(|x|/n)) is about a radian of L_n."""
    h_over_x = 1 / math.sqrt(max(abs(float(x)), 1e-300)) / math.sqrt(max(n, 1))
    x_slope = size_of_raw(truth.companion)
    swing = Size(x_slope.fraction * min(h_over_x, 1), x_slope.exponent)
    return hypot(size_of_raw(truth.value), swing)


def turning_points(n: int, alpha: Any) -> tuple[float, float]:
    """Return the ends of the interval in which L_n oscillates."""
    centre = max(2 * n + float(alpha) + 1, 1)
    upper = centre + math.sqrt(max(centre**2 - float(alpha) ** 2, 0))
    return float(alpha) ** 2 / upper, upper


def log_size(n: int, alpha: Any, x: float) -> float:
    """Estimate log |L_n| from the larger root of each step's characteristic equation."""
    k, shift = np.arange(1, n), float(alpha)
    half = np.abs(2 * k + shift + 1 - x) / (2 * (k + 1))
    product = (k + shift) / (k + 1)
    root = np.maximum(half + np.sqrt(np.maximum(half**2 - product, 0)), np.sqrt(np.abs(product)))
    return float(np.log(root).sum() + math.log(max(abs(1 + shift - x), 1)))


def largest_coefficient(n: Any, alpha: Any) -> Any:
    return 2 * n + abs(alpha) + 2


def roomy(terms: Columns) -> NDArray[Any]:
    """Say where nothing in a plain recurrence overflows, and exp(-x/2) has digits to spare.

    The first rests on |L_k| <= 2 C(n + |alpha|, n) exp(x/2), which needs x >= 0.
    """
    from scipy.special import gammaln

    n, alpha, x, log_max = terms["n"], abs(terms["alpha"]), terms["x"], terms["log_max"]
    log_binomial = gammaln(n + alpha + 1) - gammaln(n + 1) - gammaln(alpha + 1)
    log_largest = log_binomial + x / 2 + np.log(4 * (2 * n + alpha + abs(x) + 1))
    weight_keeps_digits = x / 2 < log_max + np.log(terms["eps"])
    return (x >= 0) & (log_largest < log_max) & weight_keeps_digits
