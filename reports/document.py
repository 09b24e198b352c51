"""A report as plain text in a structure. Each format escapes the text in its own way."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeAlias


@dataclass(frozen=True)
class Cell:
    text: str
    note: str = ""  # a smaller second line
    tone: str = ""  # "good", "fair", "poor" or "bad"
    code: bool = False


@dataclass(frozen=True)
class Text:
    text: str


@dataclass(frozen=True)
class Code:
    text: str


@dataclass(frozen=True)
class Table:
    headers: Sequence[str]
    rows: Sequence[Sequence[Cell | str]]

    @property
    def cells(self) -> list[list[Cell]]:
        return [[c if isinstance(c, Cell) else Cell(c) for c in row] for row in self.rows]


@dataclass(frozen=True)
class Picture:
    name: str
    caption: str
    draw: Callable[[], Any]  # returns a matplotlib figure


@dataclass(frozen=True)
class Section:
    title: str
    blocks: Sequence["Block"]
    folded: bool = False


Block: TypeAlias = Text | Code | Table | Picture | Section


@dataclass(frozen=True)
class Document:
    title: str
    verdict: Cell
    overview: Sequence[Section]  # the first screen
    sections: Sequence[Section] = field(default_factory=list)

    def pictures(self) -> list[Picture]:
        def walk(blocks: Sequence[Block]) -> list[Picture]:
            nested = [walk(b.blocks) if isinstance(b, Section) else [b] for b in blocks]
            return [block for group in nested for block in group if isinstance(block, Picture)]

        return walk([*self.overview, *self.sections])
