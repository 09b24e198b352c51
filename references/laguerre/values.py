"""The mathematics of each quantity that is made from L_n^(alpha)(x)."""

from fractions import Fraction
from functools import lru_cache

from mpmath.libmp import from_rational, mpf_exp

from laguerre_lab.references.laguerre.orthonormal import half_power, reciprocal_norm
from laguerre_lab.references.laguerre.sweep import exact_if_cheap, rounded_sweep
from laguerre_lab.references.oracle import Factor, Formula, Oracle, State, product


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


def _x_curvature(n: int, alpha: Fraction, x: Fraction, state: State) -> tuple[int, int]:
    """Use Laguerre's equation, x L'' = (x - alpha - 1) L' - n L."""
    unit = alpha.denominator * x.denominator
    rise, point = alpha.numerator * x.denominator, x.numerator * alpha.denominator
    return (point - rise - unit) * state.slope - n * unit * state.value, unit


ORACLE = Oracle(FORMULAS, rounded_sweep, exact_if_cheap, _x_curvature)
