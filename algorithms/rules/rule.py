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
    """Increasing nodes x and their weights w. It unpacks and indexes as the pair `x, w`.

    Most weights of a large rule underflow. `scaled_weights` (w exp(x)) and `log_weights` are
    computed apart from them, and stay accurate. At a large alpha the scaled weights overflow,
    sooner than the plain ones; `log_weights` always fit.
    """

    nodes: NDArray[Any]
    weights: NDArray[Any]
    scaled_weights: NDArray[Any]
    log_weights: NDArray[Any]

    def __iter__(self) -> Iterator[NDArray[Any]]:
        return iter((self.nodes, self.weights))

    def __getitem__(self, index: int) -> NDArray[Any]:
        return (self.nodes, self.weights)[index]
