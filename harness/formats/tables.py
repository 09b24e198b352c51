"""The tables of a run folder as CSV that reads back bit for bit."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from operator import attrgetter
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from laguerre_lab.algorithms.arithmetic import FLOAT_TYPES
from laguerre_lab.algorithms.quantities import quantity_names
from laguerre_lab.harness.errors import InputError
from laguerre_lab.harness.formats.cells import guard, unguard
from laguerre_lab.harness.formats.columns import Cell, Column, columns_of
from laguerre_lab.harness.formats.derived_columns import DERIVED
from laguerre_lab.harness.formats.float_text import parse_float
from laguerre_lab.harness.measure.status import Status

# An exact float is read as text first, to lose nothing.
_READ_AS: dict[Cell, Any] = {
    Cell.TEXT: object,
    Cell.EXACT: object,
    Cell.DIGITS: object,
    Cell.FLAG: "int64",
    Cell.INTEGER: "int64",
    Cell.OPTIONAL_INTEGER: "Int64",
    Cell.FLOAT: float,
}
_MAY_BE_BLANK = (Cell.OPTIONAL_INTEGER, Cell.FLOAT)
_NAMES = {
    "dtype": set(FLOAT_TYPES),
    "quantity": set(quantity_names()),
    "status": {status.value for status in Status},
}
_CHUNK = 200_000
# Before 3.1, pandas' default parser changes the last bit of a third of all doubles.
_OLD_PANDAS = tuple(map(int, pd.__version__.split(".")[:2])) < (3, 1)
_EXACT_FLOATS: dict[str, Any] = {"float_precision": "round_trip"} if _OLD_PANDAS else {}


def header(name: str) -> str:
    return ",".join(column.name for column in columns_of(name)) + "\r\n"


def to_text(name: str, rows: Iterable[Any]) -> str:
    """Return CSV lines for rows of the table's type, with no header. None is an empty cell."""
    columns = columns_of(name)
    cells_of = attrgetter(*(column.name for column in columns))
    writers: dict[Cell, Any] = {Cell.TEXT: cache(_guarded), Cell.FLAG: int}
    rewritten = [(at, writers[c.cell]) for at, c in enumerate(columns) if c.cell in writers]
    lines = io.StringIO()
    writer = csv.writer(lines)
    for row in rows:
        cells = list(cells_of(row))
        for at, write in rewritten:
            cells[at] = write(cells[at])
        writer.writerow(cells)
    return lines.getvalue()


def _guarded(text: str | None) -> str | None:
    return text and guard(text)


def chunks(source: Path | str, name: str, without: Sequence[str] = ()) -> Iterator[pd.DataFrame]:
    """Yield a table in pieces, from a file or from text, with any column that it lacks filled in.

    Exact floats stay text.
    """
    columns = columns_of(name)
    wanted = [column for column in columns if column.name not in without]
    try:
        stored = set(pd.read_csv(_opened(source), nrows=0).columns)
        absent = [column for column in columns if column.name not in stored]
        for column in absent:
            if not column.has_default and (name, column.name) not in DERIVED:
                raise ValueError(f"it has no column {column.name}")
        # Deriving a column may take others that were not asked for.
        to_fill = [column for column in absent if column in wanted]
        present = [c for c in columns if c not in absent] if to_fill else wanted
        for chunk in _stored_chunks(source, present):
            filled = {column.name: _filled(chunk, name, column) for column in to_fill}
            yield chunk.assign(**filled)[[column.name for column in wanted]]
    except (OSError, ValueError, TypeError) as error:
        if "out of memory" in str(error):  # pandas reports that as a fault of the text
            raise MemoryError(str(error)) from None
        raise InputError(f"{name}.csv cannot be read: {error}") from None


def _opened(source: Path | str) -> Path | io.StringIO:
    return source if isinstance(source, Path) else io.StringIO(source)


def _stored_chunks(source: Path | str, columns: Sequence[Column]) -> Iterator[pd.DataFrame]:
    with pd.read_csv(
        _opened(source),
        usecols=[column.name for column in columns],
        dtype={column.name: _READ_AS[column.cell] for column in columns},
        keep_default_na=False,  # an algorithm may be called "null"
        na_values={c.name: ["", "nan"] for c in columns if c.cell in _MAY_BE_BLANK},
        chunksize=_CHUNK,
        **_EXACT_FLOATS,
    ) as reader:
        for chunk in reader:
            for column in columns:
                _check(chunk[column.name], column)
                if column.cell is Cell.TEXT:
                    chunk[column.name] = _unguarded(chunk[column.name])
            yield chunk


def _check(cells: pd.Series, column: Column) -> None:
    """Raise a ValueError for a cell that no run could have written."""
    if column.cell is Cell.EXACT:
        for cell in cells.unique():
            float(cell or 0)
    if column.name in _NAMES and (unknown := set(cells.unique()) - _NAMES[column.name]):
        raise ValueError(f"{min(unknown)!r} is not a {column.name}")


def _unguarded(cells: pd.Series) -> pd.Series:
    marked = {cell: unguard(cell) for cell in cells.unique() if unguard(cell) != cell}
    return cells.replace(marked) if marked else cells


def _filled(chunk: pd.DataFrame, table: str, column: Column) -> pd.Series:
    kind = _READ_AS[column.cell]
    if derive := DERIVED.get((table, column.name)):
        cells = derive(chunk)
    elif column.default is None and kind is object:
        cells = [""] * len(chunk)
    else:
        cells = [column.default] * len(chunk)
    return pd.Series(cells, chunk.index, dtype=kind)


def read_text(source: Path | str, name: str, without: Sequence[str] = ()) -> pd.DataFrame:
    """Return a whole table, with its exact floats as text."""
    return pd.concat(chunks(source, name, without), ignore_index=True)


def with_numbers(table: pd.DataFrame, name: str) -> pd.DataFrame:
    """Return the table with its exact floats as float64, or long double if any row is."""
    wide = (table["dtype"] == "longdouble").to_numpy() if "dtype" in table else np.False_
    numbers = {}
    for column in columns_of(name):
        if column.cell is Cell.EXACT:
            texts = table[column.name].replace("", "nan").to_numpy(dtype=object)
            values = texts.astype(np.float64)
            if wide.any():
                values = values.astype(np.longdouble)
                values[wide] = [parse_float(text, np.longdouble) for text in texts[wide]]
            numbers[column.name] = values
    return table.assign(**numbers)
