"""Keeping a target's rounding mode and flush-to-zero to itself.

A library built with -Ofast sets the processor, as it loads, to take subnormal numbers for zero.
The target must run so, as it would in its user's program. Our own arithmetic must not.
"""

import ctypes
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

_C = ctypes.CDLL(None if os.name == "posix" else "ucrtbase")
_TO_NEAREST = 0
_ROOM = 512  # bytes, more than any system's fenv_t


class FloatModes:
    """The modes of one target. They start as ours, and last from one of its calls to the next."""

    def __init__(self) -> None:
        self._theirs = _current()

    @contextmanager
    def in_force(self) -> Iterator[None]:
        ours = _current()
        _C.fesetenv(self._theirs)
        try:
            yield
        finally:
            self._theirs = _current()
            _C.fesetenv(ours)


def flushes_to_zero() -> bool:
    """Say whether this thread now takes subnormal numbers for zero."""
    return sys.float_info.min / 2 == 0


def loaded_apart(load: Callable[[], Callable[..., Any]]) -> Callable[..., Any]:
    """Load a Python function. If that changes the modes, they hold only while it runs."""
    modes = FloatModes()
    with modes.in_force():
        function = load()
        usual = _C.fegetround() == _TO_NEAREST and not flushes_to_zero()
    return function if usual else partial(_called_in, modes, function)


def _called_in(modes: FloatModes, function: Callable[..., Any], /, *args: Any, **more: Any) -> Any:
    with modes.in_force():
        result = function(*args, **more)
    return _yielded_in(modes, result) if isinstance(result, Iterator) else result


def _yielded_in(modes: FloatModes, items: Iterator[Any]) -> Iterator[Any]:
    while True:
        with modes.in_force():
            item = next(items, StopIteration)
        if item is StopIteration:
            return
        yield item


def _current() -> ctypes.Array[ctypes.c_char]:
    modes = ctypes.create_string_buffer(_ROOM)
    _C.fegetenv(modes)
    return modes
