"""Chebyshev's polynomials T_n, of the first kind, for the weight (1 - x^2)^(-1/2) on [-1, 1]."""

from fractions import Fraction

from laguerre_lab.references.classical import Classical
from laguerre_lab.references.closed_form import HALF, ClosedForm, between_ends
from laguerre_lab.references.recurrence import PolynomialRecurrence, Row


def _row(k: int, one: int) -> Row:
    """T[k+1] = 2 x T[k] - T[k-1]."""
    return 2, 0, 1, 1


def _first_row(one: int) -> Row:
    """T[1] = x."""
    return 1, 0, 0, 1


def _weight(x: Fraction) -> ClosedForm | None:
    return between_ends(x, -HALF, -HALF)


def _squared_norm(n: int) -> ClosedForm:
    """pi / 2, but pi at n = 0."""
    return ClosedForm(powers=[(2, -1 if n else 0)], gammas=[(HALF, 2)])


DEFINITION = Classical(
    name="chebyshev",
    parameters={},
    recurrence=PolynomialRecurrence(_row, degree=0, first=_first_row),
    weight=_weight,
    squared_norm=_squared_norm,
).definition()
