"""Reading a table of points or values, as people and their programs really save one."""

import csv
import os
import re
from collections.abc import Iterator, Sequence

import numpy as np

from laguerre_lab.harness.errors import InputError
from laguerre_lab.harness.formats.text_table.headerless import (
    positional_layout,
    with_regions_checked,
)
from laguerre_lab.harness.formats.text_table.layout import (
    COMMENT_MARKS,
    FILLER,
    Layout,
    clean,
    filled_lines,
    find_layout,
    is_comment,
    names_in,
    no_header,
    split,
)
from laguerre_lab.harness.formats.text_table.lines import read_lines
from laguerre_lab.harness.formats.text_table.table import GROUPED, Table
from laguerre_lab.harness.limits import MAX_ROWS

# What spreadsheets write in a cell, which is no comment when it starts a line.
_CELL_ERROR = re.compile(r'#(N/?[AV]|[A-Z/0]+[!?])"?[,;\t |]')
_CELL_TOO_NARROW = re.compile(r'#{3,}"?[,;\t]')
_DECIMAL_USES = {
    mark: re.compile(rf"^(?!{GROUPED % mark}$)[+-]?\d*[{mark}]\d+([eEdD].*)?$", re.MULTILINE)
    for mark in ",."
}
_ALPHA = re.compile(r"\b(alpha|α|a\s*=)", re.IGNORECASE)
_RULE = re.compile(r"[-=+|:\s]*")


def read_table(
    path: str | os.PathLike[str],
    *,
    required: Sequence[str],
    optional: Sequence[str] = (),
    also: Sequence[str] = (),
    header: str | None = None,
) -> Table:
    """Return the named columns of a text table, in any order and case. Others are ignored.

    Cells are separated by commas, semicolons, tabs, bars or spaces. A title, comments, blank
    lines and repeats of the header are passed over; every other line must be a full row, and
    there must be one. `required` names numeric columns, in lower case. The limits are 1 GB and
    ten million rows. Any fault raises `InputError`, naming the line.

    A table may lack the header, if its columns are in our order. It may lack alpha, if every
    column is one of those named and nothing in the file speaks of alpha, or if it has a column
    family. The columns `also` may be the user's own: they are read if the header has them once.
    With `header`, an example of one, the table must have its own.
    """
    path = os.fspath(path)
    lines = read_lines(path, most=2 * MAX_ROWS + 10_000)  # a blank line may follow each row
    layout = _layout(path, lines, required, optional, header)
    required = [name for name in required if name in layout.names]
    known = dict.fromkeys([*required, *optional]) if layout.named else layout.names
    wanted = [name for name in known if name in layout.names]
    if layout.named:
        _check_header(path, lines, layout, required, wanted)
        wanted += [name for name in also if layout.names.count(name) == 1]
    if len(lines) > MAX_ROWS:
        rows = sum(1 for line in lines[layout.header + 1 :] if line.strip(FILLER)[:1] not in "#%!")
        if rows > MAX_ROWS:
            raise InputError(f"{path} has {rows:,} rows; the limit is {MAX_ROWS:,}")

    columns: dict[str, list[str]] = {name: [] for name in wanted}
    stores = [(columns[name].append, layout.names.index(name)) for name in wanted]
    numbers = []
    for number, cells in _rows(path, lines, layout, required, wanted):
        numbers.append(number)
        for store, position in stores:
            store(clean(cells[position]))
    if not numbers:
        raise InputError(f"{path} has no rows below its header on line {layout.header + 1}")
    marks = _doubtful_marks(columns, layout.delimiter)
    last = layout.names[-1]
    is_open = numbers[-1] == len(lines) and last in wanted and lines[-1].endswith(columns[last][-1])
    at = np.array(numbers, dtype=np.int64)
    table = Table(path, columns, at, marks, last if is_open else None, has_header=layout.named)
    return table if layout.named else with_regions_checked(table)


def _layout(
    path: str,
    lines: Sequence[str],
    required: Sequence[str],
    optional: Sequence[str],
    header: str | None,
) -> Layout:
    """Find a full header; or else one that lacks alpha, and nothing that could be it; or none."""
    if not (filled := filled_lines(lines)):
        raise InputError(f"{path} is empty; it needs the columns {', '.join(required)}")
    if layout := find_layout(lines, filled, required):
        return layout
    rest = [name for name in required if name != "alpha"]
    layout = find_layout(lines, filled, rest)
    if layout and "family" in layout.names:
        return layout
    if layout and len(layout.names) > 1 and set(layout.names) <= {*rest, *optional}:
        if not any(map(_ALPHA.search, lines)):
            return layout
    elif header and not layout:
        raise InputError(f"{path}: a table of this family needs a header, such as {header}")
    elif layout := positional_layout(path, lines, filled, required):
        return layout
    raise no_header(path, lines, filled, required)


def _check_header(
    path: str, lines: Sequence[str], layout: Layout, required: Sequence[str], wanted: Sequence[str]
) -> None:
    for name in wanted:
        if layout.names.count(name) > 1:
            raise InputError(f"{path}, line {layout.header + 1}: column {name} appears twice")
    for number, line in enumerate(lines[: layout.header], 1):
        if not is_comment(line) and layout.numbers_in(line, required) == len(required):
            raise InputError(
                f"{path}, line {number}: a row stands above the header on line {layout.header + 1}"
            )


def _rows(
    path: str, lines: Sequence[str], layout: Layout, required: Sequence[str], wanted: Sequence[str]
) -> Iterator[tuple[int, list[str]]]:
    """Yield each row's line number and cells."""
    numbered = enumerate(lines[layout.header + 1 :], layout.header + 2)
    width, delimiter = len(layout.names), layout.delimiter
    key = layout.names.index(required[0])
    header = lines[layout.header] if layout.named else None

    def run_on(start: int) -> Iterator[str]:
        for _, line in numbered:
            if layout.numbers_in(line.replace('"', ""), required) == len(required):
                break  # a stray quote would swallow this row
            yield " " + line
        raise InputError(f"{path}, line {start}: a quotation mark is not closed")

    for number, line in numbered:
        content = line.lstrip(FILLER)
        if not content:
            continue
        if content.startswith(COMMENT_MARKS) and is_comment(line):
            could_be_row = layout.numbers_in(line, required) > 0
            if could_be_row and layout.names[0] not in wanted:
                raise InputError(
                    f"{path}, line {number}: this could be a comment or a row; "
                    f"delete the line, or the {content[0]} that starts it"
                )
            if not (
                _CELL_ERROR.match(content) or (could_be_row and _CELL_TOO_NARROW.match(content))
            ):
                continue
        try:
            cells = split(line, delimiter, run_on(number)) if '"' in line else line.split(delimiter)
        except csv.Error as error:
            raise InputError(f"{path}, line {number}: {error}") from None
        if len(cells) != width or not cells[key][-1:].isdigit():
            if _is_decoration(line, header, layout):
                continue
            if not layout.fits(cells):
                raise _ragged(path, number, cells, layout)
        yield number, cells


def _is_decoration(line: str, header: str | None, layout: Layout) -> bool:
    """Say whether a line is a ruling, or the header again as in files that were joined."""
    if "--" in line or "==" in line:
        return bool(_RULE.fullmatch(line))
    could_be_names = not any(map(str.isdigit, line)) or line == header
    return could_be_names and (line == header or names_in(line, layout.delimiter) == layout.names)


def _ragged(path: str, number: int, cells: Sequence[str], layout: Layout) -> InputError:
    found, width = len(cells), len(layout.names)
    if found < width:
        hint = f"; it ends before column {layout.names[found] or found + 1}"
    elif layout.delimiter == ",":
        hint = "; with decimal commas, separate cells by semicolons"
    else:
        hint = ""
    counted = "1 cell" if found == 1 else f"{found} cells"
    model = "the header" if layout.named else "the first row"
    return InputError(f"{path}, line {number}: {counted}, but {model} has {width}{hint}")


def _doubtful_marks(columns: dict[str, list[str]], delimiter: str | None) -> dict[str, str]:
    """Return for each column the marks that could be separating thousands.

    A mark is a decimal one if cells such as 0,25 show that, and none shows the other mark to
    be: in the whole table, or failing that in the column.
    """
    texts = {name: "\n".join(cells) for name, cells in columns.items()}
    if delimiter != ";" and not any(re.search(r",\d", text) for text in texts.values()):
        return {}
    shown = {
        name: {mark for mark, use in _DECIMAL_USES.items() if mark in text and use.search(text)}
        for name, text in texts.items()
    }
    in_table = set().union(*shown.values())
    doubtful = {}
    for name, in_column in shown.items():
        decimal = in_table if len(in_table) == 1 else in_column
        doubtful[name] = "".join({",", "."} - decimal) if len(decimal) == 1 else ",."
    return doubtful
