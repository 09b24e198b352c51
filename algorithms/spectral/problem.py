"""What interpolation and the elliptic solver have in common: from values of f to a series."""

from collections.abc import Callable
from dataclasses import dataclass

from numpy.typing import ArrayLike

from laguerre_lab.algorithms.spectral.pilot import Pilot
from laguerre_lab.algorithms.spectral.samples import Floats, Function
from laguerre_lab.algorithms.spectral.transforms import quadrature


@dataclass(frozen=True)
class Problem:
    """Everything but n and beta."""

    f: Function | ArrayLike
    nodes: str
    m: int | None  # f is interpolated at m + 1 nodes, or else at n + 1
    solve: Callable[[Floats, float], Floats]  # the result's coefficients, from f's and beta
    pilot: Callable[[Function], Pilot]

    def rule(self, n: int) -> tuple[Floats, Floats]:
        """Return the nodes in y = beta x at which f is taken, and their weights."""
        return quadrature(self.nodes, n if self.m is None else self.m)
