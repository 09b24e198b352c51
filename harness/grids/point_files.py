"""Tables of points: a user's own, and the hard-case files that `search` writes."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from laguerre_lab.algorithms.arithmetic import FLOAT_TYPES
from laguerre_lab.algorithms.registry import QUANTITIES, RULE_QUANTITIES
from laguerre_lab.harness import limits
from laguerre_lab.harness.errors import InputError, check_version
from laguerre_lab.harness.grids.axes import GIVEN, dtype_name, items, rule_sites
from laguerre_lab.harness.grids.blocks import Site
from laguerre_lab.harness.grids.float_text import format_float
from laguerre_lab.harness.grids.reading import read_table
from laguerre_lab.harness.grids.table import Table
from laguerre_lab.reports.escaping import guard, unguard

HARD_CASES = "hard_cases.csv"
HARD_CASE_VERSION = 1
_TITLE = "# laguerre-lab hard cases, format "
_OPTIONAL = ("x", "index", "part", "region", "quantity", "dtype")


@dataclass(frozen=True)
class PointFile:
    table: Table

    @classmethod
    def of(cls, source: Any, also: Sequence[str] = ()) -> "PointFile":
        """Read a file, a DataFrame, or a list of (n, alpha, x). `also` names required columns."""
        required = ["n", "alpha", *also]
        if not isinstance(source, str | PathLike):
            return cls(_from_memory(source, required))
        _check_title(Path(source))
        return cls(read_table(source, required=required, optional=_OPTIONAL))

    @property
    def quantity(self) -> str | None:
        """The quantity that the table names, if it has that column."""
        named = list(dict.fromkeys(self.choices("quantity", QUANTITIES, None)))
        if len(named) > 1:
            raise InputError(f"{self.table.path} mixes quantities; give one file to each")
        return named[0]

    def choices(self, name: str, allowed: Sequence[str], default: Any) -> list[Any]:
        """Return a column of names, or the default for every row."""
        if name not in self.table:
            return [default] * len(self.table)
        cells = [cell.lower() for cell in self.table.columns[name]]
        for cell in dict.fromkeys(cells):
            if cell not in allowed:
                raise self.table.bad_cell(
                    cells.index(cell), name, f"is not one of {', '.join(allowed)}"
                )
        return cells

    def sites(self, for_rules: bool, dtype: Any, rows_each: int) -> list[Site]:
        """Return a site for each row, in each type asked for, or else in the row's own."""
        if not for_rules and "x" not in self.table:
            raise InputError(f"{self.table.path}: the header has no x; it needs n, alpha and x")
        asked = [] if dtype is None else [dtype_name(item) for item in items(dtype, "dtype")]
        limits.check_rows(len(self.table) * rows_each * max(len(asked), 1), self.table.path)
        columns = [[name] * len(self.table) for name in asked]
        sites = []
        for dtypes in columns or [self.choices("dtype", FLOAT_TYPES, "float64")]:
            alphas = self.floats("alpha", dtypes)
            degrees = self.table.integers("n", int(for_rules), limits.MAX_DEGREE).tolist()
            regions = [
                unguard(cell) or GIVEN
                for cell in self.table.columns.get("region", [""] * len(dtypes))
            ]
            heads = zip(regions, dtypes, degrees, alphas, strict=True)
            if not for_rules:
                sites += [
                    Site(*head, x) for head, x in zip(heads, self.floats("x", dtypes), strict=True)
                ]
                continue
            indices = self.table.integers("index").tolist() if "index" in self.table else None
            for row, head in enumerate(heads):
                try:
                    sites += rule_sites(*head, indices and indices[row : row + 1])
                except InputError as error:
                    raise InputError(
                        f"{self.table.path}, line {self.table.lines[row]}: {error}"
                    ) from None
                limits.check_rows(len(sites) * rows_each, self.table.path)
        return sites

    def floats(self, name: str, dtypes: Sequence[str], *, argument: bool = True) -> list[Any]:
        """Return a column, each cell rounded to its row's type."""
        numbers: list[Any] = [None] * len(dtypes)
        for dtype in dict.fromkeys(dtypes):
            rows = [row for row, own in enumerate(dtypes) if own == dtype]
            part = self.table.take(rows)
            values = part.floats(name, dtype, finite=argument)
            if argument:  # the reference at a long double beyond that could not be printed
                part.floats(name, np.float64, finite=True)
            for row, value in zip(rows, values, strict=True):
                numbers[row] = value
        return numbers


def _check_title(path: Path) -> None:
    if path.is_file():  # a pipe can be read only once
        with path.open(encoding="utf-8-sig", errors="replace") as file:
            if found := re.match(rf'"?{_TITLE}(\d+)', file.readline(200)):
                check_version(str(path), int(found[1]), HARD_CASE_VERSION)


def _from_memory(source: Any, required: Sequence[str]) -> Table:
    try:
        if isinstance(source, pd.DataFrame | dict):
            frame = pd.DataFrame(source).rename(columns=lambda name: str(name).lower())
        else:
            frame = pd.DataFrame(
                list(source), columns=["n", "alpha", "x", *required[2:]], dtype=object
            )
    except (TypeError, ValueError) as error:
        raise InputError(
            f"points must be a file, a DataFrame or a list of (n, alpha, x): {error}"
        ) from None
    if missing := [name for name in required if name not in frame]:
        raise InputError(f"the table has no column {' or '.join(missing)}")
    if frame.empty or frame.columns.has_duplicates:
        raise InputError("the table has no rows" if frame.empty else "the table repeats a column")
    limits.check_rows(len(frame), "the table")
    names = [name for name in (*required, *_OPTIONAL) if name in frame]
    columns = {name: [_exact_text(cell) for cell in frame[name].to_numpy()] for name in names}
    columns |= {name: list(map(guard, columns[name])) for name in ("region",) if name in columns}
    return Table("the table", columns, np.arange(1, len(frame) + 1), {})


def _exact_text(cell: Any) -> str:
    """Write a float in hexadecimal, which reads back as the same number in every wider type."""
    if not isinstance(cell, float | np.floating) or not np.isfinite(cell):
        return str(cell)
    numerator, denominator = cell.as_integer_ratio()
    zeros = max((numerator & -numerator).bit_length() - 1, 0)
    return f"{numerator >> zeros:#x}p{zeros + 1 - denominator.bit_length()}"


def points_frame(sites: Sequence[Site], quantity: str) -> pd.DataFrame:
    """Return sites as a table: numbers first, and then only what is not the default."""
    frame = pd.DataFrame(
        {"n": [site.n for site in sites], "alpha": np.array([s.alpha for s in sites])}
    )
    frame["index" if quantity in RULE_QUANTITIES else "x"] = np.array([site.at for site in sites])
    frame["region"] = [site.region for site in sites]
    if quantity != "polynomial":
        frame["quantity"] = quantity
    if any(site.dtype != "float64" for site in sites):
        frame["dtype"] = [site.dtype for site in sites]
    return frame


def points_text(frame: pd.DataFrame) -> str:
    """Return a table of points as CSV that reads back bit for bit."""
    exact = {c: list(map(format_float, frame[c].to_numpy())) for c in ("alpha", "x") if c in frame}
    return frame.assign(**exact).to_csv(index=False, lineterminator="\n")


def hard_case_text(sites: Sequence[Site], quantity: str) -> str:
    return f"{_TITLE}{HARD_CASE_VERSION}\n{points_text(points_frame(sites, quantity))}"
