"""`search`: where is the target worst?"""

from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from time import monotonic
from typing import Any

from laguerre_lab.algorithms.registry import largest_degree
from laguerre_lab.harness import limits
from laguerre_lab.harness.errors import InputError, one_of
from laguerre_lab.harness.grids.axes import Axes, whole_number
from laguerre_lab.harness.grids.point_files import HARD_CASES, hard_case_text
from laguerre_lab.harness.running.conducting import check_free
from laguerre_lab.harness.running.run import Run
from laguerre_lab.harness.studies import measure
from laguerre_lab.harness.targets.caller import Caller
from laguerre_lab.harness.targets.resolving import Given, resolve
from laguerre_lab.harness.workbench.hunting import Hunt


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
    limits.check_timeout(timeout)
    limits.check_timeout(seconds, "seconds")
    one_of("metric", metric, ("scaled_error", "ulp_error", "rel_error"))
    axes = Axes.of(dtype=dtype, regions=regions, seed=seed)
    if len(axes.dtypes) > 1:
        raise InputError("search takes one dtype at a time")
    [chosen] = resolve([target], quantity, kind)
    rule, [name] = chosen.kind == "rule", axes.dtypes
    highest = whole_number(
        _or(max_degree, 200 if rule else 1000), "max_degree", 1, limits.MAX_DEGREE
    )
    highest = min(highest, largest_degree(name))
    count = whole_number(_or(examples, 400 if rule else 2000), "examples", 1, limits.MAX_ROWS)
    within = [
        r for r in axes.chosen_regions(rule, also=("extreme_x",)) if r.least_degree <= highest
    ]
    if not within:
        raise InputError(f"none of those regions has a degree as low as {highest}")
    if out is not None:
        check_free(Path(out))
    with Caller(chosen, timeout) as caller:
        # The later stages each keep a share of the time, however slow the target.
        started = monotonic()
        hunt = Hunt(caller, name, metric, highest, started + 0.5 * seconds)
        hunt.explore(within, count, seed)
        cut_short, hunt.deadline = hunt.exhausted, started + 0.75 * seconds
        hunt.probe_edges(within)
        hunt.refine(within, seed)
        cut_short, hunt.deadline = cut_short or hunt.exhausted, started + seconds
        found = [*hunt.failures.values(), *sorted(hunt.worst.values(), key=lambda t: -t.error)]
        shrunk = [hunt.shrink(trial) for trial in found]
        cut_short |= hunt.exhausted
    sites = [
        site
        for trial, short in zip(found, shrunk, strict=True)
        for site in [short.site._replace(region=f"{trial.site.region} (short)")] * (short != trial)
        + [trial.site]
    ]
    if not sites:
        statuses = ", ".join(sorted({trial.status for trial in hunt.trials.values()}))
        raise InputError(
            f"{chosen.label} gave nothing to measure in {name} ({statuses or 'no time'})"
        )
    notes = [f"These are the worst of {len(hunt.trials):,} points tried. A search proves no bound."]
    notes += [
        "It was cut short, by the time limit or by a target that hangs or crashes."
    ] * cut_short
    arguments = {"quantity": chosen.quantity, "kind": kind, "metric": metric, "seed": seed}
    arguments |= {"max_degree": highest, "examples": count}
    options: dict[str, Any] = {"notes": notes, "timeout": timeout, "jobs": 1, "out": out}
    cases = {HARD_CASES: hard_case_text(sites, chosen.quantity)}
    return measure("search", arguments, [chosen], sites, extra_files=cases, **options)


def _or(given: int | None, default: int) -> int:
    return default if given is None else given
