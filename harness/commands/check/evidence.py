"""The rows of both sides at a survey's sites, and what the net and the arrays showed."""

from collections.abc import Iterator
from typing import NamedTuple

import pandas as pd

from laguerre_lab.harness.commands.check.matching import (
    place_text,
    refuse_apart,
    refuse_rounded,
    rows_at,
    site_frame,
)
from laguerre_lab.harness.commands.check.neighbours import Outcome, Rearranging, chosen_calls
from laguerre_lab.harness.commands.check.net import Catch, Screening
from laguerre_lab.harness.commands.check.pairs import point_of, read_rows, with_plain_zeros
from laguerre_lab.harness.commands.check.recorded import Recorded
from laguerre_lab.harness.commands.check.sides import Sides
from laguerre_lab.harness.commands.check.survey import Survey
from laguerre_lab.harness.commands.check.suspects import Bound
from laguerre_lab.harness.formats.baseline import Baseline
from laguerre_lab.harness.measure.shape import Shape
from laguerre_lab.harness.run.conductor import results_of
from laguerre_lab.harness.run.execution import Execution
from laguerre_lab.harness.run.part import Part
from laguerre_lab.harness.run.plan import measurement_plan
from laguerre_lab.harness.targets.target import Target

_NET_PARTS = 2  # each starts a process for the target


class Evidence(NamedTuple):
    after: pd.DataFrame  # the target's rows, with the column `wrong`
    before: pd.DataFrame | None  # the other side's, if there is one
    catches: list[Catch]
    outcomes: list[Outcome]
    given_up: bool  # on the target, after it kept hanging or crashing
    lacking: list[str]  # a sentence for each recorded side that lacks values which it must have


def carry_out(survey: Survey, sides: Sides, factor: float, execution: Execution) -> Evidence:
    """Run the sides that are code, and look up those that are recorded."""
    mine, other = sides.mine, sides.other
    sites = site_frame(survey.sites, survey.shape.space) if sides.recorded else pd.DataFrame()
    looked_up = {side: rows_at(side, sites) for side in sides.recorded}
    parts = _parts(survey, sides, factor, execution)
    results = results_of("check", parts, sides.code, execution) if parts else []
    text = "".join(result.tables.get("errors", "") for result in results)
    computed = read_rows(text) if text else pd.DataFrame()

    def rows_of(side: Target | Baseline) -> pd.DataFrame:
        if isinstance(side, Recorded):
            return looked_up[side]
        rows = (
            computed[computed["algorithm"] == side.label]
            if isinstance(side, Target)
            else side.errors
        )
        return with_plain_zeros(rows) if sides.recorded else rows

    after, before = rows_of(mine), None if other is None else rows_of(other)
    lacking: list[str] = []
    if survey.chosen:
        for side, rows in looked_up.items():
            lacking += _lacking(side, rows, sites, survey.shape)
    elif isinstance(mine, Recorded) and isinstance(other, Baseline):
        refuse_apart(mine, rows_of(other))
        lacking += _lacking(mine, after, rows_of(other), survey.shape)
    found = [item for result in results for item in result.found or ()]
    strikes = [r.strikes.get(mine.key, 0) for r in results] if isinstance(mine, Target) else []
    return Evidence(
        after=after,
        before=before,
        catches=[item for item in found if isinstance(item, Catch)],
        outcomes=[item for item in found if isinstance(item, Outcome)],
        given_up=sum(strikes) >= 1,
        lacking=lacking,
    )


def _parts(survey: Survey, sides: Sides, factor: float, execution: Execution) -> list[Part]:
    shape, targets, timeout = survey.shape, sides.code, execution.timeout
    if not targets:
        return []
    parts = list(measurement_plan("check", shape, targets, survey.sites, execution).parts)
    bound = Bound(sides.requirement, shape.family) if sides.requirement else None
    for casts in filter(None, (survey.casts[k::_NET_PARTS] for k in range(_NET_PARTS))):
        parts.append(Screening(casts, targets, shape.sheet, shape.truth, factor, timeout, bound))
    takes_arrays = isinstance(sides.mine, Target) and shape.takes_arrays
    if takes_arrays and (calls := chosen_calls(survey.sites)):
        parts.append(Rearranging(calls, targets[0], shape.truth, factor, timeout))
    return parts


def _lacking(
    side: Recorded, rows: pd.DataFrame, wanted: pd.DataFrame, shape: Shape
) -> Iterator[str]:
    """Say so if the side lacks any of the wanted rows or sites. Else dropping hard ones would pass.

    Like code, it may leave out a form of the weights altogether.
    """
    parts = pd.DataFrame({"part": list(dict.fromkeys([*shape.needed_parts, *rows["part"]]))})
    key = point_of(rows)
    needed = wanted.merge(parts, how="inner" if "part" in wanted else "cross")[key]
    found = needed.drop_duplicates().merge(rows[key], how="left", indicator=True)
    missing = found[found["_merge"] == "left_only"]
    if len(missing):
        refuse_rounded(side, wanted)
        where = place_text(missing.nsmallest(1, "n")[key])
        yield f"{side.label} lacks {len(missing):,} of the values to compare, as at {where}."
