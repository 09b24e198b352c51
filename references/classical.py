"""A family's oracles, made from its recurrence, its weight and its norms in closed form."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import Any

from laguerre_lab.references.closed_form import HALF, ClosedForm
from laguerre_lab.references.definition import Definition
from laguerre_lab.references.gauss import Gauss
from laguerre_lab.references.oracle import Factor, Formula, Oracle, no_factor, product
from laguerre_lab.references.recurrence import Parameters, Recurrence
from laguerre_lab.references.rules import RuleOracle


@dataclass(frozen=True, eq=False)
class Classical:
    """What the file of a built-in family declares."""

    name: str
    #: Each parameter's name, in order, and the number above which the weight has an integral.
    parameters: Mapping[str, Fraction]
    recurrence: Recurrence
    #: (*parameters, x) to the weight, or to None outside its interval and where it is infinite.
    weight: Callable[..., ClosedForm | None]
    #: (n, *parameters) to the integral of p[n]^2 times the weight, or to None if that is 0.
    squared_norm: Callable[..., ClosedForm | None]
    #: (*parameters) to whether the recurrence divides by zero, if it can.
    breaks_down: Callable[..., bool] | None = None
    #: The same polynomials in another normalisation, if the usual one fails for some rule.
    recurrence_for_rules: Recurrence | None = None
    #: x to the logarithm of what a scaled weight is multiplied by, if not by 1.
    log_scaling: Callable[[Any], Any] | None = None

    def definition(self) -> Definition:
        """Return the family with its three quantities and its two rules."""
        formulas = {
            "polynomial": Formula(2, factor=self._one if self.breaks_down else no_factor),
            "polynomial_normalized": Formula(2, factor=self._reciprocal_norm),
            "orthonormal": Formula(2, factor=product(self._reciprocal_norm, self._root_of_weight)),
        }
        recurrence = self.recurrence_for_rules or self.recurrence
        rules = {
            "gauss": Gauss(self.name, recurrence, self._mass, self.log_scaling),
            "gauss_normalized": Gauss(self.name, recurrence, None, self.log_scaling),
        }
        oracle = Oracle(formulas, self.recurrence, self.name)
        rule_oracle = RuleOracle(rules, self.parameters, self.name)
        return Definition(self.name, self.parameters, self.recurrence, oracle, rule_oracle)

    def has_weight(self, parameters: Sequence[Fraction]) -> bool:
        """Say whether the weight has an integral."""
        ranges = zip(parameters, self.parameters.values(), strict=True)
        return all(value > least for value, least in ranges)

    def _one(self, n: int, *arguments: Any) -> Factor | None:
        *parameters, _, _ = arguments
        return None if self.breaks_down and self.breaks_down(*parameters) else no_factor()

    def _reciprocal_norm(self, n: int, *arguments: Any) -> Factor | None:
        *parameters, _, bits = arguments
        return _reciprocal_norm(self, n, tuple(parameters), bits)

    def _root_of_weight(self, n: int, *arguments: Any) -> Factor | None:
        *point, bits = arguments
        return _root_of_weight(self, tuple(point), bits)

    def _mass(self, *parameters: Fraction) -> ClosedForm | None:
        return self.squared_norm(0, *parameters)


@lru_cache(maxsize=4096)  # the points of a block share their degrees
def _reciprocal_norm(family: Classical, n: int, parameters: Parameters, bits: int) -> Factor | None:
    square = family.squared_norm(n, *parameters) if family.has_weight(parameters) else None
    return None if square is None else Factor(square.raised(-HALF, bits))


@lru_cache(maxsize=1)  # every degree at a point asks for the same one
def _root_of_weight(family: Classical, point: tuple[Fraction, ...], bits: int) -> Factor | None:
    weight = family.weight(*point)
    return None if weight is None else Factor(weight.raised(HALF, bits))
