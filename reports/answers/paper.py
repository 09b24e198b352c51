"""For `verify`: does the thesis hold, do the theorems, what did not, and what should one use?"""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
import pandas as pd

from laguerre_lab.reports.answers.advice import best_overall, by_region, leaders
from laguerre_lab.reports.bound_digest import Tally
from laguerre_lab.reports.document import Link, Name, Span, Strong, Text
from laguerre_lab.reports.run_tables import RunTables
from laguerre_lab.reports.wording import all_points, counted, listed

TITLE = "Improved Laguerre Spectral Methods with Less Round-off Errors and Better Stability"
ARXIV = Link("arXiv:2212.13255", "https://arxiv.org/abs/2212.13255")
PASSED_MEANS = (
    "That means that each came out as we record it, refutations included, and not that the whole "
    "paper is true."
)
#: The kinds of zeta that test the paper's theorems, and not its estimates.
OF_THE_THEOREMS = ("measured", "worst_case")
POINTWISE = ("pointwise_sharp", "pointwise_simple")
ORDERINGS = ("modified", "modified_termwise")

_THESIS_DEGREES = (500, 1000)  # every profile has them
_SMALL_X, _LARGE_X = 0.01, 10
_LEAST_GAIN = 1
_MOST_NAMED = 4
_PURPOSES = {"polynomial": "polynomials", "function": "functions", "gauss": "Gauss rules"}


def answers(run: RunTables) -> list[Text]:
    return [thesis(run), theorems(run), findings(run), advice(run)]


def thesis_rows(run: RunTables) -> pd.DataFrame:
    """Return the two recurrences' rows at high degree on the lattice, where α = 0."""
    rows = run.rows_of("polynomial")
    rows = rows[rows["algorithm"].isin(["standard", "modified"]) & rows["measured"]]
    return rows[(rows["region"] == "map") & rows["n"].between(*_THESIS_DEGREES)]


def degrees_text(rows: pd.DataFrame) -> str:
    low, high = rows["n"].min(), rows["n"].max()
    return f"n = {low:,}" if low == high else f"n from {low:,} to {high:,}"


def thesis(run: RunTables) -> Text:
    question, rows = Strong("Does the thesis hold?"), thesis_rows(run)
    digits = rows.pivot_table("digits", ["n", "x"], "algorithm")
    digits = digits.reindex(columns=["modified", "standard"]).dropna()
    gains = digits["modified"] - digits["standard"]
    x = np.array([float(text) for _, text in gains.index])
    small, large = gains[x <= _SMALL_X], gains[x >= _LARGE_X]
    if small.empty:
        return Text(question, " This run has no point at which to tell.")
    refuted = (run.claims["claim"] == "digits_gained") & (run.claims["verdict"] == "refuted")
    holds = small.median() >= _LEAST_GAIN and not refuted.any()
    verdict = "Yes: the modified recurrence beats the standard one" if holds else "No"
    fades = f" Above x = {_LARGE_X} it gains {large.median():z.1f}." if len(large) else ""
    return Text(
        question,
        f" {verdict}. At α = 0, {degrees_text(rows)} and x up to {_SMALL_X}, "
        f"{'it' if holds else 'the modified recurrence'} gains a median {small.median():z.1f} "
        f"digits.{fades}",
    )


def held_text(tally: Tally) -> str:
    """Return what follows a bound's name, such as "held at all 955 points"."""
    left = f" ({tally.undecided:,} more are undecided)" if tally.undecided else ""
    if tally.violated:
        return f"was violated at {tally.violated:,} of {counted(tally.decided, 'point')}{left}"
    return f"held at {all_points(tally.held)}{left}" if tally.held else f"was not tested{left}"


def theorems(run: RunTables) -> Text:
    energy, pointwise = (
        run.bounds.tally(check=check, zeta=OF_THE_THEOREMS) for check in ("energy", POINTWISE)
    )
    elliptic = run.claims.loc[run.claims["claim"] == "elliptic_theorem", "verdict"].tolist()
    verdict = "Yes"
    unmet = (run.checks["gate"] == "theorem") & (run.checks["passed"] == 0)
    if (
        energy.undecided
        or pointwise.undecided
        or unmet.any()
        or not (energy.held and pointwise.held)
    ):
        verdict = "This run cannot tell"
    if energy.violated or pointwise.violated or elliptic == ["refuted"]:
        verdict = "No"
    spans: list[Span] = [Strong("Do the theorems hold?"), f" {verdict}. The "]
    spans += [Link("energy bound", "#energy-theorem"), f" {held_text(energy)}, and the "]
    spans += [Link("pointwise bound", "#pointwise-theorem"), f" {held_text(pointwise)}."]
    if elliptic in (["confirmed"], ["refuted"]):
        outcome = "held too" if elliptic == ["confirmed"] else "did not hold"
        spans += [" The ", Link("elliptic bound", "#elliptic-theorem"), f" {outcome}."]
    return Text(*spans, *_linear(run))


def linear_tally(run: RunTables) -> Tally:
    """Count the real runs of `modified`, unless any test of the theorem went otherwise."""
    every = run.bounds.tally(check="linear", algorithm=ORDERINGS)
    if every.violated or every.undecided:
        return every
    return run.bounds.tally(check="linear", zeta="real", algorithm="modified")


def _linear(run: RunTables) -> list[Span]:
    modified, standard = linear_tally(run), run.bounds.tally(check="linear", algorithm="standard")
    if not modified.decided:
        return []
    return [
        " Our own ",
        Link("linear bound", "#linear-theorem"),
        f" for the modified recurrence {held_text(modified)}; the standard one broke it at "
        f"{standard.violated:,}.",
    ]


def findings(run: RunTables) -> Text:
    claims = run.claims
    refuted, corrected, left = (
        claims[claims["verdict"] == verdict] for verdict in ("refuted", "corrected", "not_run")
    )
    titles = [
        Link(f"“{row['title']}”", f"#claim-{row['claim']}")
        for row in refuted.head(_MOST_NAMED).to_dict("records")
    ]
    spans: list[Span] = [
        Strong("What did not hold?"),
        f" Of {counted(len(claims) - len(left), 'claim')} recomputed, "
        f"{len(refuted) or 'none'} {'are' if len(refuted) > 1 else 'is'} false",
    ]
    if titles:
        spans += [": " if len(titles) == len(refuted) else ", such as ", *listed(titles)]
    spans.append(".")
    if len(corrected):
        need = "needs" if len(corrected) == 1 else "need"
        spans += [f" Another {len(corrected)} {need} ", Link("a correction", "#claims"), "."]
    if len(left):
        spans.append(f" This profile skips {len(left)}.")
    return Text(*spans)


def advice(run: RunTables) -> Text:
    question, table = Strong("What should I use?"), Link("region", "#advice")
    purposes: dict[tuple[str, ...], list[Span]] = defaultdict(list)
    for quantity, purpose in _PURPOSES.items():
        if names := leaders(by_region(run, quantity)):
            purposes[tuple(names)].append(purpose)
    spans: list[Span] = []
    for first, uses in purposes.items():
        spans += [", and " if spans else " ", *_either(first), " for ", *listed(uses)]
    if spans:
        spans += [": in no ", table, " is another method more accurate."]
    else:
        spans += [" No method is the most accurate in every ", table, "."]
    papers = [t["algorithm"] for t in run.info["targets"] if t["source"].endswith(TITLE)]
    own: list[Span] = []
    for quantity in ("polynomial", "function"):
        if best := best_overall(run, quantity, papers):
            own += [", and " if own else "", *_either(best), f" for {_PURPOSES[quantity]}"]
    if own:
        spans += [" Of the paper's methods, take ", *own, "."]
    return Text(question, *spans)


def _either(names: Sequence[str]) -> list[Span]:
    return listed([*map(Name, names)], last=" or ")
