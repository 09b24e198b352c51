"""Which line loses the digits: trace one evaluation and share out its error."""

import math
from bisect import bisect
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any

import numpy as np
import pandas as pd

from laguerre_lab.algorithms.registry import Kind, largest_degree
from laguerre_lab.harness.arguments import whole_number
from laguerre_lab.harness.blame.call import Call, Subject, one_line, quiet_and_precise, value_of
from laguerre_lab.harness.blame.cancellation import cancellation_in
from laguerre_lab.harness.blame.constants import unit_roundoff
from laguerre_lab.harness.blame.diagnosis import Account, account_for
from laguerre_lab.harness.blame.explanation import Explanation
from laguerre_lab.harness.blame.lines import line_table
from laguerre_lab.harness.blame.operations import NAN, TWO, ZERO
from laguerre_lab.harness.blame.problem import Problem, origin_of, problems_at
from laguerre_lab.harness.blame.roundings import total
from laguerre_lab.harness.blame.source import mention_escape
from laguerre_lab.harness.blame.tape import Tape, TapeFull
from laguerre_lab.harness.blame.traced import Traced
from laguerre_lab.harness.errors import InputError
from laguerre_lab.harness.points.site import Point
from laguerre_lab.harness.targets.pair import Pair

MAX_DEGREE = 50_000
MAX_OPERATIONS = 1_500_000  # each takes about 1 kB

_ROOM = 150  # powers of 2 between a value and the ends of a double's range, for its errors


def attribute(subject: Subject, point: Point, dtype: str = "float64") -> Explanation:
    """Trace the subject at one point, and share out its error among its source lines.

    Its degree is at most 50,000, and the run at most 1.5 million operations. Raises `InputError`
    if the subject fails here or cannot be traced.
    """
    n = whole_number(point.n, "n", 0, min(MAX_DEGREE, largest_degree(dtype)))
    recurrence = subject.kind is Kind.RECURRENCE
    with quiet_and_precise():
        call = Call.at(subject, point._replace(n=n), dtype)
        degrees = _milestones(call.n)
        call, values = _plain_run(call, degrees)
        tape, results = _traced_run(call)
        problems = problems_at(call, degrees, isinstance(values[call.n], Pair))
        value, problem = values[call.n], problems[call.n]
        error = problem.error_of(value)
        nodes = tape.nodes[: results[-1] + 1]
        _, traced, _, _ = nodes[-1]
        exactly = +value_of(traced), +value_of(value)
        same_bits = exactly[0] == exactly[1] or all(number.is_nan() for number in exactly)
        account = account_for(tape, results[-1], problem.error_of(traced))
        untouched = not tape.made_from(tape.inputs)[results[-1]]
        if tape.escape and (untouched or (account.lost and not recurrence)):
            raise InputError(
                f"cannot trace the target: its numbers go into {mention_escape(tape.escape)}, "
                "and only arithmetic written in Python can be followed"
            )
        if untouched and nodes[-1][0] == "constant" and call.n:
            raise InputError(
                "cannot trace the target: its result is not computed from the numbers that it was "
                "given, as happens when they pass through text or a cache"
            )
        reason = account.reason
        if not same_bits:
            reason = f"the traced run gives {traced} and the plain run {value}"
        _, bound = total(account.roundings + account.pooled)
        cancellation = None
        if abs(error) <= 2 * bound:  # or else rounding is not what went wrong
            scale = problem.inherent_error / unit_roundoff(call.x.dtype)
            excess = abs(error) / problem.inherent_error
            cancellation = cancellation_in(nodes, excess, problem.value, scale)
        value, exponent = _in_range(value)
        unit = TWO**exponent
        return Explanation(
            quantity=subject.quantity.name,
            dtype=dtype,
            n=call.n,
            alpha=call.parameters.get("alpha"),
            x=call.x,
            value=value,
            reference=problem.text,
            error=float(error / unit),
            rel_error=_ratio(error, problem.value),
            bound=float(bound / unit) if np.isfinite(value) else math.inf,
            first_order=not reason,
            reason=reason,
            same_bits=same_bits,
            condition_x=_ratio(problem.by["x"], problem.value),
            condition_alpha=_ratio(problem.by.get("alpha", ZERO), problem.value),
            inherent_error=float(problem.inherent_error / unit),
            excess=_ratio(error, problem.inherent_error),
            lines=line_table(tape, account, unit),
            buildup=_buildup(values, problems, account, results if recurrence else [], unit),
            cancellation=cancellation,
            exponent=exponent,
            family=subject.family.name,
            beta=call.parameters.get("beta"),
            x_origin=origin_of(call),
            condition_beta=_ratio(problem.by.get("beta", ZERO), problem.value),
        )


def _in_range(result: Any) -> tuple[Any, int]:
    """Return a float and a power of 2. That is 0 unless a pair's value or errors would not fit."""
    if not isinstance(result, Pair):
        return result, 0
    mantissa, power = np.frexp(result.mantissa)
    if not (mantissa and np.isfinite(mantissa)):
        return mantissa, 0
    exponent, limits = result.exponent + int(power), np.finfo(mantissa.dtype)
    if limits.minexp < exponent <= limits.maxexp and abs(exponent) < 1024 - _ROOM:
        return np.ldexp(mantissa, exponent), 0
    return mantissa, exponent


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


def _ratio(numerator: Decimal, denominator: Decimal) -> float:
    return float(abs(numerator / denominator)) if numerator else 0.0


def _buildup(
    values: dict[int, Any],
    problems: dict[int, Problem],
    account: Account,
    results: Sequence[int],
    unit: Decimal,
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
        number, exponent = _in_range(value)
        rows.append(
            {
                "degree": degree,
                "value": float(number),
                "error": float(error / TWO**exponent),
                "rel_error": _ratio(error, problem.value),
                "excess": _ratio(error, problem.inherent_error),
                "contribution": float(contribution / unit),
                "bound": float(bound / unit),
                "exponent": exponent,
            }
        )
    return pd.DataFrame(rows)
