"""For `search`: the worst case, and its cause."""

from collections.abc import Mapping
from typing import Any

from laguerre_lab.reports.commands import in_run
from laguerre_lab.reports.document import Block, Cell, Code, Name, Span, Strong, Table, Text
from laguerre_lab.reports.glossary import region_meaning
from laguerre_lab.reports.ranking import worst_cases
from laguerre_lab.reports.run_tables import RunTables
from laguerre_lab.reports.wording import is_beside_root, outcome_text, point_text


def worst_and_why(run: RunTables) -> list[Block]:
    cases = worst_cases(run.errors, run.info["arguments"].get("metric", "scaled_error"))
    blocks: list[Block] = []
    for place, row in enumerate(cases.to_dict("records")):
        question = "What is the largest error otherwise?" if place else "What is the worst case?"
        blocks += [Text(Strong(question), *_case(run, row)), *_cause(run, row, place)]
        blocks.append(Code(in_run(row, run.info)))
    return blocks or [Text("The search found no value that could be measured.")]


def _case(run: RunTables, row: Mapping[Any, Any]) -> list[Span]:
    meaning = region_meaning(row["region"].removesuffix(" (short)"), run.info)
    where = f"At {point_text(row)}{f' ({meaning})' if meaning else ''}, in {row['dtype']}, "
    if row["wrong"]:
        outcome = f" is {outcome_text(row)}. No digit is right."
    elif row["failed"]:
        outcome = f" fails: {run.status_meanings[row['status']]} ({outcome_text(row)})."
    else:
        outcome = f" gives {outcome_text(row)}, which is {row['digits']:.1f} correct digits."
        if is_beside_root(row):
            outcome += (
                " The point is beside a root, so they are counted from the curve's amplitude."
            )
    return [f" {where}", Name(row["algorithm"]), outcome]


def _cause(run: RunTables, row: Mapping[Any, Any], place: int) -> list[Block]:
    found = run.info.get("causes", {}).get(point_text(row))
    if found is None:
        return [
            Text(
                Strong("Why?"),
                " This run did not record it; ",
                Name("explain"),
                " traces one point.",
            )
        ]
    blocks: list[Block] = [Text(Strong("Why?"), f" {found['cause']}")]
    rows = [
        [
            Cell(f"{line['share']:+z.1%}"),
            Cell(str(line["line"] or "")),
            Cell(line["source"], code=True),
        ]
        for line in found["lines"]
    ]
    if rows:
        caption = "Each line's signed share of that error. Roundings may offset each other."
        blocks.append(Table(["Share", "Line", "Source"], rows, f"cause_{place + 1}", caption))
    return blocks
