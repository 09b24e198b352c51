"""A finished run, read back from its folder."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from laguerre_lab.harness.errors import InputError, one_of
from laguerre_lab.harness.formats import tables
from laguerre_lab.harness.formats.files import count_lines
from laguerre_lab.harness.formats.rows import TABLES
from laguerre_lab.harness.formats.run_info import read_info
from laguerre_lab.harness.measure.summary import summarise


@dataclass(frozen=True, eq=False)
class Run:
    """The results of a finished `study`, `search`, `score` or `verify`.

    Those functions and `load_run` make it. `errors`, `summary`, `bounds`, `claims` and `checks`
    are DataFrames, `table` gives any other, and `passed` is the verdict of `verify`.

    Arguments:
        folder: Where the tables are stored.
        info: The contents of `run.json`: the arguments, versions, `notes` and any `requirement`.

    Limits:
        A table is read when it is first used, and is refused if a later run has taken the folder.
        A run that had no `out` has a temporary folder, which lasts only as long as this object.

    Example:
        >>> from laguerre_lab.harness import study
        >>> run = study("modified", n=2, alpha=0, x=[0, 3])
        >>> run.errors["value"].tolist(), run.summary["failed"].tolist()
        ([1.0, -0.5], [0])
    """

    folder: Path
    info: dict[str, Any] = field(repr=False)
    _keep: Any = field(default=None, repr=False)  # a temporary folder lives as long as its run

    @property
    def passed(self) -> bool | None:
        """The verdict of `verify`; None for a run that only measures."""
        return self.info.get("passed")

    @cached_property
    def errors(self) -> pd.DataFrame:
        """Each computed `value`, its true `reference`, its `status`, and the errors of `study`."""
        return self.table("errors")

    @cached_property
    def bounds(self) -> pd.DataFrame:
        """Each `observed` error beside a theorem's `bound` on it, with the `verdict`."""
        return self.table("bounds")

    @cached_property
    def claims(self) -> pd.DataFrame:
        """The paper's claims that `verify` tested, with what was `measured` and the `verdict`."""
        return self.table("claims")

    @cached_property
    def checks(self) -> pd.DataFrame:
        """Everything that `verify` required, and whether it passed."""
        return self.table("checks")

    @cached_property
    def summary(self) -> pd.DataFrame:
        """Digits, worst errors and failures, for each algorithm and region.

        `wrong` counts the finite values with no right digit. They are among the `failed`, and
        under no other outcome.
        """
        return summarise(text_table(self, "errors", "reference", "value", "abs_error"))

    def table(self, name: str) -> pd.DataFrame:
        """Return one of the run's tables.

        It is read from the CSV file of that name, with every float as it was stored.

        Arguments:
            name: "errors", "bounds", "claims" or "checks"; "points" or "nodes" for what was tried;
                "faults" for the targets' tracebacks; "growth" for the power of n that fits the
                errors; or "running", "blame" or "paper_figures" for the evidence of `verify`.

        Returns:
            A DataFrame, which is empty if this run has no such table.

        Limits:
            The whole table is read into memory, anew at each call.

        Example:
            >>> from laguerre_lab.harness import study
            >>> study("modified", n=2, alpha=0, x=[0, 3]).table("points")["x"].tolist()
            [0.0, 3.0]
        """
        one_of("name", name, list(TABLES))
        return tables.with_numbers(text_table(self, name), name)


def _source(run: Run, name: str) -> Path | str:
    if read_info(run.folder) != run.info:
        raise InputError(
            f"a later run has replaced this one in {run.folder}; give each its own out"
        )
    return run.folder / f"{name}.csv" if f"{name}.csv" in run.info["files"] else tables.header(name)


def text_table(run: Run, name: str, *without: str) -> pd.DataFrame:
    """Return a table whose alpha, x and value are still the text that was stored."""
    return tables.read_text(_source(run, name), name, without)


def text_chunks(run: Run, name: str, *without: str) -> Iterator[pd.DataFrame]:
    """Yield the same in pieces, for a table that may not fit in memory."""
    return tables.chunks(_source(run, name), name, without)


def load_run(folder: str | PathLike[str]) -> Run:
    """Open the folder of an earlier run.

    Nothing is computed again. Each table must still have the number of lines that was recorded.

    Arguments:
        folder: The `out` of a `study`, `search`, `score` or `verify`.

    Returns:
        A `Run`.

    Limits:
        InputError is raised if the run is unfinished, has lost or gained lines, or has a newer
        format than this release reads. A number that was edited in a table goes unnoticed.

    Example:
        >>> from laguerre_lab.harness import load_run, study
        >>> run = study("modified", n=2, alpha=0, x=3)  # in a temporary folder
        >>> load_run(run.folder).errors["value"].tolist()
        [-0.5]
    """
    path = Path(folder).absolute()
    info = read_info(path)
    if not info["finished"]:
        raise InputError(f"the run in {folder} is unfinished; repeat its command with --resume")
    for name, lines in info["files"].items():
        if Path(name).stem in TABLES and (found := count_lines(path / name)) != lines:
            raise InputError(f"{path / name} is damaged: it has {found:,} lines, not {lines}")
    return Run(path, info)
