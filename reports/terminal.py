"""Short summaries for the terminal. `errors` is always as in `RunTables`."""

import math
import textwrap
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any, TypeAlias

import pandas as pd
from tabulate import tabulate

from laguerre_lab.reports.answers import paper, targets
from laguerre_lab.reports.commands import in_run
from laguerre_lab.reports.document import Text
from laguerre_lab.reports.escapes import printable
from laguerre_lab.reports.ranking import worst_rows
from laguerre_lab.reports.run_tables import RunTables
from laguerre_lab.reports.wording import parameters_in, status_text

#: Rows of errors, and the columns to group by, to counts and digits for each group.
Summarise: TypeAlias = Callable[[pd.DataFrame, Sequence[str]], pd.DataFrame]

FEW_ROWS = 40
_WIDTH = 80
_MOST_FAILURES = 12


def table(headers: Sequence[str], rows: Iterable[Sequence[Any]], left: int = 1) -> str:
    """Lay out the rows, with the first `left` columns flush left and numbers to three digits."""

    def text(item: Any) -> str:
        if isinstance(item, float):
            return "-" if item != item else f"{item:.3g}"
        return f"{item:,}" if isinstance(item, int) else printable(item)

    cells = [list(map(text, row)) for row in rows]
    align = ["left"] * left + ["right"] * (len(headers) - left)
    return tabulate(
        cells,
        list(map(printable, headers)),
        disable_numparse=True,
        colalign=align if cells else None,
    )


def _frame(rows: pd.DataFrame, left: int) -> str:
    return table(list(rows.columns), rows.astype(object).to_numpy().tolist(), left)


def rows_text(errors: pd.DataFrame) -> str:
    """List a few rows in full."""
    place = ["index", "part"] if errors["index"].notna().any() else ["x"]
    dtype = ["dtype"] if errors["dtype"].nunique() > 1 else []
    place = [*parameters_in(errors.iloc[0].to_dict()), *place]
    columns = ["algorithm", *dtype, "n", *place, "value", "rel_error", "ulp_error"]
    shown = errors.sort_values(["dtype", "n", *place], kind="stable", key=_by_value)
    shown["status"] = list(map(status_text, shown.to_dict("records")))
    return _frame(shown[[*columns, "scaled_error", "status"]], 1)


def _by_value(column: pd.Series) -> pd.Series:
    return column.astype(float) if column.name in ("alpha", "beta", "x") else column


def totals_text(errors: pd.DataFrame, summarise: Summarise) -> str:
    """Give one line to each algorithm, and for rules to each part."""
    by = [c for c in ("quantity", "dtype", "part") if errors[c].nunique() > 1] + ["algorithm"]
    summary = summarise(errors, by)
    names = {
        "rows": "rows",
        "failed": "failed",
        "wrong": "of them wrong",
        "out_of_range_wrong": "off range",
        "not_measured": "not measured",
        "typical_digits": "median digits",
        "worst_digits": "fewest digits",
        "worst_ulp_error": "worst ulps",
    }
    return _frame(summary[[*by, *names]].rename(columns=names), len(by))


def regions_text(errors: pd.DataFrame, summarise: Summarise) -> str:
    """Give the digits of each algorithm in each region."""
    summary = summarise(errors, ["region", "algorithm"])
    cells = {}
    for row in summary.dropna(subset="worst_digits").to_dict("records"):
        digits = f"{row['typical_digits']:.1f} / {row['worst_digits']:4.1f}"
        cells[row["region"], row["algorithm"]] = digits
    algorithms = list(summary["algorithm"].unique())
    rows = [[r, *(cells.get((r, a), "-") for a in algorithms)] for r in summary["region"].unique()]
    return table(["median / fewest digits", *algorithms], rows)


def measurement_text(
    errors: pd.DataFrame, summarise: Summarise, info: dict[str, Any], answers: str = ""
) -> str:
    """Summarise a run that gives no verdict. The answers follow the tables that they rest on."""
    if len(errors) <= FEW_ROWS:
        parts = [rows_text(errors), answers]
        if info.get("command") == "score" and len(errors) > 1:
            parts.append(worst_text(errors, info))
    else:
        parts = [totals_text(errors, summarise)]
        if 1 < errors["region"].nunique() <= FEW_ROWS and errors["dtype"].nunique() == 1:
            parts.append(regions_text(errors, summarise))
        parts += [answers, worst_text(errors, info)]
    causes = errors.loc[errors["detail"] != ""].drop_duplicates(["algorithm", "status"])
    lines = [f"{c['algorithm']}: {c['status']}: {c['detail']}" for c in causes.to_dict("records")]
    parts += ["\n".join(map(printable, lines)), *map(printable, info["notes"])]
    return "\n\n".join(filter(None, parts))


def worst_text(errors: pd.DataFrame, info: dict[str, Any]) -> str:
    rows = [
        [r["algorithm"], r["scaled_error"] if r["measured"] else status_text(r), in_run(r, info)]
        for r in worst_rows(errors, ["algorithm"]).to_dict("records")
    ]
    return table(["worst of", "scaled error", "to reproduce"], rows, left=3) if rows else ""


def paragraphs(texts: Iterable[Text]) -> str:
    """Set the page's own answers in plain text."""
    fill = partial(textwrap.fill, width=_WIDTH, break_on_hyphens=False, break_long_words=False)
    return "\n".join(fill(printable(text.text), subsequent_indent="  ") for text in texts)


def verification_text(run: RunTables) -> str:
    """Summarise `verify` in one screen: the checks, the verdict, and the page's answers."""
    gates = run.checks.groupby("gate", sort=False)["passed"].agg(["sum", "size"])
    counts = ", ".join(f"{gate} {row['sum']}/{row['size']}" for gate, row in gates.iterrows())
    failed = run.checks[run.checks["passed"] == 0].to_dict("records")
    lines = [printable(f"FAILED {r['gate']}: {r['subject']}: {r['detail']}") for r in failed]
    if len(lines) > _MOST_FAILURES:
        lines[_MOST_FAILURES:] = [f"{len(lines) - _MOST_FAILURES} more are in the table of checks."]
    passed = f"{len(run.checks) - len(failed)} of {len(run.checks)} checks hold"
    verdict = f"PASSED: {passed}. {paper.PASSED_MEANS}" if run.passed else f"FAILED: {passed}"
    parts = [
        paragraphs([Text(f"Huang and Yu, {paper.ARXIV.text}. Checks that hold: {counts}.")]),
        "\n".join(lines),
        paragraphs([Text(verdict)]),
        paragraphs(paper.answers(run)),
    ]
    return "\n\n".join(filter(None, parts))


def comparison_text(run: RunTables) -> str:
    """Say which of a study's targets is better, and whether each keeps the linear bound."""
    better = targets.which_is_better(run, targets.contest(run))
    return paragraphs([*better, *targets.within_the_bound(run)])


def witnesses_text(errors: pd.DataFrame, info: dict[str, Any]) -> str:
    """List what a search found, failures first, each with the command that reproduces it."""
    metric = info["arguments"]["metric"]
    severity = (
        errors[metric].mask(errors["out_of_range_wrong"], -1).mask(errors["failed"], math.inf)
    )
    ordered = errors.loc[severity.dropna().sort_values(ascending=False, kind="stable").index]
    rows = [
        [row["region"], status_text(row), row[metric], in_run(row, info)]
        for row in ordered.drop_duplicates(["region", "n", "alpha", "beta", "x"]).to_dict("records")
    ]
    listing = table(["found in", "status", metric, "to reproduce"], rows, left=4)
    causes = [f"At {point}: {found['cause']}" for point, found in info.get("causes", {}).items()]
    return "\n\n".join([listing, *map(printable, [*causes, *info["notes"]])])
