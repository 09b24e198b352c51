"""A table of the values that one or more programs gave, ready to be measured."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import Any
from unicodedata import normalize

from laguerre_lab.algorithms.arithmetic import FLOAT_TYPES
from laguerre_lab.algorithms.quantities import Gives, quantity_names
from laguerre_lab.harness.errors import InputError
from laguerre_lab.harness.families.family import Family
from laguerre_lab.harness.formats.point_file import PointFile
from laguerre_lab.harness.formats.text_table.table import Table
from laguerre_lab.harness.measure.shape import Shape
from laguerre_lab.harness.measure.status import BROKEN, Status
from laguerre_lab.harness.measure.unfit import as_written
from laguerre_lab.harness.targets.calls import Fault

_POINT = ("n", "alpha", "beta", "x", "index", "part")
_WITHOUT_VALUE = (*BROKEN, Status.BAD_RULE, Status.UNSUPPORTED)


@dataclass(frozen=True)
class ValueFile:
    points: PointFile
    name: str  # of the algorithm, in rows that name none

    @classmethod
    def of(cls, source: Any, family: Family | None = None) -> "ValueFile":
        """Read a file or a DataFrame."""
        points = PointFile.of(
            source, family, also=["value"], optional=["algorithm", "status", "detail"]
        )
        points = PointFile(_with_slips_mended(points.table))
        return cls(points, Path(source).stem if isinstance(source, str | PathLike) else "table")

    @property
    def table(self) -> Table:
        return self.points.table

    def labels(self, column: str) -> list[Any]:
        """Return each row's algorithm, quantity or dtype. None is one that the table leaves out."""
        if column == "algorithm":
            cells = self.table.columns.get(column, [""] * len(self.table))
            return [cell or self.name for cell in cells]
        allowed = quantity_names() if column == "quantity" else FLOAT_TYPES
        return self.points.choices(column, allowed, None)

    def within(self, family: Family, beta: Any = None) -> "ValueFile":
        return replace(self, points=self.points.within(family, beta))

    def take(self, rows: Sequence[int]) -> "ValueFile":
        return replace(self, points=PointFile(self.table.take(rows)))

    def parts(self, shape: Shape) -> list[str]:
        """Return the part that each row holds. Only a shape that has parts may name them."""
        table = self.table
        if not shape.parts:
            if any(table.columns.get("part", ())):
                rules = " or ".join(quantity_names(Gives.RULE))
                raise InputError(f"{table.path} has a column part; give --quantity {rules}")
            return [""] * len(table)
        if not (shape.space.coordinate in table and "part" in table):
            needs = ", ".join([*shape.space.required, "index", "part"])
            raise InputError(f"{table.path}: a rule needs a header with {needs} and value")
        return self.points.choices("part", shape.parts, "")

    def faults(self) -> dict[int, Fault]:
        """Return the rows that have no value and say why, as those of a run's errors.csv do."""
        columns = self.table.columns
        blank = [""] * len(self.table)
        causes = zip(columns.get("status", blank), columns.get("detail", blank), strict=True)
        # A status alone may be a column of the user's own, and then a NaN is a value.
        absent = ("", "nan") if "detail" in columns else ("",)
        return {
            row: Fault(Status(status), detail or Status(status).meaning)
            for row, (status, detail) in enumerate(causes)
            if status in _WITHOUT_VALUE and columns["value"][row] in absent
        }

    def values(self, dtype: str) -> list[Any]:
        """Return each row's value, or the `Fault` that stands in its place."""
        faults = self.faults()
        answered = self.table.take([row for row in range(len(self.table)) if row not in faults])
        numbers = map(as_written, answered.columns["value"], answered.floats("value", dtype))
        return [faults.get(row) or next(numbers) for row in range(len(self.table))]


def _with_slips_mended(table: Table) -> Table:
    """Join names of algorithms that differ only as a slip would, unless they meet at a point.

    Else a row would move to an algorithm of its own, where a check of the other misses it.
    """
    names = table.columns.get("algorithm", [])
    spellings: dict[str, list[str]] = defaultdict(list)
    for name, _ in Counter(names).most_common():
        spellings[normalize("NFKC", name).casefold().rstrip(".")].append(name)
    slips = {name: usual for usual, *others in spellings.values() for name in others}
    if not slips:
        return table
    points: dict[str, set[tuple[str, ...]]] = defaultdict(set)
    for name, *point in zip(names, *(table.columns[c] for c in _POINT if c in table), strict=True):
        points[name].add(tuple(point))
    slips = {name: usual for name, usual in slips.items() if not points[name] & points[usual]}
    columns = table.columns | {"algorithm": [slips.get(name, name) for name in names]}
    return replace(table, columns=columns)
