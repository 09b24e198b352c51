"""The function `search`."""

from collections.abc import Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from time import monotonic
from typing import Any

from laguerre_lab.algorithms.registry import largest_degree
from laguerre_lab.algorithms.terms import METRICS
from laguerre_lab.harness import limits
from laguerre_lab.harness.arguments import whole_number
from laguerre_lab.harness.commands.report import REPORTER
from laguerre_lab.harness.commands.search.hunt import Hunt
from laguerre_lab.harness.errors import InputError, one_of
from laguerre_lab.harness.families.known import DEFAULT_FAMILY
from laguerre_lab.harness.formats import hard_cases
from laguerre_lab.harness.formats.point_file import points_frame, points_text
from laguerre_lab.harness.measure.shape import shape_of
from laguerre_lab.harness.points.axes import Axes
from laguerre_lab.harness.points.region import Region, Use
from laguerre_lab.harness.points.site import Site
from laguerre_lab.harness.points.space import Grid
from laguerre_lab.harness.run.conductor import check_free, conduct
from laguerre_lab.harness.run.execution import Execution
from laguerre_lab.harness.run.plan import measurement_plan
from laguerre_lab.harness.run.run import Run
from laguerre_lab.harness.targets.caller import Caller
from laguerre_lab.harness.targets.resolver import Given, resolve


def search(
    target: Given,
    *,
    quantity: str | None = None,
    kind: str | None = None,
    dtype: Any = None,
    regions: str | Sequence[str] | None = None,
    metric: str = "scaled_error",
    max_degree: int | None = None,
    examples: int | None = None,
    seconds: float = 45.0,
    seed: int = 0,
    timeout: float | None = None,
    out: str | PathLike[str] | None = None,
) -> Run:
    """Look for the target's largest error in each region, and for each kind of failure.

    The run holds what was found, worst first: each point, and a short witness beside it.
    `hard_cases.csv` in its folder replays them, as `points` of `check` or `study`. The search
    is decided by the seed, unless it is cut short by `seconds`, which the run then notes.
    """
    execution = Execution(timeout=timeout, jobs=1, out=out)
    limits.check_timeout(seconds, "seconds")
    one_of("metric", metric, METRICS)
    axes = Axes.of(dtype=dtype, regions=regions, seed=seed)
    dtype = axes.only_dtype("search")
    [chosen] = resolve([target], quantity, kind)
    shape = shape_of(chosen.quantity, DEFAULT_FAMILY)
    if max_degree is None:
        max_degree = shape.search_effort.max_degree
    if examples is None:
        examples = shape.search_effort.examples
    highest = whole_number(max_degree, "max_degree", 1, limits.MAX_DEGREE)
    highest = min(highest, largest_degree(dtype))
    count = whole_number(examples, "examples", 1, limits.MAX_ROWS)
    named = axes.chosen_regions(shape.space.regions, Use.SEARCH)
    within = [region for region in named if region.least_degree <= highest]
    if not within:
        raise InputError(f"none of those regions has a degree as low as {highest}")
    if out is not None:
        check_free(Path(out))

    with Caller(chosen, timeout) as caller:
        hunt = Hunt(caller, shape, dtype, metric, highest)
        sites, cut_short = _run_stages(hunt, within, count, seed, seconds)
    if not sites:
        statuses = ", ".join(sorted({trial.status for trial in hunt.trials.values()}))
        raise InputError(
            f"{chosen.label} gave nothing to measure in {dtype} ({statuses or 'no time'})"
        )

    notes = [f"These are the worst of {len(hunt.trials):,} points tried. A search proves no bound."]
    if cut_short:
        notes.append("It was cut short, by the time limit or by a target that hangs or crashes.")
    arguments = {
        "quantity": chosen.quantity.name,
        "kind": kind,
        "metric": metric,
        "seed": seed,
        "max_degree": highest,
        "examples": count,
    }
    cases = points_text(points_frame(Grid(shape.space, sites), chosen.quantity))
    plan = replace(
        measurement_plan("search", shape, [chosen], sites, execution),
        arguments=arguments,
        notes=notes,
        extra_files={hard_cases.FILE_NAME: hard_cases.with_title(cases)},
    )
    return conduct(plan, execution, REPORTER)


def _run_stages(
    hunt: Hunt, regions: Sequence[Region], examples: int, seed: int, seconds: float
) -> tuple[list[Site], bool]:
    """Return the sites found, worst first, and whether any stage was cut short.

    The later stages each keep a share of the time, however slow the target.
    """
    started = monotonic()
    hunt.deadline = started + 0.5 * seconds
    hunt.explore(regions, examples, seed)
    cut_short = hunt.exhausted

    hunt.deadline = started + 0.75 * seconds
    hunt.probe_edges(regions)
    hunt.refine(regions, seed)
    cut_short |= hunt.exhausted

    hunt.deadline = started + seconds
    largest = sorted(hunt.worst.values(), key=lambda trial: -trial.error)
    sites = []
    for trial in [*hunt.failures.values(), *largest]:
        short = hunt.shrink(trial)
        if short != trial:
            sites.append(short.site._replace(region=f"{trial.site.region} (short)"))
        sites.append(trial.site)
    return sites, cut_short or hunt.exhausted
