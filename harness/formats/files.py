"""Writing a file so that it is never half written, and telling that it is whole."""

import errno
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from laguerre_lab.harness.errors import InputError

#: What a file system answers if it has no locks, or cannot be told to write now.
NOT_SUPPORTED = (errno.ENOLCK, errno.EOPNOTSUPP, errno.ENOTSUP, errno.ENOSYS, errno.EINVAL)


def draft_name(name: str) -> str:
    return f".{name}.draft"


def write_whole(path: Path, pieces: str | bytes | Iterable[str]) -> None:
    """Write a file so that it is either complete or as it was."""
    draft = path.with_name(draft_name(path.name))
    try:
        with _blaming(path):
            draft.unlink(missing_ok=True)
            with draft.open("xb") as file:
                _write_through(file, pieces)
            draft.replace(path)
    finally:
        if draft.is_file():
            draft.unlink()


def append(path: Path, text: str) -> None:
    """Add to a file whose reader can tell a line that is half written."""
    with _blaming(path):
        path.parent.mkdir(exist_ok=True)
        with path.open("ab") as file:
            _write_through(file, text)


@contextmanager
def _blaming(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None


def _write_through(file: IO[bytes], pieces: str | bytes | Iterable[str]) -> None:
    file.writelines(_encoded(pieces))
    file.flush()
    try:
        os.fsync(file.fileno())
    except OSError as error:
        if error.errno not in NOT_SUPPORTED:
            raise


def write_named(path: Path, pieces: str | Iterable[str]) -> None:
    """Write to a path that the user named, which may be a link, a pipe or a device."""
    if path.exists() and not path.is_file():
        with path.open("wb") as stream:
            stream.writelines(_encoded(pieces))
    else:
        write_whole(path.resolve() if path.is_symlink() else path, pieces)


def _encoded(pieces: str | bytes | Iterable[str]) -> Iterator[bytes]:
    for piece in [pieces] if isinstance(pieces, str | bytes) else pieces:
        yield piece if isinstance(piece, bytes) else piece.encode(errors="replace")


def count_lines(file: Path) -> int:
    try:
        with file.open("rb") as stream:
            return sum(chunk.count(b"\n") for chunk in iter(lambda: stream.read(2**20), b""))
    except OSError as error:
        raise InputError(f"cannot read {file}: {error.strerror}") from None
