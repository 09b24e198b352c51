"""The asymptotic formulas of the paper's section 2, for the nodes and for the growth of L_n."""

from typing import NamedTuple

import numpy as np

from laguerre_lab.harness.paper.claims.at_nodes import Floats, doubles, exact_nodes
from laguerre_lab.harness.paper.claims.claim import Claim, Finding, verdict_from
from laguerre_lab.references import true_value

_SIZES = (64, 512, 4096)
_ALPHAS = (0, 2.5)
_SAMPLES = 16
# Over these sizes, an order that is wrong by N^(1/6) doubles a remainder.
_MOST_GROWTH = 1.5


class Remainders(NamedTuple):
    """Szegő's C_{j,N}, and each formula's largest O(1) term at each size."""

    constants: Floats
    by_size: dict[str, list[float]]


def _sampled_nodes(n: int, alpha: float) -> tuple[Floats, Floats]:
    """Return indices j, from 0 to n and denser near 0, and the nodes x_j of n + 1."""
    indices = np.unique(np.geomspace(1, n + 1, _SAMPLES).round().astype(int)) - 1
    return indices.astype(float), doubles(exact_nodes(n + 1, alpha, tuple(indices.tolist())))


def _small_nodes(n: int, alpha: float) -> float:
    j, x = _sampled_nodes(n, alpha)
    return float(abs(2 * np.sqrt((n + 1) * x) - (j + 1) * np.pi)[x < 1].max())


def _largest_node(n: int, alpha: float) -> float:
    _, x = _sampled_nodes(n, alpha)
    return float(abs(x[-1] - (4 * n + 2 * alpha + 6)) / np.cbrt(n))


def _growth(n: int, alpha: float) -> float:
    # The remainder oscillates, so each of six places in [1/n, 1] is sampled across a half period.
    places = np.geomspace(2 + np.pi, 2 * np.sqrt(n), 6)
    phase = np.subtract.outer(places, np.linspace(0, np.pi, 5)).ravel()
    x = phase**2 / (4 * n)
    values = doubles(true_value(n, alpha, at, quantity="function", bits=53) for at in x)
    amplitude = x ** (-alpha / 2 - 1 / 4) * n ** (alpha / 2 - 1 / 4) / np.sqrt(np.pi)
    wave = np.cos(phase - (2 * alpha + 1) * np.pi / 4)
    return float((abs(values / amplitude - wave) * np.sqrt(n * x)).max())


def _measure() -> Remainders:
    constants = [x * (n + 2) / (j + 2) ** 2 for n in _SIZES for j, x in [_sampled_nodes(n, 0)]]
    formulas = {"small nodes": _small_nodes, "largest node": _largest_node, "growth": _growth}
    by_size = {
        f"{name} at α = {alpha}": [remainder(n, alpha) for n in _SIZES]
        for name, remainder in formulas.items()
        for alpha in _ALPHAS
    }
    return Remainders(np.concatenate(constants), by_size)


def _judge(found: Remainders) -> Finding:
    least, most = found.constants.min(), found.constants.max()
    growth = np.max([np.max(sizes[1:]) / sizes[0] for sizes in found.by_size.values()])
    return Finding(
        verdict_from(as_printed=least > 1 / 4 and most < 4 and growth <= _MOST_GROWTH),
        f"On sampled nodes for N = {_SIZES[0]} to {_SIZES[-1]}, C runs from {least:.4f} to "
        f"{most:.3f}, and no O(1) term grows more than {growth:.2f} times. At α = 0, "
        f"|x_N − 4N − 6| / N^(1/3) reaches {found.by_size['largest node at α = 0'][-1]:.2f}.",
    )


NODE_ASYMPTOTICS = Claim(
    "node_asymptotics",
    "2.1 and 2.3",
    "L_n follows Szegő's cosine formula. Small nodes have 2√((N+1)·x_j) = (j+1)π + O(1), the "
    "largest is 4N + 2α + 6 + O(N^(1/3)), and at α = 0 x_j = C·(j+2)²/(N+2) with 1/4 < C < 4.",
    "confirmed",
    _measure,
    _judge,
    title="The asymptotic formulas for Lₙ and the nodes hold",
)
