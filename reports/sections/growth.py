"""How errors grow with n, a running bound, and the line that loses the digits."""

from functools import partial

from laguerre_lab.reports.document import Block, Cell, Picture, Section, Table, Text
from laguerre_lab.reports.figures import bounds as pictures
from laguerre_lab.reports.figures.errors import MOST_ALGORITHMS
from laguerre_lab.reports.run_tables import RunTables


def of_verify(run: RunTables) -> list[Section]:
    return [*_predicted(run), *_running(run), *_blame(run)]


def of_targets(run: RunTables) -> list[Section]:
    if run.growth.empty:
        return []
    text = (
        "We take each target's largest scaled error in each octave of n from 8 up, leaving out "
        "failures, and fit a power of n by least squares. The doubt is two standard errors. Points "
        "at different α and x blur a fit; to sharpen it, vary n alone."
    )
    rows = [
        [
            row["series"],
            row["dtype"],
            f"{row['fitted_power']:z.2f}",
            f"± {2 * row['power_error']:.2f}",
        ]
        for row in run.growth.drop_duplicates(["series", "dtype"]).to_dict("records")
    ]
    caption = "The power of n with which each target's error grows."
    blocks: list[Block] = [
        Text(text),
        Table(["Target", "Type", "Power", "Doubt"], rows, "powers", caption),
    ]
    main = run.growth[run.growth["dtype"] == run.main_dtype]
    main = main[main["series"].isin(main["series"].unique()[:MOST_ALGORITHMS])]
    if len(main):
        draw = partial(pictures.growth, main.assign(algorithm=main["series"]), "scaled error")
        caption = f"The largest scaled error in each octave of n, in {run.main_dtype}."
        blocks.append(Picture("growth", caption, draw))
    return [Section("Growth with n", blocks)]


def _predicted(run: RunTables) -> list[Section]:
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
    caption = "The power of n with which errors grow at α = 0, beside the paper's prediction."
    table = Table(["Series", "Fitted power", "Predicted"], rows, "powers", caption)
    caption = (
        "Errors against n, at α = 0 in float64. A worst case has every ζ of size ε, with the worst "
        "signs. Real runs are root mean squares over x near the first root, 1.45/n."
    )
    names = run.growth["series"].str.partition(",")[0].mask(run.growth["attained"] == 1, "")
    draw = partial(pictures.growth, run.growth.assign(algorithm=names), "error")
    return [Section("Growth with n", [table, Picture("growth", caption, draw)], folded=True)]


def _running(run: RunTables) -> list[Section]:
    if run.running.empty:
        return []
    text = (
        "The rounding of L + δL enters two successive ζ with opposite signs, which no theorem in "
        "the largest ζ can see. A running bound can. It is computed beside the run, as the sum of "
        "each rounding's largest effect on the result, to first order."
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
    headers = ["Algorithm", "Points held", "Median error / bound", "Largest"]
    table = Table(headers, rows, "running_bound", "The running bound, in float64.")
    caption = "Errors against the running bound, in float64. Above the diagonal is a violation."
    picture = Picture("running", caption, partial(pictures.running_bound, run.running))
    return [Section("A running bound", [Text(text), table, picture], folded=True)]


def _blame(run: RunTables) -> list[Section]:
    if run.blame.empty:
        return []
    first = run.blame.iloc[0]
    text = (
        "The paper conjectures that the standard recurrence loses its digits where x is added to "
        "2k + α + 1. Tracing each rounding to the result measures that."
    )
    rows = [
        [
            Cell(row["algorithm"], f"error {row['error']:.2e}"),
            Cell(f"{row['contribution'] / row['error']:+.1%}" if row["error"] else "–"),
            Cell(f"{row['contribution']:+.2e}"),
            Cell(row["source"].strip(), code=True),
        ]
        for row in run.blame.to_dict("records")
    ]
    caption = (
        f"Each line's signed share of the error at n = {first['n']}, α = {first['alpha']:g}, "
        f"x = {first['x']:g}."
    )
    table = Table(["Algorithm", "Share", "Contribution", "Line"], rows, "blame", caption)
    return [Section("Which line loses the digits", [Text(text), table], folded=True)]
