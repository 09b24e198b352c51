"""A first look at a library. It runs in a child process, since loading runs its code."""

import ctypes
import ctypes.util
import re
import sys
from pathlib import Path

from laguerre_lab.harness.targets.compiled.binary import Binary
from laguerre_lab.harness.targets.float_modes import FloatModes
from laguerre_lab.harness.targets.libraries import loaded_libraries

_LINK_MAP = 2  # RTLD_DI_LINKMAP


class _LinkMap(ctypes.Structure):
    _fields_ = (("address", ctypes.c_void_p), ("name", ctypes.c_char_p))


def locate(name: str) -> tuple[Path, set[Path]]:
    """Load a library by its path or its name. Return its file, and those that it needs."""
    before = loaded_libraries()
    short = re.fullmatch(r"(?:lib)?([^/\\]+)\.(?:so|dylib|dll)", name)
    with FloatModes().in_force():
        try:
            library = ctypes.CDLL(name)
        except OSError:  # without its package for developers, libgsl.so is only libgsl.so.27
            if not (versioned := short and ctypes.util.find_library(short[1])):
                raise
            library = ctypes.CDLL(versioned)
    file = _file_of(library)
    return file, loaded_libraries() - before - {file.resolve()}


def _file_of(library: ctypes.CDLL) -> Path:
    if sys.platform == "linux":
        found = ctypes.POINTER(_LinkMap)()
        ctypes.CDLL(None).dlinfo(ctypes.c_void_p(library._handle), _LINK_MAP, ctypes.byref(found))
        return Path(found.contents.name.decode(errors="surrogateescape")).absolute()
    return Path(ctypes.util.find_library(library._name) or library._name).absolute()


def check_loads(binary: Binary) -> None:
    binary.load()
