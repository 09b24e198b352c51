"""Where a check tries the formula: never where the target was said not to be meant."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from laguerre_lab.algorithms.registry import Kind
from laguerre_lab.harness.blame.formula import FormulaFinding
from laguerre_lab.harness.commands.check.formula import formula_of
from laguerre_lab.harness.commands.check.recorded import Recorded
from laguerre_lab.harness.commands.check.survey import Survey
from laguerre_lab.harness.points.site import Point, named_parameters, parameters_of
from laguerre_lab.harness.targets.target import Target


def formula_within(
    survey: Survey, target: Target | Recorded, timeout: float | None
) -> FormulaFinding:
    """Take the family's points in the domain, and the survey's own in place of the others.

    A recurrence is one formula everywhere. A black box may be meant for the chosen points alone.
    """
    if isinstance(target, Recorded):
        return FormulaFinding("not_checked", "recorded values have none")
    family, domain, dtype = survey.shape.family, survey.shape.space.domain, survey.sites[0].dtype
    if survey.shape.space.indexed:
        return formula_of(target, family, timeout)
    only_chosen = survey.narrowed is not None and target.kind is not Kind.RECURRENCE

    def degrees(point: Point) -> Sequence[int]:
        every = np.arange(point.n if only_chosen else 0, point.n + 1)
        return every[domain.holds(dtype, n=every, x=point.x, **named_parameters(point))].tolist()

    usual = family.formula_points
    points = [] if only_chosen else [point for point in usual if degrees(point)]
    points += _stand_ins(survey, [point for point in usual if point not in points])
    return formula_of(target, family, timeout, points, degrees, dtype)


def _stand_ins(survey: Survey, lacking: Sequence[Point]) -> Iterator[Point]:
    """Yield for each point the likest site at which a plain recurrence has room."""
    if not lacking:
        return
    family, dtype = survey.shape.family, survey.sites[0].dtype
    highest = max(point.n for point in family.formula_points)
    places = [Point(site.n, site.alpha, site.at, site.beta) for site in survey.sites]
    rows = np.array([[place.n, place.x, *parameters_of(place)] for place in places], float)
    columns = dict(zip(["n", "x", *family.parameters], rows.T, strict=True))
    free = (columns["n"] <= highest) & (columns["x"] != 0)
    for name, least in family.least.items():
        free &= columns[name] > least
    free[free] = family.domain("roomy").holds(dtype, **{k: v[free] for k, v in columns.items()})

    def sizes(rows: Any) -> Any:
        return np.column_stack([3 * np.log1p(rows[:, 0]), np.arcsinh(rows[:, 1:])])

    for point in lacking[: free.sum()]:
        wanted = np.array([[point.n, point.x, *parameters_of(point)]], float)
        k = np.where(free, abs(sizes(rows) - sizes(wanted)).sum(axis=1), np.inf).argmin()
        free[k] = False
        own = {name: float(column[k]) for name, column in columns.items()}
        yield Point(places[k].n, own.get("alpha"), own["x"], own.get("beta"))
