"""What was run, on what, what was required of it, and where its data are."""

from typing import Any

from laguerre_lab.reports.document import Block, Cell, Code, Link, Name, Section, Table, Text
from laguerre_lab.reports.run_tables import RunTables

_GATES = {
    "theorem": "Neither of the paper's round-off theorems is violated.",
    "linear theorem": "The modified recurrence keeps the linear bound; the standard one does not.",
    "rounding model": "The paper's estimates of ζ hold, or fail, as recorded.",
    "running bound": "The modified recurrence keeps its first-order running bound.",
    "growth": "Errors grow with the predicted powers of n.",
    "claim": "Each claim has its recorded verdict. A false claim passes by being found false.",
    "oracle": "The true values are certified.",
    "accuracy": "Each algorithm keeps its documented accuracy.",
}
_FILES = {
    "errors.csv": "every value, with the true one and its errors",
    "bounds.csv": "every check of a theorem",
    "claims.csv": "the paper's claims",
    "checks.csv": "what verify required",
    "growth.csv": "errors against n, with the fitted powers",
    "running.csv": "the running bound",
    "blame.csv": "each line's share of an error",
    "paper_figures.csv": "the curves of the paper's figures",
    "faults.csv": "where a target broke",
    "points.csv": "the points",
    "nodes.csv": "the rules' nodes that were measured",
}


def checks(run: RunTables) -> list[Section]:
    blocks: list[Block] = []
    for place, (gate, rows) in enumerate(run.checks.groupby("gate", sort=False)):
        cells = [
            [
                row["subject"],
                Cell("as recorded", tone="good") if row["passed"] else Cell("FAILED", tone="bad"),
                row["detail"],
            ]
            for row in rows.to_dict("records")
        ]
        passed = int(rows["passed"].sum())
        name = str(gate).replace(" ", "_") if gate in _GATES else place
        caption = _GATES.get(str(gate), f"The checks of {gate}.")
        table = Table(["Subject", "Result", "Evidence"], cells, f"checks_{name}", caption)
        title, sound = f"{gate}: {passed} of {len(rows)} as recorded", passed == len(rows)
        blocks.append(Section(title, [table], folded=sound, bulk=sound))
    if not blocks:
        return []
    meaning = Text(
        f"PASSED needs all {len(run.checks)} checks to come out as recorded. They are in ",
        Link("checks.csv", "checks.csv"),
        ", in the words of the other tables' columns.",
    )
    return [Section("What verify required", [meaning, *blocks], anchor="checks", menu="Checks")]


def files(run: RunTables) -> Section:
    lines = run.info["files"]
    rows = [
        [Cell(name, link=name), Cell(meaning), Cell(f"{lines[name] - 1:,}")]
        for name, meaning in _FILES.items()
        if lines.get(name, 0) > 1
    ]
    blocks: list[Block] = [
        Text("For a journal, run this in the folder that holds this report:"),
        Code("laguerre-lab report . --format latex"),
        Text(
            "It writes each figure at a column's width as figures/*.pdf and figures/*.svg, each "
            "table as a booktabs fragment tables/*.tex, and report.tex, with captions and labels."
        ),
        Table(["File", "What it holds", "Lines"], rows, "files", "The run's data."),
    ]
    if run.info.get("command") == "search":
        cases = Link("hard_cases.csv", "hard_cases.csv")
        blocks.append(
            Text(cases, " replays these points, as ", Name("--points"), " of a study or a check.")
        )
    return Section("Data, and files for a journal", blocks, anchor="data", menu="Data and LaTeX")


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
    headers = ["Name", "Quantity", "What it does", "Source"]
    parts = {
        "Command and versions": Table(
            ["Item", "Value"], facts, "run", "What was run, and on what."
        ),
        "Statuses": _statuses(run),
        "Algorithms": Table(headers, targets, "algorithms", "The algorithms."),
    }
    blocks = [Section(title, [table], folded=True) for title, table in parts.items()]
    return Section("About this run", blocks, anchor="about", menu="About")


def _built(build: dict[str, Any]) -> str:
    origin = build.get("library") or (
        f"compiled by {build.get('compiler')} {build.get('flags')}, "
        f"which is {build.get('compiler_version')}"
    )
    return f"{origin}; SHA-256 {build.get('sha256')}"


def _statuses(run: RunTables) -> Table:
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
    return Table(["Status", "Values", "Meaning"], rows, "statuses", "What became of each value.")
