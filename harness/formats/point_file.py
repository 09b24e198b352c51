"""A table of sites, which a user brings or `grid` writes."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from laguerre_lab.algorithms.arithmetic import FLOAT_TYPES
from laguerre_lab.algorithms.quantities import DEFAULT_QUANTITY, Quantity, quantity_names
from laguerre_lab.algorithms.terms import PARAMETERS
from laguerre_lab.harness import limits
from laguerre_lab.harness.arguments import dtype_name, finite_number, items
from laguerre_lab.harness.errors import InputError
from laguerre_lab.harness.families.family import Family
from laguerre_lab.harness.formats import hard_cases
from laguerre_lab.harness.formats.cells import guard, unguard
from laguerre_lab.harness.formats.float_text import format_float, is_number, parse_float
from laguerre_lab.harness.formats.rows import USUAL_FAMILY
from laguerre_lab.harness.formats.stated_family import StatedFamily, family_named_by
from laguerre_lab.harness.formats.text_table.cut import cut_note, looks_cut
from laguerre_lab.harness.formats.text_table.reader import read_table
from laguerre_lab.harness.formats.text_table.table import Table
from laguerre_lab.harness.points.site import GIVEN, Column, Site
from laguerre_lab.harness.points.space import Grid, Space

_OPTIONAL = ("x", "index", "part", "region", "quantity", "dtype")
_WORDS = ("region", "part", "algorithm", "status", "detail", "family")
_PERHAPS_THE_USERS = ("family", "beta")


@dataclass(frozen=True)
class PointFile:
    table: Table

    @classmethod
    def of(
        cls,
        source: Any,
        family: Family | None = None,
        also: Sequence[str] = (),
        optional: Sequence[str] = (),
    ) -> "PointFile":
        """Read a file, a DataFrame, or a list of points. `also` names required columns.

        `family` is the one asked for, if any. The table is of use once `within` has settled it.
        """
        parameters = family.parameters if family else ("alpha",)
        first = ["n", "alpha"] if "alpha" in parameters else ["n"]
        optional = [*_OPTIONAL, *optional, *([] if "alpha" in first else ["alpha"])]
        if not isinstance(source, str | PathLike):
            return cls(_from_memory(source, [*first, *also], optional, parameters))
        hard_cases.check_title(Path(source))
        # The columns of a table with no header are n, alpha, x.
        header = None if parameters == ("alpha",) else ",".join(["n", *parameters, "x", *also])
        required, own = [*first, *also], _PERHAPS_THE_USERS
        return cls(
            read_table(source, required=required, optional=optional, also=own, header=header)
        )

    @property
    def family(self) -> StatedFamily | None:
        """The family that its column of that name states, if it does."""
        cells = self.table.columns.get("family", [])
        names = {cell: family_named_by(cell) for cell in dict.fromkeys(cells)}
        named = list(dict.fromkeys(filter(None, names.values())))
        if len(named) > 1:
            raise InputError(
                f"{self.table.path} mixes the families {' and '.join(named)}; give one file to each"
            )
        # In a table of Laguerre's, the other cells may be labels of the user's own.
        strays = [cell for cell, name in names.items() if cell and not name]
        if strays and named not in ([], [USUAL_FAMILY]):
            problem = f"is not {named[0]}, as other rows are"
            raise self.table.bad_cell(cells.index(strays[0]), "family", problem)
        return StatedFamily(self.table.path, named[0]) if named else None

    def within(self, family: Family, beta: Any = None) -> "PointFile":
        """Return it with a column for each of the family's parameters, and for no other.

        `beta` is the option of that name, which stands in for the column.
        """
        table = self.table
        if not table.has_header and family.parameters != ("alpha",):
            raise InputError(f"{table.path}: a table of the {family.name} family needs a header")
        if "alpha" not in family.parameters:
            _refuse_alphas(table, family)
        elif "alpha" not in table and family.roster.arguments.alpha_is_optional:
            table = _at_alpha_zero(table, self.family)
        if beta is not None:
            family.refuse_foreign(beta=beta)
            table = _at_beta(table, beta)
        elif "beta" in family.parameters and "beta" not in table:
            raise InputError(f"{table.path} has no column beta; add one, or give --beta")
        foreign = {"family", *PARAMETERS} - set(family.parameters)
        columns = {name: cells for name, cells in table.columns.items() if name not in foreign}
        open_column = table.open_column if table.open_column in columns else None
        return PointFile(replace(table, columns=columns, open_column=open_column))

    @property
    def quantity(self) -> str | None:
        """The name of the table's quantity, if it has that column."""
        named = list(dict.fromkeys(self.choices("quantity", quantity_names(), None)))
        if len(named) > 1:
            raise InputError(f"{self.table.path} mixes quantities; give one file to each")
        return named[0]

    @property
    def dtype(self) -> str | None:
        """The type of the first row, if the table has that column."""
        return self.choices("dtype", FLOAT_TYPES, None)[0]

    @property
    def notes(self) -> list[str]:
        """What a run on these points should say of the file."""
        cut = [cut_note(self.table)] if looks_cut(self.table, chosen=True) else []
        return [*self.table.notes, *cut]

    def choices(self, name: str, allowed: Sequence[str], default: Any) -> list[Any]:
        """Return a column of names, or the default for every row."""
        if name not in self.table:
            return [default] * len(self.table)
        cells = [cell.lower() for cell in self.table.columns[name]]
        for cell in dict.fromkeys(cells):
            if cell not in allowed:
                raise self.table.bad_cell(
                    cells.index(cell), name, f"is not one of {', '.join(allowed)}"
                )
        return cells

    def sites(self, space: Space, dtype: Any, rows_each: int) -> list[Site]:
        """Return the sites of each row, in each type asked for, or else in the row's own."""
        table = self.table
        if space.indexed and not table.has_header:
            raise InputError(f"{table.path}: a rule's table needs a header, such as n,alpha,index")
        if missing := [name for name in space.required if name not in table]:
            needs = " and ".join(filter(None, [", ".join(space.required[:-1]), space.required[-1]]))
            raise InputError(f"{table.path}: the header has no {missing[0]}; it needs {needs}")
        asked = [] if dtype is None else [dtype_name(item) for item in items(dtype, "dtype")]
        limits.check_rows(len(table) * rows_each * max(len(asked), 1), table.path)
        passes = [[name] * len(table) for name in asked]
        sites = []
        for dtypes in passes or [self.choices("dtype", FLOAT_TYPES, "float64")]:
            columns, places = self._columns(space, dtypes), self._places(space.coordinate, dtypes)
            for row, column in enumerate(columns):
                try:
                    sites += space.sites_at(column, None if places is None else [places[row]])
                except InputError as error:
                    raise InputError(f"{table.path}, line {table.lines[row]}: {error}") from None
                limits.check_rows(len(sites) * rows_each, table.path)
        return sites

    def _columns(self, space: Space, dtypes: Sequence[str]) -> list[Column]:
        alphas, betas = (
            self._floats(name, dtypes) if name in space.required else [None] * len(dtypes)
            for name in PARAMETERS
        )
        degrees = self.table.integers("n", space.least_degree, limits.MAX_DEGREE).tolist()
        cells = self.table.columns.get("region", [""] * len(self.table))
        regions = [unguard(cell) or GIVEN for cell in cells]
        return list(map(Column, regions, dtypes, degrees, alphas, betas))

    def _places(self, name: str, dtypes: Sequence[str]) -> list[Any] | None:
        if name not in self.table:
            return None
        return self.table.integers(name).tolist() if name == "index" else self._floats(name, dtypes)

    def _floats(self, name: str, dtypes: Sequence[str]) -> list[Any]:
        """Return a column of arguments, each cell rounded to its row's type."""
        numbers: list[Any] = [None] * len(dtypes)
        for dtype in dict.fromkeys(dtypes):
            rows = [row for row, own in enumerate(dtypes) if own == dtype]
            part = self.table.take(rows)
            values = part.floats(name, dtype, finite=True)
            # The reference at a long double beyond a double's range could not be printed.
            part.floats(name, np.float64, finite=True)
            for row, value in zip(rows, values, strict=True):
                numbers[row] = value
        return numbers


def _at_alpha_zero(table: Table, stated: StatedFamily | None) -> Table:
    if not stated and set(_PERHAPS_THE_USERS) & set(table.columns):  # either could be alpha
        raise InputError(f"{table.path}: the header has no alpha")
    columns = table.columns | {"alpha": ["0"] * len(table)}
    note = f"{table.path} has no column alpha, so alpha is 0."
    return replace(table, columns=columns, notes=(*table.notes, note))


def _refuse_alphas(table: Table, family: Family) -> None:
    """A column of blanks, of NaN or of zeros may have come with a program's usual output."""
    cells = table.columns.get("alpha", [])
    for cell in dict.fromkeys(cells):
        if is_number(cell) and abs(parse_float(cell)) > 0:
            problem = f"is not blank, but the {family.name} family has no alpha"
            raise table.bad_cell(cells.index(cell), "alpha", problem)


def _at_beta(table: Table, beta: Any) -> Table:
    first, *others = items(beta, "beta")
    number = finite_number(first, "beta", "float64")
    if others:
        raise InputError("a table takes one beta, or has a column of them")
    if "beta" not in table:
        return replace(table, columns=table.columns | {"beta": [_exact_text(first)] * len(table)})
    # The column may have been rounded to a narrower type.
    differs = ~np.isin(table.floats("beta"), [number, np.float32(number), np.float16(number)])
    if differs.any():
        raise table.bad_cell(int(differs.argmax()), "beta", f"is not the --beta given, {first}")
    return table


def _from_memory(
    source: Any, required: Sequence[str], optional: Sequence[str], parameters: Sequence[str]
) -> Table:
    try:
        if isinstance(source, pd.DataFrame | dict):
            frame = pd.DataFrame(source).rename(columns=lambda name: str(name).lower())
        else:
            frame = _from_tuples(
                list(source), [n for n in required if n not in ("n", "alpha")], parameters
            )
    except (TypeError, ValueError) as error:
        raise InputError(
            f"points must be a file, a DataFrame or a list of (n, alpha, x): {error}"
        ) from None
    known = [*required, *optional]
    could_hold_alpha = not set(frame) <= set(known) and "family" not in frame
    known += [name for name in _PERHAPS_THE_USERS if list(frame).count(name) == 1]
    if missing := [n for n in required if n not in frame and (n != "alpha" or could_hold_alpha)]:
        raise InputError(f"the table has no column {' or '.join(missing)}")
    if frame.empty or frame.columns.has_duplicates:
        raise InputError("the table has no rows" if frame.empty else "the table repeats a column")
    limits.check_rows(len(frame), "the table")
    names = [name for name in known if name in frame]
    columns = {
        name: list(map(_word if name in _WORDS else _exact_text, frame[name].to_numpy()))
        for name in names
    }
    if "region" in columns:
        columns["region"] = list(map(guard, columns["region"]))
    return Table("the table", columns, np.arange(1, len(frame) + 1), {})


def _from_tuples(rows: list[Any], also: Sequence[str], parameters: Sequence[str]) -> pd.DataFrame:
    """A point is (n, alpha, x), with any beta after it. An alpha that is None may be left out."""
    width = len(rows[0]) - len(also) if rows else 3
    names = ["n", "x"] if width == 2 and "alpha" not in parameters else ["n", "alpha", "x"]
    if width == 4 and "beta" in parameters:
        names.append("beta")
    return pd.DataFrame(rows, columns=[*names, *also], dtype=object)


def _word(cell: Any) -> str:
    return "" if pd.isna(cell) is True else str(cell)


def _exact_text(cell: Any) -> str:
    """Write a float in hexadecimal, which reads back as the same number in every wider type."""
    if not isinstance(cell, float | np.floating) or not np.isfinite(cell):
        return str(cell)
    numerator, denominator = cell.as_integer_ratio()
    zeros = max((numerator & -numerator).bit_length() - 1, 0)
    return f"{numerator >> zeros:#x}p{zeros + 1 - denominator.bit_length()}"


def points_frame(grid: Grid, quantity: Quantity) -> pd.DataFrame:
    """Return sites as a table: numbers first, and then only what is not the default."""
    space, sites = grid
    parameters = {
        name: np.array([getattr(s, name) for s in sites]) for name in space.domain.parameters
    }
    frame = pd.DataFrame(
        {
            "n": [site.n for site in sites],
            **({"alpha": parameters["alpha"]} if "alpha" in parameters else {}),
            space.coordinate: np.array([site.at for site in sites]),
            "region": [site.region for site in sites],
        }
    )
    if quantity != DEFAULT_QUANTITY:
        frame["quantity"] = quantity.name
    if any(site.dtype != "float64" for site in sites):
        frame["dtype"] = [site.dtype for site in sites]
    if space.family != USUAL_FAMILY:
        frame["family"] = guard(space.family)
    if "beta" in parameters:
        frame["beta"] = parameters["beta"]
    return frame


def points_text(frame: pd.DataFrame) -> str:
    """Return a table of points as CSV that reads back bit for bit."""
    floats = [name for name in (*PARAMETERS, "x", "expected") if name in frame]
    exact = {name: list(map(format_float, frame[name].to_numpy())) for name in floats}
    return frame.assign(**exact).to_csv(index=False, lineterminator="\n")
