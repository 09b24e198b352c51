"""The round-off theorems: counts, tightness, growth, the running bound, and the blame."""

from functools import partial

import pandas as pd

from laguerre_lab.reports.document import Block, Cell, Picture, Section, Table, Text
from laguerre_lab.reports.figures import bounds as pictures
from laguerre_lab.reports.run_tables import Bounds, RunTables

_VERDICTS = ("held", "violated", "outside", "undecided")
_ZETAS = {
    "measured": "ζ and e₁ from a real run. It tests the theorem, and holds for any algorithm, "
    "however poor.",
    "worst_case": "The same sizes, with the worst signs. It shows how tight the theorem is.",
    "a_priori": "ζ and e₁ from the paper's estimates for the standard recurrence. It tests the "
    "algorithm against that model of rounding.",
    "a_priori_delta": "The paper's smaller estimate ζ^δ, for the modified recurrence, with the "
    "true e₁. It leaves out the rounding of L + δL, so a violation tells against the estimate, "
    "not the theorem.",
}


def _counts(bounds: Bounds, zeta: str, by: str) -> Table:
    counts, tightest = (table[table["zeta"] == zeta] for table in (bounds.counts, bounds.tightest))
    rows = []
    for name, group in counts.groupby(by, sort=False):
        totals = group.groupby("verdict")["rows"].sum().reindex(_VERDICTS, fill_value=0)
        tone = ""
        if totals["violated"]:
            tone = "poor" if zeta.startswith("a_priori") else "bad"
        row = [Cell(str(name))]
        row += [Cell(f"{totals[v]:,}", tone=tone if v == "violated" else "") for v in _VERDICTS]
        for branch in (1, 2):
            top = tightest[(tightest[by] == name) & (tightest["branch"] == branch)]
            row.append(_ratio(top.iloc[0]) if len(top) else Cell("–"))
        rows.append(row)
    return Table([by, *_VERDICTS, "Largest observed/bound, branch 1", "Branch 2"], rows)


def _near(number: float, whole: int, digits: int) -> str:
    """Write a number briefly, but never round it to the integer that it is only close to."""
    gap = number - whole
    if 0 < abs(gap) < 10**-digits:
        return f"{whole} {'+' if gap > 0 else '−'} {abs(gap):.1e}"
    return f"{number:.{digits}g}"


def _ratio(row: pd.Series) -> Cell:
    point = f"n = {row['n']}, α = {_near(float(row['alpha']), -1, 4)}, x = {float(row['x']):.4g}"
    return Cell(_near(row["ratio"], 1, 3), point)


def theorems(run: RunTables) -> list[Section]:
    if run.bounds.counts.empty:
        return []
    blocks: list[Block] = [
        Text(
            "Each case is checked with the paper's η = ¼ where that is admissible, and with the η "
            "that gives the least bound, in at least 70 digits. The hypotheses need α < 1.25 and "
            "0 < x < 3; a point beyond them is outside, never held. The energy is a square, and "
            "so are its ratios."
        )
    ]
    for zeta, meaning in _ZETAS.items():
        if zeta in set(run.bounds.counts["zeta"]):
            by = ["check", "algorithm"] if zeta.startswith("a_priori") else ["check"]
            tables = [_counts(run.bounds, zeta, column) for column in by]
            blocks.append(Section(f"ζ: {zeta}", [Text(meaning), *tables]))
    if len(run.bounds.sample):
        caption = (
            "Observed against bound, for the sharp pointwise form (a sample, with the tightest "
            "cases). A point above the diagonal is a violation. The smallest errors "
            "lie on the lower edge."
        )
        draw = partial(pictures.observed_against_bound, run.bounds.sample, run.main_dtype)
        blocks.append(Picture("bounds", caption, draw))
    return [
        Section("The round-off theorems", [*blocks, *_growth(run), *_running(run), *_blame(run)])
    ]


def _growth(run: RunTables) -> list[Section]:
    if run.growth.empty:
        return []
    rows = [
        [
            row["series"],
            f"{row['fitted_power']:.2f}",
            f"{'' if row['attained'] else 'at most '}{row['predicted_power']:g}",
        ]
        for row in run.growth.drop_duplicates("series").to_dict("records")
    ]
    caption = (
        "Left: the worst cases grow with the predicted powers, and the standard recurrence near "
        "the first root almost as fast; real runs are root mean squares over nearby x. "
        "Right: the modified recurrence against its running bound."
    )
    picture = Picture("growth", caption, partial(pictures.growth, run.growth, run.running))
    return [
        Section("Growth with n", [Table(["Series", "Fitted power", "Predicted"], rows), picture])
    ]


def _running(run: RunTables) -> list[Section]:
    if run.running.empty:
        return []
    text = (
        "The rounding of L + δL enters two successive residuals with opposite signs, which no "
        "theorem in max |ζ| can see. A first-order running bound can: it sends each rounding "
        "through its own adjoint."
    )
    rows = [
        [
            str(name),
            f"{(g['verdict'] == 'held').sum()} of {len(g)}",
            f"{g['ratio'].median():.2g}",
            f"{g['ratio'].max():.2g}",
        ]
        for name, g in run.running.groupby("algorithm", sort=False)
    ]
    table = Table(["Algorithm", "Held", "Median observed/bound", "Largest"], rows)
    return [Section("A bound that covers the modified recurrence", [Text(text), table])]


def _blame(run: RunTables) -> list[Section]:
    if run.blame.empty:
        return []
    first = run.blame.iloc[0]
    text = (
        "The paper conjectures that the standard recurrence loses its digits where x is added to "
        f"2k + α + 1. Tracing each rounding at n = {first['n']}, α = {first['alpha']:g}, "
        f"x = {first['x']:g} measures it."
    )
    rows = [
        [
            Cell(row["algorithm"], f"error {row['error']:.2e}"),
            Cell(row["source"].strip(), code=True),
            Cell(f"{row['contribution']:+.2e}"),
            Cell(f"{row['contribution'] / row['error']:+.1%}" if row["error"] else "–"),
        ]
        for row in run.blame.to_dict("records")
    ]
    table = Table(["Algorithm", "Line", "Contribution", "Share"], rows)
    return [Section("Which line loses the digits", [Text(text), table])]
