"""The text that `check` prints."""

from typing import Any

import pandas as pd

from laguerre_lab.reports.escapes import printable
from laguerre_lab.reports.terminal import table

_MOST_REGRESSIONS = 12
_MOST_NAMED = 6


def comparison_text(result: Any) -> str:
    """Return the report of anything with the fields of the harness's `Comparison`."""
    rows = result.table
    verdict = result.formula.verdict.replace("_", " ")
    parts = [printable(f"Formula {verdict}: {result.formula.message}")]
    parts += map(_declared_accuracy, result.accuracy)
    regressed = rows[rows["regressed"].astype(bool)]
    if len(regressed):
        parts += ["Regressions:", _regressions(regressed)]
    if len(rows):
        parts += [
            printable(f"Scaled error of {result.target} (after) against {result.against} (before):")
        ]
        parts.append(_regions(rows[rows["slice"] == "all"]))
    parts.append("\n".join(map(printable, result.notes)))
    parts.append(_verdict(result, regressed))
    return "\n\n".join(filter(None, parts))


def _declared_accuracy(finding: Any) -> str:
    lines = [f"Declared accuracy {finding.verdict}: {finding.promise}", f"    {finding.evidence}"]
    if finding.verdict == "broken":
        lines.append(f"    {finding.command}")
    return "\n".join(map(printable, lines))


def _verdict(result: Any, regressed: pd.DataFrame) -> str:
    accuracy = [finding.verdict for finding in result.accuracy]
    if result.passed and result.table.empty:
        return "SAVED: nothing was compared."
    if result.passed and "untested" in accuracy:
        untested = accuracy.count("untested")
        return f"PASSED, with {untested} of {len(accuracy)} declared accuracies not tested"
    if result.passed:
        return "PASSED"
    if result.formula.verdict == "wrong":
        return "FAILED: the formula is wrong, so its rounding was not measured."
    causes = []
    if "broken" in accuracy:
        causes.append("less accurate than it declares")
    if len(regressed):
        causes.append(f"worse in {_where(regressed)}")
    return printable(f"FAILED: {', and '.join(causes)}") if causes else "FAILED"


def _where(regressed: pd.DataFrame) -> str:
    regions = [region for region in regressed["region"].unique() if region != "(any)"]
    named = regions or list(regressed["slice"].unique()[:3])
    more = f", and {len(named) - _MOST_NAMED} more" if len(named) > _MOST_NAMED else ""
    return "; ".join(named[:_MOST_NAMED]) + more


def _regressions(regressed: pd.DataFrame) -> str:
    """List the largest regression of each kind in each region, with its point."""
    top = regressed.drop_duplicates(["region", "measure"]).head(_MOST_REGRESSIONS)
    columns = ["region", "slice", "measure", "before", "after", "ratio"]
    cells = top[columns].astype(object).to_numpy().tolist()
    head, rule, *rows = table(columns, cells, left=3).splitlines()
    lines = [head, rule]
    for row, command in zip(rows, top["command"], strict=True):
        lines += [row, f"    {printable(command)}"]
    if len(regressed) > len(top):
        lines.append(f"and {len(regressed) - len(top)} more, which --json lists")
    return "\n".join(lines)


def _regions(rows: pd.DataFrame) -> str:
    cells = {
        (row["region"], row["measure"]): [row["before"], row["after"], row["ratio"]]
        for row in rows.to_dict("records")
    }
    blank = ["-", "-", "-"]
    lines = [
        [region, *cells.get((region, "typical"), blank), *cells.get((region, "worst"), blank)]
        for region in rows["region"].unique()
    ]
    headers = ["region", "typical before", "after", "ratio", "worst/(n+1) before", "after", "ratio"]
    return table(headers, lines)
