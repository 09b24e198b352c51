"""Finding the header of a table, and what separates its cells."""

import csv
import re
import unicodedata
from collections.abc import Iterable, Sequence
from itertools import chain
from typing import NamedTuple

from laguerre_lab.harness.errors import InputError
from laguerre_lab.harness.formats.float_text import is_number

COMMENT_MARKS = ("#", "%", "!", "//")
#: Characters that do not make a row: a spreadsheet saves an empty one as ",,,".
FILLER = ' \t\f\xa0,;|"'

DELIMITERS = ("\t", ";", ",", "|", None)  # None is any run of white space
_LETTERS = {"α": "alpha", "β": "beta"}
_SEARCHED_LINES = 10_000
_LONGEST_HEADER = 100_000
_COMMENT_START = re.compile(r" *(#+|%+|!+|//+) *")
_DECLARATION = re.compile(r'"?sep=(.)', re.IGNORECASE)


class Layout(NamedTuple):
    """The position of the header among the lines, its names, and the rows' delimiter.

    If the columns are not `named` in the file, `header` is the last line of its title, or -1.
    """

    header: int
    names: list[str]
    delimiter: str | None
    named: bool = True

    def numbers_in(self, line: str, wanted: Sequence[str]) -> int:
        """Count the wanted columns in which a line has a number: 0 if it is not a full row."""
        try:
            cells = split(line, self.delimiter)
        except csv.Error:
            return 0
        if not self.fits(cells):
            return 0
        return sum(is_number(clean(cells[self.names.index(name)])) for name in wanted)

    def fits(self, cells: Sequence[str]) -> bool:
        """Say whether there is a cell for each name, and after them only empty ones."""
        width = len(self.names)
        return len(cells) >= width and not "".join(cells[width:]).strip()


def split(line: str, delimiter: str | None, following: Iterable[str] = ()) -> list[str]:
    """Return the cells of a line. A quoted cell may run on into the following lines."""
    if '"' not in line:
        return line.split(delimiter)
    if delimiter is None:
        line, delimiter = " ".join(line.split()), " "
    return next(csv.reader(chain([line], following), delimiter=delimiter, skipinitialspace=True))


def clean(cell: str) -> str:
    return cell.strip().strip("'")


def is_comment(line: str) -> bool:
    return line.lstrip(' "').startswith(COMMENT_MARKS)


def names_in(line: str, delimiter: str | None) -> list[str]:
    """Return a line's cells as column names, without a comment mark or empty ones at the end."""
    if start := _COMMENT_START.match(line):
        line = line[start.end() :]
    try:
        cells = split(line, delimiter) if len(line) <= _LONGEST_HEADER else []
    except csv.Error:
        return []
    names = [clean(unicodedata.normalize("NFKC", cell)).casefold() for cell in cells]
    while names and not names[-1]:
        names.pop()
    return [_LETTERS.get(name, name) for name in names]


def filled_lines(lines: Sequence[str]) -> list[int]:
    """Return the positions of the lines, near the top, that hold something."""
    return [i for i, line in enumerate(lines[:_SEARCHED_LINES]) if line.strip(FILLER)]


def delimiters_of(first_line: str) -> tuple[str | None, ...]:
    """Return the delimiters to try. A spreadsheet's first line may declare one, as sep=;."""
    declared = _DECLARATION.match(first_line)
    return (declared[1], *DELIMITERS) if declared else DELIMITERS


def find_layout(
    lines: Sequence[str], filled: Sequence[int], required: Sequence[str]
) -> Layout | None:
    """Return the layout given by the last line before the data that names the required columns.

    It is the last because a title or a comment may name them too.
    """
    delimiters = delimiters_of(lines[filled[0]])
    candidates: list[Layout] = []
    for index in filled:
        line = lines[index]
        readings = [Layout(index, names_in(line, mark), mark) for mark in delimiters]
        if headers := [layout for layout in readings if set(required) <= set(layout.names)]:
            # np.savetxt(header="n,alpha,x") puts commas in the header and spaces in the rows.
            others = [layout._replace(delimiter=mark) for layout in headers for mark in delimiters]
            candidates = headers + others
        elif candidates and not is_comment(line):
            best = max(candidates, key=lambda layout: layout.numbers_in(line, required))
            first_word = re.split(r'[\s,;|"]', line.lstrip(FILLER), maxsplit=1)[0]
            if best.numbers_in(line, required) or is_number(first_word):
                return best
    return candidates[0] if candidates else None


def no_header(
    path: str, lines: Sequence[str], filled: Sequence[int], required: Sequence[str]
) -> InputError:
    readings = ((i, names_in(lines[i], mark)) for i in filled[:100] for mark in DELIMITERS)
    index, names = max(readings, key=lambda reading: len(set(required) & set(reading[1])))
    missing = [name for name in required if name not in names]
    needs = f"it needs the columns {', '.join(required)}"
    if len(missing) == len(required):
        return InputError(f"{path} has no header line; {needs}")
    return InputError(
        f"{path}, line {index + 1}: the header has no {' or '.join(missing)}; {needs}"
    )
