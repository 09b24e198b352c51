"""The text that `check` prints."""

from typing import Any

import pandas as pd

from laguerre_lab.reports.escaping import printable
from laguerre_lab.reports.terminal import table

_MOST_REGRESSIONS = 12


def comparison_text(result: Any) -> str:
    """Return the report of anything with the fields of the harness's `Comparison`."""
    rows = result.table
    verdict = result.formula.verdict.replace("_", " ")
    parts = [printable(f"Formula {verdict}: {result.formula.message}")]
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


def _verdict(result: Any, regressed: pd.DataFrame) -> str:
    if result.passed:
        return "PASSED" if len(result.table) else "SAVED: nothing was compared."
    if result.formula.verdict == "wrong":
        return "FAILED: the formula is wrong, so its rounding was not measured."
    if regressed.empty:
        return "FAILED"
    regions = regressed["region"].unique()
    named = [region for region in regions if region != "(any)"] or regressed["slice"].unique()[:3]
    more = f", and {len(named) - 6} more" if len(named) > 6 else ""
    return printable(f"FAILED: worse in {'; '.join(named[:6])}{more}")


def _regressions(regressed: pd.DataFrame) -> str:
    """List the largest regression of each kind in each region, with its point."""
    top = regressed.drop_duplicates(["region", "measure"]).head(_MOST_REGRESSIONS)
    columns = ["region", "slice", "measure", "before", "after", "ratio"]
    head, rule, *lines = table(
        columns, top[columns].astype(object).to_numpy().tolist(), 3
    ).splitlines()
    listed = [
        f"{line}\n    {printable(command)}"
        for line, command in zip(lines, top["command"], strict=True)
    ]
    more = [f"and {len(regressed) - len(top)} more, which --json lists"] * (
        len(regressed) > len(top)
    )
    return "\n".join([head, rule, *listed, *more])


def _regions(rows: pd.DataFrame) -> str:
    cells = {
        (r["region"], r["measure"]): [r["before"], r["after"], r["ratio"]]
        for r in rows.to_dict("records")
    }
    lines = [
        [
            region,
            *(
                cell
                for measure in ("typical", "worst")
                for cell in cells.get((region, measure), "---")
            ),
        ]
        for region in rows["region"].unique()
    ]
    headers = ["region", "typical before", "after", "ratio", "worst/(n+1) before", "after", "ratio"]
    return table(headers, lines)
