"""The public functions: one true value, or one true rule."""

from collections.abc import Iterable
from typing import Any

import mpmath

from laguerre_lab.references.exact import Undecided, exact, whole
from laguerre_lab.references.laguerre.rules import RULE_ORACLE
from laguerre_lab.references.laguerre.values import ORACLE
from laguerre_lab.references.oracle import DEFAULT_BITS, MAX_BITS, MAX_DEGREE
from laguerre_lab.references.rules import TrueRule


def true_value(
    n: int, alpha: Any, x: Any, *, quantity: str = "polynomial", bits: int = DEFAULT_BITS
) -> mpmath.mpf:
    """Return the quantity at exactly these arguments, with relative error below 2**-bits.

    `alpha` and `x` may be floats of any width, integers, fractions or mpf. A true zero is
    returned as 0. Raises `Undecided` if the value cannot be certified within the work limit,
    and `ValueError` where the quantity is not defined.

    >>> true_value(2, 0, 3)
    mpf('-0.5')
    """
    n, bits = whole(n, "n", 0, MAX_DEGREE), whole(bits, "bits", 1, MAX_BITS)
    point = exact(alpha, "alpha"), exact(x, "x")
    found = ORACLE.truths([n], *point, [quantity], bits)
    if not found and not ORACLE.defines(quantity, n, *point):
        raise ValueError(f"the {quantity} is not defined at ({n}, {alpha}, {x})")
    if not found:
        raise Undecided(f"cannot certify {bits} bits of the {quantity} at ({n}, {alpha}, {x})")
    return mpmath.mp.make_mpf(found[n, quantity].value)


def true_rule(
    points: int,
    alpha: Any = 0,
    *,
    quantity: str = "gauss",
    indices: Iterable[int] | None = None,
    bits: int = DEFAULT_BITS,
) -> TrueRule:
    """Return the rule for the weight x^alpha exp(-x), with relative errors below 2**-bits.

    A log weight's error is relative to max(1, |log w|). `alpha` is taken exactly. `indices`
    count from 0 and come back in the order given; each costs time in proportion to `points`.
    The weights of "gauss_normalized" and "radau_normalized" are divided by Gamma(alpha + 1).
    Raises `Undecided` if a node cannot be certified.

    >>> float(true_rule(5, indices=[4]).nodes[0])
    12.640800844275782
    """
    return RULE_ORACLE.rule(quantity, points, alpha, indices, bits)
