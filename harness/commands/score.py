"""`score`: measure a program in any language through a file of its values."""

from dataclasses import replace
from os import PathLike
from typing import Any

import pandas as pd

from laguerre_lab.algorithms.quantities import DEFAULT_QUANTITY
from laguerre_lab.harness.arguments import checked_quantity, dtype_name, items
from laguerre_lab.harness.commands.report import REPORTER
from laguerre_lab.harness.commands.review import Review
from laguerre_lab.harness.errors import InputError
from laguerre_lab.harness.families.known import GivenFamily, agreed_family, asked_family
from laguerre_lab.harness.formats.choice import rows_of
from laguerre_lab.harness.formats.value_file import ValueFile
from laguerre_lab.harness.measure.requirement import Requirement
from laguerre_lab.harness.measure.shape import shape_of
from laguerre_lab.harness.run.conductor import conduct
from laguerre_lab.harness.run.execution import Execution
from laguerre_lab.harness.run.run import Run
from laguerre_lab.harness.run.scoring import rows_as_printed, scoring_plan


def score(
    file: str | PathLike[str] | pd.DataFrame,
    *,
    quantity: str | None = None,
    dtype: Any = None,
    require: str | None = None,
    jobs: int | None = None,
    out: str | PathLike[str] | None = None,
    resume: bool = False,
    family: GivenFamily = None,
    beta: Any = None,
) -> Run:
    """Measure the errors in a table of values, which a program in any language may have computed.

    Each `value` is compared with the true value at its row's point, by the errors that `study`
    defines. If there is a column `algorithm`, each one that it names is measured apart.

    Arguments:
        file: A text table or a DataFrame of n, alpha, x and value, such as that of `grid` with
            one more column. A rule has `index` and `part` in place of x.
        quantity: What the values are: by default what the table states, or else "polynomial". In
            a table of several quantities, it chooses the rows.
        dtype: The float type that they were computed in, likewise; by default float64.
        require: A bound, such as "ulp_error <= 2". The run's `info["requirement"]` then has each
            algorithm's verdict, and its largest ratio to the bound.
        jobs: The number of local processes; by default, one a core.
        out: A folder for the tables and a report. Without it, nothing is kept.
        resume: Do only what the interrupted run in `out` still lacks.
        family: The polynomials, as in `study`, if the table has no such column.
        beta: The second parameter, of a family that has one, if the table has no such column.

    Returns:
        A `Run`, whose `errors` has a row for each value.

    Limits:
        Print every digit, as "%.17g" does for a double. With fewer, `info["notes"]` says so, and
        an error that the printing could explain is `undecided`. So is a last line that looks cut
        short. n ≤ 10⁶, and at most 10⁷ rows.

    Example:
        >>> from laguerre_lab.harness import grid, score
        >>> table = grid(n=2, alpha=0, x=[0, 3])  # where L_2 is 1 and -0.5
        >>> score(table.assign(value=[1.0, -0.25])).errors["rel_error"].tolist()
        [0.0, 0.5]
    """
    execution = Execution(jobs=jobs, out=out, resume=resume)
    asked = None if dtype is None else _one_dtype(dtype)
    own = asked_family(family)
    given = ValueFile.of(file, own)
    own = agreed_family(own, given.points.family)
    requirement = Requirement.of(require, own.domain())
    given = _only(given.within(own, beta), "quantity", quantity)
    computed = checked_quantity(quantity or given.points.quantity or DEFAULT_QUANTITY.name)
    # The option overrules a column that names one type, whatever it calls it.
    if asked is None or len(set(given.table.columns.get("dtype", ()))) > 1:
        given = _only(given, "dtype", asked)
    measured_in = asked or given.labels("dtype")[0] or "float64"
    shape = shape_of(computed, own)
    plan = scoring_plan(given, computed, shape, measured_in)
    arguments = plan.arguments | ({"require": str(requirement)} if requirement else {})

    def as_printed() -> pd.DataFrame:
        return rows_as_printed(given, computed, shape, measured_in, Execution(jobs=jobs))[0]

    review = Review(shape, plan.targets, requirement, as_printed=as_printed)
    return conduct(replace(plan, arguments=arguments, review=review), execution, REPORTER)


def _one_dtype(dtype: Any) -> str:
    first, *others = map(dtype_name, items(dtype, "dtype"))
    if others:
        raise InputError("score takes one dtype at a time")
    return first


def _only(file: ValueFile, column: str, wanted: str | None) -> ValueFile:
    return file.take(rows_of(file.labels(column), wanted, column, file.table.path))
