"""Points that are chosen, not drawn."""

from itertools import product

import numpy as np

from laguerre_lab.algorithms import gauss
from laguerre_lab.harness.points.site import Point, Site

_ZERO = np.float64(0)

#: Where the paper's thesis shows plainly: a high degree, near its first root.
CONJECTURE = Point(1000, _ZERO, np.float64(1e-3))

DESCRIPTIONS = {
    "gauss_nodes": "the paper's own points: degree N − 1 at the N Gauss nodes, α = 0",
    "paper_rules": "the rules of 5, 10, 16 and 100 points at α = 0",
    "map": "a regular lattice in log n and log x at α = 0, for the pictures",
    "theorem_corners": "where the theorems are tightest, and the paper's estimates weakest",
}


def gauss_nodes(sizes: tuple[int, ...]) -> list[Site]:
    """Return the points of the paper's Figures 2, 4 and 5."""
    return [
        Site("gauss_nodes", "float64", size - 1, _ZERO, x)
        for size in sizes
        for x in gauss(size, method="newton_modified").nodes
    ]


def paper_rules() -> list[Site]:
    """Return whole rules at alpha = 0, which every method and peer is expected to give."""
    return [Site("paper_rules", "float64", n, _ZERO, j) for n in (5, 10, 16, 100) for j in range(n)]


def lattice(max_degree: int, per_decade: int) -> list[Site]:
    """Return the lattice of the maps. One sweep at each x serves all its degrees."""
    steps = round(2 * per_decade * np.log10(max_degree))
    degrees = np.unique(np.geomspace(1, max_degree, steps).round().astype(int)).tolist()
    top = np.log10(6 * max_degree)
    # The offset keeps x off round numbers, whose arithmetic is unusually exact.
    xs = 10 ** np.arange(-8 + 0.5 / per_decade, top, 1 / per_decade)
    return [Site("map", "float64", n, _ZERO, x) for x, n in product(xs, degrees)]


def theorem_corners() -> list[Site]:
    """Return points at the edges of both branches, with the witnesses of the known findings."""
    alphas = (-0.999, -0.5, 0, 0.1, 0.25, 0.5, 1, 1.2)
    xs = (2.0**-30, 1e-6, 1e-3, 0.09, 0.249, 1.1, 2.4)
    points = [(n, alpha, x) for alpha, x, n in product(alphas, xs, (2, 3, 5, 128))]
    return [
        Site("theorem_corners", "float64", n, np.float64(alpha), np.float64(x))
        for n, alpha, x in (*points, CONJECTURE[:3])
    ]
