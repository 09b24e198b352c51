"""Which line loses the digits: trace one evaluation and share out its error."""

import math
from bisect import bisect
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from mpmath.libmp import to_str

from laguerre_lab.algorithms.arguments import count
from laguerre_lab.algorithms.arithmetic import FLOAT_TYPES
from laguerre_lab.algorithms.registry import largest_degree
from laguerre_lab.harness.blame.constants import unit_roundoff
from laguerre_lab.harness.blame.diagnosis import Account, account_for
from laguerre_lab.harness.blame.explanation import Explanation
from laguerre_lab.harness.blame.operations import NAN, ZERO, from_raw, to_decimal
from laguerre_lab.harness.blame.roundings import Rounding, total
from laguerre_lab.harness.blame.runs import Call, check_target, one_line, quiet_and_precise
from laguerre_lab.harness.blame.source import Source, mention_escape, source_at
from laguerre_lab.harness.blame.tape import Tape, TapeFull
from laguerre_lab.harness.errors import InputError
from laguerre_lab.references.exact import exact
from laguerre_lab.references.values import DEFAULT_BITS, truths

MAX_DEGREE = 50_000
MAX_OPERATIONS = 1_500_000  # each takes about 1 kB

_RESOLUTION = Decimal("1e-50")  # the oracle's 192 bits are 57 digits
_NUDGE_BITS = 80
_POOLED = Source("", 0, "(constants rounded in plain Python)", "")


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


def attribute(
    function: Callable[..., Any],
    n: int,
    alpha: Any,
    x: Any,
    *,
    quantity: str = "polynomial",
    kind: str = "recurrence",
    dtype: str = "float64",
) -> Explanation:
    """Trace the target at one point, and share out its error among its source lines.

    `alpha` and `x` are rounded to `dtype` first. `n` is at most 50,000, and the run at most 1.5
    million operations. Raises `InputError` if the target fails here or cannot be traced.
    """
    check_target(function, quantity, kind)
    with quiet_and_precise():
        call = _checked_call(function, kind, n, alpha, x, dtype)
        degrees = _milestones(call.n)
        call, values = _plain_run(call, degrees)
        tape, results = _traced_run(call)
        problems = _problems(call, quantity, degrees)
        value, problem = values[call.n], problems[call.n]
        error = problem.error_of(value)
        traced = type(value)(tape.nodes[results[-1]][1])
        same_bits = bool(traced == value or (np.isnan(traced) and np.isnan(value)))
        account = account_for(tape, results[-1], problem.error_of(traced))
        untouched = not tape.nodes[results[-1]][2]
        if tape.escape and (untouched or (account.lost and kind == "black_box")):
            raise InputError(
                f"cannot trace the target: its numbers go into {mention_escape(tape.escape)}, "
                "and only arithmetic written in Python can be followed"
            )
        reason = account.reason
        if not same_bits:
            reason = f"the traced run gives {traced} and the plain run {value}"
        bound = total(account.roundings + account.pooled)[1]
        return Explanation(
            quantity=quantity,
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
            lines=_lines(tape, account),
            buildup=_buildup(values, problems, account, results if kind == "recurrence" else []),
        )


def _checked_call(function: Any, kind: str, n: Any, alpha: Any, x: Any, dtype: str) -> Call:
    if dtype not in FLOAT_TYPES:
        raise InputError(f"dtype must be one of {', '.join(FLOAT_TYPES)}, not {dtype!r}")
    scalar = np.dtype(dtype).type
    try:
        n = count(n, "n", 0, min(MAX_DEGREE, largest_degree(scalar)))
        for name, number in (("alpha", alpha), ("x", x)):
            if abs(exact(number, name)) > exact(np.finfo(scalar).max, name):
                raise ValueError(f"{name} = {number} does not fit {dtype}")
    except (TypeError, ValueError) as error:
        raise InputError(str(error)) from None
    return Call(function, kind, n, scalar(alpha), scalar(x))


def _milestones(n: int) -> list[int]:
    steps = (digit * 10**power for power in range(len(str(n))) for digit in (1, 2, 5))
    return [*(degree for degree in steps if degree < n), n]


def _plain_run(call: Call, degrees: Sequence[int]) -> tuple[Call, dict[int, Any]]:
    try:
        call, values = call.accepted()
    except Exception as error:
        raise InputError(f"the target fails at this point: {one_line(error)}") from error
    if call.kind == "recurrence":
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
    tape = Tape(MAX_OPERATIONS)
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


def _problems(call: Call, quantity: str, degrees: Sequence[int]) -> dict[int, _Problem]:
    alpha, x = exact(call.alpha, "alpha"), exact(call.x, "x")
    found = truths(degrees, alpha, x, [quantity], DEFAULT_BITS)
    nudged_alpha = alpha * (1 + Fraction(1, 2**_NUDGE_BITS))
    nudged = truths(degrees, nudged_alpha, x, [quantity], DEFAULT_BITS) if alpha else found
    if min(len(found), len(nudged)) < len(degrees):
        raise InputError("the oracle cannot certify the true value at this point")
    problems = {}
    least = Decimal(2) ** int(np.finfo(call.x.dtype).minexp) * unit_roundoff(call.x.dtype)
    for key, truth in found.items():
        value, by_x = from_raw(truth.value), abs(from_raw(truth.x_slope))
        by_alpha = abs(from_raw(nudged[key].value) - value) * 2**_NUDGE_BITS
        inherent = unit_roundoff(call.x.dtype) * (abs(value) + by_x + by_alpha)
        inherent = max(inherent, least) if value else inherent
        text = to_str(truth.value, 40, strip_zeros=False)
        problems[key[0]] = _Problem(text, value, by_x, by_alpha, inherent)
    return problems


def _ratio(numerator: Decimal, denominator: Decimal) -> float:
    return float(abs(numerator / denominator)) if numerator else 0.0


def _lines(tape: Tape, account: Account) -> pd.DataFrame:
    operations = _by_operation(tape, account.roundings)
    pooled = _by_operation(tape, account.pooled)
    if len({(source.file, source.line) for source in pooled}) > 1:
        pooled = {_POOLED: account.pooled}
    elif pooled:
        first = next(iter(pooled))
        text = first.operation if len(pooled) == 1 else "constants rounded in plain Python"
        pooled = {first._replace(operation=text): account.pooled}
    by_line = defaultdict(list)
    for source in operations | pooled:
        sums = total(operations.get(source, []) + pooled.get(source, []))
        by_line[source.file, source.line, source.text].append((*sums, source.operation))
    rows = []
    for line, parts in by_line.items():
        contribution, bound = float(sum(p[0] for p in parts)), float(sum(p[1] for p in parts))
        largest, _, operation = max(parts, key=lambda part: (abs(part[0]), part[1]))
        rows.append((*line, contribution, bound, operation, float(largest)))
    rows.sort(key=lambda row: (-abs(row[3]), -row[4]))
    columns = ["file", "line", "source", "contribution", "bound", "operation"]
    return pd.DataFrame(rows, columns=[*columns, "operation_contribution"])


def _by_operation(tape: Tape, roundings: Sequence[Rounding]) -> dict[Source, list[Rounding]]:
    by_place = defaultdict(list)
    for rounding in roundings:
        name, _, _, (code, offset) = tape.nodes[rounding.node]
        by_place[id(code), offset, name == "constant"].append(rounding)  # code hashes slowly
    by_source: dict[Source, list[Rounding]] = defaultdict(list)
    for (_, _, is_constant), group in by_place.items():
        source = source_at(tape.nodes[group[0].node][3])
        if is_constant:
            text = f"a constant rounded in plain Python, in {source.operation or 'this line'}"
            source = source._replace(operation=text)
        by_source[source] += group
    return dict(by_source)


def _buildup(
    values: dict[int, Any], problems: dict[int, _Problem], account: Account, results: Sequence[int]
) -> pd.DataFrame:
    roundings = sorted(account.roundings + account.pooled)
    made = [rounding.node for rounding in roundings]
    rows = []
    for degree, value in values.items():
        problem = problems[degree]
        error = problem.error_of(value)
        so_far = total(roundings[: bisect(made, results[degree])]) if results else (NAN, NAN)
        relative = _ratio(error, problem.value), _ratio(error, problem.inherent_error)
        rows.append((degree, float(value), float(error), *relative, *map(float, so_far)))
    columns = ["degree", "value", "error", "rel_error", "excess", "contribution", "bound"]
    return pd.DataFrame(rows, columns=columns)
