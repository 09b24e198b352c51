"""`rule`: a quadrature rule as lines of CSV."""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import chain, starmap
from typing import Any, NamedTuple

import mpmath
import numpy as np

from laguerre_lab.algorithms.arguments import MAX_DEGREE
from laguerre_lab.algorithms.quantities import Quantity, normalized_form
from laguerre_lab.algorithms.rules.rule import RULE_PARTS, Rule
from laguerre_lab.harness.arguments import checked_quantity, finite_number, items, whole_number
from laguerre_lab.harness.errors import InputError
from laguerre_lab.harness.families.family import Family
from laguerre_lab.harness.families.known import family_of
from laguerre_lab.harness.measure.expected import expected_nodes
from laguerre_lab.harness.measure.shape import refuse_unknown
from laguerre_lab.harness.points.site import GIVEN, Block, Column, parameters_of
from laguerre_lab.references import Undecided
from laguerre_lab.references.rules import MAX_STEPS, TrueRule

MAX_DIGITS = 4000
_GUARD_BITS = 40


class Choice(NamedTuple):
    """Which rule of a family, as the command line has it."""

    family: str | None = None
    alpha: str = "0"
    beta: str | None = None
    quantity: str = "gauss"
    normalized: bool = False


def rule_lines(
    points: str, method: str | None, digits: str | None, index: str | None, **options: Any
) -> Iterator[str]:
    """Compute the rule now, and return its lines. The options are the fields of `Choice`."""
    choice = Choice(**options)
    family, size = family_of(choice.family), whole_number(points, "POINTS", 1, MAX_DEGREE)
    chosen = (
        None
        if index is None
        else [whole_number(j, "index", 0, size - 1) for j in items(index, "index")]
    )
    if digits and method:
        raise InputError("--digits gives the reference rule, so --method does not apply")
    name = normalized_form(choice.quantity) if choice.normalized else choice.quantity
    wanted = checked_quantity(name)
    offered = family.rule_oracle.formulas
    if name not in offered and normalized_form(name) in offered:
        raise InputError(f"the weight of {family.name} has no known integral; give --normalized")
    refuse_unknown(wanted, family)
    texts = _parameters(family, choice)
    try:
        if digits is not None:
            count = whole_number(digits, "digits", 1, MAX_DIGITS)
            exactly = tuple(starmap(_exactly, texts.items()))
            rule_to = partial(family.rule_oracle.rule, wanted.name, size, exactly, chosen)
            columns = _reference(rule_to, count)
        else:
            parameters = {name: finite_number(texts[name], name, "float64") for name in texts}
            rule = Column(GIVEN, "float64", size, **parameters)
            arrays = _in_doubles(family, wanted, rule, chosen, method)
            columns = [map(repr, map(float, array)) for array in arrays]
    except (ValueError, NotImplementedError, Undecided) as error:
        raise InputError(str(error)) from None
    indices: Sequence[int] = chosen or range(size)
    rows = (",".join(row) + "\n" for row in zip(map(str, indices), *columns, strict=True))
    return chain([",".join(["index", *RULE_PARTS]) + "\n"], rows)


def _parameters(family: Family, choice: Choice) -> dict[str, str]:
    given_alpha = None if choice.alpha == Choice().alpha else choice.alpha
    family.refuse_foreign(alpha=given_alpha, beta=choice.beta)
    if "beta" in family.parameters and choice.beta is None:
        raise InputError(f"the {family.name} family needs --beta")
    return {name: getattr(choice, name) for name in family.parameters}


def _in_doubles(
    family: Family, quantity: Quantity, rule: Column, chosen: list[int] | None, method: str | None
) -> Sequence[Any]:
    """Return an array for each part. With no library and no method, it is the reference rounded."""
    parameters = parameters_of(rule)
    if family.library_rule:
        found = family.library_rule(quantity.name, rule.n, *parameters, False, method or "auto")
    elif method not in (None, "auto"):
        entry = family.roster.find(quantity.name, str(method))
        keywords = {"dtype": "float64"} if entry.built_in else {}
        found = _completed(entry.function(rule.n, *parameters, **keywords), family)
    else:
        return _rounded_reference(family, quantity, rule, chosen or range(rule.n))
    return [getattr(found, name)[chosen or slice(None)] for name in RULE_PARTS.values()]


@np.errstate(all="ignore")
def _completed(found: Any, family: Family) -> Rule:
    """If a method gives plain weights only, what they lost stays lost."""
    if isinstance(found, Rule):
        return found
    nodes, weights = map(np.asarray, found)
    half = np.exp(family.decay(nodes) / 2)
    return Rule(nodes, weights, weights * half * half, np.log(weights))


def _rounded_reference(
    family: Family, quantity: Quantity, rule: Column, indices: Sequence[int]
) -> list[Any]:
    if rule.n * len(indices) > MAX_STEPS:
        raise InputError(f"with {rule.n:,} points, choose at most {MAX_STEPS // rule.n:,} indices")
    block = Block.of(list(map(rule.site, indices)), range(len(indices)), steps=0)
    rounded = expected_nodes(family, quantity, block, list(RULE_PARTS))
    if np.isnan(rounded).any():
        raise Undecided("the oracle cannot certify this rule")
    return list(rounded.T)


def _exactly(name: str, text: str) -> Fraction:
    if not re.fullmatch(r"[-+]?(\d+/\d*[1-9]\d*|(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,3})?)", text):
        raise InputError(f"{name} must be a decimal number or a fraction, not {text!r}")
    return Fraction(text)


def _reference(rule_to: Callable[[int], TrueRule], digits: int) -> list[Any]:
    context = mpmath.MPContext()
    context.prec = bits = math.ceil(digits * math.log2(10)) + 2 * _GUARD_BITS
    rule = rule_to(bits)
    nodes, weights, scaled, logs = (
        list(map(context.convert, getattr(rule, name))) for name in RULE_PARTS.values()
    )
    # A log weight is certified relative to 1, so what is left of an exact 0 is only noise.
    logs = [context.chop(log, context.ldexp(1, _GUARD_BITS - bits)) for log in logs]
    return [
        [context.nstr(v, digits, strip_zeros=False) for v in column]
        for column in (nodes, weights, scaled, logs)
    ]
