"""What a certified value costs in each family, beside one of Laguerre's."""

from functools import partial

from laguerre_lab.harness.benchmarks.comparisons import AS_LONG, Comparison, Side
from laguerre_lab.references import true_value

_X = 0.3  # among the roots of every family
#: The family, its alpha and beta, and how many times as long as Laguerre it may take.
_TARGETS = [("hermite", None, None, 1.5), ("legendre", None, None, 1.5), ("jacobi", 2.5, -0.7, 3)]


def oracle_costs() -> list[Comparison]:
    return [
        Comparison(
            Side(
                f"true_value at degree {n:,}, {family.capitalize()}",
                partial(true_value, n, alpha, _X, family=family, beta=beta),
            ),
            Side("Laguerre", partial(true_value, n, 0.5, _X)),
            target,
            AS_LONG,
        )
        for family, alpha, beta, target in _TARGETS
        for n in (1000, 10**4)
    ]
