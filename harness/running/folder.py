"""A run's folder on disk: who may write it, and how nothing in it is ever half written."""

import json
import os
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path
from typing import Any

import filelock

from laguerre_lab.harness.errors import InputError, check_version
from laguerre_lab.harness.running import tables
from laguerre_lab.harness.running.parts import Result

FORMAT = "laguerre-lab run"
FORMAT_VERSION = 1
_LOCK = ".lock"
_PARTS = ".parts"
_DRAFT = ".draft"
_MAX_INFO_BYTES = 10**8
_TARGET = {"algorithm", "quantity", "target", "summary", "source"}


def write_whole(path: Path, pieces: str | bytes | Iterable[str]) -> None:
    """Write a file so that it is either complete or as it was."""
    draft = path.with_name(f".{path.name}{_DRAFT}")
    try:
        draft.unlink(missing_ok=True)
        with draft.open("xb") as file:
            file.writelines(_encoded(pieces))
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
    finally:
        if draft.is_file():
            draft.unlink()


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


def read_info(folder: Path) -> dict[str, Any]:
    """Return `run.json`, refusing a folder that is not ours or is of a newer format."""
    file = folder / "run.json"
    try:
        info = json.loads(file.read_bytes()) if file.stat().st_size < _MAX_INFO_BYTES else None
    except OSError as error:
        raise InputError(f"{folder} is not a run folder: run.json: {error.strerror}") from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"{file} is damaged: {error}") from None
    if not isinstance(info, dict) or info.get("format") != FORMAT:
        raise InputError(f"{folder} is not a run folder: its run.json is not one of ours")
    check_version(str(folder), info.get("format_version"), FORMAT_VERSION)
    shapes = {"finished": bool, "request": dict, "targets": list, "files": dict, "regions": dict}
    shapes |= {"arguments": dict, "versions": dict, "precision": dict, "notes": list}
    wrong = [key for key, shape in shapes.items() if not isinstance(info.get(key), shape)]
    if not wrong and not all(isinstance(t, dict) and set(t) >= _TARGET for t in info["targets"]):
        wrong = ["targets"]
    if not wrong and info["finished"] and "errors.csv" not in info["files"]:
        wrong = ["files"]
    if wrong:
        raise InputError(f"{file} is damaged: {wrong[0]!r} is missing or malformed")
    return info


class Folder:
    """A folder that we hold the lock on."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.before = read_info(path) if (path / "run.json").exists() else None

    def write_info(self, info: dict[str, Any]) -> None:
        stamped = {"format": FORMAT, "format_version": FORMAT_VERSION} | info
        write_whole(self.path / "run.json", json.dumps(stamped, indent=1) + "\n")

    def start(self, info: dict[str, Any], reports: Iterable[str]) -> None:
        """Mark the folder unfinished, and remove what an earlier run wrote, and only that."""
        self.drop_parts()
        # Reports go first: at no moment may the folder show a verdict that is not its own.
        for name in reports if self.before else ():
            (self.path / name).unlink(missing_ok=True)
        self.write_info(info)
        for name in tables.COLUMNS:
            if self.before and f"{name}.csv" in self.before["files"]:
                (self.path / f"{name}.csv").unlink(missing_ok=True)

    def save_part(self, index: int, result: Result) -> None:
        (self.path / _PARTS).mkdir(exist_ok=True)
        write_whole(self._part(index), json.dumps(asdict(result)))

    def saved_parts(self, count: int) -> dict[int, Result]:
        """Return the parts that are done, without their tables. A damaged one is not done."""
        done = {}
        for index in range(count):
            try:
                result = self._load_part(index)
            except (FileNotFoundError, ValueError, TypeError):
                continue
            done[index] = Result({}, result.strikes, result.skipped)
        return done

    def has_parts(self) -> bool:
        return any((self.path / _PARTS).glob("*.json"))

    def assemble(self, name: str, count: int) -> None:
        """Write one table from the parts, holding one part in memory at a time."""

        def pieces() -> Iterator[str]:
            yield tables.header(name)
            for index in range(count):
                yield self._load_part(index).tables.get(name, "")

        write_whole(self.path / f"{name}.csv", pieces())

    def drop_parts(self) -> None:
        shutil.rmtree(self.path / _PARTS, ignore_errors=True)

    def _part(self, index: int) -> Path:
        return self.path / _PARTS / f"{index:06}.json"

    def _load_part(self, index: int) -> Result:
        return Result(**json.loads(self._part(index).read_bytes()))


@contextmanager
def locked(path: Path) -> Iterator[Folder]:
    """Take a new, empty or earlier run's folder for writing."""
    try:
        path.mkdir(parents=True, exist_ok=True)
        _check_ours(path)
        lock = filelock.FileLock(path / _LOCK)
        lock.acquire(timeout=0)
    except filelock.Timeout:
        raise InputError(f"another run is writing to {path}") from None
    except FileExistsError:
        raise InputError(f"cannot write to {path}: it is a file, not a folder") from None
    except OSError as error:
        raise InputError(f"cannot write to {path}: {error.strerror}") from None
    try:
        yield Folder(path)
    finally:
        lock.release()


def _check_ours(path: Path) -> None:
    if (path / "run.json").exists():
        read_info(path)
    elif any(item.name not in (_LOCK, f".run.json{_DRAFT}") for item in path.iterdir()):
        raise InputError(f"{path} is not empty and is not a run folder, so it is left alone")
