"""Other ways in which people define the polynomials and the rules of any family."""

from fractions import Fraction
from functools import partial
from math import prod
from typing import Any

from laguerre_lab.algorithms.quantities import Gives
from laguerre_lab.harness.families.convention import Case, Convention, Lookup
from laguerre_lab.harness.families.derived.line import Line
from laguerre_lab.harness.points.site import parameters_of
from laguerre_lab.references.recurrence import Recurrence


def _monic(recurrence: Recurrence, true: Lookup, case: Case) -> Any:
    value = true(case)
    leading = prod(
        (recurrence.coefficients(k, parameters_of(case))[0] for k in range(case.n)),
        start=Fraction(1),
    )
    return value * leading.denominator / leading.numerator


def _on_the_unit_interval(true: Lookup, case: Case) -> Any:
    return (true(case) + (case.part == "node")) / 2


_ON_MINUS_ONE_TO_ONE = (
    Convention(
        "{} divided by its value at 1",
        "multiply by the value at 1",
        lambda true, case: true(case) / true(case._replace(at=Fraction(1))),
        of=["polynomial"],
    ),
    Convention(
        "{} at 2x − 1, which shifts it to [0, 1]",
        "call it at (x + 1)/2",
        lambda true, case: true(case._replace(at=2 * case.at - 1)),
        of=Gives.VALUES,
    ),
    Convention(
        "{}, but moved to [0, 1]",
        "take 2x − 1 for each node, and double each weight",
        _on_the_unit_interval,
        of=["gauss"],
    ),
)


def conventions_of(line: Line) -> list[Convention]:
    monic = Convention(
        "{} divided by its leading coefficient, which makes it monic",
        "multiply by the leading coefficient",
        partial(_monic, line.definition.recurrence),
        of=["polynomial"],
    )
    is_standard = (line.support.low, line.support.high) == (-1, 1)
    return [monic, *(_ON_MINUS_ONE_TO_ONE if is_standard else ())]


def meanings_of(polynomial: str, weight: str | None) -> dict[str, str]:
    """`polynomial` names it, as in "the Legendre polynomial P"."""
    rule = f"the Gauss rule for the weight {weight}" if weight else "the Gauss rule"
    return {
        "polynomial": polynomial,
        "polynomial_normalized": f"{polynomial} over its norm",
        "orthonormal": f"{polynomial} over its norm, times the root of the weight {weight}",
        "gauss": rule,
        "gauss_normalized": f"{rule}, with weights that sum to 1",
    }
