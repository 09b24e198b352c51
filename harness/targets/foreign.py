"""A user's code, loaded once and described, from a file, a module or a callable."""

import re
import warnings
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from importlib.util import decode_source
from pathlib import Path
from typing import Any, NamedTuple

from laguerre_lab.algorithms.registry import declarations
from laguerre_lab.harness.errors import InputError
from laguerre_lab.harness.targets.child import Child, ChildLost
from laguerre_lab.harness.targets.code import Code, Imported, Local, Pickled
from laguerre_lab.harness.targets.digests import callable_digest, digest
from laguerre_lab.harness.targets.libraries import hashes_of, is_installed, loaded_libraries
from laguerre_lab.harness.targets.names import Arguments
from laguerre_lab.harness.targets.pickles import pickled
from laguerre_lab.harness.targets.precisions import unusual_precisions
from laguerre_lab.harness.targets.probe import (
    Probe,
    libraries_after_a_call,
    oscillates,
    probe,
    returns_degrees,
    returns_many_degrees,
)
from laguerre_lab.harness.targets.target import IMPORT_TIMEOUT, Target
from laguerre_lab.references.traces import ALIAS

MAX_SOURCE_BYTES = 10**7
_CALLS_C = re.compile(r"\b(CDLL|cdll|LoadLibrary|load_library|dlopen)\b")
_TRIAL_TIMEOUT = 10.0  # seconds


class Foreign(NamedTuple):
    label: str
    typed: str | None
    code: Code
    probe: Probe
    digest: str

    def returns_degrees(self, arguments: int) -> bool:
        return self._shows(returns_degrees, arguments)

    def returns_many_degrees(self) -> bool:
        return self._shows(returns_many_degrees)

    def oscillates(self, arguments: Arguments) -> bool:
        return self._shows(oscillates, arguments)

    def _shows(self, trial: Callable[..., bool], *arguments: Any) -> bool:
        if isinstance(self.code, Local):
            return trial(self.code, *arguments)
        try:
            with Child() as child:
                return child.call(trial, self.code, *arguments, timeout=IMPORT_TIMEOUT)
        except ChildLost:
            return False

    def libraries(self, target: Target) -> dict[str, str]:
        """Return the hashes of the shared libraries behind it, such as one that ctypes loads."""
        if isinstance(self.code, Local):  # they were loaded before we were called
            return hashes_of(file for file in loaded_libraries() if not is_installed(file))
        if any(map(_CALLS_C.search, self._texts)):  # it may load one only when it is called
            with suppress(ChildLost), Child() as child:
                return child.call(libraries_after_a_call, target, timeout=_TRIAL_TIMEOUT)
        return self.probe.libraries

    @property
    def _texts(self) -> list[str]:
        if not isinstance(self.code, Imported | Pickled):
            return []
        own = self.code.texts.values() if isinstance(self.code, Pickled) else ()
        return [*own, *(text for _, text in self.code.sources.values())]


def from_text(typed: str) -> Foreign:
    where, _, attribute = typed.rpartition(":")
    if not where or not attribute:
        raise InputError(f"{typed!r} is not file.py:function or module:function")
    if where.endswith(".py") or "/" in where:
        file = Path(where).expanduser().absolute()
        # A name of our own, so that a file called numpy.py is not taken for the loaded library.
        module = f"{ALIAS}target_" + re.sub(r"\W", "_", file.stem)
        code = Imported(module, attribute, str(file.parent), {module: (str(file), _read(file))})
    else:
        code = Imported(where, attribute, str(Path.cwd()))
    try:
        found = _probe_apart(code, typed)
    except ChildLost as lost:
        raise InputError(f"{typed} does not import: {lost.message}") from None
    code = replace(code, sources=code.sources | found.sources)
    texts = sorted(text for _, text in code.sources.values())
    return Foreign(attribute, typed, code, found, digest(attribute, texts))


def _read(file: Path) -> str:
    try:
        if file.stat().st_size > MAX_SOURCE_BYTES:
            raise InputError(f"{file} is larger than the limit of {MAX_SOURCE_BYTES:,} bytes")
        return decode_source(file.read_bytes())
    except OSError as error:
        raise InputError(f"cannot read {file}: {error.strerror}") from None
    except (SyntaxError, UnicodeError) as error:
        raise InputError(f"{file} is not Python source text: {error}") from None


def from_callable(function: Callable[..., Any]) -> Foreign:
    inner = function.func if isinstance(function, partial) else function
    label = getattr(inner, "__name__", type(inner).__name__)
    found = probe(Local(function), label)
    code: Code
    try:
        packed, apart = _sent(function, inner, label)
        code = replace(packed, sources=apart.sources)
        found = replace(found, libraries=apart.libraries, packages=apart.packages)
    except Exception as error:
        warnings.warn(
            f"{label} cannot be sent to another process ({error}), so it runs in this one, "
            "on one core and with no timeout",
            stacklevel=5,
        )
        code = Local(function)
    typed = next((entry.name for entry in declarations(function) if entry.built_in), None)
    file = getattr(getattr(function, "__code__", None), "co_filename", "")
    at_top_level = getattr(function, "__globals__", {}).get(label) is function
    if not typed and at_top_level and function.__module__ != "__main__" and Path(file).is_file():
        typed = f"{file}:{label}"
    own, precisions = callable_digest(function), unusual_precisions()
    return Foreign(label, typed, code, found, digest(own, precisions) if precisions else own)


def _sent(
    function: Callable[..., Any], inner: Callable[..., Any], label: str
) -> tuple[Pickled, Probe]:
    packed = pickled(function, inner)
    try:
        return packed, _probe_apart(packed, label)
    except InputError:  # it may use a module that only this process can import, such as a test's
        packed = pickled(function, inner, whole=True)
        return packed, _probe_apart(packed, label)


def _probe_apart(code: Code, typed: str) -> Probe:
    with Child() as child:
        return child.call(probe, code, typed, timeout=IMPORT_TIMEOUT)
