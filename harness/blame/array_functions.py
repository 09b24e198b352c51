"""NumPy's functions other than ufuncs, on traced numbers.

Each handler takes the tape and the real function, then the caller's arguments.
"""

from typing import Any

import numpy as np

from laguerre_lab.harness.blame.elementwise import call, convert
from laguerre_lab.harness.blame.recorded import Recorded, cells_in, plain, scalar_type, untraced
from laguerre_lab.harness.blame.reductions import REDUCTIONS
from laguerre_lab.harness.blame.tape import Tape


def describe(tape: Tape, function: Any, *args: Any, **options: Any) -> Any:
    """Answer a question that does not pass the numbers on."""
    return function(*plain(args), **{name: plain(item) for name, item in options.items()})


def conversion(tape: Tape, function: Any, item: Any, *args: Any, **options: Any) -> Any:
    """Handle `np.asarray` and its kin."""
    return convert(tape, lambda value: function(value, *args, **options), item)


def creation(tape: Tape, function: Any, *args: Any, **options: Any) -> Any:
    """Handle `np.zeros` and its kin, giving an array that traced numbers can be stored in."""
    array = describe(tape, function, *args, **options)
    if array.dtype.kind != "f":
        return array
    made = tape.number(array, np.empty_like(array, dtype=int))
    if function in (np.full, np.full_like):
        made[...] = args[1] if len(args) > 1 else options["fill_value"]
    else:
        made[...] = int(function in (np.ones, np.ones_like))
    return made


def _rearrange(tape: Tape, function: Any, item: Any, *args: Any, **options: Any) -> Any:
    value = function(plain(item), *args, **options)
    if function in (np.stack, np.vstack, np.hstack, np.concatenate):
        cells = [cells_in(tape, part, scalar_type(value)) for part in item]
    else:
        cells = item.cells
    options.pop("dtype", None)
    return tape.number(value, function(cells, *args, **options))


def _each(tape: Tape, function: Any, *items: Any) -> Any:
    results = tuple(conversion(tape, function, item) for item in items)
    return results[0] if len(items) == 1 else results


def _broadcast(tape: Tape, function: Any, *items: Any) -> Any:
    shape = np.broadcast_shapes(*map(np.shape, items))
    return tuple(np.broadcast_to(item, shape) for item in items)


def _where(tape: Tape, function: Any, condition: Any, *choices: Any) -> Any:
    if isinstance(condition, Recorded):
        return np.where(call(tape, "not_equal", np.not_equal, condition, 0), *choices)
    value = np.where(condition, *plain(choices))
    cells = [cells_in(tape, choice, value.dtype.type) for choice in choices]
    return tape.number(value, np.where(condition, *cells))


def _truth(tape: Tape, function: Any, item: Any, *args: Any, **options: Any) -> Any:
    return function(item != 0, *args, **options)


def _clip(tape: Tape, function: Any, item: Any, a_min: Any = None, a_max: Any = None) -> Any:
    item = item if a_min is None else np.maximum(item, a_min)
    return item if a_max is None else np.minimum(item, a_max)


def _round(tape: Tape, function: Any, item: Any, decimals: int = 0) -> Any:
    return untraced(tape, "round", function, item, decimals) if decimals else np.rint(item)


HANDLERS: dict[Any, Any] = {
    getattr(np, name): handler
    for handler, names in [
        (
            describe,
            "shape ndim size result_type iscomplex isreal iscomplexobj isrealobj isclose allclose",
        ),
        (creation, "zeros_like ones_like empty_like full_like"),
        (_rearrange, "copy reshape ravel squeeze expand_dims broadcast_to transpose moveaxis"),
        (_rearrange, "flip roll take tile repeat real stack vstack hstack concatenate"),
        (_each, "atleast_1d atleast_2d"),
        (_broadcast, "broadcast_arrays"),
        (_where, "where"),
        (_truth, "any all count_nonzero nonzero flatnonzero"),
        (_clip, "clip"),
        (_round, "round around"),
    ]
    for name in names.split()
} | REDUCTIONS
