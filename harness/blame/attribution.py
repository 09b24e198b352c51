"""Which line loses the digits: trace one evaluation and share out its error."""

import math
from bisect import bisect
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from mpmath.libmp import to_str

from laguerre_lab.algorithms.registry import Kind, largest_degree
from laguerre_lab.harness.arguments import whole_number
from laguerre_lab.harness.blame.call import Call, Subject, one_line, quiet_and_precise
from laguerre_lab.harness.blame.constants import unit_roundoff
from laguerre_lab.harness.blame.diagnosis import Account, account_for
from laguerre_lab.harness.blame.explanation import Explanation
from laguerre_lab.harness.blame.lines import line_table
from laguerre_lab.harness.blame.operations import NAN, ZERO, from_raw, to_decimal
from laguerre_lab.harness.blame.roundings import total
from laguerre_lab.harness.blame.source import mention_escape
from laguerre_lab.harness.blame.tape import Tape, TapeFull
from laguerre_lab.harness.blame.traced import Traced
from laguerre_lab.harness.errors import InputError

MAX_DEGREE = 50_000
MAX_OPERATIONS = 1_500_000  # each takes about 1 kB

_RESOLUTION = Decimal("1e-50")  # the oracle's 192 bits are 57 digits
_NUDGE_BITS = 80


class _Problem(NamedTuple):
    """A true value r, and the sizes of x dr/dx and alpha dr/dalpha."""

    text: str
    value: Decimal
    by_x: Decimal
    by_alpha: Decimal
    inherent_error: Decimal

    def error_of(self, computed: Any) -> Decimal:
        error = to_decimal(computed) - self.value
        return ZERO if abs(error) <= _RESOLUTION * abs(self.value) else error


def attribute(subject: Subject, n: int, alpha: Any, x: Any, dtype: str = "float64") -> Explanation:
    """Trace the subject at one point, and share out its error among its source lines.

    `n` is at most 50,000, and the run at most 1.5 million operations. Raises `InputError` if the
    subject fails here or cannot be traced.
    """
    n = whole_number(n, "n", 0, min(MAX_DEGREE, largest_degree(dtype)))
    scalar, recurrence = np.dtype(dtype).type, subject.kind is Kind.RECURRENCE
    with quiet_and_precise():
        call = Call(subject, n, scalar(alpha), scalar(x))
        degrees = _milestones(call.n)
        call, values = _plain_run(call, degrees)
        tape, results = _traced_run(call)
        problems = _problems(call, degrees)
        value, problem = values[call.n], problems[call.n]
        error = problem.error_of(value)
        _, final, operands, _ = tape.nodes[results[-1]]
        traced = type(value)(final)
        same_bits = bool(traced == value or (np.isnan(traced) and np.isnan(value)))
        account = account_for(tape, results[-1], problem.error_of(traced))
        untouched = not operands
        if tape.escape and (untouched or (account.lost and not recurrence)):
            raise InputError(
                f"cannot trace the target: its numbers go into {mention_escape(tape.escape)}, "
                "and only arithmetic written in Python can be followed"
            )
        reason = account.reason
        if not same_bits:
            reason = f"the traced run gives {traced} and the plain run {value}"
        _, bound = total(account.roundings + account.pooled)
        return Explanation(
            quantity=subject.quantity.name,
            dtype=dtype,
            n=call.n,
            alpha=call.alpha,
            x=call.x,
            value=value,
            reference=problem.text,
            error=float(error),
            rel_error=_ratio(error, problem.value),
            bound=float(bound) if np.isfinite(value) else math.inf,
            first_order=not reason,
            reason=reason,
            same_bits=same_bits,
            condition_x=_ratio(problem.by_x, problem.value),
            condition_alpha=_ratio(problem.by_alpha, problem.value),
            inherent_error=float(problem.inherent_error),
            excess=_ratio(error, problem.inherent_error),
            lines=line_table(tape, account),
            buildup=_buildup(values, problems, account, results if recurrence else []),
        )


def _milestones(n: int) -> list[int]:
    steps = (digit * 10**power for power in range(len(str(n))) for digit in (1, 2, 5))
    return [*(degree for degree in steps if degree < n), n]


def _plain_run(call: Call, degrees: Sequence[int]) -> tuple[Call, dict[int, Any]]:
    try:
        call, values = call.accepted()
    except Exception as error:
        raise InputError(f"the target fails at this point: {one_line(error)}") from error
    if call.subject.kind is Kind.RECURRENCE:
        if len(values) <= call.n:
            raise InputError(f"the recurrence stops after {len(values)} values; n is {call.n}")
        return call, {degree: values[degree] for degree in degrees}
    found: dict[int, Any] = {}
    for degree in degrees[:-1]:
        try:
            (found[degree],) = replace(call, n=degree).plain()
        except Exception:  # a black box need not work at degrees that nobody asked for
            found[degree] = math.nan
    return call, found | {call.n: values[0]}


def _traced_run(call: Call) -> tuple[Tape, list[int]]:
    tape = Tape(MAX_OPERATIONS, Traced)
    try:
        results = list(call.taped(tape))
    except TapeFull:
        raise InputError(
            f"cannot trace more than {MAX_OPERATIONS:,} operations; choose a smaller n"
        ) from None
    except Exception as error:
        raise InputError(
            "cannot trace the target: it runs on floats but not on traced numbers, as happens "
            f"with compiled code ({one_line(error)})"
        ) from error
    return tape, results


def _problems(call: Call, degrees: Sequence[int]) -> dict[int, _Problem]:
    alpha, x = call.exact_point()
    found = call.subject.truths(degrees, alpha, x)
    nudged_alpha = alpha * (1 + Fraction(1, 2**_NUDGE_BITS))
    nudged = call.subject.truths(degrees, nudged_alpha, x) if alpha else found
    if min(len(found), len(nudged)) < len(degrees):
        raise InputError("the oracle cannot certify the true value at this point")
    problems = {}
    least = Decimal(2) ** int(np.finfo(call.x.dtype).minexp) * unit_roundoff(call.x.dtype)
    for degree, truth in found.items():
        value, by_x = from_raw(truth.value), abs(from_raw(truth.x_slope))
        by_alpha = abs(from_raw(nudged[degree].value) - value) * 2**_NUDGE_BITS
        inherent = unit_roundoff(call.x.dtype) * (abs(value) + by_x + by_alpha)
        inherent = max(inherent, least) if value else inherent
        text = to_str(truth.value, 40, strip_zeros=False)
        problems[degree] = _Problem(text, value, by_x, by_alpha, inherent)
    return problems


def _ratio(numerator: Decimal, denominator: Decimal) -> float:
    return float(abs(numerator / denominator)) if numerator else 0.0


def _buildup(
    values: dict[int, Any], problems: dict[int, _Problem], account: Account, results: Sequence[int]
) -> pd.DataFrame:
    roundings = sorted(account.roundings + account.pooled)
    made = [rounding.node for rounding in roundings]
    rows = []
    for degree, value in values.items():
        problem = problems[degree]
        error = problem.error_of(value)
        contribution, bound = NAN, NAN
        if results:
            contribution, bound = total(roundings[: bisect(made, results[degree])])
        rows.append(
            {
                "degree": degree,
                "value": float(value),
                "error": float(error),
                "rel_error": _ratio(error, problem.value),
                "excess": _ratio(error, problem.inherent_error),
                "contribution": float(contribution),
                "bound": float(bound),
            }
        )
    return pd.DataFrame(rows)
