"""Real values, and beside them their `cells`: their indices on a tape."""

from typing import Any

import numpy as np

from laguerre_lab.harness.blame.tape import Tape, caller


class Recorded:
    """The data of a traced number. `cells` is an array for an array, and an int for a scalar."""

    __slots__ = ("cells", "tape", "value")

    def __init__(self, tape: Tape, value: Any, cells: Any) -> None:
        self.tape, self.value = tape, value
        self.cells: Any = np.asarray(cells) if type(value) is np.ndarray else int(cells)


class RecordedType:
    """The data of a traced dtype or scalar type."""

    def __init__(self, tape: Tape, original: Any) -> None:
        self.tape, self.original = tape, plain(original)


def plain(item: Any) -> Any:
    """Return the real thing that a traced one stands for, looking inside lists and tuples."""
    if isinstance(item, Recorded):
        return item.value
    if isinstance(item, RecordedType):
        return item.original
    if type(item) in (list, tuple):
        return type(item)(map(plain, item))
    return item


def holds_traced(item: Any) -> bool:
    if type(item) in (list, tuple):
        return any(map(holds_traced, item))
    return isinstance(item, Recorded)


def untraced(tape: Tape, how: str, function: Any, /, *args: Any, **options: Any) -> Any:
    """Call a function that cannot be followed, and note that on the tape."""
    tape.lose(how)
    return function(*plain(args), **{name: plain(item) for name, item in options.items()})


def scalar_type(value: Any) -> type:
    return value.dtype.type if type(value) is np.ndarray else type(value)


def cells_of(tape: Tape, item: Any) -> Any:
    """Return the tape's indices for anything numeric, entering plain numbers as leaves."""
    if isinstance(item, Recorded):
        if item.tape is tape:
            return item.cells
        item = item.value  # kept by the target from an earlier run
        tape.lose("a cache")
    if isinstance(item, list | tuple):
        return np.array([cells_of(tape, part) for part in item], dtype=int)
    if isinstance(item, np.ndarray):
        return np.array([tape.leaf(number) for number in item.flat], dtype=int).reshape(item.shape)
    return tape.leaf(item)


def cells_in(tape: Tape, item: Any, kind: type) -> Any:
    """Return the indices of an item once it is in a float type, recording any rounding."""
    cells = cells_of(tape, item)

    def rounded(index: int) -> int:
        before = tape.nodes[index][1]
        if type(before) is kind:
            return index
        after = kind(before)
        # NumPy would round a Python number before comparing it.
        if before == (float(after) if type(before) in (int, float) else after):
            return index
        return tape.record("cast", after, (index,), caller())

    if type(cells) is int:
        return rounded(cells)
    return np.array([rounded(i) for i in cells.ravel().tolist()], dtype=int).reshape(cells.shape)
