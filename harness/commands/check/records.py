"""Finding the table of values or the run that a side of a check names."""

import re
import sys
from dataclasses import dataclass, replace
from importlib.machinery import PathFinder
from importlib.util import find_spec
from os import PathLike, fspath
from os.path import exists, expanduser
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from laguerre_lab.algorithms.registry import registered
from laguerre_lab.harness.errors import InputError
from laguerre_lab.harness.families.family import Family
from laguerre_lab.harness.formats.choice import rows_of
from laguerre_lab.harness.formats.rows import USUAL_FAMILY
from laguerre_lab.harness.formats.stated_family import StatedFamily
from laguerre_lab.harness.formats.value_file import ValueFile
from laguerre_lab.harness.run.run import Run, load_run, text_table
from laguerre_lab.harness.targets.compiled.place import is_compiled

_TABLE = re.compile(r"\.(csv|tsv|txt|dat)$", flags=re.IGNORECASE)


@dataclass(frozen=True)
class Record:
    """Values that were computed earlier: a table still to be measured, or a run's rows."""

    source: str
    content: ValueFile | pd.DataFrame
    family: StatedFamily | None
    algorithm: str | None = None  # if the user chose one

    @property
    def name(self) -> str:
        return f"{self.source}:{self.algorithm}" if self.algorithm else self.source

    def labels(self, column: str) -> list[Any]:
        """Return each row's algorithm, quantity or dtype. None is one that a table leaves out."""
        content = self.content
        return content.labels(column) if isinstance(content, ValueFile) else list(content[column])

    def sole(self, column: str) -> str | None:
        """Return the label that all rows have, if there is one."""
        held = set(self.labels(column))
        return held.pop() if len(held) == 1 else None

    def within(self, family: Family, beta: Any) -> "Record":
        if not isinstance(self.content, ValueFile):
            return self
        return replace(self, content=self.content.within(family, beta))

    def only(self, column: str, wanted: str | None) -> "Record":
        rows = rows_of(self.labels(column), wanted, column, self.name)
        return replace(self, content=self.content.take(rows))


def record_of(given: Any, family: Family | None = None) -> Record | None:
    """Return what a side names, or None if that is code."""
    if isinstance(given, Run):
        return _of_run(str(given.folder), given)
    if isinstance(given, pd.DataFrame):
        return _of_table("the table", ValueFile.of(given, family))
    if not isinstance(given, str | PathLike):
        return None
    path, algorithm = _path_and_algorithm(fspath(given))
    is_code = path.endswith(".py") or is_compiled(path)
    if is_code or (isinstance(given, str) and not _is_a_path(given, path)):
        return None
    if Path(path).is_dir():
        record = _of_run(path, load_run(path))
    else:
        try:
            record = _of_table(path, ValueFile.of(path, family))
        except InputError:
            could_be_a_script = algorithm and "/" in path and not _TABLE.search(path)
            if could_be_a_script and isinstance(given, str):  # as in ./script:f
                return None
            raise
    if algorithm is None:
        return record
    return replace(record.only("algorithm", algorithm), algorithm=algorithm)


def _path_and_algorithm(text: str) -> tuple[str, str | None]:
    """Split at the last colon that ends a path. Both a path and an algorithm may hold others."""
    text = expanduser(text)
    for end in reversed([*(colon.start() for colon in re.finditer(":", text)), len(text)]):
        if exists(text[:end]):
            return text[:end], text[end + 1 :] or None
    path, colon, algorithm = text.rpartition(":")
    return (path, algorithm) if colon else (text, None)


def _is_a_path(text: str, path: str) -> bool:
    """A built-in or a Python module wins over a file of its name."""
    if any(entry.name == text for entry in registered()):
        return False
    if ":" in text and _is_a_module(path):
        return False
    return exists(path) or bool(_TABLE.search(path)) or ("/" in text and ":" not in text)


def _is_a_module(name: str) -> bool:
    """Look without importing. A folder with no __init__.py would import, but holds no function."""
    if not all(map(str.isidentifier, name.split("."))):
        return False
    top, *inner = name.split(".")
    spec = PathFinder.find_spec(top, [str(Path.cwd()), *sys.path])
    if (spec is None or spec.origin is None) and top not in sys.modules:
        spec = find_spec(top) or spec
    for part in inner:
        folders = spec and spec.submodule_search_locations
        spec = PathFinder.find_spec(part, list(folders)) if folders else None
    return spec is not None and spec.origin is not None


def _of_table(name: str, file: ValueFile) -> Record:
    return Record(name, file, file.points.family)


def _of_run(name: str, run: Run) -> Record:
    rows = text_table(run, "errors")
    if rows.empty:
        raise InputError(f"the run in {name} holds no values")
    theirs, ours = run.info["precision"].get("longdouble"), np.finfo(np.longdouble).nmant + 1
    if theirs not in (None, ours):
        rows = rows[rows["dtype"] != "longdouble"]
        if rows.empty:
            raise InputError(
                f"the run in {name} was made where longdouble has {theirs} bits, and here it has "
                f"{ours}; its points and errors do not carry over"
            )
    stated = run.info.get("family", {"name": USUAL_FAMILY, "fingerprint": None})
    return Record(
        name, rows, StatedFamily(f"the run in {name}", stated["name"], stated["fingerprint"])
    )
