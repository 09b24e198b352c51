"""A quadrature rule, with its weights in three forms."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from numpy.typing import NDArray

#: The name of each part in a table, and its field.
RULE_PARTS = {
    "node": "nodes",
    "weight": "weights",
    "scaled_weight": "scaled_weights",
    "log_weight": "log_weights",
}


@dataclass(frozen=True, eq=False)
class Rule:
    """The nodes x and weights w of a quadrature rule, as `gauss` and `radau` return them.

    Σ w_j·f(x_j) approximates ∫ f(x)·x^α·exp(−x) dx. A rule unpacks and indexes as the pair `x, w`.

    Arguments:
        nodes: x, increasing.
        weights: w.
        scaled_weights: w·exp(x), for an integrand that carries its own decay.
        log_weights: log w.

    Limits:
        Most weights of a large rule underflow. At a large α the scaled weights overflow, sooner
        than the plain ones. `log_weights` always fit. Our own methods compute the three forms
        apart, but for "scipy" and "numpy" the last two come from w, and are lost with it.

    Example:
        >>> from laguerre_lab.algorithms import gauss
        >>> rule = gauss(1)  # x = 1 and w = 1
        >>> rule.weights.tolist(), rule.scaled_weights.tolist()
        ([1.0], [2.718281828459045])
    """

    nodes: NDArray[Any]
    weights: NDArray[Any]
    scaled_weights: NDArray[Any]
    log_weights: NDArray[Any]

    def __iter__(self) -> Iterator[NDArray[Any]]:
        return iter((self.nodes, self.weights))

    def __getitem__(self, index: int) -> NDArray[Any]:
        return (self.nodes, self.weights)[index]
