"""`report`: hand a run's tables to `reports`, and write what it makes of them.

A run that is not kept has no report, so `reports` is loaded only when one is wanted.
"""

from collections.abc import Callable, Sequence
from functools import partial
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from laguerre_lab.algorithms.quantities import Gives, quantity_names
from laguerre_lab.harness.errors import one_of
from laguerre_lab.harness.formats.files import write_whole
from laguerre_lab.harness.formats.run_folder import Result, locked, note_report_files
from laguerre_lab.harness.measure.status import Status
from laguerre_lab.harness.measure.summary import BY_REGION, summarise, with_outcomes
from laguerre_lab.harness.run.conductor import Reporter, results_of
from laguerre_lab.harness.run.execution import Execution
from laguerre_lab.harness.run.run import Run, load_run, text_chunks, text_table

if TYPE_CHECKING:
    from laguerre_lab.reports.run_tables import RunTables

_ROWS_IN_FULL = 1000  # more than any summary lists one by one
_PICTURES_A_JOB = 8  # fewer do not repay starting a process


def report(folder: str | PathLike[str], format: str = "html") -> Path:
    """Write the report of a finished run into its folder.

    The report is drawn from the stored tables alone: no algorithm is run again.

    Arguments:
        folder: The run's folder, which was the `out` of `study`, `search`, `score` or `verify`.
        format: "html", "markdown" or "latex". With "latex" come each figure as figures/*.pdf and
            *.svg, at a column's width, and each table as tables/*.tex.

    Returns:
        The path of the report's main file.

    Limits:
        It replaces an earlier report of that format. It refuses a folder that `load_run` refuses,
        or that another run is writing to.

    Example:
        >>> from laguerre_lab.harness import report, study
        >>> run = study("modified", n=2, alpha=0, x=3)  # in a temporary folder
        >>> report(run.folder, "markdown").name
        'summary.md'
    """
    from laguerre_lab.reports.pages import MAIN_FILES

    one_of("format", format, list(MAIN_FILES))
    run = load_run(folder)
    with locked(run.folder):
        _draw(run, 1, [format])
    return run.folder / MAIN_FILES[format]


def _as_part(call: Callable[[], Any], skipped: list[str]) -> Result:
    return Result({}, skipped=skipped, found=call())


def _do_all(jobs: int, calls: Sequence[Callable[[], Any]]) -> list[Any]:
    execution = Execution(jobs=max(min(jobs, len(calls) // _PICTURES_A_JOB), 1))
    parts = [partial(_as_part, call) for call in calls]
    return [result.found for result in results_of("report", parts, [], execution)]


def _draw(run: Run, jobs: int, formats: Sequence[str]) -> None:
    from laguerre_lab.reports.pages import render

    files = render(run_tables(run), formats, partial(_do_all, jobs))
    note_report_files(run.folder, files)
    for name, data in files.items():
        (run.folder / name).parent.mkdir(parents=True, exist_ok=True)
        write_whole(run.folder / name, data)


def _files() -> list[str]:
    from laguerre_lab.reports.pages import report_files

    return report_files(quantity_names())


def errors_to_show(run: Run) -> pd.DataFrame:
    """Return the rows with their outcomes, as every summary needs them.

    `value` and `reference` would double a large run's memory, so they are blank but in the first
    rows and in those that can be the worst of a group.
    """
    from laguerre_lab.reports.ranking import worst_rows

    pieces = []
    for chunk in map(with_outcomes, text_chunks(run, "errors", "abs_error")):
        worst = chunk.index.isin(worst_rows(chunk, BY_REGION).index)
        chunk.loc[~worst & (chunk.index >= _ROWS_IN_FULL), ["value", "reference"]] = ""
        pieces.append(chunk.assign(undecided=chunk["status"] == Status.UNDECIDED))
    return pd.concat(pieces, ignore_index=True)


def _defined(errors: pd.DataFrame) -> pd.Series:
    """Say which rows to count. No algorithm misses anything at a point that has no true value."""
    undefined = errors["not_measured"] & errors["detail"].str.endswith("is not defined here")
    return ~undefined | undefined.all()


def _claims(run: Run) -> pd.DataFrame:
    claims = run.table("claims")
    if run.info.get("passed") is None and claims.empty:  # a study need not load the paper
        return claims
    from laguerre_lab.harness.paper.claims.catalogue import with_wording

    return with_wording(claims)


def run_tables(run: Run) -> "RunTables":
    """Return all that a report is drawn from."""
    from laguerre_lab.reports.bound_digest import digest_bounds
    from laguerre_lab.reports.run_tables import RunTables

    errors = errors_to_show(run)
    defined = _defined(errors)
    return RunTables(
        info=run.info,
        errors=errors.assign(undecided=errors["undecided"] | ~defined),
        summary=summarise(errors[defined]),
        bounds=digest_bounds(text_chunks(run, "bounds")),
        faults=text_table(run, "faults"),
        claims=_claims(run),
        checks=run.table("checks"),
        growth=run.table("growth"),
        running=run.table("running"),
        blame=run.table("blame"),
        paper_figures=run.table("paper_figures"),
        status_meanings={status: status.meaning for status in Status},
        rule_quantities=quantity_names(Gives.RULE),
    )


REPORTER = Reporter(_files, partial(_draw, formats=("html", "markdown")))
