"""Where a check tries the formula: never where the target was said not to be meant."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from laguerre_lab.algorithms.registry import Kind
from laguerre_lab.harness.blame.formula import FormulaFinding
from laguerre_lab.harness.commands.check.formula import formula_of
from laguerre_lab.harness.commands.check.recorded import Recorded
from laguerre_lab.harness.commands.check.survey import Survey
from laguerre_lab.harness.points.site import Point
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
        return every[domain.holds(dtype, n=every, alpha=point.alpha, x=point.x)].tolist()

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
    n, alpha, x = np.array([site[2:] for site in survey.sites], float).T
    free = family.domain("roomy and x > 0").holds(dtype, n=n, alpha=alpha, x=x)
    free &= (alpha > family.rule_oracle.least_alpha) & (n <= highest)

    def sizes(n: Any, alpha: Any, x: Any) -> Any:
        return np.transpose([3 * np.log1p(n), np.arcsinh(alpha), np.arcsinh(x)])

    for point in lacking[: free.sum()]:
        distances = abs(sizes(n, alpha, x) - sizes(*point)).sum(axis=1)
        k = np.where(free, distances, np.inf).argmin()
        free[k] = False
        yield Point(int(n[k]), float(alpha[k]), float(x[k]))
