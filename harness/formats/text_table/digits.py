"""Does a column carry enough digits to tell which floats were printed?

Counting digits does not settle it: the shortest text that reads back, which Python and Julia
print, has anything from 1 to 17. So we ask how likely it is that floats printed in that way
would all come out as short as these. Where the last printed place is worth q, a float whose
neighbours are u away has a text that short with chance min(1, u/q). If the product over the
column is tiny, the numbers were rounded to fit a format.
"""

import math
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from laguerre_lab.harness.formats.float_text import Numeral, read_numeral
from laguerre_lab.harness.formats.text_table.table import Table

_SAMPLE = 5000  # rows; a few dozen already tell 16 digits from 17
_LOG_CHANCE = -4  # so about one sound column in 10,000 is doubted, and only among tiny files
_ROUND_RESULT, _ROUND_INPUT = 3, 5  # digits in a number that is short by nature, such as 0.805
_MANY = 20


def digits_needed(dtype: Any) -> int:
    """Return the significant digits that identify every float of the type: 17 for float64."""
    return math.ceil((np.finfo(np.dtype(dtype)).nmant + 1) * math.log10(2)) + 1


def too_few_digits(
    table: Table, name: str, dtype: Any = np.float64, *, chosen: bool = False
) -> str | None:
    """Return a sentence that says so if the column was rounded in print, or else None.

    Set `chosen` for inputs such as x and alpha, which people often pick to be short. It then
    takes three different numbers of six digits or more to raise a doubt.
    """
    sample = table.take(np.arange(0, len(table), len(table) // _SAMPLE + 1))
    digits = sample.digits(name)
    rows = {}
    for row in np.flatnonzero(np.isfinite(digits) & (digits > 0)).tolist():
        numeral = read_numeral(sample.columns[name][row])
        if isinstance(numeral, Numeral) and abs(numeral.exponent) < 10_000:
            rows[numeral._replace(sign=1)] = row
    telling = [n for n in rows if not _is_round(n, _ROUND_INPUT if chosen else _ROUND_RESULT)]
    if not chosen and len(rows) >= _MANY:  # so many results are not all round by nature
        telling = [numeral for numeral in rows if not _is_round(numeral, 0)]
    if len(telling) < (3 if chosen else 1):
        return None

    most = int(digits[list(rows.values())].max())
    formats = {f"at most {most} significant digits": [_decade(n) + 1 - most for n in telling]}
    places = Counter(numeral.exponent for numeral in rows)
    finest = min(places)
    if finest < 0 and 2 * places[finest] > len(rows):
        formats[f"only {-finest} decimal places"] = [finest] * len(telling)
    for description, last_places in reversed(formats.items()):
        chances = [
            min(0.0, _log_spacing(numeral, dtype) - place)
            for numeral, place in zip(telling, last_places, strict=True)
        ]
        if sum(chances) < _LOG_CHANCE:
            row, needed = rows[telling[int(np.argmin(chances))]], digits_needed(dtype)
            return (
                f"{table.path}, column {name}: the numbers have {description} "
                f"({sample.columns[name][row]} on line {sample.lines[row]}), too few for "
                f"{np.dtype(dtype)}; print {needed} significant digits (%.{needed}g) or hex floats"
            )
    return None


def _is_round(numeral: Numeral, digits: int) -> bool:
    """Say whether a number is short, or a binary fraction in full such as 0.384765625."""
    text = str(numeral.mantissa)
    kept = text.rstrip("0")
    decimals = -numeral.exponent - (len(text) - len(kept))
    return len(kept) <= digits or (decimals > 0 and int(kept) % 5**decimals == 0)


def _decade(numeral: Numeral) -> int:
    return len(str(numeral.mantissa)) - 1 + numeral.exponent


def _log_spacing(numeral: Numeral, dtype: Any) -> float:
    info = np.finfo(np.dtype(dtype))
    binade = math.floor(math.log2(numeral.mantissa) + numeral.exponent * math.log2(10))
    return (max(binade, info.minexp) - info.nmant) * math.log10(2)


def printed_rounding(cells: Sequence[str]) -> list[Fraction]:
    """Return half a unit in each cell's last place, counting the zeros that %g leaves out."""
    numerals = [
        numeral if isinstance(numeral, Numeral) and numeral.base == 10 else None
        for numeral in map(read_numeral, cells)
    ]
    decimals = list(filter(None, numerals))
    most_digits = max(len(str(numeral.mantissa)) for numeral in decimals)
    fixed_places = len({numeral.exponent for numeral in decimals}) == 1

    def half_unit(numeral: Numeral | None) -> Fraction:
        if numeral is None or (numeral.mantissa == 0 and not fixed_places):
            return Fraction(0)
        left_out = 0 if fixed_places else most_digits - len(str(numeral.mantissa))
        return Numeral(1, 1, 10, numeral.exponent - left_out).magnitude() / 2

    return list(map(half_unit, numerals))
