"""The paper's claims and figures."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import pandas as pd

from laguerre_lab.reports.document import Block, Cell, Picture, Section, Table, Text
from laguerre_lab.reports.figures import paper_roundoff, paper_spectral
from laguerre_lab.reports.figures.paper import draw
from laguerre_lab.reports.run_tables import RunTables

FIGURES = (*paper_roundoff.FIGURES, *paper_spectral.FIGURES)
_VERDICTS = {
    "refuted": Cell("false", tone="bad"),
    "corrected": Cell("true once corrected", tone="fair"),
    "confirmed": Cell("true as printed", tone="good"),
    "not_run": Cell("not run in this profile"),
}


def _evidence(run: RunTables, anchor: str) -> Cell:
    """Link to the figure or section that shows a claim, or else to the table that records it."""
    number = anchor.removeprefix("paper_")
    if number.isdigit():
        if (run.paper_figures["figure"] == int(number)).any():
            return Cell(f"Figure {number} of the paper, recomputed", link=f"#{anchor}")
    elif anchor:
        return Cell(f"the {anchor.replace('-', ' ')}", link=f"#{anchor}")
    return Cell("claims.csv", link="claims.csv")


def _claim(run: RunTables, row: Mapping[Any, Any]) -> list[Cell]:
    verdict = _VERDICTS.get(row["verdict"], Cell(row["verdict"]))
    surprise = row["verdict"] not in (row["expected"], "not_run")
    note = f"but recorded as {row['expected']}" if surprise else ""
    return [
        Cell(row["title"], f"§{row['section']}; {row['claim']}", anchor=f"claim-{row['claim']}"),
        replace(verdict, note=note),
        Cell(row["paper_says"]),
        Cell(row["measured"]),
        Cell(row["correction"] or "–"),
        _evidence(run, row["evidence"]),
    ]


def _table(run: RunTables, verdicts: Sequence[str], name: str, caption: str) -> list[Block]:
    headers = ["Claim", "Verdict", "The paper says", "We measured", "Correction", "Evidence"]
    chosen = pd.concat(run.claims[run.claims["verdict"] == verdict] for verdict in verdicts)
    shown = [
        at
        for at, header in enumerate(headers)
        if header != "Correction" or any(chosen["correction"])
    ]
    rows = [[_claim(run, row)[at] for at in shown] for row in chosen.to_dict("records")]
    return [Table([headers[at] for at in shown], rows, name, caption)] if rows else []


def claims(run: RunTables) -> list[Section]:
    if run.claims.empty:
        return []
    counts = run.claims["verdict"].value_counts()
    tally = [f"{counts[name]} {cell.text}" for name, cell in _VERDICTS.items() if name in counts]
    blocks: list[Block] = [
        Text(
            f"The paper's statements, with its section numbers: {', '.join(tally)}. A claim passes "
            "its check when its verdict is the one that we record, even if that is “false”."
        ),
        *_table(
            run,
            ["refuted", "corrected"],
            "claims_amended",
            "The claims that did not hold as printed.",
        ),
    ]
    for verdict, title in (
        ("confirmed", "The claims that hold"),
        ("not_run", "The claims not run"),
    ):
        if table := _table(run, [verdict], f"claims_{verdict}", f"{title}."):
            blocks.append(Section(title, table, folded=True))
    return [Section("The paper's claims", blocks, anchor="claims", menu="Claims")]


def figures(run: RunTables) -> list[Section]:
    if run.claims.empty:
        return []
    blocks: list[Block] = []
    if run.paper_figures.empty:
        blocks.append(Text("They are left to the standard profile."))
    for figure in FIGURES:
        curves = run.paper_figures[run.paper_figures["figure"] == figure.number]
        if len(curves):
            caption = f"{figure.title} (the paper's Figure {figure.number}). {figure.caption}"
            picture = Picture(f"paper_{figure.number}", caption, partial(draw, figure, curves))
            blocks.append(
                Section(f"Figure {figure.number}. {figure.title}", [picture], folded=True)
            )
    return [Section("The paper's figures, recomputed", blocks, anchor="figures", menu="Figures")]
