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
_MAIN_PARTS = ("", "node", "weight")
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
            if (places := bands(rows, axis, run.x_axis)) is not None:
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
    if even := [standing for standing in ties if any(standing.digits.values())]:
        spans.append(f" {'They' if count == 2 else 'All'} tie{_share(even, found)}.")
    if lost := [standing for standing in ties if not any(standing.digits.values())]:
        spans.append(f" None has a right digit{_share(lost, found)}.")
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
    verb = "leads" if len(best) == 1 else "tie, and lead the rest"
    who, leads = [" ", *listed([*map(Name, best)]), f" {verb}"], [f"{s.lead:.1f}" for s in won]
    if len(found.standings) == 1:
        return [*who, f" by {leads[0]} digits."]
    places = [_where(run, found, standing) for standing in won[:_MOST_PLACES]]
    if len(won) <= _MOST_PLACES:
        each = [f"by {lead} digits {place}" for lead, place in zip(leads, places, strict=True)]
        return [*who, " ", *listed(each, last=", and "), "."]
    margin = leads[0] if leads[0] == leads[-1] else f"{leads[-1]} to {leads[0]}"
    return [*who, f"{_share(won, found)}, by {margin} digits, most ", *listed(places), "."]


def _where(run: RunTables, found: Contest, standing: Standing) -> str:
    if found.axis != "region":
        return f"for the {standing.place}" if found.axis == "part" else f"for {standing.place}"
    meaning = region_meaning(standing.place, run.info)
    return f"in {standing.place} ({meaning})" if meaning else f"in {standing.place}"


def how_accurate(run: RunTables, found: Contest) -> list[Text]:
    """Give each target's median and fewest digits, and its failures; of a rule, part by part."""
    spans: list[Span] = []
    shown = found.rows[found.rows["part"].isin(_MAIN_PARTS)]
    groups = list((shown if len(shown) else found.rows).groupby(["algorithm", "part"], sort=False))
    for (name, part), rows in groups[:_MOST_TARGETS]:
        digits = rows["digits"].where(rows["measured"]).mask(rows["failed"], 0).dropna()
        record = "no value that could be measured"
        if len(digits):
            record = (
                f"a median {digits.median():.1f} correct digits, and at fewest {digits.min():.1f}"
            )
        if failed := rows["failed"].sum():
            record += f", as it fails at {failed:,} of {counted(len(digits), 'value')}"
        spans += [f" In its {part}s, " if part else " ", Name(str(name)), f" has {record}."]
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
        if tally.outside:
            outcome += f" (it does not apply at {tally.outside:,} more)"
        spans += [" ", Name(name), f" {outcome}{_growth(run, name)}."]
    if not spans:
        return []
    if others := names[_MOST_TARGETS:]:
        breaking = run.bounds.algorithms(check="linear", verdict="violated", algorithm=others)
        spans.append(f" It is broken by {len(breaking)} of {counted(len(others), 'more target')}.")
    if run.growth.empty:
        spans.append(
            " To fit a power of n takes measured errors at three well-spaced degrees above 7."
        )
    bound = Link("linear bound", "#linear-theorem")
    lead: list[Span] = [
        " The ",
        bound,
        ", proved for the modified recurrence, allows an error that grows like n.",
    ]
    return [Text(Strong("Does the error grow too fast?"), *lead, *spans)]


def _growth(run: RunTables, name: str) -> str:
    rows = run.growth[(run.growth["series"] == name) & (run.growth["dtype"] == run.main_dtype)]
    if rows.empty:
        return ""
    power, doubt = rows["fitted_power"].iloc[0], 2 * rows["power_error"].iloc[0]
    if doubt > _LARGEST_DOUBT:
        return "; its errors scatter too much here to fit a power of n"
    fitted = f"{power:z.1f} ± {max(doubt, 0.1):.1f}"
    return f"; here its error, relative to the curve, grows as n to the power {fitted}"
