"""Gegenbauer's polynomials C_n^(alpha), for the weight (1 - x^2)^(alpha - 1/2) on [-1, 1].

At alpha = 0 they vanish from n = 1 on, and have no norm. The weight is then Chebyshev's and has
its rules, so rules are made from R_n = C_n / C_n(1), which has a limit there.
"""

from fractions import Fraction

from laguerre_lab.references.classical import Classical
from laguerre_lab.references.closed_form import HALF, ClosedForm, between_ends
from laguerre_lab.references.recurrence import PolynomialRecurrence, Row


def _row(k: int, one: int, alpha: int) -> Row:
    """(k + 1) C[k+1] = 2 (k + alpha) x C[k] - (k + 2 alpha - 1) C[k-1]."""
    return 2 * (k + alpha), 0, k + 2 * alpha - one, k + one


def _row_of_ratios(k: int, one: int, alpha: int) -> Row:
    """(k + 2 alpha) R[k+1] = 2 (k + alpha) x R[k] - k R[k-1]."""
    return 2 * (k + alpha), 0, k, k + 2 * alpha


def _first_row_of_ratios(one: int, alpha: int) -> Row:
    """R[1] = x."""
    return 1, 0, 0, 1


def _weight(alpha: Fraction, x: Fraction) -> ClosedForm | None:
    return between_ends(x, alpha - HALF, alpha - HALF)


def _squared_norm(n: int, alpha: Fraction) -> ClosedForm | None:
    """pi 2^(1 - 2 alpha) Gamma(n + 2 alpha) / (n! (n + alpha) Gamma(alpha)^2).

    It is written so that every argument is positive for a negative alpha too.
    """
    if n == 0:
        return ClosedForm(gammas=[(HALF, 1), (alpha + HALF, 1), (alpha + 1, -1)])
    if alpha == 0:
        return None
    return ClosedForm(
        powers=[(2, 1 - 2 * alpha), (alpha**2 / (n + alpha), 1)],
        gammas=[(HALF, 2), (n + 2 * alpha, 1), (n + 1, -1), (alpha + 1, -2)],
    )


DEFINITION = Classical(
    name="gegenbauer",
    parameters={"alpha": -HALF},
    recurrence=PolynomialRecurrence(_row, degree=1),
    weight=_weight,
    squared_norm=_squared_norm,
    recurrence_for_rules=PolynomialRecurrence(_row_of_ratios, degree=1, first=_first_row_of_ratios),
).definition()
