"""The mathematics of each quantity that is made from L_n^(alpha)(x)."""

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache

from mpmath.libmp import from_rational, mpf_exp

from laguerre_lab.references.laguerre.orthonormal import half_power, reciprocal_norm
from laguerre_lab.references.laguerre.sweep import RECURRENCE, exact_if_cheap, rounded_sweep
from laguerre_lab.references.oracle import Factor, Formula, Oracle, product
from laguerre_lab.references.recurrence import Parameters
from laguerre_lab.references.sweep import State


def _weight(n: int, alpha: Fraction, x: Fraction, bits: int) -> Factor:
    """Return exp(-x/2)."""
    return _half_exponential(x.numerator, x.denominator, bits)


@lru_cache(maxsize=1)  # every degree at a point asks for the same one
def _half_exponential(numerator: int, denominator: int, bits: int) -> Factor:
    whole_bits = max(0, numerator.bit_length() - denominator.bit_length())
    power = from_rational(-numerator, 2 * denominator, bits + whole_bits + 8, "n")
    return Factor(mpf_exp(power, bits, "n"), x_log_slope=Fraction(-numerator, 2 * denominator))


FORMULAS = {
    "polynomial": Formula(of_value=2),
    "function": Formula(of_value=2, factor=_weight),
    "polynomial_derivative": Formula(of_slope=2),
    "function_derivative": Formula(of_value=-1, of_slope=2, factor=_weight),
    "polynomial_normalized": Formula(of_value=2, factor=reciprocal_norm),
    "function_normalized": Formula(of_value=2, factor=product(reciprocal_norm, _weight)),
    "orthonormal": Formula(of_value=2, factor=product(reciprocal_norm, half_power, _weight)),
}


class _LaguerreOracle(Oracle):
    """Its states hold L and L', and the companion of a value r is x dr/dx."""

    def states(
        self, degrees: Sequence[int], parameters: Parameters, x: Fraction, precision: int
    ) -> list[State]:
        # At a large x the two terms of x L'' cancel, by as many bits as x has before the point.
        cancelled = max(0, x.numerator.bit_length() - x.denominator.bit_length())
        return rounded_sweep(degrees, parameters[0], x, precision + cancelled)

    def exact_state(
        self, n: int, parameters: Parameters, x: Fraction, affordable: int
    ) -> State | None:
        return exact_if_cheap(n, parameters[0], x, affordable)

    def has_companion(self, state: State) -> bool:
        """L and L' have much the same doubt, so one that is lost is nothing beside the other."""
        return True

    def twice_companion(
        self,
        n: int,
        parameters: Parameters,
        x: Fraction,
        formula: Formula,
        factor: Factor,
        state: State,
    ) -> tuple[int, int]:
        # The product rule, summed exactly. Fractions would spend their time in reducing.
        top, bottom = formula.of_value * state.second * x.numerator, x.denominator
        if formula.of_slope:
            curvature, unit = _x_curvature(n, parameters[0], x, state)
            top, bottom = top * unit + formula.of_slope * curvature * bottom, bottom * unit
        if factor.x_log_slope:
            slope, unit = factor.x_log_slope.as_integer_ratio()
            top, bottom = top * unit + formula.twice(state) * slope * bottom, bottom * unit
        return top, bottom


def _x_curvature(n: int, alpha: Fraction, x: Fraction, state: State) -> tuple[int, int]:
    """Use Laguerre's equation, x L'' = (x - alpha - 1) L' - n L."""
    unit = alpha.denominator * x.denominator
    rise, point = alpha.numerator * x.denominator, x.numerator * alpha.denominator
    return (point - rise - unit) * state.second - n * unit * state.value, unit


ORACLE = _LaguerreOracle(FORMULAS, RECURRENCE)
