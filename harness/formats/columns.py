"""The columns of each table, as the types of `rows.py` declare them."""

from dataclasses import MISSING, dataclass, fields
from enum import Enum, auto
from typing import Any

from laguerre_lab.harness.formats.rows import TABLES, Digits, Exact
from laguerre_lab.harness.measure.status import Status


class Cell(Enum):
    TEXT = auto()
    EXACT = auto()
    DIGITS = auto()
    FLAG = auto()  # 0 or 1
    INTEGER = auto()
    OPTIONAL_INTEGER = auto()
    FLOAT = auto()


_CELLS: dict[Any, Cell] = {
    str: Cell.TEXT,
    str | None: Cell.TEXT,
    Status: Cell.TEXT,
    Exact: Cell.EXACT,
    Digits: Cell.DIGITS,
    bool: Cell.FLAG,
    int: Cell.INTEGER,
    int | None: Cell.OPTIONAL_INTEGER,
    float: Cell.FLOAT,
    float | None: Cell.FLOAT,
}


@dataclass(frozen=True)
class Column:
    name: str
    cell: Cell
    default: Any

    @property
    def has_default(self) -> bool:
        return self.default is not MISSING


def columns_of(table: str) -> list[Column]:
    return [
        Column(field.name, _CELLS[field.type], field.default) for field in fields(TABLES[table])
    ]
