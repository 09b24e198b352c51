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
    """The tables of a run, each read when it is first used. `info` is `run.json`."""

    folder: Path
    info: dict[str, Any] = field(repr=False)
    _keep: Any = field(default=None, repr=False)  # a temporary folder lives as long as its run

    @property
    def passed(self) -> bool | None:
        """The verdict of `verify`; None for a run that only measures."""
        return self.info.get("passed")

    @cached_property
    def errors(self) -> pd.DataFrame:
        return self.table("errors")

    @cached_property
    def bounds(self) -> pd.DataFrame:
        return self.table("bounds")

    @cached_property
    def claims(self) -> pd.DataFrame:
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
        """Return any table by name, such as "faults". It is empty if this run has none."""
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
    """Open a run folder. One that is unfinished, damaged or of a newer format is refused."""
    path = Path(folder).absolute()
    info = read_info(path)
    if not info["finished"]:
        raise InputError(f"the run in {folder} is unfinished; repeat its command with --resume")
    for name, lines in info["files"].items():
        if Path(name).stem in TABLES and (found := count_lines(path / name)) != lines:
            raise InputError(f"{path / name} is damaged: it has {found:,} lines, not {lines}")
    return Run(path, info)
