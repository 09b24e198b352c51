"""For `study` and `score`: which target is better, where, and by how much?"""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import pandas as pd

from laguerre_lab.reports.document import Link, Name, Span, Strong, Text
from laguerre_lab.reports.glossary import region_meaning
from laguerre_lab.reports.ranking import TIE, Standing, bands, in_order_of, standings
from laguerre_lab.reports.run_tables import RunTables
from laguerre_lab.reports.wording import all_points, counted, listed

# More would not fit the first screen. The tables below it hold the rest.
_MOST_OUTCOMES, _MOST_PLACES, _MOST_TARGETS = 3, 2, 4
_LARGEST_DOUBT = 0.5  # in a power of n that is still worth stating


class Contest(NamedTuple):
    """The targets' standings in the run's main type, in places of one kind."""

    rows: pd.DataFrame
    axis: str  # "region", "part", "x" or "n"
    standings: list[Standing]

    @property
    def places(self) -> str:
        plurals = {"region": "regions", "part": "parts of the rule"}
        return plurals.get(self.axis, f"ranges of {self.axis}")


def contest(run: RunTables) -> Contest:
    """Split the run by region, or if it has only one, by whatever varies in it."""
    rows = run.rows_of(run.errors["quantity"].iloc[0])
    if rows["region"].nunique() == 1:
        if rows["part"].nunique() > 1:
            return Contest(rows, "part", standings(rows, in_order_of(rows["part"], [])))
        for axis in ("x", "n"):
            if (places := bands(rows, axis)) is not None:
                return Contest(rows, axis, standings(rows, places))
    return Contest(
        rows, "region", standings(rows, in_order_of(rows["region"], run.info["regions"]))
    )


def which_is_better(run: RunTables, found: Contest) -> list[Text]:
    count = found.rows["algorithm"].nunique()
    if count < 2:
        return []
    question = Strong("Which is more accurate?")
    if not found.standings:
        return [Text(question, " There is no point at which all of them can be judged.")]
    outcomes: dict[tuple[str, ...], list[Standing]] = defaultdict(list)
    for standing in found.standings:
        outcomes[tuple(sorted(standing.best))].append(standing)
    ties = [s for best in list(outcomes) if len(best) == count for s in outcomes.pop(best)]
    spans: list[Span] = [question]
    wins = sorted(outcomes.items(), key=lambda outcome: -sum(s.lead for s in outcome[1]))
    for best, won in wins[:_MOST_OUTCOMES]:
        spans += _win(run, found, best, won)
    if others := sum(len(won) for _, won in wins[_MOST_OUTCOMES:]):
        spans.append(f" Others lead in {others} more.")
    if ties:
        spans.append(f" {'They' if count == 2 else 'All'} tie{_share(ties, found)}.")
    shared = counted(sum(standing.points for standing in found.standings), "point")
    method = (
        f" This compares mean correct digits in {run.main_dtype}, on {shared} that all share. "
        f"Less than {TIE} digit apart is a tie."
    )
    if (found.rows["not_measured"] & ~found.rows["undecided"]).any():
        method += " A point that a target does not run counts as 0 digits."
    return [Text(*spans, method)]


def _share(some: Sequence[Standing], found: Contest) -> str:
    total = len(found.standings)
    if total == 1:
        return ""
    return f" in {'all' if len(some) == total else f'{len(some)} of'} {total} {found.places}"


def _win(run: RunTables, found: Contest, best: Sequence[str], won: list[Standing]) -> list[Span]:
    won = sorted(won, key=lambda standing: -standing.lead)
    most, least = f"{won[0].lead:.1f}", f"{won[-1].lead:.1f}"
    margin = most if most == least else f"{least} to {most}"
    verb = "leads" if len(best) == 1 else "tie, and lead the rest"
    who, by = [" ", *listed([*map(Name, best)]), f" {verb}"], f" by {margin} digits"
    if len(found.standings) == 1:
        return [*who, by, "."]
    places = []
    for standing in won[:_MOST_PLACES]:
        meaning = region_meaning(standing.place, run.info) if found.axis == "region" else ""
        places.append(f"{standing.place} ({meaning})" if meaning else standing.place)
    where = {"region": " in ", "part": " for the "}.get(found.axis, " for ")
    if len(won) > _MOST_PLACES:
        return [*who, f"{_share(won, found)},{by}, most", where, *listed(places), "."]
    return [*who, by, where, *listed(places), "."]


def how_accurate(run: RunTables, found: Contest) -> list[Text]:
    """Give each target's median and fewest digits, and its failures."""
    spans: list[Span] = []
    groups = list(found.rows.groupby("algorithm", sort=False))
    for name, rows in groups[:_MOST_TARGETS]:
        digits = rows["digits"].where(rows["measured"]).mask(rows["failed"], 0).dropna()
        if digits.empty:
            spans += [" ", Name(str(name)), " has no value that could be measured."]
            continue
        failed = f", as it fails at {rows['failed'].sum():,} of {counted(len(digits), 'value')}"
        record = f"a median {digits.median():.1f} correct digits, and at fewest {digits.min():.1f}"
        spans += [" ", Name(str(name)), f" has {record}{failed if rows['failed'].any() else ''}."]
    if len(groups) > _MOST_TARGETS:
        spans += [" The others are in ", Link("the tables", "#accuracy"), "."]
    return [Text(Strong(f"How accurate, in {run.main_dtype}?"), *spans)]


def within_the_bound(run: RunTables) -> list[Text]:
    """Say whether each target does as well as the modified recurrence is proved to."""
    spans: list[Span] = []
    names = run.bounds.algorithms(check="linear", verdict=("held", "violated"))
    for name in names[:_MOST_TARGETS]:
        tally = run.bounds.tally(check="linear", algorithm=name)
        assert tally.tightest
        outcome = f"keeps it at {all_points(tally.held)}"
        if tally.undecided:
            outcome += f" where it gives a value, and has none at {tally.undecided:,} more"
        if tally.violated:
            outcome = f"breaks it at {tally.violated:,} of {counted(tally.decided, 'point')}"
            if (ratio := tally.tightest["ratio"]) < float("inf"):
                outcome += f", up to {ratio:.3g} times over"
        spans += [" ", Name(name), f" {outcome}{_growth(run, name)}."]
    if not spans:
        return []
    if others := names[_MOST_TARGETS:]:
        breaking = run.bounds.algorithms(check="linear", verdict="violated", algorithm=others)
        spans.append(f" It is broken by {len(breaking)} of {counted(len(others), 'more target')}.")
    if run.growth.empty:
        spans.append(" A power of n is fitted if n spans three octaves, as in 10, 100 and 1000.")
    bound = Link("linear bound", "#linear-theorem")
    lead: list[Span] = [" The ", bound, " is of order n·ε, and proved for the modified recurrence."]
    return [Text(Strong("Does the error grow too fast?"), *lead, *spans)]


def _growth(run: RunTables, name: str) -> str:
    rows = run.growth[(run.growth["series"] == name) & (run.growth["dtype"] == run.main_dtype)]
    if rows.empty:
        return ""
    power, doubt = rows["fitted_power"].iloc[0], 2 * rows["power_error"].iloc[0]
    if doubt > _LARGEST_DOUBT:
        return "; its errors scatter too much here to fit a power of n"
    return f"; here its error grows as n to the power {power:z.1f} ± {max(doubt, 0.1):.1f}"
