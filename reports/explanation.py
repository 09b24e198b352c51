"""The text that `explain` prints: the user's own lines, each with its share of the error."""

import math
import textwrap
from pathlib import PurePath
from typing import Any

import pandas as pd
from tabulate import tabulate

from laguerre_lab.reports.wording import wrong_text

_WIDTH = 100
# Within this factor of what rounding the inputs can cost, no algorithm does much better.
_BLAMELESS = 4


def explanation_text(explanation: Any, wrong: bool = False) -> str:
    """Return the terminal report of anything with the fields of the harness's `Explanation`.

    `wrong` says that its value has no right digit.
    """
    parts = [
        _summary(explanation),
        _no_right_digit(explanation) if wrong else "",
        _caveat(explanation),
        _annotated_source(explanation),
        _culprit(explanation),
        _buildup(explanation.buildup),
        _conditioning(explanation),
    ]
    return "\n\n".join(part for part in parts if part) + "\n"


def _paragraph(text: str) -> str:
    return textwrap.fill(text, _WIDTH, break_on_hyphens=False, break_long_words=False)


def _table(rows: list[Any], headers: list[str], left: int = 0) -> str:
    """Lay out cells that are text already; the last `left` columns are flush left."""
    align = ["right"] * (len(headers) - left) + ["left"] * left
    return tabulate(rows, headers, disable_numparse=True, colalign=align)


def _share(part: float, whole: float, sign: str = "") -> str:
    return f"{part / whole + 0.0:{sign}.1%}" if whole and math.isfinite(whole) else "-"


def _summary(found: Any) -> str:
    rows = [
        ("value", str(found.value)),
        ("reference", found.reference),
        ("error", f"{found.error:.3e} (relative {found.rel_error:.1e})"),
    ]
    if found.first_order:
        rows.append(("bound", f"{found.bound:.3e} (first order)"))
    point = f"n = {found.n}, alpha = {found.alpha!s}, x = {found.x!s}"
    table = tabulate(rows, tablefmt="plain", disable_numparse=True)
    return f"{found.quantity} at {point}, in {found.dtype}\n\n{table}"


def _no_right_digit(found: Any) -> str:
    return f"The value is {wrong_text(str(found.value), found.reference)}. No digit is right."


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
            if line.operation and line.operation_contribution:
                share = _share(line.operation_contribution, found.error, "+")
                rows.append(("", "", "", f"^ {line.operation}  ({share})"))
        tables.append(_table(rows, ["of error", "of bound", "line", PurePath(file).name], left=1))
    return "\n\n".join(tables)


def _culprit(found: Any) -> str:
    if not found.first_order or not found.error or found.lines.empty:
        return ""
    line = found.lines.loc[found.lines["operation_contribution"].abs().idxmax()]
    what = line["operation"] or line["source"] or "an operation"
    where = f", on line {line['line']} of {PurePath(line['file']).name}" if line["line"] else ""
    return _paragraph(
        f"Largest contribution: {what}{where}, with {line['operation_contribution']:.3e}. "
        "Shares are signed, and pass 100% where roundings cancel."
    )


def _buildup(buildup: pd.DataFrame) -> str:
    headers = ["degree", "error", "relative", "over inherent"]
    rows = [
        [
            str(row["degree"]),
            f"{row['error']:.2e}",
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


def _conditioning(found: Any) -> str:
    # Half the smallest subnormal is not itself a double.
    inherent = found.inherent_error
    if not inherent and found.reference.strip("0."):
        inherent = math.ulp(0)
    text = (
        f"The problem: its condition number is {found.condition_x:.3g} in x and "
        f"{found.condition_alpha:.3g} in alpha, so one rounding of the inputs and the result can "
        f"cost {inherent:.1e} whatever the algorithm. That is the inherent error."
    )
    if not math.isfinite(found.excess):
        return _paragraph(text)
    if found.excess <= _BLAMELESS:
        judgement = "about what the problem allows"
    else:
        judgement = "and that factor is the algorithm's doing"
    fault = f"The algorithm: its error is {found.excess:.3g} times that, {judgement}."
    return f"{_paragraph(text)}\n{_paragraph(fault)}"
