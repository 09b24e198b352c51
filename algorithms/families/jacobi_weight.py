"""The orthonormal polynomials of the weight (1 - x)^alpha (1 + x)^beta.

With s = alpha + beta and t = 2k + s, the Jacobi matrix J has 1 - a_k = u_k + l_k and
b_{k+1}² = u_k l_{k+1}, where

    u_k = 2 (k + alpha + 1)(k + s + 1) / ((t + 1)(t + 2)),    l_k = 2k (k + beta) / (t (t + 1)).

These are the squares of the entries of the Cholesky factor of 1 - J. So r_k = p_{k+1}(1) / p_k(1)
is sqrt(u_k / l_{k+1}), and the difference d_{k+1} = p_{k+1} - r_k p_k obeys

    b_{k+1} d_{k+1} = l_k d_k - (1 - x) p_k.

Every sum that can come near 0 is built from alpha + 1 and beta + 1, which are then exact.
"""

from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

import numpy as np

from laguerre_lab.algorithms.arithmetic import Number, Sequence
from laguerre_lab.algorithms.families.orthonormal import Row


class Weight(NamedTuple):
    """The exponents, and each plus 1: a family may know those to more digits."""

    alpha: Number
    beta: Number
    alpha_1: Number
    beta_1: Number
    sign: Number = 1  # of the family's leading coefficients, from degree 1

    def reflected(self) -> "Weight":
        return Weight(self.beta, self.alpha, self.beta_1, self.alpha_1, self.sign)


class DifferenceRow(NamedTuple):
    """The step from degree k. The ratio r_k is kept as `whole + growth`, unrounded."""

    lower: Number  # l_k
    above: Number  # b_{k+1}
    whole: Number  # true or false, for 1 or 0
    growth: Number


def _factors(weight: Weight, k: int) -> tuple[Number, Number]:
    """Return u_k and l_{k+1}, as products of ratios so that float16 holds every step."""
    total = weight.alpha_1 + weight.beta_1
    ratio = (k - 1 + total) / (2 * k - 1 + total) if k else 1  # at k = 0 it may be 0/0
    upper = 2 * (k + weight.alpha_1) / (2 * k + total) * ratio
    lower = 2 * (k + weight.beta_1) / (2 * k + total) * ((k + 1) / (2 * k + 1 + total))
    return upper, lower


def rows(weight: Weight) -> Iterator[Row]:
    """Yield the rows of the Jacobi matrix."""
    alpha, beta, total = weight.alpha, weight.beta, weight.alpha_1 + weight.beta_1
    below = 0
    for k in count():
        ratio = (alpha + beta) / (2 * k - 2 + total) if k else 1  # at k = 0 it may be 0/0
        upper, lower = _factors(weight, k)
        above = np.sqrt(upper * lower)
        yield Row(below, (beta - alpha) / (2 * k + total) * ratio, above)
        below = above


def _growth(weight: Weight, k: int) -> Number:
    """Return r_k - 1. In r_k itself, k + alpha would round the same way for a whole binade of k.

    It comes from r_k² = (1 + alpha / (k + 1)) (1 + alpha / (k + beta + 1)) (1 + 2 / (t + 1)).
    """
    excess = weight.alpha / (k + 1)
    excess = excess + (1 + excess) * (weight.alpha / (k + weight.beta_1))
    excess = excess + (1 + excess) * (2 / (2 * k - 1 + weight.alpha_1 + weight.beta_1))
    return excess / (1 + np.sqrt(1 + excess))


def difference_rows(weight: Weight) -> Iterator[DifferenceRow]:
    """Yield the coefficients of the recurrence on differences toward 1."""
    lower = 0
    for k in count():
        upper, next_lower = _factors(weight, k)
        above = np.sqrt(upper * next_lower)
        ratio = upper / above
        # Farther from 1, the roundings in the growth outweigh those in the ratio itself.
        if k > 0 and np.any(close := abs(ratio - 1) < 0.25):
            growth = np.where(close, _growth(weight, k), ratio)[()]
            yield DifferenceRow(lower, above, close, growth)
        else:
            yield DifferenceRow(lower, above, False, ratio)
        lower = next_lower


def differences(weight: Weight, start: Number, y: Number) -> Sequence:
    """Yield p_0, p_1, ... at x = 1 - y, scaled so that the first is `start`."""
    value, step = start, 0
    for lower, above, whole, growth in difference_rows(weight):
        yield value
        step = (lower * step - y * value) / above
        value = whole * value + (growth * value + step)
