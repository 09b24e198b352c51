"""A baseline file: a target's errors with the points they were measured at.

It is CSV under a few comment lines. The checksum covers everything else in the file, whatever
its line endings, so a truncated or badly merged file cannot pass for a smaller baseline.
"""

import csv
import hashlib
import io
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

import numpy as np
import pandas as pd

from laguerre_lab.algorithms.quantities import Gives, Quantity
from laguerre_lab.algorithms.terms import PARAMETERS
from laguerre_lab.harness.arguments import checked_quantity, dtype_name
from laguerre_lab.harness.errors import InputError, check_version
from laguerre_lab.harness.families.family import Family
from laguerre_lab.harness.formats import baseline_lines
from laguerre_lab.harness.formats.baseline_lines import Entry
from laguerre_lab.harness.formats.cells import unguard
from laguerre_lab.harness.formats.files import write_named
from laguerre_lab.harness.formats.float_text import format_float, parse_float
from laguerre_lab.harness.formats.rows import USUAL_FAMILY
from laguerre_lab.harness.formats.stated_family import StatedFamily
from laguerre_lab.harness.measure.standing import Standing, no_digit_error
from laguerre_lab.harness.measure.status import Status
from laguerre_lab.harness.points.cast import Cast
from laguerre_lab.harness.points.domain import Domain
from laguerre_lab.harness.points.site import Site
from laguerre_lab.harness.points.space import Space

FORMAT_VERSION = 3  # format 2 is the same, but all of the usual family, which it does not name
MAX_BYTES = 10**9
_FLOATS = (*PARAMETERS, "x")
_TITLE = "# laguerre-lab baseline, format "
_HEAD = re.compile(
    r"# quantity: (?P<quantity>\w+)\n# dtype: (?P<dtype>\w+)\n"
    r"(# precision: (?P<precision>\d+) bits\n)?"
    r"(# family: (?P<family>.+)\n# arguments: (?P<arguments>.+)\n)?"
    r"(# coefficients: (?P<fingerprint>\w+)\n)?"
    r"(# where: (?P<where>.+)\n)?(# max_degree: (?P<max_degree>\d+)\n)?"
)
_FORMAT_1_NOTE = (
    "This baseline is of format 1. It has fewer points, and cannot tell whether a finite number "
    "for an overflow is new. Save it again for the full check."
)


@dataclass(frozen=True, eq=False)
class Baseline:
    quantity: Quantity
    dtype: str
    errors: pd.DataFrame  # the fields of `Entry`, with `at` as both x and index
    casts: Sequence[tuple[Cast, Standing]]
    notes: Sequence[str] = ()
    #: The options that stated its domain.
    where: str | None = None
    max_degree: int | None = None
    family: StatedFamily | None = None

    def sites(self, space: Space) -> list[Site]:
        rows = self.errors[["region", "n", "alpha", space.coordinate, "beta"]].drop_duplicates()
        texts = [cell for name in _FLOATS for cell in self.errors[name].unique() if cell]
        floats = {"": None} | {text: parse_float(text, self.dtype) for text in texts}
        return [
            Site(
                region,
                self.dtype,
                n,
                floats[a],
                int(at) if space.indexed else floats[at],
                floats[b],
            )
            for region, n, a, at, b in rows.itertuples(index=False)
        ]


def _checksum(text: str) -> str:
    return f"# sha256: {hashlib.sha256(text.encode()).hexdigest()}"


def _precision(dtype: str) -> int:
    return int(np.finfo(dtype).nmant) + 1


def check_writable(path: Path) -> None:
    """Refuse, before any work is done, a path that is not ours to write."""
    if not path.parent.is_dir():
        raise InputError(f"cannot write {path}: there is no folder {path.parent}")
    if path.is_dir():
        raise InputError(f"cannot write {path}: it is a folder")
    if path.exists() and path.stat().st_size:
        with path.open(encoding="utf-8-sig", errors="replace") as file:
            _version(path, file.readline(200), "is not a baseline, so it is left alone")


def _version(path: Path, line: str, otherwise: str) -> int:
    if not line.startswith(_TITLE):
        raise InputError(f"{path} {otherwise}")
    version = line.removeprefix(_TITLE).strip()
    check_version(
        str(path), int(version) if re.fullmatch(r"\d{1,9}", version) else version, FORMAT_VERSION
    )
    return int(version)


def save_baseline(
    path: Path,
    errors: pd.DataFrame,
    casts: Iterable[tuple[Cast, Standing]] = (),
    domain: Domain | None = None,
    family: Family | None = None,
) -> None:
    """Write one target's rows, whose alpha and x are text, and its standing in each cast."""
    quantity, dtype = errors[["quantity", "dtype"]].iloc[0]
    at = errors["x"] if errors["index"].isna().all() else errors["index"].astype(str)
    entries = errors.assign(at=at)[list(Entry._fields)].itertuples(index=False)
    table = io.StringIO()
    writer = csv.writer(table, lineterminator="\n")
    writer.writerow(baseline_lines.HEADER)
    writer.writerows(baseline_lines.measured_lines(map(Entry._make, entries)))
    writer.writerows(baseline_lines.screened_line(*pair) for pair in casts)
    head = f"# quantity: {quantity}\n# dtype: {dtype}\n# precision: {_precision(dtype)} bits\n"
    version = 2
    if family and family.name != USUAL_FAMILY:
        version, head = FORMAT_VERSION, head + _family_lines(family)
    if domain:
        head += "".join(f"# {name}: {value}\n" for name, value in domain.describe().items())
    body = head + table.getvalue().replace("\r", " ")
    write_named(path, f"{_TITLE}{version}\n{_checksum(body.rstrip())}\n{body}")


def _family_lines(family: Family) -> str:
    lines = f"# family: {family.name}\n# arguments: {' '.join(['n', *family.parameters])}\n"
    fingerprint = family.origin.fingerprint
    return lines + (f"# coefficients: {fingerprint}\n" if fingerprint else "")


def load_baseline(path: Path) -> Baseline:
    try:
        if path.stat().st_size > MAX_BYTES:
            raise InputError(f"{path} is larger than the limit of {MAX_BYTES:,} bytes")
        text = path.read_text(encoding="utf-8-sig", errors="replace")
    except OSError as error:
        raise InputError(f"cannot read the baseline {path}: {error.strerror}") from None
    title, checksum, body = [*text.split("\n", 2), "", ""][:3]
    version = _version(path, title, "is not a baseline; `check --save` writes one")
    head = _HEAD.match(body)
    if checksum != _checksum(body.rstrip()) or not head:
        raise InputError(f"the baseline {path} is damaged: its checksum does not match its text")
    quantity, dtype = checked_quantity(head["quantity"]), dtype_name(head["dtype"])
    if head["precision"] and int(head["precision"]) != _precision(dtype):
        raise _other_precision(path, dtype, f"{head['precision']} bits")
    try:
        _, *lines = filter(None, csv.reader(io.StringIO(body[head.end() :])))
        if version == 1:
            entries, casts = _read_format_1(lines, dtype)
        else:
            _, *parameters = (head["arguments"] or "n alpha").split()
            entries, casts = baseline_lines.read(lines, dtype, parameters)
        errors = _frame(entries, quantity)
        spellings = _spellings(errors, dtype)
    except (ValueError, IndexError, csv.Error) as error:
        raise InputError(f"the baseline {path} is damaged: {error}") from None
    # Format 1 does not say its precision, but a point of a wider type shows it.
    if any(Decimal(text) != Decimal(ours) for text, ours in spellings.items()):
        raise _other_precision(path, dtype, "more bits")
    for name in _FLOATS:
        errors[name] = errors[name].map(spellings | {"": ""}).astype(object)
    notes = [_FORMAT_1_NOTE] if version == 1 else []
    max_degree = int(head["max_degree"]) if head["max_degree"] else None
    family = StatedFamily(
        f"the baseline {path}", head["family"] or USUAL_FAMILY, head["fingerprint"]
    )
    return Baseline(quantity, dtype, errors, casts, notes, head["where"], max_degree, family)


def _other_precision(path: Path, dtype: str, theirs: str) -> InputError:
    return InputError(
        f"the baseline {path} was saved where {dtype} has {theirs}, and here it has "
        f"{_precision(dtype)}; its points and errors do not carry over, so save one here"
    )


def _read_format_1(lines: Iterable[list[str]], dtype: str) -> baseline_lines.Content:
    """It has a line for each row, and does not say which values out of range were finite.

    They are taken to have been, in a region that has other values with no right digit.
    """
    entries = []
    for region, n, alpha, x, index, part, error, status in lines:
        size = float(error or "nan")
        wrong = no_digit_error(dtype) < size < np.inf
        entries.append(Entry(unguard(region), int(n), alpha, index or x, part, size, status, wrong))
    unsound = {entry.region for entry in entries if entry.wrong}
    marked = [
        entry._replace(wrong=entry.region in unsound)
        if entry.status == Status.OUT_OF_RANGE_WRONG
        else entry
        for entry in entries
    ]
    return marked, []


def _frame(entries: list[Entry], quantity: Quantity) -> pd.DataFrame:
    if not entries:
        raise ValueError("it has no rows")
    types = {"n": np.int64, "scaled_error": float, "wrong": bool}
    table = pd.DataFrame(entries, dtype=object).astype(types)
    at, nothing = table.pop("at"), [None] * len(table)
    if quantity.gives is Gives.RULE:
        return table.assign(x="", index=pd.array(at.map(int), dtype="Int64"))
    return table.assign(x=at, index=pd.array(nothing, dtype="Int64"))


def _spellings(errors: pd.DataFrame, dtype: str) -> dict[str, str]:
    """Return each stored number as this machine writes it."""
    texts = {text for name in _FLOATS for text in errors[name].unique() if text}
    return {text: format_float(parse_float(text, dtype)) for text in texts}
