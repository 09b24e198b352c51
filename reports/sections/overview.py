"""The first screen: the verdict, a few sentences that answer, and one picture."""

from functools import partial

from laguerre_lab.reports.answers import paper, search, targets
from laguerre_lab.reports.document import Block, Cell, Link, Picture, Table, Text
from laguerre_lab.reports.figures import digits as pictures
from laguerre_lab.reports.figures.errors import MOST_ALGORITHMS, axis_name, plottable
from laguerre_lab.reports.glossary import DIGITS, quantity_meaning
from laguerre_lab.reports.ranking import first_wrong
from laguerre_lab.reports.run_tables import RunTables
from laguerre_lab.reports.wording import counted, point_text, status_text

_MOST_PLACES = 30
_SHADED = "Lines are medians, shaded down to the fewest."


def verdict(run: RunTables) -> Cell:
    if run.info.get("passed") is None:
        failed, unmeasured = run.errors["failed"].sum(), run.errors["not_measured"].sum()
        subject = quantity_meaning(run.errors["quantity"].iloc[0], run.info)
        kept = "The search kept " if run.info.get("command") == "search" else ""
        note = (
            f"{kept}{counted(len(run.errors), 'value')} of {subject}: {failed:,} failed, and "
            f"{unmeasured:,} could not be measured. This run gives no verdict."
        )
        return Cell("Measured", note, "fair" if failed else "")
    if not run.passed:
        failed = (run.checks["passed"] == 0).sum()
        note = (
            f"{failed} of {len(run.checks)} checks did not come out as this project records them."
        )
        return Cell("FAILED", note, "bad")
    return Cell("PASSED", f"All {len(run.checks)} checks hold. {paper.PASSED_MEANS}", "good")


def first_screen(run: RunTables) -> list[Block]:
    notes = list(map(Text, run.info["notes"]))
    if run.info.get("passed") is not None:
        return [*_of_verify(run), *notes]
    if run.info.get("command") == "search":
        return [*search.worst_and_why(run), *notes, Text(DIGITS)]
    found = targets.contest(run)
    picture = _contest_picture(run, found)
    return [
        *targets.which_is_better(run, found),
        *targets.how_accurate(run, found),
        *(picture or [Text(DIGITS)]),
        *_wrong_values(run),
        *notes,
        *targets.within_the_bound(run),
    ]


def _of_verify(run: RunTables) -> list[Block]:
    subject = Text(
        f"This run recomputes Huang and Yu, “{paper.TITLE}” (",
        paper.ARXIV,
        f"), and measures {counted(len(run.errors), 'value')}, "
        f"to degree n = {run.errors['n'].max():,}.",
    )
    blocks: list[Block] = [subject, *paper.answers(run)]
    rows = paper.thesis_rows(run)
    if len(points := plottable(rows)):
        caption = (
            f"The Laguerre polynomial by the two recurrences, in {run.main_dtype}, at α = 0 and "
            f"{paper.degrees_text(rows)}, where it does not overflow. {_SHADED} {DIGITS}"
        )
        blocks.append(Picture("thesis", caption, partial(pictures.against_argument, points, "x")))
    failed = run.checks.loc[run.checks["passed"] == 0, ["gate", "subject", "detail"]]
    if len(failed):
        cells = [
            [Cell(subject, gate, "bad"), detail] for gate, subject, detail in failed.to_numpy()
        ]
        blocks.append(Table(["Check", "Evidence"], cells, "failed", "The checks that failed."))
    return blocks


def _contest_picture(run: RunTables, found: targets.Contest) -> list[Block]:
    judged = found.rows[found.rows["measured"] | found.rows["failed"]]
    if found.axis in ("x", "n") and len(points := plottable(judged, run.x_axis)):
        left_out = len(judged) - len(points)
        hidden = f" These axes leave out {counted(left_out, 'value')}." if left_out else ""
        axis = axis_name(points, found.axis)
        caption = f"Correct digits against {axis}, in {run.main_dtype}. {_SHADED}{hidden} {DIGITS}"
        return [Picture("digits", caption, partial(pictures.against_argument, points, found.axis))]
    if not found.standings:
        return []
    names = list(found.rows["algorithm"].unique()[:MOST_ALGORITHMS])
    caption = f"Mean correct digits, in {run.main_dtype}. {DIGITS}"
    return [
        Picture(
            "digits", caption, partial(pictures.by_place, found.standings[:_MOST_PLACES], names)
        )
    ]


def _wrong_values(run: RunTables) -> list[Block]:
    """Count them and show one, in the main type if it has any."""
    firsts = first_wrong(run.errors, ["dtype"]).to_dict("records")
    if not firsts:
        return []
    row = next((row for row in firsts if row["dtype"] == run.main_dtype), firsts[0])
    text = (
        f"Finite values with no right digit: {run.errors['wrong'].sum():,}. For one, "
        f"{row['algorithm']} in {row['dtype']} at {point_text(row)} is {status_text(row)}. See "
    )
    return [Text(text, Link("the worst points", "#worst"), ".")]
