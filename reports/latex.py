"""A table as booktabs fragments: a bare `tabular` each, for an author's own `table` to input."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

from laguerre_lab.reports.document import Cell, Table
from laguerre_lab.reports.escapes import latex

# In letters and lines of a small font, on a page of two columns.
_COLUMN, _PAGE, _LINES = 55, 115, 48
_LONGEST_WORD = 16  # a longer one may be broken anywhere
_NOTE = 0.85  # the size of a note's letters


class Fragment(NamedTuple):
    name: str
    text: str


def fragments(table: Table) -> list[Fragment]:
    """Return the table in as many pieces as it needs pages. The later ones end in _2, _3, ..."""
    header, rows = [Cell(text) for text in table.headers], table.cells
    columns = list(zip(header, *rows, strict=True))
    widths = [max(len(cell.text) + len(cell.note) for cell in column) for column in columns]
    shares = None if sum(widths) + 2 * len(widths) <= _COLUMN else _shares(columns)
    pages: list[list[Sequence[Cell]]] = [[]]
    used = 0
    for row in rows:
        lines = _lines(row, shares) if shares else 1
        if used + lines > _LINES and pages[-1]:
            pages.append([])
            used = 0
        pages[-1].append(row)
        used += lines
    return [
        Fragment(table.name + (f"_{number}" if number > 1 else ""), _tabular(header, page, shares))
        for number, page in enumerate(pages, start=1)
    ]


def _shares(columns: Sequence[Sequence[Cell]]) -> list[float]:
    """Share a line among the columns: each has its longest word, and long texts get the rest."""
    needs, wishes = [], []
    for column in columns:
        words = re.split(r"[\s_]", " ".join(f"{cell.text} {cell.note}" for cell in column))
        needs.append(min(max(map(len, words)), _LONGEST_WORD) + 3)
        lengths = [max(len(cell.text), len(cell.note)) for cell in column[1:]]
        wishes.append(max(sum(lengths) / max(len(lengths), 1) - needs[-1] / 2, 1))
    spare = max(_PAGE - sum(needs), 0) / sum(wishes)
    widths = [need + spare * wish for need, wish in zip(needs, wishes, strict=True)]
    return [math.floor(1000 * width / sum(widths)) / 1000 for width in widths]


def _lines(row: Sequence[Cell], shares: Sequence[float]) -> int:
    # Ragged lines are not full.
    letters = [0.8 * _PAGE * share for share in shares]
    return max(
        math.ceil(len(cell.text) / width) + math.ceil(_NOTE * len(cell.note) / width)
        for cell, width in zip(row, letters, strict=True)
    )


def _tabular(
    header: Sequence[Cell], rows: Sequence[Sequence[Cell]], shares: list[float] | None
) -> str:
    def line(row: Sequence[Cell]) -> str:
        return " & ".join(_cell(cell, wraps=bool(shares)) for cell in row) + r" \tabularnewline"

    columns = "l" * len(header)
    if shares:
        columns = "".join(rf"p{{\dimexpr{s}\linewidth-2\tabcolsep\relax}}" for s in shares)
    body = "\n\\addlinespace[2pt]\n".join(map(line, rows)) if shares else "\n".join(map(line, rows))
    parts = [rf"\begin{{tabular}}{{{columns}}}", r"\toprule", line(header), r"\midrule", body]
    return "\n".join([*parts, r"\bottomrule", r"\end{tabular}", ""])


def _cell(cell: Cell, *, wraps: bool) -> str:
    text = rf"\texttt{{{breakable(cell.text)}}}" if cell.code else breakable(cell.text)
    if not wraps:
        return f"{{{text}}}" + (f" ({breakable(cell.note)})" if cell.note else "")
    note = rf"\par\scriptsize {breakable(cell.note)}" if cell.note else ""
    return rf"\raggedright\leavevmode {text}{note}"


def breakable(text: str) -> str:
    """Return the text as LaTeX, in which even a very long word can be broken."""
    pieces = re.findall(rf"\s*\S{{1,{_LONGEST_WORD}}}|\s+", text)
    joints = (
        r"\allowbreak{}" if at and not piece[0].isspace() else "" for at, piece in enumerate(pieces)
    )
    return "".join(joint + latex(piece) for joint, piece in zip(joints, pieces, strict=True))
