"""Reference quadrature rules of any family, whole or a few nodes at a time."""

import threading
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple

import mpmath

from laguerre_lab.references.exact import entry_for, exact, whole
from laguerre_lab.references.oracle import MAX_BITS, MAX_DEGREE

MAX_STEPS = 10**9  # points times nodes asked for: from a quarter of an hour to two hours


@dataclass(frozen=True)
class TrueRule:
    """The chosen nodes of a rule, with w, a scaled w and log w at each.

    The scaled weight is w exp(x) for Laguerre, w exp(x^2) for Hermite, and w for the others.
    """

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

    #: For each quantity, (points, *parameters, indices, bits) to the certified node at each index.
    formulas: Mapping[str, Callable[..., list[Node]]]
    #: Each parameter's name, and the number above which the weight has an integral, if known.
    parameters: Mapping[str, Fraction | None]
    family: str = ""  # its name, if a refusal is to give it

    def rule(
        self,
        quantity: str,
        points: int,
        parameters: Sequence[Any],
        indices: Iterable[int] | None,
        bits: int,
    ) -> TrueRule:
        """Return the nodes with those indices, or all of them."""
        formula = entry_for(quantity, self.formulas, self.family)
        points, bits = whole(points, "points", 1, MAX_DEGREE), whole(bits, "bits", 1, MAX_BITS)
        ranges = zip(parameters, self.parameters.items(), strict=True)
        values = [_above(least, given, name) for given, (name, least) in ranges]
        chosen = _chosen(points, indices)
        nodes = formula(points, *values, chosen, bits)
        return TrueRule(
            indices=chosen,
            nodes=_unrounded(node.x for node in nodes),
            weights=_unrounded(node.weight for node in nodes),
            scaled_weights=_unrounded(node.scaled_weight for node in nodes),
            log_weights=_unrounded(node.log_weight for node in nodes),
        )


def own_context() -> mpmath.MPContext:
    """Return the thread's own context. Making one takes longer than a node of a small rule."""
    return _context(threading.get_ident())


@lru_cache(maxsize=64)
def _context(thread: int) -> mpmath.MPContext:
    return mpmath.MPContext()


def _above(least: Fraction | None, given: Any, name: str) -> Fraction:
    value = exact(given, name)
    if least is not None and value <= least:
        raise ValueError(f"{name} must be greater than {float(least):g}, not {given}")
    return value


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
