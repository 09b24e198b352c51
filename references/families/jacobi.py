"""Jacobi's polynomials P_n^(alpha, beta), for the weight (1 - x)^alpha (1 + x)^beta on [-1, 1]."""

from fractions import Fraction

from laguerre_lab.references.classical import Classical
from laguerre_lab.references.closed_form import ClosedForm, between_ends
from laguerre_lab.references.recurrence import PolynomialRecurrence, Row


def _row(k: int, one: int, alpha: int, beta: int) -> Row:
    """With s = 2 k + alpha + beta,

    2 (k + 1) (k + alpha + beta + 1) s P[k+1]
        = (s + 1) (s (s + 2) x + alpha^2 - beta^2) P[k] - 2 (k + alpha) (k + beta) (s + 2) P[k-1].
    """
    s = 2 * k + alpha + beta
    return (
        (s + one) * s * (s + 2 * one),
        (s + one) * (alpha * alpha - beta * beta),
        2 * (k + alpha) * (k + beta) * (s + 2 * one),
        2 * (k + one) * (k + alpha + beta + one) * s,
    )


def _first_row(one: int, alpha: int, beta: int) -> Row:
    """2 P[1] = (alpha + beta + 2) x + alpha - beta. The general row is 0/0 at a sum of 0 or -1."""
    return alpha + beta + 2 * one, alpha - beta, 0, 2 * one


def _breaks_down(alpha: Fraction, beta: Fraction) -> bool:
    """Say whether alpha + beta is an integer of -2 or less."""
    unit, total = alpha.denominator, alpha.numerator + beta.numerator
    return unit == beta.denominator and total <= -2 * unit and total % unit == 0


def _weight(alpha: Fraction, beta: Fraction, x: Fraction) -> ClosedForm | None:
    return between_ends(x, alpha, beta)


def _squared_norm(n: int, alpha: Fraction, beta: Fraction) -> ClosedForm:
    """2^r Gamma(n + alpha + 1) Gamma(n + beta + 1) / ((2 n + r) Gamma(n + r) n!).

    Here r = alpha + beta + 1, which may be 0 or less. So at n = 0, r Gamma(r) is Gamma(r + 1).
    """
    r = alpha + beta + 1
    above = [(n + alpha + 1, 1), (n + beta + 1, 1)]
    if n == 0:
        return ClosedForm(powers=[(2, r)], gammas=[*above, (r + 1, -1)])
    return ClosedForm(powers=[(2, r), (2 * n + r, -1)], gammas=[*above, (n + r, -1), (n + 1, -1)])


DEFINITION = Classical(
    name="jacobi",
    parameters={"alpha": Fraction(-1), "beta": Fraction(-1)},
    recurrence=PolynomialRecurrence(_row, degree=3, first=_first_row),
    weight=_weight,
    squared_norm=_squared_norm,
    breaks_down=_breaks_down,
).definition()
