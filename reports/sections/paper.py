"""The paper's claims and figures."""

from functools import partial

from laguerre_lab.reports.document import Block, Cell, Picture, Section, Table, Text
from laguerre_lab.reports.figures import paper_roundoff, paper_spectral
from laguerre_lab.reports.figures.paper import draw
from laguerre_lab.reports.run_tables import RunTables

FIGURES = (*paper_roundoff.FIGURES, *paper_spectral.FIGURES)
_TONES = {"confirmed": "good", "corrected": "fair", "refuted": "bad"}


def claims(run: RunTables) -> list[Section]:
    if run.claims.empty:
        return []
    rows = []
    for row in run.claims.to_dict("records"):
        surprise = row["verdict"] not in (row["expected"], "not_run")
        note = f"expected {row['expected']}" if surprise else ""
        verdict = Cell(row["verdict"].replace("_", " "), note, _TONES.get(row["verdict"], ""))
        rows.append(
            [Cell(row["claim"], f"§{row['section']}"), row["paper_says"], row["measured"], verdict]
        )
    key = "Confirmed: true as printed. Corrected: true after the stated fix. Refuted: false."
    table = Table(["Claim", "The paper says", "We measured", "Verdict"], rows)
    return [Section("The paper's claims", [Text(key), table])]


def figures(run: RunTables) -> list[Section]:
    if run.claims.empty:
        return []
    blocks: list[Block] = []
    if run.paper_figures.empty:
        blocks.append(Text("They are left to the standard profile."))
    for figure in FIGURES:
        curves = run.paper_figures[run.paper_figures["figure"] == figure.number]
        if len(curves):
            caption = f"Figure {figure.number}. {figure.caption}"
            blocks.append(Picture(f"paper_{figure.number}", caption, partial(draw, figure, curves)))
    return [Section("The paper's figures, recomputed", blocks)]
