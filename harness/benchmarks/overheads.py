"""The calls with too little work to repay our fixed costs, where SciPy is faster. No targets."""

from functools import partial

import numpy as np
from scipy.special import eval_genlaguerre

from laguerre_lab.algorithms import laguerre
from laguerre_lab.harness.benchmarks.comparisons import AS_LONG, Comparison, Side
from laguerre_lab.harness.benchmarks.targets import uniform


def overheads() -> list[Comparison]:
    few, some, many = (uniform(20, size) for size in (10, 100, 10**5))
    degrees = np.random.default_rng(0).integers(10, size=many.size)
    cases = [
        ("degree 100, one point", 100, 1.3),
        ("degree 1000, one point", 1000, 1.3),
        ("degree 10, 10 points", 10, few),
        ("degree 2, 100 points", 2, some),
        ("degree 1, 10^5 points", 1, many),
        ("100 points, each with its degree below 10", degrees[: some.size], some),
        ("10^5 points, each with its degree below 10", degrees, many),
    ]
    return [
        Comparison(
            Side(name, partial(laguerre, n, 0.5, x)),
            Side("eval_genlaguerre", partial(eval_genlaguerre, n, 0.5, x)),
            None,
            AS_LONG,
        )
        for name, n, x in cases
    ]
