"""The rule that decides whether accuracy got worse.

Two roundings of one formula differ at any single point by chance, often tenfold. So the errors
are compared in slices, and a slice may grow by what chance can do to it, and by no less than
`factor`. A broad slice has so many independent points that chance does nearly nothing. A narrow
one is held to what the other side's own errors reach. `benchmarks/calibration` measures the rule.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from laguerre_lab.harness.commands.check.beyond_range import finer_than_subnormal
from laguerre_lab.harness.commands.check.slices import Cut, Slicer
from laguerre_lab.harness.families.family import Family

DEFAULT_FACTOR = 4.0
POOLED = "(small regions)"

# Independent calls and columns: with the first a slice is broad, and the second leaves no chance.
ENOUGH, _PLENTY = 12, 24
# A narrow slice's typical error may be this many times the other side's typical or worst error.
_OF_TYPICAL, _OF_WORST = 8, 2
# In types narrower than double, the biases of two roundings cancel more often on one side only.
_IN_A_NARROW_TYPE = 1.5
# A slice's worst error may be this many times the other side's worst there, or at those degrees.
_OF_OWN_WORST, _OF_BANDS_WORST = 64, 16
# At one point in 10,000, a harmless regrouping changes the error 100 to 200 times.
_LUCK = 100
_UNSTABLE = 100  # times n^2, which a stable recurrence's error stays near or below
_OF_LOG_CONSTANT = 2  # a library's log gamma may be 2 ulp off


class Row(NamedTuple):
    region: str
    slice: str
    measure: str
    before: float
    after: float
    allowed: float  # the largest ratio that passes
    point: Any  # the label of the row that shows it best


def leniency(factor: float) -> float:
    """Return what a factor does to the limits that chance sets. It can only widen them."""
    return max(factor / DEFAULT_FACTOR, 1)


def luck(count: Any, n: Any) -> Any:
    """Return how much more than the factor chance explains at so few points, up to degree n."""
    return np.minimum(_LUCK ** (1 / np.sqrt(count)), 2 * (n + 1))


def compare(measured: pd.DataFrame, family: Family, factor: float) -> Iterator[Row]:
    """Yield the regions' comparisons, any other that fails, and those nearest to failing."""
    measured = measured[~finer_than_subnormal(measured)]
    if not measured.empty:
        noise = _IN_A_NARROW_TYPE if np.dtype(measured["dtype"].iloc[0]).itemsize < 8 else 1
        for row in _rows(Slicer(measured, family), family, factor, noise):
            yield row._replace(point=measured.index[row.point])


def _rows(slicer: Slicer, family: Family, factor: float, noise: float) -> Iterator[Row]:
    regions, bands = slicer.by_region(), slicer.by_region_and_band()
    large = regions.calls >= ENOUGH
    yield from _typical(slicer, regions, _broad(regions, factor), large)
    yield from _worst(slicer, regions, _largest(regions, family, factor), large)
    if len(bands.calls) > len(regions.calls):
        yield from _typical(slicer, bands, _broad(bands, factor), bands.calls >= ENOUGH)

    # In a region with few points, as in a file of hard cases, chance can do much more.
    yield from _worst(slicer, regions, _largest_of_few(regions, family, factor), ~large)
    pooled = slicer.pooled(~large[regions.members], POOLED)
    yield from _typical(
        slicer, pooled, factor * luck(pooled.calls, pooled.highest), pooled.calls > 0
    )

    for cut in slicer.across_regions(family):
        independent = np.minimum(cut.calls, cut.columns)
        allowed = np.where(independent >= ENOUGH, _broad(cut, factor), _narrow(cut, factor, noise))
        shares = cut.after.typical / cut.before.typical / allowed
        yield from _typical(slicer, cut, allowed, _telling(shares, cut.columns >= ENOUGH))
        allowed = _largest(cut, family, factor)
        shares = cut.after.worst / cut.before.worst / allowed
        yield from _worst(slicer, cut, allowed, _telling(shares, independent >= _PLENTY))


def _broad(cut: Cut, factor: float) -> NDArray[np.float64]:
    chance = np.sqrt(np.maximum(_PLENTY / np.minimum(cut.calls, cut.columns), 1))
    return factor * chance * cut.room_near_zero


def _narrow(cut: Cut, factor: float, noise: float) -> NDArray[np.float64]:
    reach = np.minimum(_OF_TYPICAL, _OF_WORST * cut.before.worst / cut.before.typical)
    return np.maximum(noise * reach * _room(cut, factor), factor)


def _largest(cut: Cut, family: Family, factor: float) -> NDArray[np.float64]:
    reach = np.minimum(_OF_OWN_WORST, _OF_BANDS_WORST * cut.worst_around / cut.before.worst)
    if family.may_have_mass_points:
        # Beside one the recurrence is unstable, and errors span many decades. One point then
        # decides the worst on both sides, and chance does to it what it does to any single point.
        is_unstable = cut.before.worst > _UNSTABLE * (cut.highest + 1) ** 2
        reach = np.where(is_unstable, DEFAULT_FACTOR * _LUCK, reach)
    return reach * _room(cut, factor) * cut.room_near_zero


def _largest_of_few(cut: Cut, family: Family, factor: float) -> NDArray[np.float64]:
    # All the other side's errors may have been lucky, if they are far below one rounding a step.
    all_lucky = np.minimum(_LUCK, (cut.highest + 1) / cut.before.worst)
    chance = np.maximum(luck(cut.calls, cut.highest), all_lucky)
    return np.maximum(factor * chance, _largest(cut, family, factor))


def _room(cut: Cut, factor: float) -> NDArray[np.float64]:
    """A loss that the factor permits all around a slice is not charged to the slice again."""
    return np.maximum(np.minimum(cut.growth_around, factor), leniency(factor))


def _telling(shares: NDArray[Any], judged: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """Choose the slices that use more than their allowance, or else the one that uses most."""
    largest = shares[judged].max(initial=0)
    return judged & ((shares > 1) | (shares == largest))


def _typical(slicer: Slicer, cut: Cut, allowed: Any, chosen: NDArray[np.bool_]) -> Iterator[Row]:
    return _listed(cut, "typical", allowed, chosen, slicer.log_growth)


def _worst(slicer: Slicer, cut: Cut, allowed: Any, chosen: NDArray[np.bool_]) -> Iterator[Row]:
    return _listed(cut, "worst", allowed, chosen, slicer.after)


def _listed(
    cut: Cut, measure: str, allowed: Any, chosen: NDArray[np.bool_], evidence: NDArray[Any]
) -> Iterator[Row]:
    before, after = getattr(cut.before, measure), getattr(cut.after, measure)
    # A norm that comes through its logarithm is off by up to that logarithm, in roundings. It is
    # one draw for each alpha, so with few of them the other side may just have been lucky.
    one_draw = np.where(cut.sets < ENOUGH, cut.log_constant, 0)
    limits = np.maximum(allowed, _OF_LOG_CONSTANT * one_draw / before)
    for k in np.flatnonzero(chosen):
        members = np.flatnonzero(cut.members == k)
        point = members[evidence[members].argmax()]
        yield Row(*cut.names(point), measure, before[k], after[k], limits[k], point)
