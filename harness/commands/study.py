"""`study`: measure any targets on given or generated points."""

from collections.abc import Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from laguerre_lab.harness.commands.report import REPORTER
from laguerre_lab.harness.commands.review import Review, domain_notes
from laguerre_lab.harness.commands.targets import targets_of
from laguerre_lab.harness.errors import InputError, one_of
from laguerre_lab.harness.families.family import Family, Theorems
from laguerre_lab.harness.families.known import GivenFamily, agreed_family, asked_family
from laguerre_lab.harness.formats import tables
from laguerre_lab.harness.formats.files import write_whole
from laguerre_lab.harness.formats.point_file import PointFile
from laguerre_lab.harness.measure.growth import fitted_growth
from laguerre_lab.harness.measure.requirement import Requirement
from laguerre_lab.harness.measure.shape import shape_of
from laguerre_lab.harness.points.axes import Axes
from laguerre_lab.harness.run.conductor import conduct
from laguerre_lab.harness.run.execution import Execution
from laguerre_lab.harness.run.plan import measurement_plan
from laguerre_lab.harness.run.run import Run
from laguerre_lab.harness.targets.resolver import Given, own_dtype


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
    where: str | None = None,
    max_degree: int | None = None,
    require: str | None = None,
    dtype: Any = None,
    bounds: bool | str = True,
    seed: int = 0,
    timeout: float | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    out: str | PathLike[str] | None = None,
    resume: bool = False,
    family: GivenFamily = None,
    beta: Any = None,
) -> Run:
    """Measure the targets against the oracle, all on the same points.

    A target is a built-in name, "file.py:function", "module:function" or a callable. The axes
    `n`, `alpha` and `x` that are given form a product, and those left out are generated. For a
    rule, `n` counts its points and `index` picks nodes. `points` replaces the axes: a file, a
    DataFrame, or a list of (n, alpha, x).

    `family` is a built-in's name, a function for the coefficients, or its "file.py:function". It is
    "laguerre" by default, unless `points` names another. `beta` is an axis like `alpha`.

    A Laguerre polynomial's errors are held to the theorems in `bounds`, and the table "growth" has
    the power of n that fits them. `bounds=False` leaves that out, and "linear" or "paper" checks
    only those.

    `where` and `max_degree` state a domain, such as "alpha % 1 == 0". `require` states a bound,
    such as "ulp_error <= 2": `info["requirement"]` then has each target's largest ratio to it.

    >>> run = study("standard", "modified", n=1000, alpha=0, x=1e-3)
    >>> standard, modified = run.errors["rel_error"]
    >>> bool(standard > 100 * modified)
    True
    """
    given = [item for one in targets for item in (one if isinstance(one, list | tuple) else [one])]
    execution = Execution(timeout=timeout, jobs=jobs, scheduler=scheduler, out=out, resume=resume)
    if points is not None and any(axis is not None for axis in (n, alpha, x, index, regions)):
        raise InputError("give either points, or the axes n, alpha and x and regions, not both")
    axes = Axes.of(
        n=n, alpha=alpha, beta=beta, x=x, index=index, regions=regions, dtype=dtype, seed=seed
    )
    own = asked_family(family)
    file = None if points is None else PointFile.of(points, own)
    own = agreed_family(own, file.family if file else None)
    file = file.within(own, beta) if file else None
    domain = own.domain(where, max_degree)
    requirement = Requirement.of(require, domain)
    chosen = targets_of(given, quantity or (file.quantity if file else None), kind, own)
    computed = chosen[0].quantity
    if dtype is None and not (file and "dtype" in file.table) and (dtype := own_dtype(chosen)):
        axes = replace(axes, dtypes=[dtype])
    if not file:
        domain = domain.implying((target.domain for target in chosen), axes.given)
    shape = shape_of(computed, own, domain)
    rows_each = len(chosen) * shape.rows_a_site
    if file:
        sites, notes = shape.space.kept(file.sites(shape.space, dtype, rows_each))
        notes = [*file.notes, *notes]
    else:
        sites = shape.space.sites(axes, rows_each)
        notes = [*domain_notes(chosen, domain), *shape.space.left_out(axes, sites)]
    theorems = _theorems(shape.family, bounds)
    plan = measurement_plan("study", shape, chosen, sites, execution, theorems)
    arguments = {
        "quantity": computed.name,
        "kind": kind,
        **axes.describe(),
        **domain.describe(),
        **({"require": str(requirement)} if requirement else {}),
        "bounds": bounds,
        "timeout": timeout,
    }
    review = Review(shape, chosen, requirement, timeout)
    plan = replace(plan, arguments=arguments, notes=notes, review=review)
    if any(checked.apply_to(target) for checked in theorems for target in chosen):
        plan = replace(plan, more_tables=("growth",), conclude=_write_growth)
    return conduct(plan, execution, REPORTER)


def _theorems(family: Family, bounds: bool | str) -> list[Theorems]:
    if isinstance(bounds, str) and family.theorems:
        return [family.theorems[one_of("bounds", bounds, list(family.theorems))]]
    return list(family.theorems.values()) if bounds else []


def _write_growth(folder: Path) -> None:
    rows = fitted_growth(tables.chunks(folder / "errors.csv", "errors", ("value", "reference")))
    write_whole(folder / "growth.csv", [tables.header("growth"), tables.to_text("growth", rows)])
