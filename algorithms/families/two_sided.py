"""The Gauss rule of any Jacobi matrix, by recurring from both of its ends.

At a zero, (p_0, ..., p_{n-1}) is an eigenvector. For a discrete measure it decays, and the forward
recurrence loses it. So it is found from the first row and from the last, and the two are joined at
the row where their product is largest, which is where the eigenvector is. Each has then only
grown. That row's equation is the one left unsatisfied, and Newton's method drives it to 0.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from laguerre_lab.algorithms.arithmetic import Number
from laguerre_lab.algorithms.families import newton
from laguerre_lab.algorithms.families.orthonormal import Row
from laguerre_lab.algorithms.rules.rule import Rule

_NEWTON_STEPS = 2  # the first finds the node, and the second takes the weight there
_ENTRIES_AT_ONCE = 2**20  # of rows by nodes, which keeps the tables under 200 MB


class _Solution(NamedTuple):
    """A solution of the recurrence, by row and node. It lacks a factor of 2**power."""

    value: Number
    behind: Number  # the row's term in the value before
    squares: Number  # the sum of those of all the values before
    power: Number


def _solution(rows: Sequence[Row], x: Number) -> _Solution:
    values, behinds, sums = np.zeros((3, len(rows), len(x)), x.dtype)
    powers = np.zeros(values.shape, np.int32)
    values[0] = 1
    for k, (_, center, above) in enumerate(rows[:-1]):
        following = ((x - center) * values[k] - behinds[k]) / above
        shift = np.maximum(np.frexp(following)[1], 0)
        values[k + 1], powers[k + 1] = np.ldexp(following, -shift), powers[k] + shift
        behinds[k + 1] = np.ldexp(above * values[k], -shift)
        sums[k + 1] = np.ldexp(sums[k] + values[k] ** 2, -2 * shift)
    return _Solution(values, behinds, sums, powers)


def _newton_step(rows: Sequence[Row], x: Number) -> newton.Zeros:
    backward = [Row(above, center, below) for below, center, above in reversed(rows)]
    down, up = _solution(rows, x), _Solution(*(part[::-1] for part in _solution(backward, x)))
    with np.errstate(divide="ignore"):
        sizes = np.log2(abs(down.value * up.value).astype(np.float64)) + down.power + up.power
    joint = sizes.argmax(axis=0), np.arange(len(x))
    down, up = (_Solution(*(part[joint] for part in side)) for side in (down, up))
    center = np.array([row.center for row in rows])[joint[0]]
    residual = (x - center) - down.behind / down.value - up.behind / up.value
    slope = 1 + down.squares / down.value**2 + up.squares / up.value**2
    return newton.Zeros(x - residual / slope, 1 / (slope * down.value**2), -2 * down.power)


def _refined(rows: Sequence[Row], x: Number) -> newton.Zeros:
    for _ in range(_NEWTON_STEPS):
        zeros = _newton_step(rows, x)
        x = zeros.nodes
    return zeros


def gauss(rows: Sequence[Row]) -> Rule:
    """Return the rule whose weights sum to 1, in the type of the rows."""
    guesses = newton.eigenvalues(rows).astype(rows[0].center.dtype)
    if symmetric := not any(row.center for row in rows):
        guesses = newton.upper_half(guesses)
    width = _ENTRIES_AT_ONCE // len(rows)
    with np.errstate(under="ignore"):
        batches = [_refined(rows, guesses[k : k + width]) for k in range(0, len(guesses), width)]
    zeros = newton.joined(batches)
    return newton.rule_of(newton.mirrored(zeros, len(rows)) if symmetric else zeros)
