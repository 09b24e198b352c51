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
    """Measure the errors of algorithms against the true values, all on the same points.

    For a computed value v and the true value r at the same floats, `rel_error` is |v − r| / |r|,
    and `ulp_error` is |v − r| over the spacing of floats at r. `scaled_error` is |v − r| in units
    of ε times the local amplitude, so it stays meaningful beside a root. For Laguerre values that
    amplitude is √(r² + h²r′²), with h = min(|x|, √(|x| / max(n, 1))).

    Arguments:
        targets: The algorithms. Each is a built-in's name, "file.py:function", "module:function",
            compiled code as "file.c:function", or a callable.
        quantity: What they compute, such as "polynomial", "function" or "gauss". By default, the
            first that all of them offer; a plain function offers the polynomial.
        kind: "recurrence" for a generator f(alpha, x) of degrees 0, 1, ..., or "black_box" for
            f(n, alpha, x). It is needed only if the signature does not tell.
        n, alpha, x: One value or several. Those given form a product, and the others are drawn.
            For a rule, n counts its points.
        index: Which nodes of a rule, counted from 0.
        points: A file, a DataFrame or a list of (n, alpha, x), in place of n, alpha, x, index and
            regions.
        regions: Where to draw, such as "near_zero". `laguerre-lab list` describes them.
        where: A condition that every point must meet, such as "alpha % 1 == 0".
        max_degree: The highest degree. Without it, degrees are drawn up to 1,000.
        require: A bound, such as "ulp_error <= 2". The run's `info["requirement"]` then has each
            target's verdict, and its largest ratio to the bound.
        dtype: One or several of "float16", "float32", "float64" and "longdouble". By default,
            the type that `points` or a compiled target states, or else float64.
        bounds: Which theorems a Laguerre polynomial's errors are held to: "paper" for Huang and
            Yu's, "linear" for that of `error_bound`, True for both and False for none.
        seed: Decides the points that are drawn.
        timeout: The seconds that one call may take: by default 30, or no limit for a built-in.
        jobs: The number of local processes; by default, one a core.
        scheduler: The address of a Dask cluster to run on.
        out: A folder for the tables and a report. Without it, nothing is kept.
        resume: Do only what the interrupted run in `out` still lacks.
        family: "laguerre", another name from `laguerre-lab list`, or a function that gives the
            coefficients of your own recurrence. By default, that of `points`, or else Laguerre's.
        beta: The second parameter, of a family that has one. It is given or drawn like alpha.

    Returns:
        A `Run`. Its `errors` has a row for each target at each point, or for each part of a node.

    Limits:
        n ≤ 10⁶, and at most 10⁷ rows. A study gives no verdict: an overflow, exception or crash
        of a target is the `status` of its rows. A target runs with your rights, in no sandbox.

    Example:
        >>> from laguerre_lab.harness import study
        >>> study("standard", n=2, alpha=0, x=3).errors[["value", "ulp_error"]].values.tolist()
        [[-0.5, 0.0]]
        >>> run = study("standard", "modified", n=1000, alpha=0, x=1e-3)
        >>> standard, modified = run.errors["rel_error"]
        >>> standard > 100 * modified  # the paper's point about small x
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
