"""A cast of the net: many values that share the parameters, and are screened together."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from laguerre_lab.algorithms.terms import PARAMETERS
from laguerre_lab.harness.points.site import Parameters, Site

ORDINARY = "ordinary_points"  # the region of the lattice and of the net


@dataclass(frozen=True)
class Cast:
    """Every x at each degree, and for a recurrence at every lower degree too.

    For a rule it is all the nodes and weights: there is one degree, the number of points, and no x.
    """

    region: str
    dtype: str
    alpha: Any
    degrees: tuple[int, ...]
    xs: tuple[Any, ...] = ()
    beta: Any = None

    @classmethod
    def ordinary(
        cls, dtype: str, parameters: Parameters, degrees: Iterable[int], xs: Iterable[float] = ()
    ) -> "Cast":
        """Round the arguments to the type, and keep the distinct ones that it can hold."""
        with np.errstate(over="ignore", under="ignore"):
            points = np.unique(np.array(list(xs), dtype))
        finite = tuple(points[np.isfinite(points)])
        alpha, beta = (
            points.dtype.type(parameters[name]) if name in parameters else None
            for name in PARAMETERS
        )
        return cls(ORDINARY, dtype, alpha, tuple(sorted(set(degrees))), finite, beta)

    def site(self, n: int, at: Any) -> Site:
        return Site(self.region, self.dtype, n, self.alpha, at, self.beta)
