"""Solving -u'' + k^2 u = f on panels, as two stable equations of first order.

The operator is (k - d/dx)(k + d/dx). So k v - v' = f is swept in from infinity, and then
u' + k u = v out from 0. Unlike the Green's function, nothing here cancels as k x goes to 0.
Each panel is one step of the Lobatto IIIC method, which stays stable however large k is.
"""

import numpy as np

from laguerre_lab.algorithms.spectral.panels import BARYCENTRIC, POINTS, WEIGHTS, Piecewise, T
from laguerre_lab.algorithms.spectral.samples import Floats


def decaying_solution(f: Piecewise, gamma: float, u0: float) -> Piecewise:
    """Return the solution that decays. For gamma = 0 there is only one, and u0 has no say."""
    k, widths = np.sqrt(gamma), np.diff(f.edges)
    v = _sweep_in(f.values, widths, k)
    if gamma == 0:
        return Piecewise(f.edges, -_sweep_in(v, widths, k))
    return Piecewise(f.edges, _sweep_out(v, widths, k, u0))


def _sweep_in(g: Floats, widths: Floats, k: float) -> Floats:
    """Return the y with k y - y' = g that ends at 0."""
    return np.flip(_sweep_out(np.flip(g), np.flip(widths), k, 0.0))


def _sweep_out(g: Floats, widths: Floats, k: float, start: float) -> Floats:
    """Return the y with y' + k y = g that begins at `start`."""
    # On a panel that begins at y0, y = y0 + gain - y0 loss. Small changes so stay accurate.
    rates = k * widths / 2
    gains = _steps(g * widths[:, None] / 2, rates)
    losses = _steps(np.outer(rates, np.ones(POINTS)), rates)
    starts = [start]
    for gain, loss in zip(gains[:-1, -1].tolist(), losses[:-1, -1].tolist(), strict=True):
        starts.append(starts[-1] + (gain - starts[-1] * loss))
    y0 = np.array(starts)[:, None]
    return y0 + (gains - y0 * losses)


def _steps(g: Floats, rates: Floats) -> Floats:
    """Return, for each row, the y on [-1, 1] with y' + rate y = g that begins at 0."""
    from scipy.linalg import schur

    derivative = np.outer(1 / BARYCENTRIC, BARYCENTRIC) / (T[:, None] - T + np.eye(POINTS))
    derivative -= np.diag(derivative.sum(axis=1))
    derivative[0, 0] += 1 / WEIGHTS[0]  # imposes the start, weakly
    # One triangular form serves every rate.
    triangle, basis = schur(derivative, output="complex")

    def solve(right_sides: Floats) -> Floats:
        z = _product(basis.conj().T, right_sides.T)
        for i in reversed(range(POINTS)):
            z[i] = (z[i] - _product(triangle[i, i + 1 :], z[i + 1 :])) / (triangle[i, i] + rates)
        return (_product(basis.real, z.real) - _product(basis.imag, z.imag)).T

    y = solve(g)
    return y + solve(g - _product(derivative, y.T).T - rates[:, None] * y)  # wins back a digit


def _product(small: Floats, wide: Floats) -> Floats:
    """Return small @ wide without BLAS, whose threads take ten times as long on a busy machine."""
    return np.einsum("...k,kp->...p", small, np.ascontiguousarray(wide))
