"""The lines of a baseline of format 2 or 3. A cell is a list with spaces, to keep the file small.

A `measured` line is a product of degrees and places. Its results go through the degrees at each
place in turn: a scaled error or a status, with ! after a value that has no right digit.
A `screened` line is a cast. Its results are the worst error, and then a gap or - for each column.
In any list of results, word*3 stands for the word three times.
The cell `alpha` lists the family's parameters: none, one or two.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby, product
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from laguerre_lab.algorithms.terms import PARAMETERS
from laguerre_lab.harness.formats.cells import guard, unguard
from laguerre_lab.harness.formats.float_text import format_float, parse_float
from laguerre_lab.harness.measure.standing import Gap, Standing
from laguerre_lab.harness.measure.status import Status
from laguerre_lab.harness.points.cast import Cast
from laguerre_lab.harness.points.site import parameters_of

HEADER = ["how", "region", "alpha", "part", "n", "at", "results"]

_MOST_A_LINE = 32  # degrees, and places
_STATUSES = {status.value for status in Status}


class Entry(NamedTuple):
    """What a baseline keeps of a row. `at` is x, or a node's index."""

    region: str
    n: int
    alpha: str
    at: str
    part: str
    scaled_error: float
    status: str
    wrong: bool
    beta: str = ""


Content: TypeAlias = tuple[list[Entry], list[tuple[Cast, Standing]]]


def measured_lines(entries: Iterable[Entry]) -> Iterator[list[str]]:
    columns: dict[tuple[str, ...], dict[int, str]] = defaultdict(dict)
    for entry in entries:
        word = _short(entry.scaled_error) if entry.status == Status.OK else entry.status
        parameters = f"{entry.alpha} {entry.beta}".strip()
        columns[entry.region, parameters, entry.part, entry.at][entry.n] = word + "!" * entry.wrong
    products: dict[tuple[Any, ...], list[tuple[str, list[str]]]] = defaultdict(list)
    for (*group, at), words in columns.items():
        for degrees in _batches(list(words)):
            products[*group, _joined(degrees)].append((at, [words[n] for n in degrees]))
    for (region, alpha, part, n), places in products.items():
        for batch in _batches(places):
            results = _packed(word for _, own in batch for word in own)
            yield [
                "measured",
                guard(region),
                alpha,
                part,
                n,
                _joined(at for at, _ in batch),
                results,
            ]


def screened_line(cast: Cast, standing: Standing) -> list[str]:
    gaps = (standing.gaps.get(column) for column in range(max(standing.gaps, default=-1) + 1))
    words = [f"{gap.first}:{gap.last}" + "!" * gap.inaccurate if gap else "-" for gap in gaps]
    xs = _joined(_shortest(x) for x in np.array(cast.xs, _net_type(cast.dtype)))
    results = _packed([_short(standing.worst), *words])
    alpha = _joined(map(format_float, parameters_of(cast)))
    return ["screened", guard(cast.region), alpha, "", _joined(cast.degrees), xs, results]


def read(lines: Iterable[list[str]], dtype: str, parameters: Sequence[str]) -> Content:
    """Raise a ValueError for a line that we could not have written."""
    entries, casts = [], []
    for how, guarded, listed, part, n, at, results in lines:
        texts = dict(zip(parameters, listed.split(), strict=True))
        alpha, beta = (texts.get(name, "") for name in PARAMETERS)
        region, degrees, words = unguard(guarded), tuple(map(int, n.split())), _unpacked(results)
        if how == "screened":
            xs = np.array([parse_float(x, _net_type(dtype)) for x in at.split()], dtype)
            first, second = (parse_float(text, dtype) if text else None for text in (alpha, beta))
            cast = Cast(region, dtype, first, degrees, tuple(xs), second)
            casts.append((cast, _standing(words)))
            continue
        for (place, degree), word in zip(product(at.split(), degrees), words, strict=True):
            result = word.removesuffix("!")
            error, status = (np.nan, result) if result in _STATUSES else (float(result), "ok")
            entries.append(
                Entry(region, degree, alpha, place, part, error, status, result != word, beta)
            )
    return entries, casts


def _standing(words: Sequence[str]) -> Standing:
    gaps = {}
    for column, word in enumerate(words[1:]):
        if word != "-":
            first, last = word.removesuffix("!").split(":")
            gaps[column] = Gap(int(first), int(last), inaccurate=word.endswith("!"))
    return Standing(float(words[0]), gaps)


def _net_type(dtype: str) -> str:
    """The net's x are doubles in long double too, and are written as such."""
    return "float64" if dtype == "longdouble" else dtype


def _shortest(x: Any) -> str:
    spellings = np.format_float_positional(x, trim="-"), np.format_float_scientific(x, trim="-")
    return _plain_exponent(min(spellings, key=len))


def _short(error: float) -> str:
    """Three digits are plenty for a factor of 4, and keep a diff to what really changed."""
    return _plain_exponent(f"{round(error, 2):.3g}")


def _plain_exponent(text: str) -> str:
    """Write 1.25e+07 as 125e5."""
    digits, _, power = text.partition("e")
    whole, _, fraction = digits.partition(".")
    return f"{whole}{fraction}e{int(power) - len(fraction)}" if power else digits


def _joined(items: Iterable[Any]) -> str:
    return " ".join(map(str, items))


def _batches(items: list[Any]) -> Iterator[list[Any]]:
    return (items[k : k + _MOST_A_LINE] for k in range(0, len(items), _MOST_A_LINE))


def _packed(words: Iterable[str]) -> str:
    runs = ((word, len(list(run))) for word, run in groupby(words))
    return _joined(word if times == 1 else f"{word}*{times}" for word, times in runs)


def _unpacked(cell: str) -> list[str]:
    runs = (text.partition("*") for text in cell.split())
    return [word for word, _, times in runs for _ in range(int(times or 1))]
