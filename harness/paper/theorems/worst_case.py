"""The worst signs of zeta, found through the discrete Green's function."""

from decimal import Decimal
from operator import mul
from typing import Any

import numpy as np

from laguerre_lab.algorithms.fused_emulation import Floats
from laguerre_lab.harness.paper.theorems.statements import energy

_SEEDS = (1, 0), (0, 1)  # for the error, and for its last change
_WORTH_AN_ARRAY = 12  # for fewer x, Python's own floats are faster


def responses(degree: int, alpha: Any, x: Any, of_error: Any, of_change: Any) -> list[Any]:
    """Return how much e_1, zeta_1, ..., zeta_{degree-1} each add to a final quantity.

    The quantity is of_error * e + of_change * (e - the e before), at `degree`. This is the error
    recurrence's adjoint, run backwards, in the arithmetic of alpha and x.
    """
    by_error, total = of_error + 0 * x, of_error + of_change + 0 * x
    found = [total]
    for k in range(degree - 1, 0, -1):
        share = total / (k + 1)
        by_error = by_error - x * share
        total = by_error + (k + alpha) * share
        found.append(total)
    return found[::-1]


def _responses_at(degree: int, alpha: float, xs: Floats) -> Floats:
    """Return the responses by seed, x and step."""
    if len(xs) < _WORTH_AN_ARRAY:
        return np.array([[responses(degree, alpha, x, *s) for x in xs.tolist()] for s in _SEEDS])
    of_error, of_change = np.array(_SEEDS).T[:, :, None]
    return np.stack(responses(degree, alpha, xs, of_error, of_change), axis=-1)


class WorstCases:
    """The largest error and energy at one degree and several x, in floats. A row is for one x.

    The pairs (e, change) that some signs of zeta can reach fill a polygon, and the energy is
    largest at a corner. Each pair is held as a complex number whose square size is its energy.
    """

    def __init__(self, degree: int, alpha: float, xs: Floats) -> None:
        self._errors, changes = _responses_at(degree, alpha, xs)
        self._pairs = np.sqrt(xs)[:, None] * self._errors + 1j * np.sqrt(degree + alpha) * changes
        self._error_sum = abs(self._errors[:, 1:]).sum(axis=1)
        # Turn each edge into the upper half plane. In order of angle they walk half the polygon.
        self._signs = np.where(changes[:, 1:] < 0, -1, 1)
        edges = self._signs * self._pairs[:, 1:]
        self._order = np.argsort(np.arctan2(abs(edges.imag), edges.real), axis=1, kind="stable")
        walked = np.zeros_like(self._pairs)
        np.cumsum(edges[np.arange(len(xs))[:, None], self._order], axis=1, out=walked[:, 1:])
        self._corners = 2 * walked - walked[:, -1:]

    def outcome(self, residuals: Floats) -> tuple[Floats, Floats]:
        """Return the size of the error, and the energy, that come of these e_1, zeta_1, ..."""
        error, pair = ((terms * residuals).sum(axis=1) for terms in (self._errors, self._pairs))
        return abs(error), abs(pair) ** 2

    def worst(self, e1: Floats, zeta: Floats) -> tuple[Floats, Floats]:
        """Return the same for the worst residuals of these sizes."""
        error = abs(self._errors[:, 0]) * e1 + self._error_sum * zeta
        return error, self._reach(e1, zeta).max(axis=1) ** 2

    def worst_signs(self, e1: float, zeta: float) -> list[int]:
        """Return the signs of e_1, zeta_1, ... that give the first x its largest energy."""
        reach = self._reach(np.array([e1]), np.array([zeta]))[0]
        flipped, corner = divmod(int(reach.argmax()), len(reach) // 2)
        signs = self._signs[0].copy()
        signs[self._order[0, corner:]] *= -1
        return [-1 if flipped else 1, *signs.tolist()]

    def _reach(self, e1: Floats, zeta: Floats) -> Floats:
        start, corners = (e1 * self._pairs[:, 0])[:, None], zeta[:, None] * self._corners
        return abs(np.concatenate([corners + start, corners - start], axis=1))


class WorstCase:
    """The same at one x, in Decimals. Floats pick the signs, and nothing else."""

    def __init__(self, degree: int, alpha: Decimal, x: Decimal) -> None:
        self._point = degree, alpha, x
        self._errors, self._changes = (responses(degree, alpha, x, *seed) for seed in _SEEDS)
        self._rough = WorstCases(degree, float(alpha), np.array([float(x)]))

    def error(self, e1: Decimal, zeta: Decimal) -> Decimal:
        return abs(self._errors[0]) * e1 + sum(map(abs, self._errors[1:])) * zeta

    def energy(self, e1: Decimal, zeta: Decimal) -> Decimal:
        if not (size := max(e1, zeta)):
            return size
        signs = self._rough.worst_signs(float(e1 / size), float(zeta / size))
        error, change = (
            signs[0] * terms[0] * e1 + sum(map(mul, signs[1:], terms[1:])) * zeta
            for terms in (self._errors, self._changes)
        )
        return energy(*self._point, error, change)
