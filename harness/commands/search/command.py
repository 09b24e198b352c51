"""The function `search`."""

from collections.abc import Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from laguerre_lab.algorithms.registry import largest_degree
from laguerre_lab.algorithms.terms import METRICS
from laguerre_lab.harness import limits
from laguerre_lab.harness.arguments import whole_number
from laguerre_lab.harness.commands.causes import ReviewWithCauses
from laguerre_lab.harness.commands.report import REPORTER
from laguerre_lab.harness.commands.review import Review, domain_notes
from laguerre_lab.harness.commands.search.ledger import Ledger, open_ledger
from laguerre_lab.harness.commands.search.stages import find
from laguerre_lab.harness.commands.search.terrain import Terrain
from laguerre_lab.harness.commands.search.trial import Problem
from laguerre_lab.harness.commands.targets import targets_of
from laguerre_lab.harness.errors import InputError, one_of
from laguerre_lab.harness.families.known import GivenFamily, family_of
from laguerre_lab.harness.formats import hard_cases
from laguerre_lab.harness.formats.point_file import points_frame, points_text
from laguerre_lab.harness.measure.requirement import Requirement
from laguerre_lab.harness.measure.shape import shape_of
from laguerre_lab.harness.points.axes import Axes
from laguerre_lab.harness.points.region import Use
from laguerre_lab.harness.points.space import Grid
from laguerre_lab.harness.run.conductor import check_free, conduct
from laguerre_lab.harness.run.execution import Execution
from laguerre_lab.harness.run.plan import measurement_plan
from laguerre_lab.harness.run.run import Run
from laguerre_lab.harness.targets.resolver import Given, own_dtype


def search(
    target: Given,
    *,
    quantity: str | None = None,
    kind: str | None = None,
    dtype: Any = None,
    regions: str | Sequence[str] | None = None,
    where: str | None = None,
    require: str | None = None,
    metric: str = "scaled_error",
    max_degree: int | None = None,
    examples: int | None = None,
    seconds: float | None = None,
    seed: int = 0,
    timeout: float | None = None,
    jobs: int | None = None,
    out: str | PathLike[str] | None = None,
    family: GivenFamily = None,
    beta: Any = None,
) -> Run:
    """Look for the points where an algorithm is least accurate, and for each kind of failure.

    It surveys each region, and climbs from the worst points in n, alpha and x to maximize
    `metric`. With `require`, it maximizes the ratio of the error to that bound instead.

    Arguments:
        target: An algorithm, as in `study`.
        quantity, kind: What it computes and how it is called, as in `study`.
        dtype: One float type, as in `study`.
        regions: Keep to these, such as "near_zero". `laguerre-lab list` describes them.
        where: A condition that every point must meet, such as "alpha >= 0".
        require: A bound to find a counterexample to, such as "scaled_error <= 8 * (n + 1)".
        metric: "scaled_error", "ulp_error" or "rel_error", which `study` defines.
        max_degree: The highest degree: by default 1,000, or 200 points for a rule.
        examples: The most points to try: by default 6,000, or 1,200 for a rule.
        seconds: Stop searching after this long. By default there is no limit.
        seed: Decides the points that are tried.
        timeout, jobs: The seconds that one call may take, and the processes, as in `study`.
        out: A folder for the tables and a report. Without it, nothing is kept.
        family: The polynomials, as in `study`.
        beta: One value of the second parameter, of a family that has one. By default it varies.

    Returns:
        A `Run` of the worst points found, with simpler ones that show the same. `hard_cases.csv`
        in its folder replays them, as the `points` of `check` or `study`. With `require`,
        `info["requirement"]` has the verdict.

    Limits:
        A search proves no bound, and misses a peak whose slopes it never touches. The result does
        not depend on `jobs`, unless `seconds` cuts the search short, which the run then notes.

    Example:
        >>> from laguerre_lab.harness import search
        >>> run = search("standard", regions="near_zero", require="ulp_error <= 2", examples=50)
        >>> run.info["requirement"]["standard"]["verdict"]
        'broken'
    """
    execution = Execution(timeout=timeout, jobs=jobs, out=out)
    limits.check_timeout(seconds, "seconds")
    one_of("metric", metric, METRICS)
    axes = Axes.of(dtype=dtype, regions=regions, seed=seed)
    asked = None if dtype is None else axes.only_dtype("search")
    own = family_of(family)
    domain = own.domain(where, max_degree, beta)
    requirement = Requirement.of(require, domain)
    if requirement and metric not in requirement.errors:
        metric = next((name for name in requirement.errors if name in METRICS), metric)
    [chosen] = targets_of([target], quantity, kind, own)
    dtype = asked or own_dtype([chosen]) or axes.dtypes[0]
    axes = replace(axes, dtypes=[dtype])
    domain = domain.implying([chosen.domain])
    shape = shape_of(chosen.quantity, own, domain)
    if examples is None:
        examples = shape.search_effort.examples
    highest = min(domain.max_degree or shape.search_effort.max_degree, largest_degree(dtype))
    count = whole_number(examples, "examples", 1, limits.MAX_ROWS)
    named = axes.chosen_regions(shape.space.regions, Use.SEARCH)
    within = [region for region in named if region.least_degree <= highest]
    if not within:
        raise InputError(f"none of those regions has a degree as low as {highest}")
    if out is not None:
        check_free(Path(out))

    terrain = Terrain(shape, dtype, within, highest, confined=axes.regions is not None).fitted()
    if not terrain.regions:
        raise shape.space.nothing_found(axes, highest)
    problem = Problem(chosen, terrain, metric, timeout, requirement)
    with open_ledger(problem, count, seconds, execution.job_count()) as ledger:
        sites = find(ledger, seed)
    if not sites:
        statuses = ", ".join(sorted({trial.status for trial in ledger.trials.values()}))
        raise InputError(f"{chosen.label} gave nothing to measure in {dtype} ({statuses})")

    arguments = {
        "quantity": chosen.quantity.name,
        "kind": kind,
        "metric": metric,
        "seed": seed,
        **domain.describe(),
        **({"require": str(requirement)} if requirement else {}),
        "max_degree": highest,
        "examples": count,
    }
    cases = points_text(points_frame(Grid(shape.space, sites), chosen.quantity))
    review = Review(shape, [chosen], requirement, timeout, searched=True)
    plan = replace(
        measurement_plan("search", shape, [chosen], sites, execution),
        arguments=arguments,
        notes=[*domain_notes([chosen], domain), *_notes(ledger)],
        review=review if out is None else ReviewWithCauses(review, metric),
        extra_files={hard_cases.FILE_NAME: hard_cases.with_title(cases, own.name)},
    )
    return conduct(plan, execution, REPORTER)


def _notes(ledger: Ledger) -> list[str]:
    tried = len(ledger.trials)
    notes = [f"These are the worst of {tried:,} points tried. A search proves no bound."]
    if ledger.late:
        notes.append(
            f"It was cut short by the time limit of {ledger.seconds:g} s, "
            "so the same seed may give another result."
        )
    if ledger.given_up:
        notes.append("It was cut short by a target that hangs or crashes.")
    return notes
