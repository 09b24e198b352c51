"""The libraries that this process has loaded, so that a resumed run notices a change in one."""

import ctypes.util
import hashlib
import sys
import sysconfig
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any

from laguerre_lab.references.traces import in_a_package

_SYSTEM_FOLDERS = ("/lib", "/lib64", "/usr/lib", "/usr/lib64", "/System")


def loaded_libraries() -> set[Path]:
    """Return their files, but for Python's own and its packages'. Not every system tells."""
    try:
        with open("/proc/self/maps", errors="surrogateescape") as maps:
            rows = [line.rstrip("\n").split(maxsplit=5) for line in maps]
        names = [row[5] for row in rows if len(row) == 6 and "x" in row[1]]
    except OSError:
        names = getattr(ctypes.util, "dllist", list)()  # since Python 3.14
    return {
        file
        for file in map(Path, names)
        if file.is_file() and not in_a_package(file)
        if not file.is_relative_to(sysconfig.get_path("stdlib"))
    }


def is_installed(file: Path) -> bool:
    """Say whether a library came with the system or with Python's environment."""
    folders = [*_SYSTEM_FOLDERS, f"{sys.prefix}/lib", f"{sys.base_prefix}/lib"]
    return any(map(file.is_relative_to, folders)) or file == Path(sys.executable).resolve()


def hashes_of(files: Iterable[Path]) -> dict[str, str]:
    """Return the SHA-256 of each file, by its name."""
    hashes = {}
    for file in sorted(files):
        with suppress(OSError), file.open("rb") as stream:
            name = str(file) if file.name in hashes else file.name
            hashes[name] = hashlib.file_digest(stream, "sha256").hexdigest()
    return hashes


def packages_of(modules: Iterable[Any]) -> tuple[str, ...]:
    """Return the names of the installed packages that the modules belong to."""
    tops = {
        module.__name__.partition(".")[0]
        for module in modules
        if in_a_package(getattr(module, "__dict__", {}).get("__file__") or "")
    }
    if not (tops := tops - {"laguerre_lab", "numpy"}):
        return ()
    from importlib import metadata  # slow to load, and most targets do without

    named_so = {top for top in tops if any(metadata.distributions(name=top))}
    homes = metadata.packages_distributions() if tops - named_so else {}
    return tuple(
        sorted({*named_so, *(name for top in tops - named_so for name in homes.get(top, ()))})
    )
