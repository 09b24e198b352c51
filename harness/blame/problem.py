"""The problem at one point, apart from any algorithm: its true value and its sensitivity."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from mpmath.libmp import to_str

from laguerre_lab.harness.blame.call import Call, value_of
from laguerre_lab.harness.blame.constants import unit_roundoff
from laguerre_lab.harness.blame.operations import ZERO, from_raw
from laguerre_lab.harness.errors import InputError
from laguerre_lab.references.oracle import Truth

_RESOLUTION = Decimal("1e-50")  # the oracle's 192 bits are 57 digits
_NUDGE_BITS = 80


class Problem(NamedTuple):
    """A true value r, and the size of t dr/dt for each input t, by its name."""

    text: str
    value: Decimal
    by: dict[str, Decimal]
    inherent_error: Decimal

    def error_of(self, computed: Any) -> Decimal:
        error = value_of(computed) - self.value
        return ZERO if abs(error) <= _RESOLUTION * abs(self.value) else error


def problems_at(call: Call, degrees: Sequence[int], any_range: bool) -> dict[int, Problem]:
    """Return the problem at each degree. `any_range` says that a result cannot underflow."""
    parameters, x = call.exact_point()
    quantity = call.subject.quantity
    if not call.subject.family.oracle.defines(quantity.name, call.n, parameters, x):
        raise InputError(f"the {quantity} is not defined at this point")
    found = call.subject.truths(degrees, parameters, x)
    inputs = dict(zip([*call.parameters, "x"], [*parameters, x], strict=True))
    nudged = {name: _nudged(call, degrees, inputs, name) for name in inputs if inputs[name]}
    if min(map(len, [found, *nudged.values()])) < len(degrees):
        raise InputError("the oracle cannot certify the true value at this point")
    problems = {}
    least = Decimal(2) ** int(np.finfo(call.x.dtype).minexp) * unit_roundoff(call.x.dtype)
    for degree, truth in found.items():
        value, by = from_raw(truth.value), dict.fromkeys(inputs, ZERO)
        for name, moved in nudged.items():
            by[name] = abs(from_raw(moved[degree].value) - value) * 2**_NUDGE_BITS
        inherent = unit_roundoff(call.x.dtype) * (abs(value) + sum(by.values()))
        inherent = max(inherent, least) if value and not any_range else inherent
        text = to_str(truth.value, 40, strip_zeros=False)
        problems[degree] = Problem(text, value, by, inherent)
    return problems


def _nudged(
    call: Call, degrees: Sequence[int], inputs: dict[str, Fraction], name: str
) -> dict[int, Truth]:
    """Move one input towards 0, which keeps it within every family's range."""
    *parameters, x = (inputs | {name: inputs[name] * (1 - Fraction(1, 2**_NUDGE_BITS))}).values()
    return call.subject.truths(degrees, tuple(parameters), x)
