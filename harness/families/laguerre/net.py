"""What Laguerre's net is drawn from."""

from random import Random

import numpy as np

from laguerre_lab.harness.points.net import Net, short
from laguerre_lab.harness.points.region import Info, least_gap
from laguerre_lab.harness.points.site import Parameters
from laguerre_lab.harness.points.strata import even_strata, log_strata, shuffled

_ROUND_ALPHAS = (
    *(k / 2 for k in range(-1, 41)),
    *range(21, 65),
    *(k / 10 for k in range(-9, 10)),
    *(-0.99, -0.75, -0.25, 0.01, 0.25, 1 / 3, 0.75),
    *(70, 80, 90, 100, 128, 150, 170, 171, 200, 256, 500, 512, 1000),
)
_ROUND_XS = (
    *range(101),
    *(k / 2 for k in range(1, 40, 2)),
    *(k / 10 for k in range(1, 10)),
    *(150, *range(200, 1000, 100), 750, 1500, 2000, 3000, 4000, 5000),
    *(2.0**k for k in range(-52, 15)),
    *(float(f"1e{k}") for k in range(-16, 6)),
)
#: Whole and half alphas that go to the highest degree, besides 0.
_ALPHAS_TO_THE_TOP = (-0.5, 0.5, 1, 1.5, 2, 3, 4, 5, 10, 19, 19.5, 100)


def _alphas(chance: Random, dtype: str) -> list[Parameters]:
    drawn = [
        *even_strata(chance, -0.99, 1, 20),
        *even_strata(chance, 1, 20, 38),
        *log_strata(chance, 20, 1000, 32),
    ]
    distinct = {np.dtype(dtype).type(a): a for a in [*_ROUND_ALPHAS, *map(short, drawn)]}
    return [{"alpha": alpha} for alpha in shuffled(chance, list(distinct.values()))]


def _commonest_xs(parameters: Parameters) -> list[float]:
    return [0, 0.5, 1, 2, 10, abs(parameters["alpha"]), parameters["alpha"] + 1]


def _round_xs(highest: int) -> tuple[float, ...]:
    return _ROUND_XS


def _other_xs(chance: Random, info: Info, highest: int) -> list[float]:
    """Return one x from every 2% between 0.1 and 8,000, and from every 30% below."""
    xs = [*log_strata(chance, least_gap(info), 0.1, 95), *log_strata(chance, 0.1, 8000, 570)]
    return list(map(short, xs))


NET = Net(
    plainest={"alpha": 0},
    to_the_top=[{"alpha": alpha} for alpha in _ALPHAS_TO_THE_TOP],
    parameter_sets=_alphas,
    commonest_xs=_commonest_xs,
    round_xs=_round_xs,
    other_xs=_other_xs,
)
