"""Calling a compiled function through ctypes.

Numbers cross as bytes. A Python float would drop the last bits of a long double, and under the
target's flush-to-zero a conversion would drop a subnormal number.
"""

import ctypes
from contextlib import suppress
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from laguerre_lab.harness.targets.binding import NO_ALPHA
from laguerre_lab.harness.targets.compiled.exceptions import THROWN, THROWN_BYTES, catcher_of
from laguerre_lab.harness.targets.compiled.prototype import Prototype, Type
from laguerre_lab.harness.targets.compiled.roles import OUTPUTS
from laguerre_lab.harness.targets.float_modes import FloatModes
from laguerre_lab.harness.targets.names import SYMBOLS

_UNWRITTEN = 0xFF  # in every byte, this is a NaN that no arithmetic makes
_MARGIN = 4  # numbers on either side of an output, to notice a write that misses it
_NO_TABLE = "it wrote several numbers, which are not a table with entries 0 to n"


class Function:
    """One prototype in a loaded library, with the arguments of a black box or of a rule."""

    def __init__(self, library: ctypes.CDLL, prototype: Prototype, modes: FloatModes) -> None:
        self._types, self._result, self._modes = dict(prototype.parameters), prototype.result, modes
        self._function = library[prototype.symbol]
        self._thrown: Any = ctypes.create_string_buffer(1)
        with suppress(AttributeError):
            self._function = library[catcher_of(prototype)]
            self._thrown = (ctypes.c_char * THROWN_BYTES).in_dll(library, THROWN)
        self._function.restype = _cell(self._result.name) if self._result.is_float else None

    def values(self, n: int, parameters: dict[str, Any], x: Any) -> Any:
        given = self._inputs(n, parameters)
        # There is room for every degree, in case it fills a table.
        outputs = {role: _Output(t, n + 1) for role, t in self._types.items() if role in OUTPUTS}
        points = [point.tobytes() for point in np.ravel(x)]
        returned, written = [], {role: list[bytes]() for role in outputs}
        with self._modes.in_force():
            for point in points:
                returned.append(self._call(given | {"x": point}, outputs))
                for role, output in outputs.items():
                    written[role].append(output.take_last())
        if any(output.overrun for output in outputs.values()):
            raise ValueError(_NO_TABLE)
        value = _array(written.get("value", returned), self._types.get("value", self._result), x)
        if "exponent" in outputs:
            return value, _array(written["exponent"], self._types["exponent"], x)
        return value

    def rule(self, points: int, parameters: dict[str, Any]) -> tuple[NDArray[Any], ...]:
        given = self._inputs(points, parameters)
        outputs = {role: _Output(self._types[role], points) for role in ("nodes", "weights")}
        with self._modes.in_force():
            self._call(given, outputs)
        if any(output.overrun for output in outputs.values()):
            raise ValueError(f"it wrote outside the entries 0 to {points - 1} of its arrays")
        return tuple(np.frombuffer(o.take(), self._types[r].name) for r, o in outputs.items())

    def _inputs(self, n: int, parameters: dict[str, Any]) -> dict[str, bytes]:
        given = {"n": _exactly(n, self._types["n"], "n")}
        for name, number in parameters.items():
            if name in self._types:
                given[name] = _exactly(number, self._types[name], SYMBOLS[name])
            elif number != 0:
                raise NotImplementedError(NO_ALPHA)
        return given

    def _call(self, given: dict[str, bytes], outputs: dict[str, "_Output"]) -> bytes:
        arguments = []
        for role, type in self._types.items():
            if role in outputs:
                arguments.append(outputs[role].pointer)
            else:  # a new copy each time, since it may change what it gets by reference
                cell = _cell(type.name).from_buffer_copy(given[role])
                arguments.append(ctypes.byref(cell) if type.pointer else cell)
        result = self._function(*arguments)
        if text := self._thrown.value:
            self._thrown.value = b""
            raise RuntimeError(f"it threw: {text.decode(errors='replace')}")
        return b"" if result is None else bytes(result)


class _Output:
    """Memory for a function to write up to so many numbers to."""

    def __init__(self, type: Type, count: int) -> None:
        self._size = size = np.dtype(type.name).itemsize
        self._blank = bytes([_UNWRITTEN] * size)
        self._memory = np.full((count + 2 * _MARGIN) * size, _UNWRITTEN, np.uint8)
        self._inside = self._memory[_MARGIN * size : (_MARGIN + count) * size]
        self._first = self._blank if type.is_float else bytes(size)  # it may add to an exponent
        self._clear()
        self.pointer: Any = ctypes.c_void_p(self._inside.ctypes.data)

    def take(self) -> bytes:
        taken = self._inside.tobytes()
        self._clear()
        return taken

    def take_last(self) -> bytes:
        """Return the one number that it wrote, or the last of a whole table."""
        taken, size = self.take(), self._size
        if taken.count(_UNWRITTEN, size) == len(taken) - size:
            return taken[:size]
        if self._blank in (taken[:size], taken[-size:]):
            raise ValueError(_NO_TABLE)
        return taken[-size:]

    def _clear(self) -> None:
        self._inside[:] = _UNWRITTEN
        self._inside.data[: self._size] = self._first

    @property
    def overrun(self) -> bool:
        return bool(np.sum(self._memory != _UNWRITTEN) > np.sum(self._inside != _UNWRITTEN))


@cache
def _cell(dtype: str) -> Any:
    """Return a subclass of the C type, which ctypes does not turn into a Python number."""
    base = ctypes.c_longdouble if dtype == "longdouble" else np.ctypeslib.as_ctypes_type(dtype)
    return type(dtype, (base,), {})


def _exactly(number: Any, type: Type, name: str) -> bytes:
    if type.is_float:
        return np.array(number, type.name).tobytes()
    held = np.iinfo(type.name)
    if number % 1 != 0:
        raise NotImplementedError(f"it takes only whole {name}")
    if not held.min <= int(number) <= held.max:
        raise NotImplementedError(f"it takes only {name} from {held.min:,} to {held.max:,}")
    return np.array(int(number), type.name).tobytes()


def _array(numbers: list[bytes], type: Type, like: Any) -> Any:
    return np.frombuffer(b"".join(numbers), type.name).reshape(np.shape(like))[()]
