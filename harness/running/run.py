"""A finished run, read back from its folder."""

from dataclasses import dataclass, field
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from laguerre_lab.harness.errors import InputError, one_of
from laguerre_lab.harness.running import tables
from laguerre_lab.harness.running.folder import locked, read_info, write_whole
from laguerre_lab.reports import rendering
from laguerre_lab.reports.run_tables import RunTables, digest_bounds
from laguerre_lab.reports.summaries import accuracy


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
        """Digits, worst errors and failures, for each algorithm and region."""
        return accuracy(text_table(self, "errors", "reference", "value"))

    def table(self, name: str) -> pd.DataFrame:
        """Return any table by name, such as "faults". It is empty if this run has none."""
        return tables.with_numbers(text_table(self, one_of("name", name, list(tables.COLUMNS))))


def _source(run: Run, name: str) -> Path | str:
    if read_info(run.folder) != run.info:
        raise InputError(
            f"a later run has replaced this one in {run.folder}; give each its own out"
        )
    return run.folder / f"{name}.csv" if f"{name}.csv" in run.info["files"] else tables.header(name)


def text_table(run: Run, name: str, *without: str) -> pd.DataFrame:
    """Return a table whose alpha, x and value are still the text that was stored."""
    return tables.read_text(_source(run, name), name, without)


def load_run(folder: str | PathLike[str]) -> Run:
    """Open a run folder. One that is unfinished, damaged or of a newer format is refused."""
    path = Path(folder).absolute()
    info = read_info(path)
    if not info["finished"]:
        raise InputError(f"the run in {folder} is unfinished; repeat its command with --resume")
    for name, lines in info["files"].items():
        if Path(name).stem in tables.COLUMNS and (found := count_lines(path / name)) != lines:
            raise InputError(f"{path / name} is damaged: it has {found:,} lines, not {lines}")
    return Run(path, info)


def count_lines(file: Path) -> int:
    try:
        with file.open("rb") as stream:
            return sum(chunk.count(b"\n") for chunk in iter(lambda: stream.read(2**20), b""))
    except OSError as error:
        raise InputError(f"cannot read {file}: {error.strerror}") from None


def for_reports(run: Run) -> RunTables:
    """Return what the reports are drawn from."""
    small = ("claims", "checks", "growth", "running", "blame", "paper_figures")
    return RunTables(
        run.info,
        text_table(run, "errors", "reference", "value"),
        digest_bounds(tables.chunks(_source(run, "bounds"), "bounds")),
        faults=text_table(run, "faults"),
        **{name: run.table(name) for name in small},
    )


def draw_reports(content: RunTables, formats: tuple[str, ...], into: Path) -> list[Path]:
    """Write the reports with their figures, and return the main file of each."""
    for name, data in rendering.render(content, formats).items():
        (into / name).parent.mkdir(parents=True, exist_ok=True)
        write_whole(into / name, data)
    return [into / rendering.MAIN_FILES[format] for format in formats]


def report(folder: str | PathLike[str], format: str = "html") -> Path:
    """Draw a run's report again from its tables, as "html", "markdown" or "latex".

    It is written into the run's folder, and its path is returned.
    """
    one_of("format", format, list(rendering.MAIN_FILES))
    run = load_run(folder)
    with locked(run.folder):
        return draw_reports(for_reports(run), (format,), run.folder)[0]
