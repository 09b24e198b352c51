"""What a check tried, and what it did not."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from laguerre_lab.algorithms.terms import PARAMETERS
from laguerre_lab.harness.commands.check.pairs import Pairs
from laguerre_lab.harness.families.family import Family
from laguerre_lab.harness.formats.float_text import parse_floats
from laguerre_lab.harness.measure.status import BROKEN, OUT_OF_RANGE
from laguerre_lab.harness.points.cast import Cast
from laguerre_lab.harness.points.site import named_parameters

_ENOUGH_DISTINCT = 16  # degrees, or values of x

Range = tuple[float, float]


@dataclass(frozen=True)
class Extent:
    """A number of values, and the least and largest of each argument. None is one that it lacks."""

    count: int = 0
    n: Range | None = None
    alpha: Range | None = None
    x: Range | None = None
    beta: Range | None = None

    @classmethod
    def of(cls, count: int, **arguments: Any) -> "Extent":
        ranges = {name: _range(numbers) for name, numbers in arguments.items()}
        return cls(count, **ranges) if count else cls()

    @classmethod
    def of_rows(cls, rows: pd.DataFrame) -> "Extent":
        return cls.of(len(rows), **_points(rows)) if len(rows) else cls()

    def __add__(self, other: "Extent") -> "Extent":
        names = ("n", *PARAMETERS, "x")
        ends = {a: [*(getattr(self, a) or ()), *(getattr(other, a) or ())] for a in names}
        return Extent.of(self.count + other.count, **ends)


@dataclass(frozen=True)
class Coverage:
    """What a verdict rests on. Each count is of values; a node and its weight are two."""

    #: Held to the oracle and to the other side.
    measured: Extent = Extent()
    #: Only screened for gross faults.
    screened: Extent = Extent()
    #: Declined by the target, of both kinds.
    unsupported: Extent = Extent()
    #: Where it gave no value or a wrong one, of both kinds, whether or not that counts against it.
    failed: Extent = Extent()
    #: Of the oracle's rows, the share that the target declined, or raised an error at.
    unsupported_share: float = 0.0
    not_tried: tuple[str, ...] = ()

    @property
    def whole(self) -> Extent:
        return self.measured + self.screened


def _range(numbers: Any) -> Range | None:
    """Round inwards: a long double can be too close to a limit to survive the nearest double."""
    known = np.ravel(np.asarray(numbers, np.longdouble))
    known = known[~np.isnan(known)]
    if not known.size:
        return None
    low, high = float(known.min()), float(known.max())
    return math.nextafter(low, high) if low < known.min() else low, high


def _points(rows: pd.DataFrame) -> dict[str, Any]:
    def numbers(texts: pd.Series) -> Any:
        codes, distinct = pd.factorize(texts.to_numpy(object))
        return parse_floats([text or "nan" for text in distinct], rows["dtype"].iloc[0])[codes]

    x = np.full(len(rows), math.nan) if rows["index"].notna().any() else numbers(rows["x"])
    return {
        "n": rows["n"].to_numpy(float),
        "x": x,
        **{name: numbers(rows[name]) for name in PARAMETERS},
    }


def beyond(rows: pd.DataFrame, casts: Sequence[Cast], family: Family) -> Iterator[str]:
    """Name the arguments at which nothing was tried."""
    yield f"n > {max([rows['n'].max(), *(max(cast.degrees) for cast in casts)]):,}"
    if rows["index"].isna().all():
        netted = ({"n": c.degrees[-1], "x": np.array(c.xs), **named_parameters(c)} for c in casts)
        tried = [_points(rows), *netted]
        for name, rule in family.outskirts.items():
            if not any(np.any(rule.tree.evaluate(points)) for points in tried):
                yield name


def too_narrow(pairs: Pairs, *, alone: bool = False) -> Iterator[str]:
    """Say so if almost none of the degrees, or of the x, could be compared.

    A formula for the first few degrees is no algorithm, whereas one for a single alpha is.
    """
    rows = pairs.rows
    shown = rows[pairs.measured & ~(rows["wrong"] & rows["wrong_before"])]
    if shown.empty:
        compared = "No point was measured on both sides, so nothing could be compared."
        yield "No point gave a value with a right digit." if alone else compared
        return
    only_trivial = shown["n"].max() <= 1
    if only_trivial:
        refused = rows[~rows["status"].isin(OUT_OF_RANGE)]
    else:  # an overflow that both sides share is no sign of a stub: hard cases consist of those
        refused = rows[~pairs.compared | rows["status"].isin(BROKEN)]
    for column, name in (("n", "degrees"), ("x", "values of x")):
        kept = shown[column].nunique()
        tried = pd.concat([shown[column], refused[column]]).nunique()
        trivial = column == "n" and only_trivial and refused["n"].max() > 1
        if trivial or (kept < _ENOUGH_DISTINCT and 4 * kept < tried):
            yield f"Only {kept} of the {tried:,} {name} tried could be compared: too few to pass."
            return
