"""The columns of a table that has no header: n, alpha, x, perhaps the region, and the value."""

import csv
import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import product
from typing import Any

from laguerre_lab.harness.errors import InputError
from laguerre_lab.harness.formats.float_text import is_number, parse_float
from laguerre_lab.harness.formats.text_table.layout import (
    DELIMITERS,
    Layout,
    clean,
    delimiters_of,
    is_comment,
    names_in,
    split,
)
from laguerre_lab.harness.formats.text_table.table import Table

_POINT = ["n", "alpha", "x"]
_NAMES = {*_POINT, "region", "value"}
_ADD_ONE = "add a header line that names the columns, such as n,alpha,x,value"
_MOST_REGIONS = 99


def positional_layout(
    path: str, lines: Sequence[str], filled: Sequence[int], required: Sequence[str]
) -> Layout | None:
    """Return the layout that the first row shows, or None if the lines above it name columns."""
    rows = product(filled, delimiters_of(lines[filled[0]]))
    found = next((row for row in rows if _starts_with_a_point(lines[row[0]], row[1])), None)
    if found is None:
        return None
    first, delimiter = found
    cells = _cells(lines[first], delimiter)
    above = [index for index in filled if index < first]
    if any(_names_columns(lines[index], len(cells)) for index in above):
        return None
    titles = [index for index in above if not is_comment(lines[index])]
    for index in titles:
        if _could_be_a_row(lines[index], delimiter, len(cells)):
            raise InputError(
                f"{path}, line {index + 1}: this could be a title, a header or a damaged row; "
                f"start a title with #, or {_ADD_ONE}"
            )
    where = f"{path}, line {first + 1}"
    if [cell for cell in cells if cell] == [str(k) for k in range(len(cells))]:
        raise InputError(f"{where}: this could be a row, or the columns' numbers; {_ADD_ONE}")
    names = _names(cells)
    if not set(required) <= set(names):
        raise InputError(
            f"{where}: {len(cells)} columns and no header. Without one they must be n, alpha, x, "
            f"perhaps the region, and the value; or {_ADD_ONE}"
        )
    return Layout(max(titles, default=-1), names, delimiter, named=False)


def _cells(line: str, delimiter: str | None) -> list[str]:
    try:
        cells = [clean(cell) for cell in split(line, delimiter)]
    except csv.Error:
        return []
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _starts_with_a_point(line: str, delimiter: str | None) -> bool:
    cells = _cells(line, delimiter)[: len(_POINT)]
    return len(cells) == len(_POINT) and all(map(is_number, cells))


def _names_columns(line: str, width: int) -> bool:
    """Say whether a line, even a comment, is laid out like a header and has one of our names."""
    readings = (names_in(line, mark) for mark in DELIMITERS)
    return any(
        len(_NAMES.intersection(names)) >= (1 if len(names) == width else len(names) / 2 + 0.5)
        for names in readings
    )


def _could_be_a_row(line: str, delimiter: str | None, width: int) -> bool:
    words = [word for word in re.split(r'[\s,;|"]+', line) if word]
    mostly_numbers = 2 * sum(map(is_number, words)) >= len(words)
    return mostly_numbers or len(_cells(line, delimiter)) == width


def _names(cells: Sequence[str]) -> list[str]:
    rest = {0: [], 1: ["value" if is_number(cells[-1]) else "region"], 2: ["region", "value"]}
    extra = len(cells) - len(_POINT)
    return [*_POINT, *rest[extra]] if extra in rest else []


def with_regions_checked(table: Table) -> Table:
    """Refuse numbers in the fourth of five columns, unless they can hardly be the values.

    A program that reads only numbers turns each region's name into 0 or NaN, or numbers them.
    """
    cells = table.columns.get("region", [])
    numbers = {cell: parse_float(cell) for cell in set(cells) if is_number(cell)}
    if not numbers or "value" not in table:
        return table
    blanks = len(numbers) == 1 and all(v == 0 or v != v for v in numbers.values())
    codes = all(map(_is_code, numbers.values())) and not all(map(_is_code, table.floats("value")))
    if not (blanks or codes):
        raise InputError(
            f"{table.path} has five columns and no header, and the fourth holds numbers, so "
            f"either of the last two could be the value; {_ADD_ONE}"
        )
    columns = dict(table.columns)
    columns["region"] = [
        cell if cell not in numbers else "" if blanks else f"{numbers[cell]:g}" for cell in cells
    ]
    note = f"{table.path} has no header. Its fourth column was taken for the region, not the value."
    return replace(table, columns=columns, notes=(*table.notes, note))


def _is_code(number: Any) -> bool:
    return 0 <= number <= _MOST_REGIONS and number % 1 == 0
