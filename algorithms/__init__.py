"""Laguerre polynomials, functions, Gauss rules and spectral methods in floating point."""

from laguerre_lab.algorithms.evaluate import laguerre, laguerre_basis, laguerre_function
from laguerre_lab.algorithms.registry import algorithm
from laguerre_lab.algorithms.rules.quadrature import gauss, radau
from laguerre_lab.algorithms.rules.rule import Rule

__all__ = [
    "Rule",
    "algorithm",
    "gauss",
    "laguerre",
    "laguerre_basis",
    "laguerre_function",
    "radau",
]
