"""From all the evidence of a check to its verdict, its coverage and its notes."""

from collections.abc import Iterator
from dataclasses import asdict

import pandas as pd

from laguerre_lab.algorithms.registry import Kind
from laguerre_lab.harness.commands.check.coverage import Coverage, Extent, beyond
from laguerre_lab.harness.commands.check.evidence import Evidence
from laguerre_lab.harness.commands.check.pairs import Pairs, read_rows
from laguerre_lab.harness.commands.check.recorded import Recorded
from laguerre_lab.harness.commands.check.survey import Survey
from laguerre_lab.harness.commands.check.verdict import Verdict, counted, in_order, tabled
from laguerre_lab.harness.formats import tables
from laguerre_lab.harness.measure.status import BROKEN, FAILURES, WITH_ERRORS, Status
from laguerre_lab.harness.targets.target import Target
from laguerre_lab.reports.wording import point_text, wrong_text


def verdict_on(evidence: Evidence, on_the_sample: Verdict) -> Verdict:
    """Add the faults that the net and the rearranged arrays showed."""
    table, notes, obstacles = on_the_sample
    findings = [catch.finding for catch in evidence.catches if catch.finding]
    findings += [outcome.finding for outcome in evidence.outcomes if outcome.finding]
    if findings:
        rows = read_rows(tables.to_text("errors", (found.row for found in findings)))
        rows["slice"] = [found.slice for found in findings]
        rows["measure"] = [found.measure for found in findings]
        found = tabled(list(counted(rows)), rows)
        table = in_order(pd.concat([found, table])) if len(table) else found
    if evidence.given_up:
        obstacles = [*obstacles, "It kept hanging or crashing, and was given up on."]
    return Verdict(table, notes, [*evidence.lacking, *obstacles])


def coverage_of(
    survey: Survey, evidence: Evidence, pairs: Pairs, target: Target | Recorded
) -> Coverage:
    rows, catches = pairs.rows, evidence.catches
    declined = rows["status"].isin([Status.UNSUPPORTED])
    failed = rows["status"].isin(FAILURES) | rows["wrong"]
    return Coverage(
        measured=Extent.of_rows(rows[pairs.compared & ~failed]),
        screened=sum((catch.screened for catch in catches), Extent()),
        unsupported=sum((catch.unsupported for catch in catches), Extent.of_rows(rows[declined])),
        failed=sum((catch.failed for catch in catches), Extent.of_rows(rows[failed])),
        unsupported_share=float((declined | rows["status"].isin(BROKEN)).mean()),
        not_tried=tuple(_not_tried(survey, evidence, rows, target)),
    )


def _not_tried(
    survey: Survey, evidence: Evidence, rows: pd.DataFrame, target: Target | Recorded
) -> Iterator[str]:
    degrees = {*rows["n"].tolist(), *(n for c in evidence.catches for n in c.cast.degrees)}
    yield from beyond(rows, [catch.cast for catch in evidence.catches], survey.shape.family)
    if (domain := survey.shape.space.domain).conditions:
        yield f"anything outside {domain}"
    if evidence.outcomes and not any(outcome.long for outcome in evidence.outcomes):
        yield "long arrays"
    if survey.narrowed:
        yield survey.narrowed
    elif len(evidence.catches) < len(survey.casts):
        yield "the rest of the net"
    elif isinstance(target, Target) and target.kind is not Kind.RECURRENCE:
        between = survey.shape.space.reach(survey.sites[0].dtype, max(degrees)).degrees
        if skipped := len({n for n in between.tolist() if n < max(degrees)} - degrees):
            yield f"{skipped:,} of the degrees between"


def notes_on(evidence: Evidence) -> Iterator[str]:
    """Say what is amiss with the target's own values, whether or not it is new."""
    rows = evidence.after
    explained = (rows["detail"] != "") & ~rows["status"].isin(WITH_ERRORS)
    causes = rows[explained].groupby("status")["detail"].agg(["size", "first"])
    for status, size, first in causes.itertuples():
        yield f"{size:,} rows have status {status}: {first}"
    wrong = rows[rows["wrong"]].nsmallest(1, "n").to_dict("records")
    wrong += [asdict(catch.wrong) for catch in evidence.catches if catch.wrong]
    if wrong:
        row = min(wrong, key=lambda row: row["n"])
        compared = wrong_text(row["value"], row["reference"])
        yield f"Some values have no right digit. At {point_text(row)} it is {compared}."
    if unsettled := sum(catch.unsettled for catch in evidence.catches):
        yield f"{unsettled:,} values could not be screened."
    if not all(outcome.same_bits or outcome.finding for outcome in evidence.outcomes):
        yield "The same point does not always give the same bits: its array or the call decides."
