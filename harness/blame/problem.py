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
    """A true value r, and the size of t dr/dt for each input t, by its name.

    For x, t is its distance from `origin_of`.
    """

    text: str
    value: Decimal
    by: dict[str, Decimal]
    inherent_error: Decimal

    def error_of(self, computed: Any) -> Decimal:
        error = value_of(computed) - self.value
        return ZERO if abs(error) <= _RESOLUTION * abs(self.value) else error


def origin_of(call: Call) -> float:
    """Return 0, or an end of the support that is nearer to x.

    The distance from that is exact, and a method that works with it owes nothing to how steep the
    polynomial is there. Measured from 0, a loss of n^2 beside the end would look unavoidable.
    """
    return min([0.0, *call.subject.family.ends], key=lambda mark: abs(float(call.x) - mark))


def problems_at(call: Call, degrees: Sequence[int], any_range: bool) -> dict[int, Problem]:
    """Return the problem at each degree. `any_range` says that a result cannot underflow."""
    parameters, x = call.exact_point()
    quantity = call.subject.quantity
    if not call.subject.family.oracle.defines(quantity.name, call.n, parameters, x):
        raise InputError(f"the {quantity} is not defined at this point")
    found = call.subject.truths(degrees, parameters, x)
    inputs = dict(zip([*call.parameters, "x"], [*parameters, x], strict=True))
    origins = dict.fromkeys(inputs, Fraction(0)) | {"x": Fraction(origin_of(call))}
    steps = {name: (origins[name] - inputs[name]) / 2**_NUDGE_BITS for name in inputs}
    nudged = {
        name: _truths_at(call, degrees, inputs | {name: inputs[name] + step})
        for name, step in steps.items()
        if step  # towards its origin, so that it stays in the family's range
    }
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


def _truths_at(call: Call, degrees: Sequence[int], inputs: dict[str, Fraction]) -> dict[int, Truth]:
    *parameters, x = inputs.values()
    return call.subject.truths(degrees, tuple(parameters), x)
