"""Elementwise functions and conversions, done on the real values and written on the tape."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from laguerre_lab.harness.blame.operations import DECISIONS, OPERATIONS, SYNONYMS
from laguerre_lab.harness.blame.recorded import (
    Recorded,
    cells_in,
    cells_of,
    holds_traced,
    plain,
    scalar_type,
    untraced,
)
from laguerre_lab.harness.blame.tape import Tape, caller


def convert(tape: Tape, function: Callable[[Any], Any], item: Any) -> Any:
    """Apply a function that keeps the numbers but may change their type or container."""
    value = function(plain(item))
    if isinstance(item, Recorded) and value is item.value:
        return item
    kind = scalar_type(value)
    if issubclass(kind, float | np.floating):
        return tape.number(value, np.reshape(cells_in(tape, item, kind), np.shape(value)))
    if not holds_traced(item):
        return value
    if issubclass(kind, np.integer):
        return _decide(tape, "trunc", value, [item])
    return untraced(tape, f"a conversion to {kind.__name__}", function, item)


def call(tape: Tape, name: str, function: Callable[..., Any], *operands: Any) -> Any:
    """Apply an elementwise function, known by the name of its ufunc, and record it."""
    name = SYNONYMS.get(name, name)
    if name in OPERATIONS:
        return _operate(tape, name, function(*plain(operands)), operands)
    if name in DECISIONS:
        return _decide(tape, name, function(*plain(operands)), operands)
    if name == "frexp":
        mantissa, exponent = function(*plain(operands))
        exponent = _decide(tape, "exponent", exponent, operands)
        return _operate(tape, "ldexp", mantissa, (*operands, -exponent)), exponent
    return untraced(tape, name, function, *operands)


def _elements(value: Any, cells: list[Any]) -> Any:
    """Pair each element of a result with the indices of its operands."""
    if type(value) is not np.ndarray or value.size == 1:
        indices = [cell if type(cell) is int else cell.item() for cell in cells]
        return [(value.flat[0] if type(value) is np.ndarray else value, indices)]
    columns = [np.broadcast_to(cell, value.shape).ravel().tolist() for cell in cells]
    return zip(value.flat, zip(*columns, strict=True), strict=True)


def _operate(tape: Tape, name: str, value: Any, operands: Sequence[Any]) -> Any:
    kind = scalar_type(value)
    if not issubclass(kind, float | np.floating):
        tape.lose(f"arithmetic in {kind.__name__}")
        return value
    place = caller()
    cells = [cells_in(tape, operand, kind) for operand in operands]
    made = [
        tape.record(name, number, indices, place) for number, indices in _elements(value, cells)
    ]
    if type(value) is np.ndarray:
        return tape.number(value, np.array(made, dtype=int).reshape(value.shape))
    return tape.number(value, made[0])


def _decide(tape: Tape, name: str, outcome: Any, operands: Sequence[Any]) -> Any:
    place = caller()
    cells = [cells_of(tape, operand) for operand in operands]
    made = [tape.decide(name, one, indices, place) for one, indices in _elements(outcome, cells)]
    if type(outcome) is np.ndarray:
        outcome = np.array(made, dtype=outcome.dtype).reshape(outcome.shape)
    else:
        (outcome,) = made
    if issubclass(scalar_type(outcome), float | np.floating):
        return tape.number(
            outcome, np.reshape([tape.exact(one) for one in made], np.shape(outcome))
        )
    return outcome


def arithmetic(tape: Tape, name: str, function: Callable[..., Any], a: Any, b: Any) -> Any:
    """Do what `call` does, three times as fast in the usual case of two single doubles."""
    values, cells = [], []
    for item in (a, b):
        if type(item) is int and abs(item) < 2**53:
            values.append(item)
            cells.append(tape.leaf(item))
        elif isinstance(item, Recorded) and item.tape is tape and _is_one_double(item.value):
            values.append(item.value)
            cells.append(item.cells if type(item.cells) is int else item.cells.item())
        else:
            return call(tape, name, function, a, b)
    value = function(*values)
    if type(value) is np.ndarray:
        return tape.number(value, [tape.record(name, value[0], tuple(cells), caller())])
    return tape.number(value, tape.record(name, value, tuple(cells), caller()))


def _is_one_double(value: Any) -> bool:
    if type(value) is np.ndarray:
        return value.dtype.type is np.float64 and value.shape == (1,)
    return type(value) is np.float64
