"""The sections of a report, in the order of a reader's questions."""

from laguerre_lab.reports.document import Document
from laguerre_lab.reports.run_tables import RunTables
from laguerre_lab.reports.sections import accuracy, advice, overview, paper, record, theorems, worst


def compose(run: RunTables) -> Document:
    title = f"laguerre-lab {run.info.get('command')}"
    if profile := run.info["arguments"].get("profile"):
        title += f", {profile} profile"
    regions, points = accuracy.by_region(run), [worst.worst_points(run), *worst.faults(run)]
    if run.info.get("command") == "search":
        sections = [*points, regions]
    elif run.info.get("passed") is None:
        sections = [*advice.of_targets(run), regions, *points, *theorems.theorems(run)]
    else:
        sections = [*theorems.theorems(run), *paper.claims(run), *advice.of_built_ins(run)]
        sections += [regions, *points, *paper.figures(run), *record.checks(run)]
    sections += [record.files(run), record.provenance(run)]
    return Document(title, overview.verdict(run), overview.first_screen(run), sections)
