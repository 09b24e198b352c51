"""Reference Gauss and Radau rules, whole or a few nodes at a time.

A Gauss node is a certified root x of L_n^(alpha) whose index is proved, and its weight is
Gamma(n + alpha + 1) / (n! x L_n'(x)^2). A Radau rule is 0 followed by the Gauss nodes for
n - 1 and alpha + 1, whose weights are divided by x.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import mpmath

from laguerre_lab.references.exact import Undecided, exact, whole
from laguerre_lab.references.roots import Root, certified_root
from laguerre_lab.references.sturm import guesses, proves_indices
from laguerre_lab.references.values import DEFAULT_BITS, MAX_BITS, MAX_DEGREE

QUANTITIES = ("gauss", "radau")
MAX_STEPS = 10**9  # points times nodes asked for: about a quarter of an hour
# Indices are proved in doubles, which must hold alpha + 1 and tell the nodes apart.
_LEAST_RISE, _MOST_RISE = Fraction(1, 10**100), 10**9
_GUARD = 8


@dataclass(frozen=True)
class TrueRule:
    """The chosen nodes of a rule, with w, w exp(x) and log w at each."""

    indices: tuple[int, ...]
    nodes: tuple[mpmath.mpf, ...]
    weights: tuple[mpmath.mpf, ...]
    scaled_weights: tuple[mpmath.mpf, ...]
    log_weights: tuple[mpmath.mpf, ...]


def true_rule(
    points: int,
    alpha: Any = 0,
    *,
    quantity: str = "gauss",
    indices: Iterable[int] | None = None,
    bits: int = DEFAULT_BITS,
) -> TrueRule:
    """Return the rule for the weight x^alpha exp(-x), with relative errors below 2**-bits.

    A log weight's error is relative to max(1, |log w|). `alpha` is taken exactly. `indices`
    count from 0 and come back in the order given; each costs time in proportion to `points`.
    Raises `Undecided` if a node cannot be certified.

    >>> float(true_rule(5, indices=[4]).nodes[0])
    12.640800844275782
    """
    if quantity not in QUANTITIES:
        raise ValueError(f"quantity must be one of {', '.join(QUANTITIES)}, not {quantity!r}")
    points, bits = whole(points, "points", 1, MAX_DEGREE), whole(bits, "bits", 1, MAX_BITS)
    parameter = exact(alpha, "alpha")
    if parameter <= -1:
        raise ValueError(f"alpha must be greater than -1, not {alpha}")
    chosen = _chosen(points, indices)
    if not _LEAST_RISE <= parameter + 1 <= _MOST_RISE:
        raise Undecided("cannot prove the nodes' indices unless 1e-100 <= alpha + 1 <= 1e9")

    context = mpmath.MPContext()
    working = max(bits, 53) + _GUARD
    # The logarithm of a gamma function has up to 40 bits before the point.
    context.prec = working + 64
    fixed = int(quantity == "radau")
    rows = {0: (context.zero, _weight_at_zero(context, points, parameter))} if fixed else {}
    n, shifted = points - fixed, parameter + fixed
    free = sorted({index - fixed for index in chosen if index >= fixed})
    constant = _gamma(context, n + shifted + 1) / _gamma(context, Fraction(n + 1))
    for index, (x, slope) in zip(free, _roots(context, n, shifted, free, working), strict=True):
        rows[index + fixed] = x, constant / (x ** (1 + fixed) * slope**2)

    parts = [(x, w, w * context.exp(x), context.ln(w)) for x, w in map(rows.__getitem__, chosen)]
    if points == 1:
        parts = [(*row[:3], _log_mass(context, parameter)) for row in parts]
    columns = (tuple(mpmath.mp.make_mpf(row[at]._mpf_) for row in parts) for at in range(4))
    return TrueRule(chosen, *columns)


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


def _roots(context: Any, n: int, alpha: Fraction, indices: list[int], bits: int) -> list[Root]:
    if not indices:
        return []
    roots = [certified_root(context, n, alpha, x, bits) for x in guesses(n, alpha, indices)]
    proved = proves_indices(n, alpha, [float(root.x) for root in roots], indices)
    if not all(proved):
        raise Undecided(f"cannot prove the index of root {indices[proved.index(False)]} of L_{n}")
    return roots


def _gamma(context: Any, argument: Fraction) -> Any:
    return context.gamma(context.mpf(argument.numerator) / argument.denominator)


def _log_mass(context: Any, alpha: Fraction) -> Any:
    """Return log Gamma(alpha + 1) with a small relative error, even where it is 1e-300 or 0."""
    with context.extraprec(alpha.denominator.bit_length()):
        rise = context.mpf(alpha.numerator + alpha.denominator) / alpha.denominator
    return context.loggamma(rise)


def _weight_at_zero(context: Any, points: int, alpha: Fraction) -> Any:
    above = _gamma(context, alpha + 1) * _gamma(context, alpha + 2)
    return above * _gamma(context, Fraction(points)) / _gamma(context, points + alpha + 1)
