"""Compiled code in a form that any process on a like machine can load."""

import ctypes
import tempfile
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from laguerre_lab.harness.targets.compiled.function import Function
from laguerre_lab.harness.targets.compiled.prototype import Prototype
from laguerre_lab.harness.targets.float_modes import FloatModes


@dataclass(frozen=True)
class Binary:
    """A shared library's bytes, and its function's prototype for each float type.

    The bytes travel, so workers need no compiler and no shared disk, and a rebuild during the run
    changes nothing.
    """

    path: str  # where it was found, or only a name if we built it
    data: bytes = field(repr=False)
    prototypes: tuple[Prototype, ...] = ()
    #: The libraries of the user's own that it needs, by their names.
    needs: dict[str, bytes] = field(default_factory=dict, repr=False)
    parameters: tuple[str, ...] = ("alpha",)  # of the family
    guessed: bool = False  # nothing told its prototype, and no trial bore out the usual one

    def load(self) -> Callable[..., Any]:
        modes = FloatModes()
        with modes.in_force():
            library = self._open()
        functions = {np.dtype(p.dtype): Function(library, p, modes) for p in self.prototypes}

        def call(n: int, *numbers: Any, dtype: str | None = None) -> Any:
            """Only a rule gets `dtype`, and it has no x."""
            parameters = dict(zip(self.parameters, numbers, strict=False))
            if dtype:
                return functions[np.dtype(dtype)].rule(n, parameters)
            x = numbers[-1]
            is_plain = type(x) is np.ndarray or isinstance(x, np.floating)
            if not is_plain or x.dtype not in functions:
                raise TypeError("compiled code runs only on its own float type")
            return functions[x.dtype].values(n, parameters, x)

        return call

    def _open(self) -> ctypes.CDLL:
        original = Path(self.path)
        with tempfile.TemporaryDirectory(prefix="laguerre-lab-", ignore_cleanup_errors=True) as at:
            for name, data in (self.needs | {original.name: self.data}).items():
                Path(at, name).write_bytes(data)
            for name in [*self.needs] * len(self.needs):  # one of them may need another first
                with suppress(OSError):
                    ctypes.CDLL(str(Path(at, name)))
            try:
                return ctypes.CDLL(str(Path(at, original.name)))
            except OSError:  # it may look for what it needs from where it stands
                is_here = original.is_absolute() and original.is_file()
                if is_here and original.read_bytes() == self.data:
                    return ctypes.CDLL(self.path)
                raise
