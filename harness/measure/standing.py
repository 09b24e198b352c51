"""How one side stands in a cast: where it is sound, and so what the other side is held to."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from laguerre_lab.harness.measure.status import LEAST_DIGITS

#: The largest error, as a share of the amplitude, of a value that another can be held to.
SOUND = 1e-3
# Regrouping a product moves the degree at which an algorithm starts to fail.
_MARGIN, _MARGIN_ROWS = 1.25, 2


def no_digit_error(dtype: str) -> float:
    """Return the scaled error beyond which a value has no right digit."""
    return 10**-LEAST_DIGITS / float(np.finfo(dtype).eps)


class Gap(NamedTuple):
    """The first and last of a column's rows in which a side is not known to be sound."""

    first: int
    last: int
    inaccurate: bool  # it gave bad values there, and did not merely give none


class Limits(NamedTuple):
    """For each cell, the largest error that passes, and whether a value is required."""

    largest: NDArray[np.float64]
    required: NDArray[np.bool_]

    def broken_by(self, errors: NDArray[np.float64]) -> NDArray[np.bool_]:
        return np.where(np.isinf(errors), self.required, errors > self.largest)


@dataclass(frozen=True)
class Standing:
    worst: float  # the largest scaled error outside the gaps
    gaps: dict[int, Gap]  # by column

    @classmethod
    def of(cls, errors: NDArray[np.float64], asked: NDArray[np.bool_], dtype: str) -> "Standing":
        """Sum up a side's errors, as `Estimate.errors` gives them."""
        bad = asked & (errors > SOUND / float(np.finfo(dtype).eps))
        gaps = {}
        for column in np.flatnonzero(bad.any(axis=0) | ~asked.any(axis=0)).tolist():
            inaccurate = bool(np.isfinite(errors[bad[:, column], column]).any())
            gaps[column] = Gap(*_span(bad[:, column], asked[:, column]), inaccurate)
        judged = asked & ~np.isnan(errors) & ~_covered(gaps, errors.shape)
        return cls(float(errors.max(where=judged, initial=0)), gaps)

    def limits(self, shape: tuple[int, ...], growth: float, dtype: str) -> Limits:
        """Allow the worst error to grow, but never to leave no right digit."""
        no_digit = no_digit_error(dtype)
        in_gap = _covered(self.gaps, shape)
        largest = np.where(in_gap, no_digit, min(growth * max(self.worst, 1), no_digit))
        inaccurate = {column: gap for column, gap in self.gaps.items() if gap.inaccurate}
        largest[_covered(inaccurate, shape)] = np.inf
        return Limits(largest, ~in_gap)


def _span(bad: NDArray[np.bool_], asked: NDArray[np.bool_]) -> tuple[int, int]:
    """Return the rows from the first bad one to the last, with any unasked ones beside them."""
    if not bad.any():
        return 0, len(bad) - 1
    (first, last), sound = np.flatnonzero(bad)[[0, -1]], np.flatnonzero(asked & ~bad)
    below, above = sound[sound < first], sound[sound > last]
    return int(below.max(initial=-1)) + 1, int(above.min(initial=len(bad))) - 1


def _covered(gaps: dict[int, Gap], shape: Any) -> NDArray[np.bool_]:
    covered = np.zeros(shape, bool)
    for column, gap in gaps.items():
        start = max(int(gap.first / _MARGIN) - _MARGIN_ROWS, 0)
        covered[start : int(gap.last * _MARGIN) + _MARGIN_ROWS + 1, column] = True
    return covered
