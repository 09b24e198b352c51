"""From a place on the tape to the user's own text."""

import linecache
from itertools import islice
from pathlib import PurePath
from typing import NamedTuple

from laguerre_lab.harness.blame.tape import NOWHERE, Place


class Source(NamedTuple):
    """A line of source, and the text of one operation that starts on it."""

    file: str
    line: int
    text: str
    operation: str


def source_at(place: Place) -> Source:
    """Return the source of an instruction. The texts are empty if Python does not have them."""
    if place is NOWHERE:
        return Source("", 0, "(outside the target's own code)", "")
    code, offset = place
    first, last, start, end = next(islice(code.co_positions(), offset // 2, None))
    first = first or code.co_firstlineno
    lines = [linecache.getline(code.co_filename, i) for i in range(first, (last or first) + 1)]
    pieces = [line.encode() for line in lines]  # columns count bytes
    pieces[-1] = pieces[-1][:end]
    pieces[0] = pieces[0][start:]
    operation = " ".join(piece.decode(errors="replace").strip() for piece in pieces)
    return Source(code.co_filename, first, lines[0].strip(), operation.strip())


def mention(place: Place) -> str:
    """Name a place in a sentence."""
    source = source_at(place)
    where = f"line {source.line} of {PurePath(source.file).name}"
    return f"`{source.operation}` on {where}" if source.operation else where


def mention_escape(escape: tuple[str, Place]) -> str:
    """Name what took a number off the tape, and where, unless it is the target itself."""
    how, place = escape
    return how if place is NOWHERE else f"{how}, at {mention(place)}"
