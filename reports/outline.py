"""The sections of a report, in order."""

from laguerre_lab.reports.document import Document, Section, Text
from laguerre_lab.reports.run_tables import RunTables
from laguerre_lab.reports.sections import errors, overview, paper, record, theorems


def compose(run: RunTables) -> Document:
    places = {region: place for place, region in enumerate(run.info["regions"])}
    summary = run.summary.sort_values("region", key=lambda r: r.map(places), kind="stable")
    title = f"laguerre-lab {run.info.get('command')}"
    if profile := run.info["arguments"].get("profile"):
        title += f", {profile} profile"
    return Document(
        title,
        overview.verdict(run),
        [
            *_notes(run),
            *overview.failed_checks(run),
            overview.advice(run, summary),
            *overview.findings(run),
        ],
        [
            errors.by_region(run, summary),
            *errors.against_arguments(run),
            *theorems.theorems(run),
            errors.worst_points(run),
            *errors.faults(run),
            *paper.claims(run),
            *paper.figures(run),
            *record.checks(run),
            record.provenance(run),
        ],
    )


def _notes(run: RunTables) -> list[Section]:
    notes = run.info["notes"]
    return [Section("Please note", list(map(Text, notes)))] if notes else []
