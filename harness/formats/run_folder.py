"""A run's folder on disk: who may write it, and the parts that are saved in it on the way."""

import json
import re
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any

import filelock

from laguerre_lab.harness.errors import InputError
from laguerre_lab.harness.formats import tables
from laguerre_lab.harness.formats.files import NOT_SUPPORTED, draft_name, write_whole
from laguerre_lab.harness.formats.rows import TABLES
from laguerre_lab.harness.formats.run_info import read_info, write_info

_LOCK = ".lock"
_OWNER = ".lock-owner"  # in its place, on a file system without locks
_PARTS = ".parts"
_REPORT_FILES = ".report-files"
_REPORT_FILE = re.compile(r"(figures|tables)/\w+\.(png|pdf|svg|tex)", re.ASCII)


@dataclass(frozen=True)
class Result:
    """A part's rows as CSV text, and what it learnt about targets that hang or crash."""

    tables: dict[str, str]
    strikes: dict[str, float] = field(default_factory=dict)
    skipped: list[str] = field(default_factory=list)
    found: Any = None  # whatever else it has for a command that keeps no folder
    environment: dict[str, str] = field(default_factory=dict)  # if another machine computed it

    def without_tables(self) -> "Result":
        return replace(self, tables={}, found=None)


class Folder:
    """A folder that we hold the lock on."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.before = read_info(path) if (path / "run.json").exists() else None

    def start(self, info: dict[str, Any], reports: Iterable[str]) -> None:
        """Mark the folder unfinished, and remove what an earlier run wrote, and only that."""
        self.drop_parts()
        # Reports go first: at no moment may the folder show a verdict that is not its own.
        if self.before:
            for name in (*reports, *_noted(self.path), _REPORT_FILES):
                (self.path / name).unlink(missing_ok=True)
        write_info(self.path, info)
        for name in TABLES:
            if self.before and f"{name}.csv" in self.before["files"]:
                (self.path / f"{name}.csv").unlink(missing_ok=True)

    def save_part(self, index: int, result: Result) -> None:
        (self.path / _PARTS).mkdir(exist_ok=True)
        write_whole(self._part(index), json.dumps(asdict(result)))
        self.journal(index).unlink(missing_ok=True)

    def journal(self, index: int) -> Path:
        """Return the file for the answers of a part that is under way."""
        return (self.path / _PARTS / f"{index:06}-calls.jsonl").absolute()

    def journal_text(self, index: int) -> str:
        file = self.journal(index)
        return file.read_text("ascii", errors="replace") if file.is_file() else ""

    def saved_parts(self, count: int) -> dict[int, Result]:
        """Return the parts that are done, without their tables. A damaged one is not done."""
        done = {}
        for index in range(count):
            try:
                result = self._load_part(index)
            except (FileNotFoundError, ValueError, TypeError):
                continue
            done[index] = result.without_tables()
        return done

    def has_parts(self) -> bool:
        return any((self.path / _PARTS).glob("[0-9]*"))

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


def note_report_files(path: Path, names: Iterable[str]) -> None:
    """Record a report's figures and tables before they are written, for a later run to remove."""
    ours = filter(_REPORT_FILE.fullmatch, names)
    write_whole(path / _REPORT_FILES, (f"{name}\n" for name in sorted({*_noted(path), *ours})))


def _noted(path: Path) -> list[str]:
    file = path / _REPORT_FILES
    lines = file.read_text("ascii", errors="replace").splitlines() if file.is_file() else []
    return list(filter(_REPORT_FILE.fullmatch, lines))


@contextmanager
def locked(path: Path) -> Iterator[Folder]:
    """Take a new, empty or earlier run's folder for writing."""
    try:
        path.mkdir(parents=True, exist_ok=True)
        _check_ours(path)
        lock = _acquired(path)
    except filelock.Timeout as error:
        stuck = (
            f"; if none is, delete {error.lock_file}" if error.lock_file.endswith(_OWNER) else ""
        )
        raise InputError(f"another run is writing to {path}{stuck}") from None
    except FileExistsError:
        raise InputError(f"cannot write to {path}: it is a file, not a folder") from None
    except OSError as error:
        raise InputError(f"cannot write to {path}: {error.strerror}") from None
    try:
        yield Folder(path)
    finally:
        lock.release()


def _acquired(path: Path) -> filelock.BaseFileLock:
    lock: filelock.BaseFileLock = filelock.FileLock(path / _LOCK, fallback_to_soft=False)
    try:
        lock.acquire(timeout=0)
    except OSError as error:
        if error.errno not in NOT_SUPPORTED:
            raise
        # A file that names its process. The first try removes one whose process has died here.
        lock = filelock.SoftFileLock(path / _OWNER)
        lock.acquire(timeout=0.2)
    return lock


def _check_ours(path: Path) -> None:
    if (path / "run.json").exists():
        read_info(path)
    elif any(item.name not in (_LOCK, _OWNER, draft_name("run.json")) for item in path.iterdir()):
        raise InputError(f"{path} is not empty and is not a run folder, so it is left alone")
