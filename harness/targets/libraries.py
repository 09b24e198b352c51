"""The shared libraries that this process has loaded, so that a resumed run notices a rebuild."""

import ctypes.util
import hashlib
import sys
import sysconfig
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

PACKAGE_FOLDERS = ("site-packages", "dist-packages")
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
        if file.is_file() and not set(file.parts) & set(PACKAGE_FOLDERS)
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
