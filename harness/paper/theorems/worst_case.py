"""The worst signs of zeta, found through the discrete Green's function."""

from decimal import Decimal
from itertools import accumulate
from typing import Any

import numpy as np

from laguerre_lab.harness.paper.theorems.statements import energy


def responses(degree: int, alpha: Any, x: Any, of_error: int, of_change: int) -> list[Any]:
    """Return how much e_1, zeta_1, ..., zeta_{degree-1} each add to a final quantity.

    The quantity is of_error * e + of_change * (e - the e before), at `degree`. This is the error
    recurrence's adjoint, run backwards, in the arithmetic of alpha and x.
    """
    by_error, total = of_error + 0 * x, of_error + of_change + 0 * x
    found = [total]
    for k in range(degree - 1, 0, -1):
        by_error -= x * total / (k + 1)
        total = by_error + (k + alpha) * total / (k + 1)
        found.append(total)
    return found[::-1]


class WorstCase:
    """The largest error and energy at one degree, for given sizes of e_1 and zeta.

    The pairs (e, change) that some signs can reach fill a polygon, and the energy is largest
    at a corner. Floats pick the corner; its coordinates are summed in high precision.
    """

    def __init__(self, degree: int, alpha: Decimal, x: Decimal) -> None:
        self._point = degree, alpha, x
        self._e1_error, *errors = responses(degree, alpha, x, 1, 0)
        self._e1_change, *changes = responses(degree, alpha, x, 0, 1)
        self._error_sum = sum(map(abs, errors))
        rough_alpha, rough_x = float(alpha), float(x)
        across = np.sqrt(rough_x) * np.array(responses(degree, rough_alpha, rough_x, 1, 0))
        up = np.sqrt(degree + rough_alpha) * np.array(responses(degree, rough_alpha, rough_x, 0, 1))
        # Turn each edge into the upper half plane. In order of angle they walk half the polygon.
        signs = np.where(up[1:] < 0, -1, 1)
        edges = signs * (across + 1j * up)[1:]
        order = np.argsort(np.arctan2(np.abs(edges.imag), edges.real), kind="stable")
        walked = np.concatenate([[0], np.cumsum(edges[order])])
        self._rough_corners, self._rough_e1 = 2 * walked - walked[-1], across[0] + 1j * up[0]
        steps = list(zip(order.tolist(), signs[order].tolist(), strict=True))
        self._walks = [
            list(accumulate((sign * terms[k] for k, sign in steps), initial=Decimal(0)))
            for terms in (errors, changes)
        ]

    def error(self, e1: Decimal, zeta: Decimal) -> Decimal:
        return abs(self._e1_error) * e1 + self._error_sum * zeta

    def energy(self, e1: Decimal, zeta: Decimal) -> Decimal:
        if not (size := max(e1, zeta)):
            return size
        start = float(e1 / size) * self._rough_e1
        reach = np.abs(float(zeta / size) * self._rough_corners + np.array([[start], [-start]]))
        flipped, corner = divmod(int(reach.argmax()), reach.shape[1])
        signed = -e1 if flipped else e1
        error, change = (zeta * (2 * walk[corner] - walk[-1]) for walk in self._walks)
        return energy(
            *self._point, error + signed * self._e1_error, change + signed * self._e1_change
        )
