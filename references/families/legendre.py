"""Legendre's polynomials P_n, for the weight 1 on [-1, 1]."""

from fractions import Fraction

from laguerre_lab.references.classical import Classical
from laguerre_lab.references.closed_form import ClosedForm, between_ends
from laguerre_lab.references.recurrence import PolynomialRecurrence, Row


def _row(k: int, one: int) -> Row:
    """(k + 1) P[k+1] = (2 k + 1) x P[k] - k P[k-1]."""
    return 2 * k + one, 0, k, k + one


def _weight(x: Fraction) -> ClosedForm | None:
    return between_ends(x, 0, 0)


def _squared_norm(n: int) -> ClosedForm:
    return ClosedForm(powers=[(Fraction(2, 2 * n + 1), 1)])


DEFINITION = Classical(
    name="legendre",
    parameters={},
    recurrence=PolynomialRecurrence(_row, degree=1),
    weight=_weight,
    squared_norm=_squared_norm,
).definition()
