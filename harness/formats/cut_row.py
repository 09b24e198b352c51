"""Whether a file of values stops in mid-number. The truth settles what its text leaves open."""

from laguerre_lab.harness.formats.rows import ErrorRow
from laguerre_lab.harness.formats.text_table.cut import (
    is_repeated,
    lacks_digits,
    last_digits,
    looks_cut,
)
from laguerre_lab.harness.formats.text_table.table import Table
from laguerre_lab.harness.measure.status import LEAST_DIGITS, Status

# A number that is short by nature, such as 0.9, is told from a cut one by either of these.
_ROUNDING_ERROR = 4  # the largest scaled error
_UNPRINTED_DIGITS = 5  # the fewest right digits beyond those that are there
_SHARED_DIGITS = 6  # a wrong value that starts like the truth for so long has lost its exponent


def is_cut(table: Table, last: ErrorRow) -> bool:
    """Say whether the file seems to stop in mid-number, given its last row as it measures."""
    written = last_digits(table)
    if written is None or last.status == Status.OUT_OF_RANGE:
        return False
    in_value = table.open_column == "value"
    if last.digits is None:
        return looks_cut(table, chosen=not in_value)
    if last.digits >= LEAST_DIGITS:
        unprinted = last.digits - len(written)
        rounded = last.scaled_error is not None and last.scaled_error <= _ROUNDING_ERROR
        if rounded or unprinted >= _UNPRINTED_DIGITS:
            return False
        # Had it lost an exponent, no digit would be right.
        return lacks_digits(table, chosen=not in_value)
    if in_value and _starts_like_the_truth(table, last, written[:_SHARED_DIGITS]):
        return len(written) >= _SHARED_DIGITS or looks_cut(table, chosen=False)
    # A wrong value that the program also gave higher up, such as 0.0, is its own.
    return looks_cut(table, chosen=not in_value) and not is_repeated(table)


def _starts_like_the_truth(table: Table, row: ErrorRow, digits: str) -> bool:
    sign = "-" if str(row.value).startswith("-") else ""
    true = str(row.reference)
    if "0x" in table.columns["value"][-1].lower():
        true = float(true).hex().replace("0x", "")
    return bool(digits) and true.replace(".", "").startswith(sign + digits)
