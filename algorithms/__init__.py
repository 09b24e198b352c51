"""Laguerre polynomials, functions, Gauss rules and spectral methods in floating point."""

from laguerre_lab.algorithms.accuracy import Accuracy
from laguerre_lab.algorithms.evaluate import laguerre, laguerre_basis, laguerre_function
from laguerre_lab.algorithms.fused import fma
from laguerre_lab.algorithms.registry import algorithm
from laguerre_lab.algorithms.rules.quadrature import gauss, radau
from laguerre_lab.algorithms.rules.rule import Rule
from laguerre_lab.algorithms.spectral.control import AccuracyWarning
from laguerre_lab.algorithms.spectral.differentiation import differentiation_matrix
from laguerre_lab.algorithms.spectral.elliptic import solve_elliptic
from laguerre_lab.algorithms.spectral.expansion import Expansion
from laguerre_lab.algorithms.spectral.interpolation import expand
from laguerre_lab.algorithms.spectral.mapped_legendre import solve_elliptic_legendre
from laguerre_lab.algorithms.threads import set_threads

__all__ = [
    "Accuracy",
    "AccuracyWarning",
    "Expansion",
    "Rule",
    "algorithm",
    "differentiation_matrix",
    "expand",
    "fma",
    "gauss",
    "laguerre",
    "laguerre_basis",
    "laguerre_function",
    "radau",
    "set_threads",
    "solve_elliptic",
    "solve_elliptic_legendre",
]
