"""Does a file stop in the middle of a number, as when its program was killed or the disk filled?

Only a file with no final newline can, and then only in its last cell. That cell is held against
those above it.
"""

import re
from statistics import median_high
from typing import NamedTuple

from laguerre_lab.harness.formats.text_table.table import Table

_NUMBER = re.compile(r"[+-]?(?:0x([\da-f.,]+)(?:p[+-]?(\d+))?|([\d.,]+)(?:[edq]?[+-]?(\d+))?)")
_SAMPLE = 1000  # cells
_DOUBLE_DIGITS = 17
# The shortest text that reads back lacks this many of a type's digits about once in 1,000 times.
_MISSING_DIGITS = 4


class _Form(NamedTuple):
    digits: str  # the significant ones
    exponent_length: int


def _form(cell: str) -> _Form | None:
    if not (match := _NUMBER.fullmatch(cell.lower().replace("−", "-"))):
        return None
    hex_digits, hex_exponent, digits, exponent = match.groups("")
    significant = re.sub("[.,]", "", hex_digits or digits).lstrip("0")
    return _Form(significant, len(hex_exponent or exponent))


def last_digits(table: Table) -> str | None:
    """Return the significant digits of the number that the file stops in, if it does."""
    form = _form(table.columns[table.open_column][-1]) if table.open_column else None
    return form.digits if form else None


def looks_cut(table: Table, *, chosen: bool) -> bool:
    """Say whether the file stops in a number that lacks digits or an exponent that others have.

    Set `chosen` for inputs such as x, which people often pick to be short, and repeat.
    """
    return lacks_digits(table, chosen=chosen) or _lacks_exponent(table, chosen)


def lacks_digits(table: Table, *, chosen: bool) -> bool:
    if not (forms := _comparable(table, chosen)):
        return False
    *others, last = forms
    lengths = [len(form.digits) for form in others]
    usual = min(median_high(lengths) if chosen else max(lengths), _DOUBLE_DIGITS)
    # Only a format of fixed width prints a trailing zero.
    fixed = len(set(lengths)) == 1 and any(form.digits.endswith("0") for form in others)
    return usual - len(last.digits) >= (1 if fixed else _MISSING_DIGITS)


def is_repeated(table: Table) -> bool:
    """Say whether the cell that the file stops in also stands higher in its column."""
    cells = table.columns[str(table.open_column)]
    return cells.count(cells[-1]) > 1


def _lacks_exponent(table: Table, chosen: bool) -> bool:
    if not (forms := _comparable(table, chosen)):
        return False
    *others, last = forms
    return last.exponent_length < min(form.exponent_length for form in others)


def _comparable(table: Table, chosen: bool) -> list[_Form]:
    """Return the forms of the column that the file stops in, or none if they can tell nothing."""
    if table.open_column is None:
        return []
    *cells, cell = table.columns[table.open_column][-_SAMPLE:]
    last, others = _form(cell), [form for form in map(_form, cells) if form and form.digits]
    printed = any(len(form.digits) > _MISSING_DIGITS for form in others)  # and not typed
    if last is None or not printed or (chosen and is_repeated(table)):
        return []
    return [*others, last]


def cut_note(table: Table) -> str:
    name = str(table.open_column)
    return (
        f"{table.path}, line {table.lines[-1]} may have been cut short: the file stops in its "
        f"{name}, {table.columns[name][-1]}, with no newline. If the line is whole, add one."
    )
