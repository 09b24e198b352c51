"""The paper's experiment: L_{N-1} at the N Gauss nodes, with errors formed in high precision.

A method receives each node rounded to double. Its *own* error is against the true value at
that double. Its *total* error is against the true value at the exact node, which is what the
paper plots. The gap between the two true values is the paper's curve "vpa24".
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any, TypeAlias

import mpmath
import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from laguerre_lab.algorithms import laguerre, laguerre_function
from laguerre_lab.references import true_rule, true_value

Floats: TypeAlias = NDArray[np.float64]

EPSILON = 2.0**-52
ROUNDING = "rounding the node"
PRECISE = mpmath.MPContext()
PRECISE.prec = 192
#: Errors near ε are then known to several digits, even where a value magnifies its node's error.
BITS = 96


@cache
def exact_nodes(points: int, alpha: float, indices: Any = None) -> tuple[Any, ...]:
    """Return the certified Gauss nodes, or those of a range or tuple of indices from 0."""
    return tuple(map(PRECISE.mpf, true_rule(points, alpha, indices=indices, bits=BITS).nodes))


def last_node(points: int, alpha: float) -> Any:
    return exact_nodes(points, alpha, (points - 1,))[0]


def doubles(numbers: Iterable[Any]) -> Floats:
    return np.array([float(number) for number in numbers])


def relative_errors(values: Iterable[Any], truths: Iterable[Any]) -> Floats:
    """Return |value - truth| / |truth|, and infinity for a value that is not finite."""
    pairs = zip(values, truths, strict=True)
    errors = doubles(abs(PRECISE.mpf(value) / PRECISE.mpf(truth) - 1) for value, truth in pairs)
    return np.where(np.isnan(errors), np.inf, errors)


@dataclass(frozen=True, eq=False)
class Experiment:
    """The exact nodes, their roundings x, and the true values at each once they are asked for."""

    quantity: str
    points: int
    alpha: float
    nodes: tuple[Any, ...]

    @cached_property
    def x(self) -> Floats:
        return doubles(self.nodes)

    @cached_property
    def at_rounded(self) -> tuple[Any, ...]:
        return tuple(map(self._truth, self.x))

    @cached_property
    def at_exact(self) -> tuple[Any, ...]:
        return tuple(map(self._truth, self.nodes))

    def _truth(self, x: Any) -> Any:
        found = true_value(self.points - 1, self.alpha, x, quantity=self.quantity, bits=BITS)
        return PRECISE.mpf(found)

    def values(self, method: str) -> Floats:
        evaluate = laguerre if self.quantity == "polynomial" else laguerre_function
        return evaluate(self.points - 1, self.alpha, self.x, method=method)

    def own_errors(self, method: str) -> Floats:
        return relative_errors(self.values(method), self.at_rounded)

    def total_errors(self, method: str) -> Floats:
        return relative_errors(self.values(method), self.at_exact)

    def rounding_errors(self) -> Floats:
        """Return the total error of a method that makes no error of its own."""
        return relative_errors(self.at_rounded, self.at_exact)


@cache
def experiment(quantity: str, points: int, alpha: float, indices: Any = None) -> Experiment:
    return Experiment(quantity, points, alpha, exact_nodes(points, alpha, indices))


def curves(panel: str, x: ArrayLike, series: Mapping[str, Floats]) -> pd.DataFrame:
    """Return the rows of one panel of a figure."""
    return pd.concat(
        (pd.DataFrame({"panel": panel, "series": k, "x": x, "y": y}) for k, y in series.items()),
        ignore_index=True,
    )


def error_curves(panel: str, run: Experiment, methods: Mapping[str, str]) -> pd.DataFrame:
    """Return a panel of the total errors of the labelled methods, and of rounding alone."""
    errors = {label: run.total_errors(method) for label, method in methods.items()}
    return curves(panel, np.arange(1, run.points + 1), errors | {ROUNDING: run.rounding_errors()})
