"""A theorem's verdict, its number of distinct points, and its tightness."""

from collections.abc import Mapping, Sequence

from laguerre_lab.reports.answers.paper import held_text
from laguerre_lab.reports.bound_digest import Tally
from laguerre_lab.reports.document import Cell, Strong, Table, Text
from laguerre_lab.reports.wording import brief_point_text, near_text


def verdict_text(tally: Tally, tightness: Mapping[str, Tally]) -> list[Text]:
    """Word a tally, and the tightest case under each of some named conditions."""
    verdict = "holds" if tally.held and not tally.undecided else "undecided"
    verdict = "violated" if tally.violated else verdict
    outside = f" Points outside its hypotheses: {tally.outside:,}." if tally.outside else ""
    texts = [Text(Strong(f"Verdict: {verdict}."), f" It {held_text(tally)}.{outside}")]
    cases = [
        f"{near_text(row['ratio'], 1, 3)} {name}, at {brief_point_text(row)}"
        for name, found in tightness.items()
        if (row := found.tightest)
    ]
    return [*texts, Text(Strong("Tightness:"), f" {'; '.join(cases)}.")] if cases else texts


def tally_table(
    first: str, tallies: Sequence[tuple[Cell, Tally]], name: str, caption: str
) -> list[Table]:
    """Give a row to each tally that has any point. `first` heads the column of their names."""
    rows = []
    for label, tally in tallies:
        if not (tally.decided or tally.undecided or tally.outside):
            continue
        row = tally.tightest
        rows.append(
            [
                label,
                Cell(f"{tally.violated:,}", tone="bad" if tally.violated else ""),
                Cell(f"{tally.held:,}"),
                Cell(near_text(row["ratio"], 1, 3), brief_point_text(row)) if row else Cell("–"),
                Cell(f"{tally.outside:,}"),
                Cell(f"{tally.undecided:,}"),
            ]
        )
    headers = [first, "Violated", "Held", "Tightness", "Outside", "Undecided"]
    violated = any(tally.violated for _, tally in tallies)
    key = [Cell("the error exceeds the bound somewhere", tone="bad")] if violated else []
    caption += " Counts are of distinct points. Undecided ones have no value to compare."
    return [Table(headers, rows, name, caption, key)] if rows else []
