"""Other ways in which people define Laguerre's polynomials and rules."""

from math import factorial
from typing import Any

from laguerre_lab.algorithms.quantities import Gives
from laguerre_lab.harness.families.convention import (
    Case,
    Convention,
    Conventions,
    Lookup,
    Undefined,
    for_weights,
    whole,
)
from laguerre_lab.harness.points.site import Point

_UNNORMALIZED = ("polynomial", "function", "polynomial_derivative", "function_derivative")


def _weighted_slope(true: Lookup, case: Case) -> Any:
    return true(case) + true(case._replace(quantity="function")) / 2


def _times_gamma(true: Lookup, case: Case) -> Any:
    value, argument = true(case), case.n + case.alpha + 1
    if argument <= 0:
        raise Undefined
    return value * value.context.gamma(value.context.mpf(argument.numerator) / argument.denominator)


def _differentiated(true: Lookup, case: Case) -> Any:
    """Return the α-th derivative of L_n, which older physics books call L_n^α."""
    order = whole(case.alpha)
    if not order:  # a plainer convention covers that
        raise Undefined
    return true(case._replace(n=case.n - order)) * (-1) ** order


_OWN = (
    Convention(
        "e^(−x/2)·L′",
        "subtract half of e^(−x/2)·L, which is the factor's share of the derivative",
        _weighted_slope,
        of=["function_derivative"],
    ),
    Convention(
        "n! times {}",
        "divide by n!",
        lambda true, case: true(case) * factorial(case.n),
        of=_UNNORMALIZED,
    ),
    Convention(
        "(−1)^n·n! times {}, which makes the polynomial monic",
        "divide by (−1)^n·n!",
        lambda true, case: true(case) * factorial(case.n) * (-1) ** case.n,
        of=_UNNORMALIZED,
    ),
    Convention(
        "{} divided by L(0)",
        "multiply by L(0), the binomial coefficient C(n + α, n)",
        lambda true, case: true(case) / true(case._replace(quantity="polynomial", at=0)),
        of=_UNNORMALIZED,
    ),
    Convention(
        "(n + α)! times {}, as some physics books have it",
        "divide by (n + α)!",
        _times_gamma,
        of=["polynomial"],
    ),
    Convention(
        "(−1)^α·(n + α)! times {}, which older physics books call L_(n+α)^α",
        "divide by (−1)^α·(n + α)!",
        lambda true, case: (-1) ** whole(case.alpha) * _times_gamma(true, case),
        of=["polynomial"],
    ),
    Convention(
        "the α-th derivative of L_n, which is (−1)^α times {} at degree n − α",
        "take degree n + α, and multiply by (−1)^α",
        _differentiated,
        of=["polynomial"],
    ),
    Convention(
        "the L_n^α of older physics books, which is (−1)^α·n! times {} at degree n − α",
        "take degree n + α, and divide by (−1)^α·(n + α)!",
        lambda true, case: _differentiated(true, case) * factorial(case.n),
        of=["polynomial"],
    ),
    Convention(
        "{}, but with each weight times e^x",
        "multiply each weight by e^(−x)",
        for_weights("scaled_weight"),
        of=Gives.RULE,
    ),
)

_MEANINGS = {
    "polynomial": "L",
    "function": "e^(−x/2)·L",
    "polynomial_derivative": "L′",
    "function_derivative": "the derivative of e^(−x/2)·L",
    "polynomial_normalized": "the orthonormal polynomial L/√(Γ(n+α+1)/n!)",
    "function_normalized": "the normalized function e^(−x/2)·L/√(Γ(n+α+1)/n!)",
    "orthonormal": "the orthonormal function x^(α/2)·e^(−x/2)·L/√(Γ(n+α+1)/n!)",
    "gauss": "the Gauss rule",
    "radau": "the Radau rule",
    "gauss_normalized": "the Gauss rule whose weights sum to 1",
    "radau_normalized": "the Radau rule whose weights sum to 1",
}

# Code that takes no α, or only a whole one, still gets both odd and even degrees.
_POINTS = (
    Point(2, 0.0, 0.7),
    Point(3, 0.0, 1.7),
    Point(6, 0.0, 4.3),
    Point(7, 0.0, 0.9),
    Point(3, 1.0, 2.3),
    Point(4, 2.0, 0.6),
    Point(5, 2.0, 3.7),
    Point(8, 3.0, 1.3),
    Point(7, 4.0, 5.1),
    Point(4, 0.3, 2.9),
    Point(5, 2.6, 1.1),
    Point(6, -0.4, 1.9),
)

CONVENTIONS = Conventions(_OWN, _MEANINGS, _POINTS)
