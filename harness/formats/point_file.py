"""A table of sites, which a user brings or `grid` writes."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from laguerre_lab.algorithms.arithmetic import FLOAT_TYPES
from laguerre_lab.algorithms.quantities import DEFAULT_QUANTITY, Quantity, quantity_names
from laguerre_lab.harness import limits
from laguerre_lab.harness.arguments import dtype_name, items
from laguerre_lab.harness.errors import InputError
from laguerre_lab.harness.formats import hard_cases
from laguerre_lab.harness.formats.cells import guard, unguard
from laguerre_lab.harness.formats.float_text import format_float
from laguerre_lab.harness.formats.text_table.cut import cut_note, looks_cut
from laguerre_lab.harness.formats.text_table.reader import read_table
from laguerre_lab.harness.formats.text_table.table import Table
from laguerre_lab.harness.points.site import GIVEN, Column, Site
from laguerre_lab.harness.points.space import Grid, Space

_OPTIONAL = ("x", "index", "part", "region", "quantity", "dtype")
_WORDS = ("region", "part", "algorithm", "status", "detail")


@dataclass(frozen=True)
class PointFile:
    table: Table

    @classmethod
    def of(cls, source: Any, also: Sequence[str] = (), optional: Sequence[str] = ()) -> "PointFile":
        """Read a file, a DataFrame, or a list of (n, alpha, x). `also` names required columns."""
        optional = [*_OPTIONAL, *optional]
        if isinstance(source, str | PathLike):
            hard_cases.check_title(Path(source))
            table = read_table(source, required=["n", "alpha", *also], optional=optional)
        else:
            table = _from_memory(source, also, optional)
        return cls(table if "alpha" in table else _at_alpha_zero(table))

    @property
    def quantity(self) -> str | None:
        """The name of the table's quantity, if it has that column."""
        named = list(dict.fromkeys(self.choices("quantity", quantity_names(), None)))
        if len(named) > 1:
            raise InputError(f"{self.table.path} mixes quantities; give one file to each")
        return named[0]

    @property
    def dtype(self) -> str | None:
        """The type of the first row, if the table has that column."""
        return self.choices("dtype", FLOAT_TYPES, None)[0]

    @property
    def notes(self) -> list[str]:
        """What a run on these points should say of the file."""
        cut = [cut_note(self.table)] if looks_cut(self.table, chosen=True) else []
        return [*self.table.notes, *cut]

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

    def sites(self, space: Space, dtype: Any, rows_each: int) -> list[Site]:
        """Return the sites of each row, in each type asked for, or else in the row's own."""
        table = self.table
        if space.indexed and not table.has_header:
            raise InputError(f"{table.path}: a rule's table needs a header, such as n,alpha,index")
        if missing := [name for name in space.required if name not in table]:
            needs = f"{', '.join(space.required[:-1])} and {space.required[-1]}"
            raise InputError(f"{table.path}: the header has no {missing[0]}; it needs {needs}")
        asked = [] if dtype is None else [dtype_name(item) for item in items(dtype, "dtype")]
        limits.check_rows(len(table) * rows_each * max(len(asked), 1), table.path)
        passes = [[name] * len(table) for name in asked]
        sites = []
        for dtypes in passes or [self.choices("dtype", FLOAT_TYPES, "float64")]:
            columns, places = self._columns(space, dtypes), self._places(space.coordinate, dtypes)
            for row, column in enumerate(columns):
                try:
                    sites += space.sites_at(column, None if places is None else [places[row]])
                except InputError as error:
                    raise InputError(f"{table.path}, line {table.lines[row]}: {error}") from None
                limits.check_rows(len(sites) * rows_each, table.path)
        return sites

    def _columns(self, space: Space, dtypes: Sequence[str]) -> list[Column]:
        alphas = self._floats("alpha", dtypes)
        degrees = self.table.integers("n", space.least_degree, limits.MAX_DEGREE).tolist()
        cells = self.table.columns.get("region", [""] * len(self.table))
        regions = [unguard(cell) or GIVEN for cell in cells]
        return list(map(Column, regions, dtypes, degrees, alphas))

    def _places(self, name: str, dtypes: Sequence[str]) -> list[Any] | None:
        if name not in self.table:
            return None
        return self.table.integers(name).tolist() if name == "index" else self._floats(name, dtypes)

    def _floats(self, name: str, dtypes: Sequence[str]) -> list[Any]:
        """Return a column of arguments, each cell rounded to its row's type."""
        numbers: list[Any] = [None] * len(dtypes)
        for dtype in dict.fromkeys(dtypes):
            rows = [row for row, own in enumerate(dtypes) if own == dtype]
            part = self.table.take(rows)
            values = part.floats(name, dtype, finite=True)
            # The reference at a long double beyond a double's range could not be printed.
            part.floats(name, np.float64, finite=True)
            for row, value in zip(rows, values, strict=True):
                numbers[row] = value
        return numbers


def _at_alpha_zero(table: Table) -> Table:
    columns = table.columns | {"alpha": ["0"] * len(table)}
    note = f"{table.path} has no column alpha, so alpha is 0."
    return replace(table, columns=columns, notes=(*table.notes, note))


def _from_memory(source: Any, also: Sequence[str], optional: Sequence[str]) -> Table:
    try:
        if isinstance(source, pd.DataFrame | dict):
            frame = pd.DataFrame(source).rename(columns=lambda name: str(name).lower())
        else:
            frame = pd.DataFrame(list(source), columns=["n", "alpha", "x", *also], dtype=object)
    except (TypeError, ValueError) as error:
        raise InputError(
            f"points must be a file, a DataFrame or a list of (n, alpha, x): {error}"
        ) from None
    known = ["n", "alpha", *also, *optional]
    could_hold_alpha = not set(frame) <= set(known)
    required = ["n", "alpha", *also] if could_hold_alpha else ["n", *also]
    if missing := [name for name in required if name not in frame]:
        raise InputError(f"the table has no column {' or '.join(missing)}")
    if frame.empty or frame.columns.has_duplicates:
        raise InputError("the table has no rows" if frame.empty else "the table repeats a column")
    limits.check_rows(len(frame), "the table")
    names = [name for name in known if name in frame]
    columns = {
        name: list(map(_word if name in _WORDS else _exact_text, frame[name].to_numpy()))
        for name in names
    }
    if "region" in columns:
        columns["region"] = list(map(guard, columns["region"]))
    return Table("the table", columns, np.arange(1, len(frame) + 1), {})


def _word(cell: Any) -> str:
    return "" if pd.isna(cell) is True else str(cell)


def _exact_text(cell: Any) -> str:
    """Write a float in hexadecimal, which reads back as the same number in every wider type."""
    if not isinstance(cell, float | np.floating) or not np.isfinite(cell):
        return str(cell)
    numerator, denominator = cell.as_integer_ratio()
    zeros = max((numerator & -numerator).bit_length() - 1, 0)
    return f"{numerator >> zeros:#x}p{zeros + 1 - denominator.bit_length()}"


def points_frame(grid: Grid, quantity: Quantity) -> pd.DataFrame:
    """Return sites as a table: numbers first, and then only what is not the default."""
    space, sites = grid
    frame = pd.DataFrame(
        {
            "n": [site.n for site in sites],
            "alpha": np.array([site.alpha for site in sites]),
            space.coordinate: np.array([site.at for site in sites]),
            "region": [site.region for site in sites],
        }
    )
    if quantity != DEFAULT_QUANTITY:
        frame["quantity"] = quantity.name
    if any(site.dtype != "float64" for site in sites):
        frame["dtype"] = [site.dtype for site in sites]
    return frame


def points_text(frame: pd.DataFrame) -> str:
    """Return a table of points as CSV that reads back bit for bit."""
    floats = [name for name in ("alpha", "x", "expected") if name in frame]
    exact = {name: list(map(format_float, frame[name].to_numpy())) for name in floats}
    return frame.assign(**exact).to_csv(index=False, lineterminator="\n")
