"""Which algorithm to use where, and by how much it leads."""

from collections.abc import Sequence

from laguerre_lab.reports.answers import advice, targets
from laguerre_lab.reports.document import Block, Cell, Link, Name, Section, Table, Text
from laguerre_lab.reports.glossary import quantity_meaning, region_meaning
from laguerre_lab.reports.ranking import TIE, Standing
from laguerre_lab.reports.run_tables import RunTables
from laguerre_lab.reports.wording import counted, listed

_MOST_PLACES = 40
_METHOD = (
    "Algorithms are ranked by their mean correct digits on the same points. A point that one fails "
    f"or does not run counts as 0 digits, and less than {TIE} digit apart is a tie."
)


def _place(run: RunTables, standing: Standing) -> Cell:
    return Cell(standing.place, region_meaning(standing.place, run.info))


def _first(standing: Standing) -> list[Cell]:
    """Return who is first, with how many digits, and how far ahead."""
    best = standing.best
    most = standing.digits[best[0]]
    if not most:
        return [Cell("none has a right digit"), Cell("0.0"), Cell("–")]
    lead = Cell("–")
    if standing.lead:
        lead = Cell(f"{standing.lead:.1f}", f"over {list(standing.digits)[len(best)]}")
    return [Cell(", ".join(best), "a tie" if len(best) > 1 else ""), Cell(f"{most:.1f}"), lead]


def _table(run: RunTables, standings: Sequence[Standing], name: str, caption: str) -> list[Block]:
    rows = [[_place(run, s), *_first(s), Cell(f"{s.points:,}")] for s in standings[:_MOST_PLACES]]
    blocks: list[Block] = [
        Table(
            ["Where", "Most accurate", "Mean digits", "Lead", "Points compared"],
            rows,
            name,
            caption,
        )
    ]
    if len(standings) > _MOST_PLACES:
        blocks.append(
            Text(f"errors.csv has {counted(len(standings) - _MOST_PLACES, 'more region')}.")
        )
    return blocks


def of_targets(run: RunTables) -> list[Section]:
    found = targets.contest(run)
    if found.rows["algorithm"].nunique() < 2 or not found.standings:
        return []
    caption = f"The most accurate target in each place, in {run.main_dtype}."
    blocks = [Text(_METHOD), *_table(run, found.standings, "comparison", caption)]
    return [Section("Which is better where", blocks, anchor="advice", menu="Comparison")]


def of_built_ins(run: RunTables) -> list[Section]:
    blocks: list[Block] = [
        Text(
            f"{_METHOD} In ",
            Name("laguerre_lab.algorithms"),
            ", a name below is the ",
            Name("method"),
            " of ",
            *listed([*map(Name, ("laguerre", "laguerre_function", "gauss", "radau"))], last=" or "),
            ". ",
            Link("Each is described", "#algorithms"),
            " at the end.",
        )
    ]
    for quantity in run.quantities:
        if inner := _of_quantity(run, quantity):
            title = f"For {quantity_meaning(quantity, run.info)}"
            blocks.append(
                Section(title, inner, quantity != "polynomial", bulk=run.is_minor(quantity))
            )
    return [Section("What to use where", blocks, anchor="advice", menu="What to use")]


def _of_quantity(run: RunTables, quantity: str) -> list[Block]:
    standings = advice.by_region(run, quantity)
    leaders = advice.leaders(standings)
    blocks: list[Block] = []
    if leaders:
        rows = run.rows_of(quantity)
        rows = rows[rows["algorithm"].isin(leaders)]
        record = (
            f"has an error of at most {rows['ulp_error'].max():.2g} ulp (units in the last place)"
        )
        if failed := rows["failed"].sum():
            record = f"fails at {failed:,} of {counted(len(rows), 'value')}"
        names = listed([*map(Name, leaders)], last=" or ")
        blocks.append(
            Text("In no region is another more accurate than ", *names, f", which {record}.")
        )
        standings = [rest for s in standings if (rest := s.without(leaders)).digits]
    if standings:
        who = "most accurate of the other algorithms" if leaders else "most accurate algorithm"
        meaning = quantity_meaning(quantity, run.info)
        caption = f"The {who} in each region, for {meaning}, in {run.main_dtype}."
        blocks += _table(run, standings, f"advice_{quantity}", caption)
    return blocks
