"""The tables of a run folder: their columns, and CSV that reads back bit for bit."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from laguerre_lab.algorithms.arithmetic import FLOAT_TYPES
from laguerre_lab.algorithms.registry import QUANTITIES
from laguerre_lab.harness.errors import InputError
from laguerre_lab.harness.grids.float_text import parse_float
from laguerre_lab.reports.escaping import guard, unguard
from laguerre_lab.reports.statuses import MEANINGS

COLUMNS = {
    name: tuple(columns.split())
    for name, columns in {
        "points": "region dtype n alpha x",
        "nodes": "region dtype n alpha index",
        "errors": "algorithm quantity dtype region n alpha x index part value reference "
        "rel_error ulp_error scaled_error status subnormal detail",
        "bounds": "check zeta algorithm dtype n alpha x eta observed bound ratio verdict "
        "branch eta_rule e1 zeta_max",
        "faults": "algorithm quantity dtype n alpha x status detail traceback",
        "claims": "claim verdict expected paper_says measured section",
        "checks": "gate subject passed detail",
        "growth": "series n error fitted_power predicted_power attained",
        "running": "algorithm n alpha x observed bound ratio verdict",
        "blame": "algorithm n alpha x error source operation contribution bound",
        "paper_figures": "figure panel series x y",
    }.items()
}

#: In the type that the row's `dtype` names. They are read as text first, to lose nothing.
EXACT = frozenset({"alpha", "x", "value"})
_INTEGERS = frozenset({"n", "subnormal", "passed", "attained", "figure"})
_OPTIONAL_INTEGERS = frozenset({"index", "branch"})
_FLOATS = frozenset(
    {"rel_error", "ulp_error", "scaled_error", "eta", "observed", "bound", "ratio", "e1"}
    | {"zeta_max", "error", "fitted_power", "predicted_power", "contribution", "y"}
)
_NUMBERS = EXACT | _INTEGERS | _OPTIONAL_INTEGERS | _FLOATS | {"reference"}
_NAMES = {"dtype": FLOAT_TYPES, "quantity": QUANTITIES, "status": MEANINGS}
_CHUNK = 200_000
# Before 3.1, pandas' default parser changes the last bit of a third of all doubles.
_OLD_PANDAS = tuple(map(int, pd.__version__.split(".")[:2])) < (3, 1)
_EXACT_FLOATS: dict[str, Any] = {"float_precision": "round_trip"} if _OLD_PANDAS else {}


def header(name: str) -> str:
    return ",".join(COLUMNS[name]) + "\r\n"


def to_text(name: str, rows: Iterable[Sequence[Any]]) -> str:
    """Return CSV lines for the rows, with no header. None is an empty cell."""
    texts = [at for at, column in enumerate(COLUMNS[name]) if column not in _NUMBERS]
    guarded: dict[str | None, str | None] = {None: None}
    lines = io.StringIO()
    writer = csv.writer(lines)
    for row in rows:
        cells = list(row)
        for at in texts:
            if cells[at] not in guarded:
                guarded[cells[at]] = guard(cells[at])
            cells[at] = guarded[cells[at]]
        writer.writerow(cells)
    return lines.getvalue()


def chunks(source: Path | str, name: str, without: Sequence[str] = ()) -> Iterator[pd.DataFrame]:
    """Yield a table in pieces, from a file or from text. The EXACT columns stay text."""
    columns = [column for column in COLUMNS[name] if column not in without]
    types: dict[Any, Any] = dict.fromkeys(columns, object)
    for kind, members in (("int64", _INTEGERS), ("Int64", _OPTIONAL_INTEGERS), (float, _FLOATS)):
        types |= dict.fromkeys(members.intersection(columns), kind)
    blanks = {column: ["", "nan"] for column in _FLOATS | _OPTIONAL_INTEGERS}
    try:
        with pd.read_csv(
            source if isinstance(source, Path) else io.StringIO(source),
            usecols=columns,
            dtype=types,
            keep_default_na=False,  # an algorithm may be called "null"
            na_values=blanks,
            chunksize=_CHUNK,
            **_EXACT_FLOATS,
        ) as reader:
            for chunk in reader:
                _check(chunk)
                for column in set(columns) - _NUMBERS:
                    if marked := {c: unguard(c) for c in chunk[column].unique() if c[:1] == "'"}:
                        chunk[column] = chunk[column].replace(marked)
                yield chunk[columns]
    except (OSError, ValueError, TypeError) as error:
        raise InputError(f"{name}.csv cannot be read: {error}") from None


def _check(chunk: pd.DataFrame) -> None:
    """Raise a ValueError for a cell that no run could have written."""
    for column in EXACT.intersection(chunk.columns):
        for cell in chunk[column].unique():
            float(cell or 0)
    for column, names in _NAMES.items():
        if column in chunk and (unknown := set(chunk[column].unique()) - set(names)):
            raise ValueError(f"{min(unknown)!r} is not a {column}")


def read_text(source: Path | str, name: str, without: Sequence[str] = ()) -> pd.DataFrame:
    """Return a whole table, with the EXACT columns as text."""
    return pd.concat(chunks(source, name, without), ignore_index=True)


def with_numbers(table: pd.DataFrame) -> pd.DataFrame:
    """Return the table with its EXACT columns as float64, or long double if any row is."""
    wide = (table["dtype"] == "longdouble").to_numpy() if "dtype" in table else np.False_
    numbers = {}
    for column in EXACT.intersection(table.columns):
        texts = table[column].replace("", "nan").to_numpy(dtype=object)
        values = texts.astype(np.float64)
        if wide.any():
            values = values.astype(np.longdouble)
            values[wide] = [parse_float(text, np.longdouble) for text in texts[wide]]
        numbers[column] = values
    return table.assign(**numbers)
