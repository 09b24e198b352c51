"""The paper's Galerkin equations for -u'' + gamma u = f, from coefficients to coefficients.

Write l_k for exp(-y/2) L_k(y), which are orthonormal in y = beta x. The solution is
u0 l_0 + sum of c_k psi_k, where psi_k = l_k - l_{k+1} vanishes at 0 and has the derivative
(l_k + l_{k+1}) / 2. So stiffness is tridiag(1/4, 1/2, 1/4) and mass is tridiag(-1, 2, -1).
"""

import numpy as np

from laguerre_lab.algorithms.spectral.samples import Floats


def galerkin(load: Floats, gamma: float, beta: float, u0: float) -> Floats:
    """Return the solution's coefficients of l_0 to l_n, given those of f."""
    from scipy.linalg import solve_banded

    mass = gamma / beta**2
    bands = np.empty((3, load.size - 1))
    bands[[0, 2]], bands[1] = 1 / 4 - mass, 1 / 2 + 2 * mass
    solution, slope = np.zeros_like(load), np.zeros_like(load)
    solution[0], slope[0] = u0, -u0 / 2
    # The first pass starts from the lift. The second wins back what adding stiffness to mass
    # rounded away, which is much when beta is far from 2 sqrt(gamma).
    for _ in range(2):
        residual = np.diff(mass * solution - load / beta**2) - (slope[:-1] + slope[1:]) / 2
        c = np.pad(solve_banded((1, 1), bands, residual, check_finite=False), 1)
        solution += c[1:] - c[:-1]
        slope += (c[1:] + c[:-1]) / 2
    return solution
