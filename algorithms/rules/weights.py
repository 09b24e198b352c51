"""Weights from nodes and slopes, in the nodes' own type, with no overflow on the way.

A Gauss weight is Gamma(n + alpha + 1) / (n! x L_n'(x)^2). At a root this is the paper's
formula in L_{n-1}, but it is about n times less sensitive to an error in the node.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from laguerre_lab.algorithms.arithmetic import Number
from laguerre_lab.algorithms.rules.rule import Rule


class Wide(NamedTuple):
    """The number factor * exp(power). The power is whole, so sums of powers are exact."""

    factor: Number
    power: Number


def rule_from_slopes(
    points: int, alpha: Number, x: Number, slope: Wide, *, radau: bool, normalized: bool
) -> Rule:
    """Return the rule, given its nodes other than Radau's 0 and x L'(x) at each."""
    constant, at_zero = _constants(points, alpha, radau, normalized)
    factor, power = _reduced(Wide(abs(slope.factor), slope.power))
    factor, power = constant.factor / factor**2, constant.power - 2 * power
    if not radau:
        return _rule(x, Wide(factor * x, power))
    weight = Wide(np.insert(factor, 0, at_zero.factor), np.insert(power, 0, at_zero.power))
    return _rule(np.insert(x, 0, 0), weight)


def log_constants(precise: Any, points: int, alpha: Number, radau: bool, normalized: bool) -> Any:
    """Return the logs of Gamma(points + alpha + 1) / n! and of Radau's first weight.

    `precise` is the mpmath context to work in.
    """
    numerator, denominator = alpha.as_integer_ratio()
    rise, log_gamma = precise.mpf(numerator + denominator) / denominator, precise.loggamma
    constant = log_gamma(points + rise) - log_gamma(points + 1 - radau)
    at_zero = log_gamma(rise) + log_gamma(rise + 1) - constant
    divisor = log_gamma(rise) if normalized else 0
    return constant - divisor, at_zero - divisor


def _constants(points: int, alpha: Number, radau: bool, normalized: bool) -> Iterator[Wide]:
    import mpmath

    precise = mpmath.MPContext()
    precise.prec = 192
    for logarithm in log_constants(precise, points, alpha, radau, normalized):
        power = precise.floor(logarithm)
        parts = precise.exp(logarithm - power), power
        yield Wide(*(type(alpha)(precise.nstr(part, 40)) for part in parts))


def _reduced(number: Wide) -> Wide:
    """Return the same number with a factor near 1."""
    moved = np.rint(np.log(number.factor))
    return Wide(_value(Wide(number.factor, -moved)), number.power + moved)


def _value(number: Wide) -> Number:
    half = np.exp(number.power / 2)  # the whole may not fit where the product does
    return number.factor * half * half


def _rule(x: Number, weight: Wide) -> Rule:
    factor, power = weight = _reduced(weight)
    whole = np.rint(x)
    scaled = Wide(factor * np.exp(x - whole), power + whole)
    return Rule(x, _value(weight), _value(scaled), power + np.log(factor))
