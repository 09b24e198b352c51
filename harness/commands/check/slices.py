"""The slices of the points that a loss may be confined to, with both sides' errors in each."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from laguerre_lab.algorithms.terms import PARAMETERS
from laguerre_lab.harness.families.family import Family
from laguerre_lab.harness.points.sample import BAND_EDGES
from laguerre_lab.harness.targets.names import SYMBOLS

ANY_REGION = "(any)"

_FLOOR = 0.5  # correct rounding: a smaller error is luck
_CEILING = 1e300
_NARROW_BAND_EDGES = (10, 100, 500, 1000, 1500, 2000, 10_000)
# A decade may begin anywhere, and overlaps one of these by seven eighths.
_DECADE_STARTS = (1, 1.8, 3.2, 5.6)
_NEAR_ZERO = 1e-3
# There a regrouping's effect grows like sqrt(n) from the first degree, and like n from the second.
_WALK_FROM, _DRIFT_FROM = 25, 100


class Axis(NamedTuple):
    """A division of the rows: the number of each row's class, or -1, and the classes' names."""

    codes: NDArray[np.intp]
    names: Sequence[str]


class Side(NamedTuple):
    """One side's errors in each slice. The typical one is their geometric mean."""

    typical: NDArray[np.float64]
    worst: NDArray[np.float64]


@dataclass(frozen=True)
class Cut:
    """Slices that do not overlap. Each array but `members` has an entry for each slice."""

    region: Axis
    within: Sequence[Axis]
    members: NDArray[np.intp]  # each row's slice, or -1
    before: Side
    after: Side
    #: Values are not independent evidence. Those of one call (n, alpha) share its coefficients,
    #: and those of one column (alpha, x) share the roundings of all lower degrees.
    calls: NDArray[np.intp]
    columns: NDArray[np.intp]
    sets: NDArray[np.intp]  # of parameters
    highest: NDArray[np.float64]  # degree
    #: The largest |log| of a constant factor, such as a norm, which all values of a set share.
    log_constant: NDArray[np.float64]
    #: How much more a regrouping can do to the errors, because of points near an inner 0.
    room_near_zero: NDArray[np.float64]
    #: The largest growth of the typical error in the rest of a wider slice that holds this one.
    growth_around: NDArray[np.float64]
    #: The earlier side's worst error in all the bands of degree that this slice reaches into.
    worst_around: NDArray[np.float64]

    def names(self, row: int) -> tuple[str, str]:
        """Return the region of the slice that holds a row, and its name within that."""
        region, *within = (axis.names[axis.codes[row]] for axis in (self.region, *self.within))
        return region, ", ".join(filter(None, within)) or "all"


class Slicer:
    """The rows that both sides measured. A rule's parts are always kept apart."""

    def __init__(self, measured: pd.DataFrame, family: Family) -> None:
        self.before, self.after = (
            measured[name].to_numpy(float).clip(_FLOOR, _CEILING)
            for name in ("error_before", "scaled_error")
        )
        self._log_before = np.log(self.before)
        self.log_growth = np.log(self.after) - self._log_before
        self._n = measured["n"].to_numpy()
        self._sets, self._xs = (
            _axis(measured["alpha"] + " " + measured["beta"]),
            _axis(measured["x"]),
        )
        self._points = {name: _floats(_axis(measured[name])) for name in (*PARAMETERS, "x")}
        self._log_constants = _log_constants(measured["quantity"].iloc[0], self._sets, family)
        self._parts, self._regions = _axis(measured["part"]), _axis(measured["region"])
        self._calls = _numbered(self._n * len(self._sets.names) + self._sets.codes)
        self._columns = _numbered(self._xs.codes * len(self._sets.names) + self._sets.codes)
        self._everywhere = _subset(np.ones(len(self._n), bool), ANY_REGION)
        self._narrow_bands = self._bands(_NARROW_BAND_EDGES)
        bands = _crossed(self._parts, self._narrow_bands)
        self._worst_in_band = _largest(bands, self.before)[bands]
        # It is room for an error that was near 1 by luck. A larger one has used some of it.
        room = _room_near_zero(measured, self._points["x"], family) / np.maximum(self.before, 1)
        self._log_room = np.where(measured["index"].isna(), np.log(room.clip(1)), 0)

    def by_region(self) -> Cut:
        return self._cut(self._regions)

    def by_region_and_band(self) -> Cut:
        return self._cut(self._regions, self._bands(BAND_EDGES))

    def pooled(self, chosen: NDArray[np.bool_], name: str) -> Cut:
        return self._cut(_subset(chosen, name))

    def across_regions(self, family: Family) -> Iterator[Cut]:
        """Yield bands of degree; classes and decades, whole and in bands; calls."""
        points = {"n": self._n.astype(float), **self._points}
        classes = [_subset(rule.evaluate(points), name) for name, rule in family.slices.items()]
        everywhere, bands = self._everywhere, self._narrow_bands
        yield self._cut(everywhere, bands)
        for name, distance in family.distances.items():
            classes += [_decades(distance.evaluate(points), name, at) for at in _DECADE_STARTS]
        for axis in classes:
            yield self._cut(everywhere, axis)
            yield self._cut(everywhere, axis, bands, around=[axis, bands])
        degrees, codes = np.unique(self._n, return_inverse=True)
        each_n = Axis(codes, [f"n = {n}" for n in degrees.tolist()])
        each_set = self._sets._replace(names=[_named(family, s) for s in self._sets.names])
        if family.parameters:
            yield self._cut(everywhere, each_set)
        same_set_nearby = Axis(_crossed(each_set, self._bands(BAND_EDGES)), [])
        yield self._cut(everywhere, each_n, each_set, around=[same_set_nearby, bands])

    def _bands(self, edges: Sequence[int]) -> Axis:
        lows, highs = ["", *(f"{n} < " for n in edges)], [*(f" ≤ {n}" for n in edges), ""]
        names = [f"{low}n{high}" for low, high in zip(lows, highs, strict=True)]
        return Axis(np.searchsorted(edges, self._n), names)

    def _cut(self, regions: Axis, *within: Axis, around: Sequence[Axis] = ()) -> Cut:
        region = _with_parts(regions, self._parts)
        inside = np.flatnonzero(np.all([axis.codes >= 0 for axis in (region, *within)], axis=0))
        slices = _numbered(_crossed(region, *within)[inside])
        sizes, log_growth = np.bincount(slices), np.bincount(slices, self.log_growth[inside])
        typical = np.exp(np.bincount(slices, self._log_before[inside]) / sizes)

        def distinct(numbers: NDArray[np.intp]) -> NDArray[np.intp]:
            return np.bincount(pd.unique(slices * len(numbers) + numbers[inside]) // len(numbers))

        def growth_in_the_rest(axis: Axis) -> NDArray[np.float64]:
            wider = _numbered(_crossed(axis, self._parts))
            own = _largest(slices, wider[inside]).astype(int)
            rest = np.bincount(wider, self.log_growth)[own] - log_growth
            return np.exp(rest / np.maximum(np.bincount(wider)[own] - sizes, 1))

        members = np.full(len(self._n), -1)
        members[inside] = slices
        return Cut(
            region=region,
            within=within,
            members=members,
            before=Side(typical, _largest(slices, self.before[inside])),
            after=Side(typical * np.exp(log_growth / sizes), _largest(slices, self.after[inside])),
            calls=distinct(self._calls),
            columns=distinct(self._columns),
            sets=distinct(self._sets.codes),
            highest=_largest(slices, self._n[inside]),
            log_constant=_largest(slices, self._log_constants[inside]),
            room_near_zero=np.exp(np.bincount(slices, self._log_room[inside]) / sizes),
            growth_around=np.max([growth_in_the_rest(a) for a in around or [self._everywhere]], 0),
            worst_around=_largest(slices, self._worst_in_band[inside]),
        )


def _room_near_zero(rows: pd.DataFrame, x: NDArray[Any], family: Family) -> NDArray[np.float64]:
    """Return how much more than elsewhere a regrouping can change each row's error.

    Near a 0 inside the support, the even degrees round alike at every x. Their error is one random
    walk, which may stay near 1 on one side and reach sqrt(n) on the other. And where the term in x
    is about an ulp, one grouping drops it at every step, for an error like n and not sqrt(n).
    """
    if not family.support.low < 0 < family.support.high:
        return np.ones(len(rows))
    n, (quantity, dtype) = rows["n"].to_numpy(), rows[["quantity", "dtype"]].iloc[0]
    alike = (abs(x) < _NEAR_ZERO) & (n % 2 == 0)
    if family.exact_at_zero and quantity == "polynomial":
        # There is no walk, and every grouping drops a term 2 n x^2 that is below eps / 4.
        alike &= abs(x) > np.sqrt(float(np.finfo(dtype).eps) / 8 / np.maximum(n, 1))
    return np.where(alike, np.maximum(np.sqrt(n / _WALK_FROM), n / _DRIFT_FROM).clip(1), 1)


def _log_constants(quantity: str, sets: Axis, family: Family) -> NDArray[np.float64]:
    """Return |log| of the quantity's factor at degree 0 and the centre, for each row's set."""
    if quantity not in family.oracle.formulas:  # a rule
        return np.zeros(len(sets.codes))
    exactly = (tuple(map(Fraction, texts.split())) for texts in sets.names)
    central = [family.oracle.log_factor(quantity, 0, own, family.centre) for own in exactly]
    return np.nan_to_num(np.abs(central))[sets.codes]


def _named(family: Family, texts: str) -> str:
    pairs = zip(family.parameters, texts.split(), strict=True)
    return ", ".join(f"{SYMBOLS[name]} = {text}" for name, text in pairs)


def _crossed(*axes: Axis) -> NDArray[np.intp]:
    """Return a number for each combination of classes. Being in none counts as a class."""
    codes = np.zeros_like(axes[0].codes)
    for axis in axes:
        codes = codes * (len(axis.names) + 1) + axis.codes + 1
    return codes


def _largest(groups: NDArray[np.intp], numbers: NDArray[Any]) -> NDArray[np.float64]:
    largest = np.zeros(groups.max(initial=-1) + 1)
    np.maximum.at(largest, groups, numbers.astype(float))
    return largest


def _axis(cells: pd.Series) -> Axis:
    codes, names = pd.factorize(cells.to_numpy(object))
    return Axis(codes, list(names))


def _floats(axis: Axis) -> NDArray[np.float64]:
    return np.array([float(name or "nan") for name in axis.names])[axis.codes]


def _numbered(keys: NDArray[Any]) -> NDArray[np.intp]:
    return pd.factorize(keys)[0]


def _subset(chosen: NDArray[np.bool_], name: str) -> Axis:
    return Axis(np.where(chosen, 0, -1), [name])


def _with_parts(regions: Axis, parts: Axis) -> Axis:
    codes = np.where(regions.codes >= 0, regions.codes * len(parts.names) + parts.codes, -1)
    return Axis(codes, [f"{r} {part}".strip() for r in regions.names for part in parts.names])


def _decades(x: NDArray[np.float64], name: str, start: float) -> Axis:
    positive, codes = x > 0, np.full(len(x), -1)
    powers = np.floor(np.log10(x[positive]) - np.log10(start)).astype(int)
    distinct, codes[positive] = np.unique(powers, return_inverse=True)
    return Axis(codes, [f"{start}e{k} ≤ {name} < {start}e{k + 1}" for k in distinct])
