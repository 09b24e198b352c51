"""The theorems as the paper prints them, and a run to try them on."""

import math
from itertools import islice

import numpy as np

from laguerre_lab.algorithms.recurrences.standard import standard
from laguerre_lab.harness.paper.theorems.statements import THEOREMS

ENERGY, SHARP, SIMPLE = THEOREMS


def printed_bounds(degree, alpha, x, eta, e1, zeta):
    """Return the three bounds as the paper prints them, with its gamma functions."""
    n, first, gamma = degree - 1, (1 + alpha + x) * e1**2, math.gamma
    if 1 - 2 * alpha - x - eta >= -1e-15:
        cubic = (n + 1) * (n + 2) * (2 * n + 3)
        energy = first + cubic / (6 * eta) * zeta**2
        factor = 2 + 2 * math.sqrt((n + 2) ** 3 / 3)
    else:
        base = 3 - alpha - x - eta
        beta = gamma(n + 2 + alpha) * gamma(base) / gamma(2 + alpha) / gamma(n + base)
        energy = beta * first + ((n - 3) * (n + 1) ** 2 + 29 * beta) / eta * zeta**2
        factor = 2 * beta**0.5 + (5.5 * beta**0.5 + n**0.5 * (n + 1)) / eta**0.5
    return {
        "energy": energy,
        "pointwise_sharp": math.sqrt(energy / x),
        "pointwise_simple": factor * max(e1, zeta) / math.sqrt(x),
    }


def run_of(n, alpha, x):
    return np.array(list(islice(standard(np.float64(alpha), np.float64(x)), n + 1)))
