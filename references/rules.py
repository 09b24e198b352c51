"""Reference quadrature rules of any family, whole or a few nodes at a time."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

import mpmath

from laguerre_lab.references.exact import entry_for, exact, whole
from laguerre_lab.references.oracle import MAX_BITS, MAX_DEGREE

MAX_STEPS = 10**9  # points times nodes asked for: about a quarter of an hour


@dataclass(frozen=True)
class TrueRule:
    """The chosen nodes of a rule, with w, w exp(x) and log w at each."""

    indices: tuple[int, ...]
    nodes: tuple[mpmath.mpf, ...]
    weights: tuple[mpmath.mpf, ...]
    scaled_weights: tuple[mpmath.mpf, ...]
    log_weights: tuple[mpmath.mpf, ...]


class Node(NamedTuple):
    """A node and its weights, as numbers of any mpmath context."""

    x: Any
    weight: Any
    scaled_weight: Any
    log_weight: Any


@dataclass(frozen=True)
class RuleOracle:
    """A family's rules, and the checks of arguments that are the same for all."""

    #: For each quantity, (points, alpha, indices, bits) to the certified node at each index.
    formulas: Mapping[str, Callable[[int, Fraction, Sequence[int], int], list[Node]]]
    least_alpha: int  # the weight has an integral only above it

    def rule(
        self, quantity: str, points: int, alpha: Any, indices: Iterable[int] | None, bits: int
    ) -> TrueRule:
        """Return the nodes with those indices, or all of them."""
        formula = entry_for(quantity, self.formulas)
        points, bits = whole(points, "points", 1, MAX_DEGREE), whole(bits, "bits", 1, MAX_BITS)
        parameter = exact(alpha, "alpha")
        if parameter <= self.least_alpha:
            raise ValueError(f"alpha must be greater than {self.least_alpha}, not {alpha}")
        chosen = _chosen(points, indices)
        nodes = formula(points, parameter, chosen, bits)
        return TrueRule(
            indices=chosen,
            nodes=_unrounded(node.x for node in nodes),
            weights=_unrounded(node.weight for node in nodes),
            scaled_weights=_unrounded(node.scaled_weight for node in nodes),
            log_weights=_unrounded(node.log_weight for node in nodes),
        )


def _unrounded(numbers: Iterable[Any]) -> tuple[mpmath.mpf, ...]:
    """Return the numbers as ordinary mpf, with all their bits."""
    return tuple(mpmath.mp.make_mpf(number._mpf_) for number in numbers)


def _chosen(points: int, indices: Iterable[int] | None) -> tuple[int, ...]:
    if indices is not None and not isinstance(indices, Iterable):
        raise TypeError(f"indices must be a list of integers, not {type(indices).__name__}")
    chosen = (
        range(points) if indices is None else [whole(j, "indices", 0, points - 1) for j in indices]
    )
    if points * len(chosen) > MAX_STEPS:
        raise ValueError(
            f"with {points:,} points, choose at most {MAX_STEPS // points:,} indices, "
            f"not {len(chosen):,}"
        )
    return tuple(chosen)
