"""Functions on the half line that are a polynomial on each of many panels.

A panel holds values at its Lobatto points. They include its ends, so no jump hides between two.
"""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial.legendre import Legendre, legvander

from laguerre_lab.algorithms.spectral.samples import Floats

POINTS = 16
GROUP = 16  # panels that are tried as one
ROUNDING = 2 * np.finfo(np.float64).eps


def _lobatto_points() -> Floats:
    slope = Legendre.basis(POINTS - 1).deriv()
    inner = np.asarray(slope.roots(), dtype=np.float64)
    inner -= slope(inner) / slope.deriv()(inner)
    return np.concatenate([[-1.0], (inner - inner[::-1]) / 2, [1.0]])


#: The points on [-1, 1], their barycentric weights, and their quadrature weights.
T = _lobatto_points()
BARYCENTRIC = 1 / Legendre.basis(POINTS - 1)(T)
WEIGHTS = 2 / (POINTS * (POINTS - 1)) * BARYCENTRIC**2
_TO_LAST_TERMS = np.linalg.inv(legvander(T, POINTS - 1))[-2:].T


@dataclass(frozen=True)
class Piecewise:
    """Panels between increasing edges from 0, with a row of values each. Beyond them it is 0."""

    edges: Floats
    values: Floats

    def __call__(self, x: Floats) -> Floats:
        """Return the values at x >= 0."""
        inside = np.minimum(x, self.edges[-1])
        panel = np.searchsorted(self.edges[1:], inside)
        t = 2 * (inside - self.edges[panel]) / np.diff(self.edges)[panel] - 1
        gaps = t[..., None] - T
        gaps[gaps == 0] = 1e-200  # the barycentric formula then gives that point's value
        shares = BARYCENTRIC / gaps
        shares /= np.einsum("...k->...", shares)[..., None]
        return np.where(x > inside, 0.0, np.einsum("...k,...k", shares, self.values[panel]))

    def norm(self) -> float:
        """Return the L2 norm."""
        return norm(self._terms().ravel())

    def extent(self, share: float) -> float:
        """Return the x below which that share of the squared norm lies."""
        shares = np.cumsum(((self._terms() / self.norm()) ** 2).sum(axis=1))
        return float(np.interp(share, shares, self.edges[1:]))

    def needed_edges(self) -> Floats:
        """Return the edges, less those inside each group that one polynomial fits to rounding."""
        left, right = self.edges[:-1], self.edges[1:]
        few = np.append(left[::GROUP], right[-1])
        merged = Piecewise(few, self(points(few[:-1], few[1:])))
        misfits = np.abs(merged(points(left, right)) - self.values).max(axis=1)
        rough = misfits * np.sqrt(right - left) > ROUNDING * self.norm()
        groups = np.arange(left.size) // GROUP
        return np.union1d(few, left[np.isin(groups, groups[rough])])

    def _terms(self) -> Floats:
        return np.sqrt(np.outer(np.diff(self.edges) / 2, WEIGHTS)) * self.values


def points(left: Floats, right: Floats) -> Floats:
    """Return a row of points for each panel."""
    return left[:, None] + np.outer(right - left, (1 + T) / 2)


def doubts(values: Floats) -> Floats:
    """Return how far each panel's polynomial may be from the function: its last two terms."""
    return np.abs(np.einsum("pk,kt->pt", values, _TO_LAST_TERMS)).sum(axis=1)


def norm(vector: Floats) -> float:
    """Return the Euclidean norm, even where the squares would overflow or underflow."""
    from scipy import linalg

    return float(linalg.norm(vector, check_finite=False))
