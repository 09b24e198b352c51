"""The standard and modified recurrences for p_k = L_k / sqrt(h_k), times a weight.

Here h_k = Gamma(k + alpha + 1) / k!, so sqrt(h_k / h_{k+1}) is sqrt((k + 1) / (k + 1 + alpha)).
Dividing the three-term recurrence by sqrt(h_k) gives, with b_k = sqrt(k (k + alpha)),

    b_{k+1} p_{k+1} = (2k + alpha + 1 - x) p_k - b_k p_{k-1}.

The difference to recur on is (L_k - L_{k-1}) / sqrt(h_k), and not p_k - p_{k-1}. The paper's step
is linear in L_k and that difference, so it is taken as it is, and both are then multiplied by the
ratio of the norms. An error in the ratio only scales the solution, and so grows like n.
"""

from functools import partial
from itertools import count

import numpy as np

from laguerre_lab.algorithms.arithmetic import Number, Sequence, one_like
from laguerre_lab.algorithms.log_gamma import log_gamma
from laguerre_lab.algorithms.recurrences import error_limits as limits
from laguerre_lab.algorithms.registry import algorithm
from laguerre_lab.algorithms.sources import HUANG_YU, SZEGO

_STANDARD = partial(algorithm, name="standard", source=SZEGO)
_MODIFIED = partial(algorithm, name="modified", source=HUANG_YU + "; our normalization")


def _three_term(alpha: Number, x: Number, start: Number) -> Sequence:
    previous, value, below = 0, start, 0
    for k in count():
        yield value
        above = np.sqrt((k + 1) * (k + 1 + alpha))
        previous, value = value, ((2 * k + alpha + 1 - x) * value - below * previous) / above
        below = above


def _differences(alpha: Number, x: Number, start: Number) -> Sequence:
    yield start
    value, step = (1 + alpha - x) * start, (alpha - x) * start
    for k in count(1):
        ratio = np.sqrt(k / (k + alpha))
        value, step = ratio * value, ratio * step
        yield value
        step = ((k + alpha) * step - x * value) / (k + 1)
        value = value + step


def _start(alpha: Number, log_weight: Number) -> Number:
    """Return weight / sqrt(Gamma(alpha + 1)), which may fit the type where neither does.

    A subnormal start is taken as 0. Every degree would inherit the digits that it lacks, and so
    many more or fewer in each order of operations that no two versions could be compared.
    """
    if not alpha > -1:
        raise NotImplementedError("there is no norm unless alpha > -1")
    start = np.exp(log_weight - log_gamma(np.add(alpha, 1.0)) / 2)
    return start * (start >= np.finfo(start.dtype).smallest_normal)


def _log_orthonormal_weight(alpha: Number, x: Number) -> Number:
    if alpha == 0:  # where 0 log 0 must be 0
        return -x / 2
    with np.errstate(divide="ignore"):
        return (alpha * np.log(x) - x) / 2


@_STANDARD(quantity="polynomial_normalized", accuracy=limits.THREE_TERM_NORMALIZED)
def standard_polynomial(alpha: Number, x: Number) -> Sequence:
    """Yield L_k over its norm, by the symmetric three-term recurrence."""
    return _three_term(alpha, x, _start(alpha, 0) * one_like(x))


@_STANDARD(quantity="function_normalized", accuracy=limits.THREE_TERM_NORMALIZED)
def standard_function(alpha: Number, x: Number) -> Sequence:
    """Yield exp(-x/2) L_k over the norm of L_k, by the symmetric three-term recurrence."""
    return _three_term(alpha, x, _start(alpha, -x / 2))


@_STANDARD(quantity="orthonormal", accuracy=limits.THREE_TERM_ORTHONORMAL)
def standard_orthonormal(alpha: Number, x: Number) -> Sequence:
    """Yield the orthonormal functions by the symmetric three-term recurrence."""
    return _three_term(alpha, x, _start(alpha, _log_orthonormal_weight(alpha, x)))


@_MODIFIED(quantity="polynomial_normalized", accuracy=limits.DIFFERENCES_NORMALIZED)
def modified_polynomial(alpha: Number, x: Number) -> Sequence:
    """Yield L_k over its norm, by the modified recurrence."""
    return _differences(alpha, x, _start(alpha, 0) * one_like(x))


@_MODIFIED(quantity="function_normalized", accuracy=limits.DIFFERENCES_NORMALIZED)
def modified_function(alpha: Number, x: Number) -> Sequence:
    """Yield exp(-x/2) L_k over the norm of L_k, by the modified recurrence."""
    return _differences(alpha, x, _start(alpha, -x / 2))


@_MODIFIED(quantity="orthonormal", accuracy=limits.DIFFERENCES_ORTHONORMAL)
def modified_orthonormal(alpha: Number, x: Number) -> Sequence:
    """Yield the orthonormal functions by the modified recurrence."""
    return _differences(alpha, x, _start(alpha, _log_orthonormal_weight(alpha, x)))
