"""L_n and its derivative together, from one sweep of the polynomials of parameter alpha + 1.

With S_k = L_k^(alpha+1), which is also L_0 + ... + L_k,

    L_n = S_n - S_{n-1},        L_n' = -S_{n-1}.

A sweep at alpha itself would give only x L_n', as a difference that cancels at a tiny x.
"""

from collections.abc import Sequence
from fractions import Fraction

from laguerre_lab.references.recurrence import PolynomialRecurrence, Row
from laguerre_lab.references.sweep import State, exact_state, sweep


def _row(k: int, one: int, alpha: int) -> Row:
    """(k + 1) L[k+1] = (2 k + alpha + 1 - x) L[k] - (k + alpha) L[k-1]."""
    return -one, 2 * k + alpha + one, k + alpha, k + one


def _row_of_sums(k: int, one: int, alpha: int) -> Row:
    return _row(k, one, alpha + one)


RECURRENCE = PolynomialRecurrence(_row, degree=1)
_SUMS = PolynomialRecurrence(_row_of_sums, degree=1)


def rounded_sweep(
    degrees: Sequence[int], alpha: Fraction, x: Fraction, precision: int
) -> list[State]:
    """Return L and L' at each of the increasing degrees, keeping about `precision` bits."""
    return [_with_slope(sums) for sums in sweep(_SUMS, degrees, (alpha,), x, precision)]


def exact_if_cheap(n: int, alpha: Fraction, x: Fraction, affordable: int) -> State | None:
    """Return L and L' with no error, if that takes at most `affordable` bits."""
    if x == 0 and alpha.denominator == 1 and -n <= alpha <= -1:
        # L_n(0) = C(n + alpha, n) vanishes, and so does L_n'(0) = -C(n + alpha, n - 1)
        # unless alpha = -1. These are the only zeros known at high degree.
        return State(0, -int(alpha == -1))
    sums = exact_state(_SUMS, n, (alpha,), x, affordable)
    return _with_slope(sums) if sums else None


def _with_slope(sums: State) -> State:
    last, before, exponent, last_doubt, before_doubt, divisor = sums
    return State(last - before, -before, exponent, last_doubt + before_doubt, before_doubt, divisor)
