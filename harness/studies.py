"""`study`: measure any targets on given or generated points."""

from collections.abc import Sequence
from os import PathLike
from typing import Any

from laguerre_lab.algorithms.registry import RULE_QUANTITIES
from laguerre_lab.harness import limits
from laguerre_lab.harness.errors import InputError
from laguerre_lab.harness.grids.axes import Axes
from laguerre_lab.harness.grids.blocks import Site, into_blocks
from laguerre_lab.harness.grids.point_files import PointFile
from laguerre_lab.harness.measuring.bounds import is_polynomial_recurrence
from laguerre_lab.harness.running.conducting import Plan, conduct
from laguerre_lab.harness.running.parts import Measurement, cut
from laguerre_lab.harness.running.run import Run
from laguerre_lab.harness.targets.resolving import Given, resolve
from laguerre_lab.harness.targets.target import Target


def study(
    *targets: Given | list[Given],
    quantity: str | None = None,
    kind: str | None = None,
    n: Any = None,
    alpha: Any = None,
    x: Any = None,
    index: Any = None,
    points: Any = None,
    regions: str | Sequence[str] | None = None,
    dtype: Any = None,
    bounds: bool = True,
    seed: int = 0,
    timeout: float | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    out: str | PathLike[str] | None = None,
    resume: bool = False,
) -> Run:
    """Measure the targets against the oracle, all on the same points.

    A target is a built-in name, "file.py:function", "module:function" or a callable. The axes
    `n`, `alpha` and `x` that are given form a product, and those left out are generated. For a
    rule, `n` counts its points and `index` picks nodes. `points` replaces the axes: a file, a
    DataFrame, or a list of (n, alpha, x). `bounds=False` leaves out the theorem checks.

    >>> run = study("standard", "modified", n=1000, alpha=0, x=1e-3)
    >>> standard, modified = run.errors["rel_error"]
    >>> bool(standard > 100 * modified)
    True
    """
    given = [item for one in targets for item in (one if isinstance(one, list | tuple) else [one])]
    limits.check_timeout(timeout)
    if points is not None and any(axis is not None for axis in (n, alpha, x, index, regions)):
        raise InputError("give either points, or the axes n, alpha and x and regions, not both")
    axes = Axes.of(n=n, alpha=alpha, x=x, index=index, regions=regions, dtype=dtype, seed=seed)
    file = None if points is None else PointFile.of(points)
    chosen = resolve(given, quantity or (file.quantity if file else None), kind)
    for_rules = chosen[0].quantity in RULE_QUANTITIES
    rows_each = len(chosen) * (4 if for_rules else 1)
    sites = file.sites(for_rules, dtype, rows_each) if file else axes.sites(for_rules, rows_each)
    arguments = {"quantity": chosen[0].quantity, "kind": kind, **axes.describe()}
    arguments |= {"bounds": bounds, "timeout": timeout}
    options: dict[str, Any] = {"out": out, "resume": resume, "jobs": jobs, "scheduler": scheduler}
    return measure("study", arguments, chosen, sites, bounds=bounds, timeout=timeout, **options)


def measure(
    command: str,
    arguments: dict[str, Any],
    targets: Sequence[Target],
    sites: Sequence[Site],
    *,
    bounds: bool = False,
    timeout: float | None = None,
    notes: Sequence[str] = (),
    extra_files: dict[str, str] | None = None,
    **options: Any,
) -> Run:
    """Run the targets on the sites. The options are `conduct`'s."""
    bounds = bounds and any(map(is_polynomial_recurrence, targets))
    groups = cut(into_blocks(sites), targets, bounds=bounds)
    parts = [Measurement(blocks, targets, timeout, bounds) for blocks in groups]
    extras: dict[str, Any] = {"notes": list(notes), "extra_files": extra_files or {}}
    return conduct(Plan(command, arguments, targets, sites, parts, **extras), **options)
