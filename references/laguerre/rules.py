"""Reference Gauss and Radau rules, whole or a few nodes at a time.

A Gauss node is a certified root x of L_n^(alpha) whose index is proved, and its weight is
Gamma(n + alpha + 1) / (n! x L_n'(x)^2). A Radau rule is 0 followed by the Gauss nodes for
n - 1 and alpha + 1, whose weights are divided by x.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from typing import Any

from laguerre_lab.references.exact import Undecided
from laguerre_lab.references.laguerre.roots import Root, certified_root
from laguerre_lab.references.laguerre.sturm import guesses, proves_indices
from laguerre_lab.references.rules import Node, RuleOracle, own_context

# Indices are proved in doubles, which must hold alpha + 1 and tell the nodes apart.
_LEAST_RISE, _MOST_RISE = Fraction(1, 10**100), 10**9
_GUARD = 8


def _nodes(
    points: int, alpha: Fraction, indices: Sequence[int], bits: int, *, at_zero: int
) -> list[Node]:
    """Return nodes of the rule that has `at_zero` nodes fixed at 0: none, or one."""
    if not _LEAST_RISE <= alpha + 1 <= _MOST_RISE:
        raise Undecided("cannot prove the nodes' indices unless 1e-100 <= alpha + 1 <= 1e9")
    context = own_context()
    working = max(bits, 53) + _GUARD
    # The logarithm of a gamma function has up to 40 bits before the point.
    context.prec = working + 64
    pairs = {0: (context.zero, _weight_at_zero(context, points, alpha))} if at_zero else {}
    n, shifted = points - at_zero, alpha + at_zero
    free = sorted({index - at_zero for index in indices if index >= at_zero})
    constant = _gamma(context, n + shifted + 1) / _gamma(context, Fraction(n + 1))
    for index, (x, slope) in zip(free, _roots(context, n, shifted, free, working), strict=True):
        pairs[index + at_zero] = x, constant / (x ** (1 + at_zero) * slope**2)

    nodes = []
    for index in indices:
        x, weight = pairs[index]
        log_weight = _log_mass(context, alpha) if points == 1 else context.ln(weight)
        nodes.append(Node(x, weight, weight * context.exp(x), log_weight))
    return nodes


def _normalized(
    points: int, alpha: Fraction, indices: Sequence[int], bits: int, *, at_zero: int
) -> list[Node]:
    """Return the same nodes, with weights that sum to 1."""
    nodes = _nodes(points, alpha, indices, bits, at_zero=at_zero)
    context = own_context()  # at the precision that the nodes have
    mass = _gamma(context, alpha + 1)
    weights = [context.one if points == 1 else node.weight / mass for node in nodes]
    return [
        Node(node.x, weight, node.scaled_weight / mass, context.ln(weight))
        for node, weight in zip(nodes, weights, strict=True)
    ]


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


FORMULAS = {
    "gauss": partial(_nodes, at_zero=0),
    "radau": partial(_nodes, at_zero=1),
    "gauss_normalized": partial(_normalized, at_zero=0),
    "radau_normalized": partial(_normalized, at_zero=1),
}

RULE_ORACLE = RuleOracle(FORMULAS, {"alpha": Fraction(-1)})
