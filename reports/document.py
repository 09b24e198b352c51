"""A report as plain text in a structure. Each format escapes the text in its own way.

Only `Math` and `Formula` hold markup, which is TeX, and they never hold a user's text.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeAlias


@dataclass(frozen=True)
class Link:
    text: str
    target: str  # "#" and an anchor, a file in the run's folder, or an address


@dataclass(frozen=True)
class Math:
    tex: str
    text: str  # the same in plain characters


@dataclass(frozen=True)
class Strong:
    text: str


@dataclass(frozen=True)
class Name:
    """What a user would type: an algorithm, a file or a command."""

    text: str


Span: TypeAlias = str | Link | Math | Strong | Name


@dataclass(init=False)
class Text:
    """A paragraph."""

    spans: tuple[Span, ...]

    def __init__(self, *spans: Span) -> None:
        self.spans = spans

    @property
    def text(self) -> str:
        return "".join(span if isinstance(span, str) else span.text for span in self.spans)


@dataclass(frozen=True)
class Formula:
    """A displayed formula. A narrow page may break the line between its pieces."""

    pieces: Sequence[str]


@dataclass(frozen=True)
class Code:
    text: str


@dataclass(frozen=True)
class Terms:
    """Words, each with its meaning."""

    meanings: Sequence[tuple[str, str]]


@dataclass(frozen=True)
class Cell:
    text: str
    note: str = ""  # a smaller second line
    tone: str = ""  # "good", "fair", "poor", "weak" or "bad", or else "odd"
    code: bool = False
    link: str = ""  # as a `Link`'s target
    anchor: str = ""


@dataclass(frozen=True)
class Table:
    headers: Sequence[str]
    rows: Sequence[Sequence[Cell | str]]
    name: str  # of its file and its anchor: letters, digits and "_", and unique in the report
    caption: str
    key: Sequence[Cell] = ()  # what each tone means here

    @property
    def cells(self) -> list[list[Cell]]:
        return [[c if isinstance(c, Cell) else Cell(c) for c in row] for row in self.rows]


@dataclass(frozen=True)
class Picture:
    name: str  # of its files and its anchor
    caption: str
    draw: Callable[..., Any]  # given a `Style`, it returns a matplotlib figure


@dataclass(frozen=True)
class Section:
    title: str
    blocks: Sequence["Block"]
    folded: bool = False  # on the page, until the reader opens it
    anchor: str = ""
    bulk: bool = False  # too long to print, so the Markdown and LaTeX documents leave it out
    menu: str = ""  # a word or two for the page's menu, if it has a place there


Block: TypeAlias = Text | Formula | Code | Terms | Table | Picture | Section


@dataclass(frozen=True)
class Document:
    title: str
    verdict: Cell
    overview: Sequence[Block]  # the first screen
    sections: Sequence[Section] = field(default_factory=list)

    def blocks(self, *, bulk: bool = True) -> Iterator[Block]:
        """Yield every block in reading order, those within sections too."""
        return _walk([*self.overview, *self.sections], bulk)

    def pictures(self) -> list[Picture]:
        return [block for block in self.blocks() if isinstance(block, Picture)]

    def tables(self) -> list[Table]:
        return [block for block in self.blocks() if isinstance(block, Table)]


def _walk(blocks: Sequence[Block], bulk: bool) -> Iterator[Block]:
    for block in blocks:
        if not isinstance(block, Section):
            yield block
        elif bulk or not block.bulk:
            yield block
            yield from _walk(block.blocks, bulk)
