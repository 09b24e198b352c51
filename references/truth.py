"""The public functions: one true value, or one true rule."""

from collections.abc import Callable, Iterable
from typing import Any

import mpmath

from laguerre_lab.references.definition import Definition
from laguerre_lab.references.exact import Undecided, exact, whole
from laguerre_lab.references.known import definition_named
from laguerre_lab.references.loading import function_at
from laguerre_lab.references.oracle import DEFAULT_BITS, MAX_BITS, MAX_DEGREE
from laguerre_lab.references.own_family import definition_of
from laguerre_lab.references.rules import TrueRule


def true_value(
    n: int,
    alpha: Any,
    x: Any,
    *,
    quantity: str = "polynomial",
    bits: int = DEFAULT_BITS,
    family: str | Callable[..., Any] = "laguerre",
    beta: Any = None,
) -> mpmath.mpf:
    """Return L_n^(α)(x), or another quantity, to any precision and with a certified error.

    The three-term recurrence runs in integer arithmetic beside a proved bound on its error, and
    the precision is raised until the relative error is below 2^−bits. A true zero is returned as 0.

    Arguments:
        n: The degree.
        alpha, x: Floats of any width, integers, fractions or mpf, which are taken exactly: 0.1 is
            the double, and not 1/10. `alpha` is None for a family without one.
        quantity: "polynomial"; "function" for exp(−x/2)·L; either with "_derivative" or
            "_normalized" added; or "orthonormal". See `laguerre_function` for the last two.
        bits: The precision to certify.
        family: "laguerre" or another name from `laguerre-lab list`. Or a function
            f(k[, alpha][, beta]) that returns the exact (a, b, c) of
            p[k+1] = (a·x + b)·p[k] − c·p[k−1], or its "file.py:function" or "module:function".
        beta: The second parameter, of a family that has one.

    Returns:
        An `mpmath.mpf` with all those bits. Arithmetic on it rounds to mpmath's working precision.

    Limits:
        One point a call, n ≤ 10⁷ and bits ≤ 10⁵. It raises `Undecided` if certifying takes too much
        work, and ValueError where the quantity is not defined. Other families have fewer
        quantities. Weights and norms rely on mpmath's exp, log and log Γ.

    Example:
        >>> from laguerre_lab.references import true_value
        >>> float(true_value(2, 0, 3))  # 1 - 2x + x²/2
        -0.5
        >>> float(true_value(2, None, 0.5, family="legendre"))  # (3x² - 1)/2
        -0.125
    """
    n, bits = whole(n, "n", 0, MAX_DEGREE), whole(bits, "bits", 1, MAX_BITS)
    definition = _definition(family)
    given = _given(definition, alpha, beta)
    point = tuple(map(exact, given, definition.parameters)), exact(x, "x")
    if found := definition.oracle.truths([n], *point, [quantity], bits):
        return mpmath.mp.make_mpf(found[n, quantity].value)
    place = ", ".join(map(str, (n, *given, x)))
    if not definition.oracle.defines(quantity, n, *point):
        raise ValueError(f"the {quantity} is not defined at ({place})")
    raise Undecided(f"cannot certify {bits} bits of the {quantity} at ({place})")


def true_rule(
    points: int,
    alpha: Any = 0,
    *,
    quantity: str = "gauss",
    indices: Iterable[int] | None = None,
    bits: int = DEFAULT_BITS,
    family: str | Callable[..., Any] = "laguerre",
    beta: Any = None,
) -> TrueRule:
    """Return a quadrature rule's nodes and weights, to any precision and with certified errors.

    It is the rule of `gauss` or `radau` for the weight x^α·exp(−x), or the Gauss rule of another
    family. Each relative error is below 2^−bits; a log weight's is relative to max(1, |log w|).

    Arguments:
        points: The number of nodes.
        alpha: The parameter, taken exactly, as in `true_value`.
        quantity: "gauss" or "radau". With "_normalized" added, the weights sum to 1.
        indices: The nodes wanted, counted from 0, which come back in this order; by default all.
        bits: The precision to certify.
        family, beta: The polynomials and any second parameter, as in `true_value`.

    Returns:
        A record of `indices`, and of `nodes`, `weights`, `scaled_weights` and `log_weights` as
        tuples of `mpmath.mpf`.

    Limits:
        points ≤ 10⁷, bits ≤ 10⁵, and for Laguerre 1e-100 ≤ α + 1 ≤ 1e9. Each node costs time in
        proportion to `points`, and `points` times the nodes wanted may be at most 10⁹. Only
        Laguerre has Radau rules, and your own family has only "gauss_normalized". It raises
        `Undecided` if a node cannot be certified.

    Example:
        >>> from laguerre_lab.references import true_rule
        >>> [round(float(x), 12) for x in true_rule(2).nodes]  # 2 ∓ √2
        [0.585786437627, 3.414213562373]
    """
    definition = _definition(family)
    given = _given(definition, alpha, beta)
    return definition.rule_oracle.rule(quantity, points, given, indices, bits)


def _definition(family: Any) -> Definition:
    if isinstance(family, str):
        if ":" in family:
            return definition_of(function_at(family), family)
        return definition_named(family)
    if callable(family):
        return definition_of(family, getattr(family, "__name__", type(family).__name__))
    raise TypeError(f"family must be a name or a function, not {type(family).__name__}")


def _given(definition: Definition, alpha: Any, beta: Any) -> list[Any]:
    """Return the family's parameters as they were given. An alpha of 0 may stand for none."""
    name, wanted = definition.name, definition.parameters
    if "alpha" not in wanted and alpha is not None and exact(alpha, "alpha") != 0:
        raise ValueError(f"alpha must be None for the {name} family, which has none, not {alpha}")
    if "beta" not in wanted and beta is not None:
        raise ValueError(f"beta must be None for the {name} family, which has none, not {beta}")
    if "beta" in wanted and beta is None:
        raise ValueError(f"beta must be given for the {name} family")
    return [alpha if each == "alpha" else beta for each in wanted]
