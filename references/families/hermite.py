"""Hermite's polynomials H_n, the physicists', for the weight exp(-x^2) on the whole line."""

from fractions import Fraction
from typing import Any

from laguerre_lab.references.classical import Classical
from laguerre_lab.references.closed_form import HALF, ClosedForm
from laguerre_lab.references.recurrence import PolynomialRecurrence, Row


def _row(k: int, one: int) -> Row:
    """H[k+1] = 2 x H[k] - 2 k H[k-1]."""
    return 2 * one, 0, 2 * k, one


def _weight(x: Fraction) -> ClosedForm:
    return ClosedForm(exponential=-x * x)


def _squared_norm(n: int) -> ClosedForm:
    """sqrt(pi) 2^n n!."""
    return ClosedForm(powers=[(2, n)], gammas=[(HALF, 1), (n + 1, 1)])


def _square(x: Any) -> Any:
    return x * x


DEFINITION = Classical(
    name="hermite",
    parameters={},
    recurrence=PolynomialRecurrence(_row, degree=1),
    weight=_weight,
    squared_norm=_squared_norm,
    log_scaling=_square,
).definition()
