"""`rule`: a quadrature rule as lines of CSV."""

import math
import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import chain
from typing import Any

import mpmath

from laguerre_lab.algorithms.arguments import MAX_DEGREE
from laguerre_lab.algorithms.quantities import normalized_form
from laguerre_lab.algorithms.rules.rule import RULE_PARTS
from laguerre_lab.harness.arguments import finite_number, items, whole_number
from laguerre_lab.harness.errors import InputError
from laguerre_lab.harness.families.known import DEFAULT_FAMILY
from laguerre_lab.references import Undecided

MAX_DIGITS = 4000
_GUARD_BITS = 40


def rule_lines(
    points: str,
    alpha: str,
    quantity: str,
    method: str | None,
    digits: str | None,
    index: str | None,
    normalized: bool,
) -> Iterator[str]:
    """Compute the rule now, and return its lines."""
    size = whole_number(points, "POINTS", 1, MAX_DEGREE)
    chosen = (
        None
        if index is None
        else [whole_number(j, "index", 0, size - 1) for j in items(index, "index")]
    )
    indices: Sequence[int] = chosen or range(size)
    if digits and method:
        raise InputError("--digits gives the reference rule, so --method does not apply")
    try:
        if digits is not None:
            count = whole_number(digits, "digits", 1, MAX_DIGITS)
            wanted = normalized_form(quantity) if normalized else quantity
            columns = _reference(size, _exactly(alpha), wanted, chosen, count)
        else:
            parameter = finite_number(alpha, "alpha", "float64")
            rule = DEFAULT_FAMILY.library_rule(
                quantity, size, parameter, normalized, method or "auto"
            )
            arrays = [getattr(rule, name)[chosen or slice(None)] for name in RULE_PARTS.values()]
            columns = [map(repr, map(float, array)) for array in arrays]
    except (ValueError, Undecided) as error:
        raise InputError(str(error)) from None
    rows = (",".join(row) + "\n" for row in zip(map(str, indices), *columns, strict=True))
    return chain([",".join(["index", *RULE_PARTS]) + "\n"], rows)


def _exactly(text: str) -> Fraction:
    if not re.fullmatch(r"[-+]?(\d+/\d*[1-9]\d*|(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,3})?)", text):
        raise InputError(f"alpha must be a decimal number or a fraction, not {text!r}")
    return Fraction(text)


def _reference(
    points: int, alpha: Fraction, quantity: str, indices: list[int] | None, digits: int
) -> list[Any]:
    context = mpmath.MPContext()
    context.prec = bits = math.ceil(digits * math.log2(10)) + 2 * _GUARD_BITS
    rule = DEFAULT_FAMILY.rule_oracle.rule(quantity, points, alpha, indices, bits)
    nodes, weights, scaled, logs = (
        list(map(context.convert, getattr(rule, name))) for name in RULE_PARTS.values()
    )
    # A log weight is certified relative to 1, so what is left of an exact 0 is only noise.
    logs = [context.chop(log, context.ldexp(1, _GUARD_BITS - bits)) for log in logs]
    return [
        [context.nstr(v, digits, strip_zeros=False) for v in column]
        for column in (nodes, weights, scaled, logs)
    ]
