"""The text that `explain` prints: the user's own lines, each with its share of the error."""

import math
import textwrap
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from pathlib import PurePath
from typing import Any

import pandas as pd
from tabulate import tabulate

from laguerre_lab.reports.commands import USUAL_FAMILY
from laguerre_lab.reports.wording import SYMBOLS, parameters_in, wrong_text

_WIDTH = 100
# Within this factor of what rounding the inputs can cost, no algorithm does much better.
_BLAMELESS = 4
_UNSEEN = 5e-4  # a share that prints as 0.0%
_ANY_RANGE = Context(Emax=MAX_EMAX, Emin=MIN_EMIN, traps=[])


def explanation_text(explanation: Any, wrong: bool = False, hint: str | None = None) -> str:
    """Return the terminal report of anything with the fields of the harness's `Explanation`.

    `wrong` says that its value has no right digit, and `hint` why, if a convention explains it.
    """
    parts = [
        _summary(explanation),
        _no_right_digit(explanation) if wrong else "",
        hint or "",  # on one line, since it may hold what to type
        _cancellation(explanation.cancellation),
        _caveat(explanation),
        _annotated_source(explanation),
        _culprit(explanation),
        _buildup(explanation.buildup),
        _conditioning(explanation),
    ]
    return "\n\n".join(part for part in parts if part) + "\n"


def cause_text(found: Any) -> str:
    """Return an explanation's conclusion alone, as one paragraph."""
    parts = [_cancellation(found.cancellation)]
    if not found.first_order:
        parts.append(f"The trace shows this: {found.reason}.")
    if found.first_order and found.error and len(found.lines) and not found.cancellation:
        parts.append(f"The largest contribution is the rounding of {_largest(found)[0]}.")
    inputs = " and ".join(
        [_distance(found), *(SYMBOLS[name] for name in parameters_in(vars(found)))]
    )
    if found.excess <= _BLAMELESS:
        parts.append(f"No algorithm does much better: rounding {inputs} alone can cost as much.")
    elif math.isfinite(found.excess):
        parts.append(
            f"The error is {found.excess:.3g} times what rounding {inputs} alone can cost."
        )
    return " ".join(" ".join(parts).replace("`", "").split())


def _paragraph(text: str) -> str:
    return textwrap.fill(text, _WIDTH, break_on_hyphens=False, break_long_words=False)


def _table(rows: list[Any], headers: list[str], left: int = 0) -> str:
    """Lay out cells that are text already; the last `left` columns are flush left."""
    align = ["right"] * (len(headers) - left) + ["left"] * left
    return tabulate(rows, headers, disable_numparse=True, colalign=align)


def _share(part: float, whole: float, sign: str = "") -> str:
    return f"{part / whole:{sign}z.1%}" if whole and math.isfinite(whole) else "-"


def _number(number: Any, exponent: int, style: str) -> str:
    """Write number * 2**exponent."""
    if not (exponent and number and math.isfinite(number)):
        return format(number, style)
    return format(_ANY_RANGE.multiply(Decimal(float(number)), _ANY_RANGE.power(2, exponent)), style)


def _value(found: Any) -> str:
    return _number(found.value, found.exponent, ".15e") if found.exponent else str(found.value)


def _summary(found: Any) -> str:
    pair = f" ({found.value!s} * 2**{found.exponent})" if found.exponent else ""
    rows = [
        ("value", _value(found) + pair),
        ("reference", found.reference),
        (
            "error",
            f"{_number(found.error, found.exponent, '.3e')} (relative {found.rel_error:.1e})",
        ),
    ]
    if found.first_order:
        rows.append(("bound", f"{_number(found.bound, found.exponent, '.3e')} (first order)"))
    given = {"n": found.n, **parameters_in(vars(found)), "x": found.x}
    point = ", ".join(f"{name} = {number!s}" for name, number in given.items())
    family = "" if found.family == USUAL_FAMILY else f" of the {found.family} family"
    table = tabulate(rows, tablefmt="plain", disable_numparse=True)
    return f"{found.quantity}{family} at {point}, in {found.dtype}\n\n{table}"


def _no_right_digit(found: Any) -> str:
    return f"The value is {wrong_text(_value(found), found.reference)}. No digit is right."


def _mention(operation: str, source: str, line: int, file: str) -> str:
    where = f", on line {line} of {PurePath(file).name}" if line else ""
    return f"{operation or source or 'an operation'}{where}"


def _cancellation(found: Any) -> str:
    if found is None:
        return ""
    factor = f"{found.factor:.2g}" if math.isfinite(found.factor) else f"1e+{found.digits:.0f}"
    return _paragraph(
        "The cause is cancellation, in "
        f"{_mention(found.operation, found.source, found.line, found.file)}. Its terms are up to "
        f"{factor} times the size of the result, so their rounding costs about "
        f"{found.digits:.0f} digits."
    )


def _caveat(found: Any) -> str:
    if found.first_order:
        return ""
    text = f"First order does not apply: {found.reason}."
    if len(found.lines) and found.error and math.isfinite(found.error):
        share = _share(found.lines["contribution"].sum(), found.error)
        text += f" The lines below account for {share} of the error."
    return _paragraph(text)


def _annotated_source(found: Any) -> str:
    if found.lines.empty:
        return "No operation rounds." if found.first_order else ""
    tables = []
    for file, lines in found.lines.groupby("file", sort=False):
        rows = []
        for line in lines.sort_values("line").itertuples():
            shares = _share(line.contribution, found.error, "+"), _share(line.bound, found.bound)
            rows.append((*shares, str(line.line or ""), line.source or "(source not available)"))
            if line.operation and abs(line.operation_contribution) > _UNSEEN * abs(found.error):
                share = _share(line.operation_contribution, found.error, "+")
                rows.append(("", "", "", f"^ {line.operation}  ({share})"))
        tables.append(_table(rows, ["of error", "of bound", "line", PurePath(file).name], left=1))
    return "\n\n".join(tables)


def _largest(found: Any) -> tuple[str, float]:
    """Return the operation that contributes most, in words, and its contribution."""
    line = found.lines.loc[found.lines["operation_contribution"].abs().idxmax()]
    what = _mention(line["operation"], line["source"], line["line"], line["file"])
    return what, line["operation_contribution"]


def _culprit(found: Any) -> str:
    if not found.first_order or not found.error or found.lines.empty:
        return ""
    if found.cancellation:
        return _paragraph(
            "These lines only supply the roundings that the cancellation magnifies. Shares are "
            "signed, and pass 100% where roundings offset each other."
        )
    what, contribution = _largest(found)
    return _paragraph(
        f"Largest contribution: {what}, with "
        f"{_number(contribution, found.exponent, '.3e')}. "
        "Shares are signed, and pass 100% where roundings offset each other."
    )


def _buildup(buildup: pd.DataFrame) -> str:
    headers = ["degree", "error", "relative", "over inherent"]
    rows = [
        [
            str(row["degree"]),
            _number(row["error"], row["exponent"], ".2e"),
            f"{row['rel_error']:.1e}",
            f"{row['excess']:.3g}",
        ]
        for row in buildup.to_dict("records")
    ]
    final = buildup["bound"].iloc[-1]
    if final > 0:
        headers.append("of final bound")
        for row, bound in zip(rows, buildup["bound"], strict=True):
            row.append(_share(bound, final))
    return "How the error builds up:\n\n" + _table(rows, headers)


def _distance(found: Any) -> str:
    """Name the input that stands for x."""
    if not (origin := found.x_origin):
        return "x"
    if origin > found.x:
        return f"{origin:g} − x".replace("-", "−")
    return f"x {'−' if origin > 0 else '+'} {abs(origin):g}"


def _conditioning(found: Any) -> str:
    # Half the smallest subnormal is not itself a double.
    inherent = found.inherent_error
    if not inherent and found.reference.strip("0."):
        inherent = math.ulp(0)
    numbers = {_distance(found): found.condition_x}
    numbers |= {name: getattr(found, f"condition_{name}") for name in parameters_in(vars(found))}
    *first, last = (f"{number:.3g} in {name}" for name, number in numbers.items())
    conditions = " and ".join(filter(None, [", ".join(first), last]))
    text = (
        f"The problem: its condition number is {conditions}, "
        "so one rounding of the inputs and the result can "
        f"cost {_number(inherent, found.exponent, '.1e')} whatever the algorithm. "
        "That is the inherent error."
    )
    if not math.isfinite(found.excess):
        return _paragraph(text)
    if found.excess <= _BLAMELESS:
        judgement = "about what the problem allows"
    else:
        judgement = "and that factor is the algorithm's doing"
    fault = f"The algorithm: its error is {found.excess:.3g} times that, {judgement}."
    return f"{_paragraph(text)}\n{_paragraph(fault)}"
