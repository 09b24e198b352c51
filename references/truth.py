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
    """Return the quantity at exactly these arguments, with relative error below 2**-bits.

    `alpha`, `beta` and `x` may be floats of any width, integers, fractions or mpf. A true zero is
    returned as 0. Raises `Undecided` if the value cannot be certified within the work limit,
    and `ValueError` where the quantity is not defined.

    `family` is a built-in's name, or a function `f(k[, alpha][, beta])` that returns the exact
    (a, b, c) of p[k+1] = (a x + b) p[k] - c p[k-1], or "file.py:function" or "module:function".
    `alpha` is None for a family without one.

    >>> true_value(2, 0, 3)
    mpf('-0.5')
    >>> true_value(2, None, 0.5, family="legendre")
    mpf('-0.125')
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
    """Return the rule for the family's weight, with relative errors below 2**-bits.

    Laguerre's weight is x^alpha exp(-x), and `family` is as for `true_value`. A log weight's
    error is relative to max(1, |log w|). `alpha` and `beta` are taken exactly. `indices` count
    from 0 and come back in the order given; each costs time in proportion to `points`.
    The weights of "gauss_normalized" and "radau_normalized" sum to 1. Only Laguerre has Radau
    rules, and a user's family has only "gauss_normalized", since its weight's integral is unknown.
    Raises `Undecided` if a node cannot be certified.

    >>> float(true_rule(5, indices=[4]).nodes[0])
    12.640800844275782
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
