"""The cells of a user's file, kept as text until it is known what type they are."""

import math
import re
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from laguerre_lab.harness.errors import InputError
from laguerre_lab.harness.formats.float_text import BadNumberError, parse_floats, read_numeral

#: 1,234 or 1.234: a decimal fraction to some, and a thousand and more to others.
GROUPED = r"[+-]?[1-9]\d{0,2}[%s]\d{3}"

_LARGEST_INTEGER = 2**63 - 1
_SHOWN = 40


@dataclass(frozen=True, eq=False)
class Table:
    """Columns of text by their lower-case names, and the line of the file that each row is on.

    `doubtful_marks` holds, by column, any "." or "," that may not be a decimal mark.
    `open_column` is that of the last row's last cell, if the file stops there with no newline.
    `notes` say what was assumed in reading it.
    """

    path: str
    columns: dict[str, list[str]]
    lines: NDArray[np.int64]
    doubtful_marks: dict[str, str]
    open_column: str | None = None
    notes: tuple[str, ...] = ()
    has_header: bool = True

    def __len__(self) -> int:
        return len(self.lines)

    def __contains__(self, name: str) -> bool:
        return name in self.columns

    def take(self, rows: ArrayLike) -> "Table":
        """Return the rows that a mask or a list of positions selects."""
        chosen = np.arange(len(self))[np.asarray(rows)].tolist() if np.size(rows) else []
        columns = {name: [cells[i] for i in chosen] for name, cells in self.columns.items()}
        open_column = self.open_column if chosen[-1:] == [len(self) - 1] else None
        return replace(self, columns=columns, lines=self.lines[chosen], open_column=open_column)

    def bad_cell(self, row: int, name: str, problem: str) -> InputError:
        """Return the error for a cell. `problem` follows its text: "is not a number"."""
        text = self.columns[name][row]
        shown = repr(text if len(text) <= _SHOWN else text[:_SHOWN] + "...")
        what = f"{shown} {problem}" if text else "the cell is empty"
        if name == self.open_column and row == len(self) - 1:
            what += "; the file stops there with no newline, and may have been cut short"
        return InputError(f"{self.path}, line {self.lines[row]}, column {name}: {what}")

    def floats(self, name: str, dtype: Any = np.float64, *, finite: bool = False) -> NDArray[Any]:
        """Return a column correctly rounded to the type, which gives ±inf beyond its range."""
        try:
            values = parse_floats(self._numeric(name), dtype)
        except BadNumberError as error:
            raise self._located(name, error) from None
        if finite and not np.isfinite(values).all():
            row = int(np.argmin(np.isfinite(values)))
            raise self.bad_cell(row, name, f"is not a finite {np.dtype(dtype)}")
        return values

    def integers(
        self, name: str, least: int = 0, most: int = _LARGEST_INTEGER
    ) -> NDArray[np.int64]:
        """Return a column of whole numbers, which may be written as 1000, 1000.0 or 1e3."""
        cells = self._numeric(name)
        try:
            known = {text: _integer(text, least, most) for text in dict.fromkeys(cells)}
        except BadNumberError as error:
            raise self._located(name, error) from None
        return np.array([known[text] for text in cells], dtype=np.int64)

    def digits(self, name: str) -> NDArray[np.float64]:
        """Return each cell's significant digits, trailing zeros included.

        A zero has none. Hex floats, NaN and Inf are complete, and have infinitely many.
        """
        try:
            return np.array([_digits(text) for text in self.columns[name]], dtype=np.float64)
        except BadNumberError as error:
            raise self._located(name, error) from None

    def _located(self, name: str, error: BadNumberError) -> InputError:
        return self.bad_cell(self.columns[name].index(error.text), name, str(error))

    def _numeric(self, name: str) -> list[str]:
        cells = self.columns[name]
        if marks := self.doubtful_marks.get(name):
            pattern = re.compile(GROUPED % marks)
            for text in filter(pattern.fullmatch, cells):
                whole = re.sub("[.,]", "", text)
                problem = f"is ambiguous; write {whole} for thousands, or {text}0 for a fraction"
                raise self.bad_cell(cells.index(text), name, problem)
        return cells


def _integer(text: str, least: int, most: int) -> int:
    numeral = read_numeral(text)
    if not isinstance(numeral, float):
        size = numeral.magnitude() if numeral.exponent else numeral.mantissa
        if size.denominator == 1 and least <= numeral.sign * size <= most:
            return numeral.sign * int(size)
    upper = f" to {most:,}" if most < _LARGEST_INTEGER else ""
    raise BadNumberError(text, f"is not an integer from {least}{upper}")


def _digits(text: str) -> float:
    numeral = read_numeral(text)
    if isinstance(numeral, float) or numeral.base == 2:
        return math.inf
    return len(str(numeral.mantissa)) if numeral.mantissa else 0
