"""What Laguerre's lattice is drawn from."""

from random import Random

from laguerre_lab.harness.points.lattice import Lattice
from laguerre_lab.harness.points.region import Info, least_gap
from laguerre_lab.harness.points.site import Parameters
from laguerre_lab.harness.points.strata import even_strata, log_strata, whole_strata

# These round differently from other alphas, and are the ones most used.
_ROUND = (0, 0, 0, 0.5, -0.5, 1, 2, 3)


def _alphas(chance: Random, info: Info) -> list[Parameters]:
    alphas = [
        *_ROUND,
        *even_strata(chance, -0.9, 0, 6),
        *even_strata(chance, 0, 10, 8),
        *log_strata(chance, 10, 100, 5),
        *(info.dtype.type(rise) - 1 for rise in log_strata(chance, float(info.eps), 0.1, 5)),
    ]
    return [{"alpha": alpha} for alpha in alphas]


def _xs(chance: Random, info: Info, parameters: Parameters, highest: int) -> list[float]:
    return [*log_strata(chance, least_gap(info), 1e4, 16), *log_strata(chance, 0.1, 1000, 4)]


def _indices(chance: Random, points: int) -> list[int]:
    """Keep to the nodes whose weights fit a double."""
    return whole_strata(chance, 0, points // 2, 16)


LATTICE = Lattice(_alphas, _xs, _indices)
