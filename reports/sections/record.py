"""What was run, on what, and what was required of it."""

from typing import Any

from laguerre_lab.reports.document import Block, Cell, Section, Table
from laguerre_lab.reports.run_tables import RunTables

_LONGEST = 200


def checks(run: RunTables) -> list[Section]:
    blocks: list[Block] = []
    for gate, rows in run.checks.groupby("gate", sort=False):
        cells = [
            [
                row["subject"],
                row["detail"],
                Cell("passed", tone="good") if row["passed"] else Cell("FAILED", tone="bad"),
            ]
            for row in rows.to_dict("records")
        ]
        passed = int(rows["passed"].sum())
        table = Table(["Subject", "Evidence", "Result"], cells)
        blocks.append(
            Section(f"{gate}: {passed} of {len(rows)} passed", [table], folded=passed == len(rows))
        )
    return [Section("What verify required", blocks)] if blocks else []


def provenance(run: RunTables) -> Section:
    info = run.info
    arguments = ", ".join(
        f"{k} = {v}" for k, v in info.get("arguments", {}).items() if v is not None
    )
    facts = [
        ["Command", f"{info.get('command')} ({arguments})"],
        ["Started", f"{info.get('started')}; computing took {info.get('seconds')} s"],
        ["Platform", str(info.get("platform"))],
        ["Versions", ", ".join(f"{k} {v}" for k, v in info.get("versions", {}).items())],
        ["Significand bits", ", ".join(f"{k} {v}" for k, v in info.get("precision", {}).items())],
        *([t["algorithm"], _built(t["build"])] for t in info["targets"] if t.get("build")),
    ]
    targets = [[t["algorithm"], t["quantity"], t["summary"], t["source"]] for t in info["targets"]]
    regions = [[name, where] for name, where in info["regions"].items() if where][:_LONGEST]
    blocks: list[Block] = [
        Table(["Item", "Value"], facts),
        _statuses(run),
        Section(
            "Algorithms",
            [Table(["Name", "Quantity", "What it does", "Source"], targets)],
            folded=True,
        ),
    ]
    if regions:
        blocks.append(Section("Regions", [Table(["Name", "Where"], regions)], folded=True))
    return Section("About this run", blocks)


def _built(build: dict[str, Any]) -> str:
    origin = build.get("library") or (
        f"compiled by {build.get('compiler')} {build.get('flags')}, "
        f"which is {build.get('compiler_version')}"
    )
    return f"{origin}; SHA-256 {build.get('sha256')}"


def _statuses(run: RunTables) -> Section:
    wrong = run.errors["wrong"]
    counts = run.errors.loc[~wrong, "status"].value_counts()
    rows = [[str(s), f"{count:,}", run.status_meanings[s]] for s, count in counts.items()]
    if wrong.any():
        stored = run.errors.loc[wrong, "status"].value_counts()
        meaning = (
            "it gave a finite value with no right digit, which is a failure; in errors.csv, digits "
            "is below 1 and the status is "
            + " or ".join(f"{status} ({count:,})" for status, count in stored.items())
        )
        rows.append(["wrong", f"{wrong.sum():,}", meaning])
    return Section("Statuses", [Table(["Status", "Rows", "Meaning"], rows)])
