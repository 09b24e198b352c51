"""A baseline file: a target's errors with the points they were measured at.

It is CSV under a few comment lines. The checksum covers everything else in the file, whatever
its line endings, so a truncated or badly merged file cannot pass for a smaller baseline.
"""

import csv
import hashlib
import io
import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from laguerre_lab.algorithms.quantities import Quantity
from laguerre_lab.harness.arguments import checked_quantity
from laguerre_lab.harness.errors import InputError, check_version
from laguerre_lab.harness.formats.cells import guard, unguard
from laguerre_lab.harness.formats.files import write_named
from laguerre_lab.harness.formats.float_text import parse_float
from laguerre_lab.harness.points.site import Site
from laguerre_lab.harness.points.space import Space

FORMAT_VERSION = 1
MAX_BYTES = 10**9
_SITE = ["region", "n", "alpha", "x", "index"]
#: What tells one row of a target from another.
KEY = [*_SITE, "part"]
_TITLE = "# laguerre-lab baseline, format "
_HEAD = re.compile(r"# quantity: (\w+)\n# dtype: (\w+)\n")
_COLUMNS = [*KEY, "scaled_error", "status"]


@dataclass(frozen=True, eq=False)
class Baseline:
    quantity: Quantity
    dtype: str
    errors: pd.DataFrame

    def sites(self, space: Space) -> list[Site]:
        sites = []
        for row in self.errors.drop_duplicates(_SITE).to_dict("records"):
            alpha, at = parse_float(row["alpha"], self.dtype), row[space.coordinate]
            if isinstance(at, str):
                at = parse_float(at, self.dtype)
            sites.append(Site(row["region"], self.dtype, row["n"], alpha, at))
        return sites


def _checksum(text: str) -> str:
    return f"# sha256: {hashlib.sha256(text.encode()).hexdigest()}"


def check_writable(path: Path) -> None:
    """Refuse, before any work is done, a path that is not ours to write."""
    if not path.parent.is_dir():
        raise InputError(f"cannot write {path}: there is no folder {path.parent}")
    if path.is_dir():
        raise InputError(f"cannot write {path}: it is a folder")
    if path.exists() and path.stat().st_size:
        with path.open(encoding="utf-8-sig", errors="replace") as file:
            _check_title(path, file.readline(200), "is not a baseline, so it is left alone")


def _check_title(path: Path, line: str, otherwise: str) -> None:
    if not line.startswith(_TITLE):
        raise InputError(f"{path} {otherwise}")
    version = line.removeprefix(_TITLE).strip()
    check_version(
        str(path), int(version) if re.fullmatch(r"\d{1,9}", version) else version, FORMAT_VERSION
    )


def save_baseline(path: Path, errors: pd.DataFrame) -> None:
    """Write one target's rows, whose alpha and x are text."""
    table = errors[_COLUMNS].assign(region=errors["region"].map(guard))
    body = (
        f"# quantity: {errors['quantity'].iloc[0]}\n# dtype: {errors['dtype'].iloc[0]}\n"
        # Three digits are plenty for a factor of 4, and keep a diff to what really changed.
        + table.to_csv(index=False, float_format="%.3g", lineterminator="\n")
    ).replace("\r", " ")
    write_named(path, f"{_TITLE}{FORMAT_VERSION}\n{_checksum(body.rstrip())}\n{body}")


def load_baseline(path: Path) -> Baseline:
    try:
        if path.stat().st_size > MAX_BYTES:
            raise InputError(f"{path} is larger than the limit of {MAX_BYTES:,} bytes")
        text = path.read_text(encoding="utf-8-sig", errors="replace")
    except OSError as error:
        raise InputError(f"cannot read the baseline {path}: {error.strerror}") from None
    title, checksum, body = [*text.split("\n", 2), "", ""][:3]
    _check_title(path, title, "is not a baseline; `check --save` writes one")
    head = _HEAD.match(body)
    if checksum != _checksum(body.rstrip()) or not head:
        raise InputError(f"the baseline {path} is damaged: its checksum does not match its text")
    _, *rows = filter(None, csv.reader(io.StringIO(body[head.end() :])))
    table = pd.DataFrame(rows, columns=_COLUMNS, dtype=object)
    table = table.assign(
        region=table["region"].map(unguard).astype(object),
        n=table["n"].astype(np.int64),
        index=pd.array([int(cell) if cell else None for cell in table["index"]], dtype="Int64"),
        scaled_error=[float(cell or "nan") for cell in table["scaled_error"]],
    )
    return Baseline(checked_quantity(head[1]), head[2], table)
