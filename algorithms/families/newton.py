"""Gauss nodes by Newton's method from the eigenvalues, and their weights, in O(n²) time.

With p_0 = 1, the weights that sum to 1 are 1 / K, where K = p_0² + ... + p_{n-1}². No term of
that sum cancels. It is taken at the zero itself, and not at the float beside it, by following
its slope along the last Newton step.
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from laguerre_lab.algorithms.arithmetic import Number
from laguerre_lab.algorithms.families.orthonormal import Row
from laguerre_lab.algorithms.rules.rule import Rule

# An eigenvalue is off by under 1e-7 of a gap, which two steps would mend. The third is for a node
# that is far closer to an end than to its neighbour, as it is when alpha is near -1.
_NEWTON_STEPS = 3

#: Takes a row, the points, and a recurrence's two terms, each stacked on its slope, and returns
#: the two terms of the next degree. The polynomial is the second.
Step: TypeAlias = Callable[[Any, Number, Number, Number], tuple[Number, Number]]


class Zeros(NamedTuple):
    """Nodes, and their weights as `mantissas * 2**powers`, so that none underflows."""

    nodes: Number
    mantissas: Number
    powers: Number


def eigenvalues(rows: Sequence[Row]) -> Number:
    """Return the zeros in float64 for every type, so that the steps alone set the accuracy."""
    from scipy.linalg import eigvalsh_tridiagonal

    below, center, _ = np.array(rows, dtype=np.float64).T
    return eigvalsh_tridiagonal(center, below[1:], lapack_driver="sterf")


def upper_half(guesses: Number) -> Number:
    """Return the guesses that a symmetric rule needs. A middle one is 0, and Newton leaves it."""
    half = guesses[len(guesses) // 2 :].copy()
    if len(guesses) % 2:
        half[0] = 0
    return half


def mirrored(half: Zeros, points: int) -> Zeros:
    """Return all the zeros of a symmetric rule from its upper half."""
    lower = Zeros(*(part[::-1][: points // 2] for part in half))
    return joined([lower._replace(nodes=-lower.nodes), half])


def joined(pieces: Sequence[Zeros]) -> Zeros:
    """Return the zeros of all the pieces, in their order."""
    return Zeros(*map(np.concatenate, zip(*pieces, strict=True)))


def three_term_step(row: Row, x: Number, previous: Number, value: Number) -> tuple[Number, Number]:
    """Take a `Step` of the plain recurrence."""
    following = (x - row.center) * value - row.below * previous
    following[1] += value[0]
    return value, following / row.above


def _sweep(step: Step, rows: Sequence[Any], x: Number) -> tuple[Number, Number, Number]:
    """Return Newton's step, K stacked on half its slope, and the power of 2 that they lack."""
    other, value, squares = np.zeros((3, 2, len(x)), x.dtype)
    value[0] = 1
    power = np.zeros(len(x), np.int32)
    ceiling = np.finfo(x.dtype).max ** 0.25  # leaves room for a step, a square and a slope
    for row in rows:
        squares += value[0] * value
        if squares[0].max() > ceiling:
            shift = np.frexp(squares[0])[1] // 2
            other, value = np.ldexp(other, -shift), np.ldexp(value, -shift)
            squares, power = np.ldexp(squares, -2 * shift), power + 2 * shift
        other, value = step(row, x, other, value)
    return -value[0] / value[1], squares, power


def refined(step: Step, rows: Sequence[Any], x: Number) -> tuple[Zeros, Number]:
    """Return the zeros near x, and the part of each that was lost in rounding it to a node."""
    for _ in range(_NEWTON_STEPS):
        change, (total, half_slope), power = _sweep(step, rows, x)
        before, x = x, x + change
    # The limits bind only where the type cannot tell a node from the end, and keep K positive.
    total = total + np.clip(2 * half_slope * change, -total / 2, total)
    return Zeros(x, 1 / total, -power), change - (x - before)


def rule_of(zeros: Zeros, mass: Number = 1, mass_power: int = 0) -> Rule:
    """Return the rule whose weights sum to `mass * 2**mass_power`. It has no other scaling."""
    mantissas, powers = np.frexp(mass * zeros.mantissas)
    powers = powers + zeros.powers + mass_power
    kind = mantissas.dtype.type
    with np.errstate(over="ignore", under="ignore", divide="ignore"):
        weights = np.ldexp(mantissas, powers)
        fits = np.isfinite(weights) & (weights >= np.finfo(kind).smallest_normal)
        in_parts = np.log(mantissas) + powers.astype(kind) * np.log(kind(2))
        return Rule(zeros.nodes, weights, weights.copy(), np.where(fits, np.log(weights), in_parts))
