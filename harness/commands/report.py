"""`report`: hand a run's tables to `reports`, and write what it makes of them.

A run that is not kept has no report, so `reports` is loaded only when one is wanted.
"""

from collections.abc import Sequence
from functools import partial
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from laguerre_lab.algorithms.quantities import Gives, quantity_names
from laguerre_lab.harness.errors import one_of
from laguerre_lab.harness.formats.files import write_whole
from laguerre_lab.harness.formats.run_folder import locked
from laguerre_lab.harness.measure.status import Status
from laguerre_lab.harness.measure.summary import BY_REGION, summarise, with_outcomes
from laguerre_lab.harness.run.conductor import Reporter
from laguerre_lab.harness.run.run import Run, load_run, text_chunks, text_table

if TYPE_CHECKING:
    from laguerre_lab.reports.run_tables import RunTables

_ROWS_IN_FULL = 1000  # more than any summary lists one by one


def report(folder: str | PathLike[str], format: str = "html") -> Path:
    """Draw a run's report again from its tables, as "html", "markdown" or "latex".

    It is written into the run's folder, and its path is returned.
    """
    from laguerre_lab.reports.pages import MAIN_FILES

    one_of("format", format, list(MAIN_FILES))
    run = load_run(folder)
    with locked(run.folder):
        _draw(run, [format])
    return run.folder / MAIN_FILES[format]


def _draw(run: Run, formats: Sequence[str]) -> None:
    from laguerre_lab.reports.pages import render

    for name, data in render(run_tables(run), formats).items():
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
        pieces.append(chunk)
    return pd.concat(pieces, ignore_index=True)


def _where_defined(errors: pd.DataFrame) -> pd.DataFrame:
    """Leave out the points that have no true value, since no algorithm misses anything there."""
    undefined = errors["not_measured"] & errors["detail"].str.endswith("is not defined here")
    return errors if undefined.all() else errors[~undefined]


def run_tables(run: Run) -> "RunTables":
    """Return all that a report is drawn from."""
    from laguerre_lab.reports.run_tables import RunTables, digest_bounds

    errors = errors_to_show(run)
    return RunTables(
        info=run.info,
        errors=errors,
        summary=summarise(_where_defined(errors)),
        bounds=digest_bounds(text_chunks(run, "bounds")),
        faults=text_table(run, "faults"),
        claims=run.table("claims"),
        checks=run.table("checks"),
        growth=run.table("growth"),
        running=run.table("running"),
        blame=run.table("blame"),
        paper_figures=run.table("paper_figures"),
        status_meanings={status: status.meaning for status in Status},
        rule_quantities=quantity_names(Gives.RULE),
    )


REPORTER = Reporter(_files, partial(_draw, formats=("html", "markdown")))
