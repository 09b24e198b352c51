"""The text that `check` prints."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from laguerre_lab.reports.coverage import coverage_text
from laguerre_lab.reports.escapes import printable
from laguerre_lab.reports.requirement import requirement_text
from laguerre_lab.reports.terminal import table
from laguerre_lab.reports.wording import point_text, values_text, wrong_text

_MOST_REGRESSIONS = 12
_MOST_NAMED = 6
_STATISTICS = ("typical", "worst")  # any other measure counts faults
_UNMET = {
    "broken": "it breaks {}",
    "undecided": "{} could not be decided everywhere",
    "untested": "no value tested {}",
}


def comparison_text(result: Any) -> str:
    """Return the report of anything with the fields of the harness's `Comparison`."""
    rows = result.table
    verdict = result.formula.verdict.replace("_", " ")
    parts = [printable(f"Formula {verdict}: {result.formula.message}")]
    parts += map(_declared_accuracy, result.accuracy)
    parts.append(_required_bound(result))
    regressed = rows[rows["regressed"].astype(bool)]
    if len(regressed):
        parts += ["Regressions:", _regressions(regressed)]
    regions = rows[(rows["slice"] == "all") & rows["measure"].isin(_STATISTICS)]
    if len(regions):
        title = f"Scaled error of {result.target} (after) against {result.against} (before):"
        parts += [printable(title), _regions(regions)]
    parts.append("\n".join(printable(n) for n in result.notes if n not in result.obstacles))
    if not result.passed and result.coverage.whole.count:
        parts.append(printable(f"It was tried on {coverage_text(result.coverage)}"))
    parts.append(verdict_line(result))
    return "\n\n".join(filter(None, parts))


def _declared_accuracy(finding: Any) -> str:
    lines = [f"Declared accuracy {finding.verdict}: {finding.promise}", f"    {finding.evidence}"]
    if finding.verdict == "broken":
        lines.append(f"    {finding.command}")
    return "\n".join(map(printable, lines))


def _required_bound(result: Any) -> str:
    if result.requirement is None:
        return ""
    lines = [requirement_text(result.target, result.requirement)]
    if result.requirement_command:
        lines.append(f"    {result.requirement_command}")
    return "\n".join(map(printable, lines))


def verdict_line(result: Any) -> str:
    """Return the verdict, with what a pass covers or why it is a failure."""
    accuracy, tally = [finding.verdict for finding in result.accuracy], result.requirement
    if result.passed:
        start = "SAVED: nothing was compared. It holds" if result.table.empty else "PASSED on"
        if tally:
            start = f"PASSED with {tally.bound} at {values_text(tally.judged)}. It was tried on"
        line = f"{start} {coverage_text(result.coverage)}"
        if untested := accuracy.count("untested"):
            line += f" {untested} of {len(accuracy)} declared accuracies were not tested."
        return printable(line)
    regressed = result.table[result.table["regressed"].astype(bool)]
    causes = []
    if result.formula.verdict == "wrong":
        stopped = "" if result.coverage.not_tried else ", so its rounding was not measured"
        causes.append(f"the formula is wrong{stopped}")
    if tally and tally.verdict != "kept":
        causes.append(_UNMET[tally.verdict].format(tally.bound))
    if "broken" in accuracy:
        causes.append("less accurate than it declares")
    if len(regressed):
        # How far the error grew says more than one value that is off in its tenth digit.
        plainest = regressed.iloc[(regressed["measure"] != "gross error").argmax()]
        causes.append(f"worse in {_where(regressed)}. {_plainly(plainest)}")
    sentences = [f"{', and '.join(causes)}."] if causes else []
    return printable(f"FAILED: {' '.join([*sentences, *result.obstacles])}")


def _where(regressed: pd.DataFrame) -> str:
    regions = [region for region in regressed["region"].unique() if not region.startswith("(any)")]
    named = regions or list(regressed["slice"].unique()[:3])
    more = f", and {len(named) - _MOST_NAMED} more" if len(named) > _MOST_NAMED else ""
    return "; ".join(named[:_MOST_NAMED]) + more


def _at(row: Mapping[str, Any]) -> str:
    return f"At {point_text(row)}"


def _plainly(row: Mapping[str, Any]) -> str:
    """Put one regression into a sentence."""
    if row["measure"] in _STATISTICS and not row["wrong"]:
        ratio = float(f"{row['ratio']:.3g}")
        return f"The {row['measure']} error grew up to {ratio:,g} times"
    point = _at(row)
    if row["measure"] == "depends on neighbours":
        way = "in an array" if row["slice"] == "screened" else row["slice"]
        point = f"A value depends on its neighbours. {point}, {way},"
    if not row["value"]:
        return f"{point} it gave no value: {row['detail']}"
    compared = wrong_text(row["value"], row["reference"])
    if row["wrong"]:
        return f"{point} it is {compared}"
    return f"{point} it gives {compared.removeprefix('wrong: ')}"


def _regressions(regressed: pd.DataFrame) -> str:
    """List the largest regression of each kind in each region, with its point."""
    # To a reader, a 0 for 0.092 is no underflow.
    is_wrong = regressed["wrong"] & regressed["measure"].str.startswith("new")
    worded = regressed.assign(measure=regressed["measure"].mask(is_wrong, "new wrong value"))
    top = worded.drop_duplicates(["region", "measure"]).head(_MOST_REGRESSIONS)
    columns = ["region", "slice", "measure", "before", "after", "ratio"]
    cells = top[columns].astype(object).to_numpy().tolist()
    head, rule, *rows = table(columns, cells, left=3).splitlines()
    lines = [head, rule]
    for line, row in zip(rows, top.to_dict("records"), strict=True):
        is_fault = row["wrong"] or row["measure"] not in _STATISTICS
        below = [_plainly(row), row["command"]] if is_fault else [row["command"] or _at(row)]
        lines += [line, *(f"    {printable(text)}" for text in below if text)]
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
    headers = ["region", "typical before", "after", "ratio", "worst before", "after", "ratio"]
    return table(headers, lines)
