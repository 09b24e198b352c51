"""Laguerre polynomials, functions, Gauss rules and spectral methods in floating point."""

from laguerre_lab.algorithms.evaluate import laguerre, laguerre_basis, laguerre_function
from laguerre_lab.algorithms.registry import algorithm

__all__ = [
    "algorithm",
    "laguerre",
    "laguerre_basis",
    "laguerre_function",
]
