"""The rows of `bounds.csv` that hold measured errors to the linear bound.

The theorem is about the modified recurrence. For any other target a row says whether it does as
well, so a violation is a finding about that target and not about the theorem.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from laguerre_lab.algorithms.recurrences.modified import modified, modified_termwise
from laguerre_lab.algorithms.registry import largest_degree
from laguerre_lab.harness.families.family import TargetRun
from laguerre_lab.harness.families.laguerre.sizes import largest_coefficient
from laguerre_lab.harness.formats.rows import BoundRow, ErrorRow
from laguerre_lab.harness.measure.status import NOT_FINITE, OUT_OF_RANGE, WITH_ERRORS
from laguerre_lab.harness.paper.linear.bound import Floats, log_bound
from laguerre_lab.harness.points.site import Block
from laguerre_lab.harness.targets.target import Target

CHECK = "linear"
#: The recurrences that the theorem is about.
ORDERINGS: dict[str, Callable[..., Any]] = {
    "modified": modified,
    "modified_termwise": modified_termwise,
}


@dataclass(frozen=True)
class LinearTheorem:
    """One of the `Theorems` of Laguerre's family. It needs no more than a target's final values."""

    only: Sequence[str] | None = None  # the labels of the targets, if not all

    def apply_to(self, target: Target) -> bool:
        chosen = self.only is None or target.label in self.only
        return chosen and target.quantity.name == "polynomial"

    def steps(self, block: Block) -> int:
        return 0

    def rows(self, block: Block, runs: Sequence[TargetRun]) -> Iterator[BoundRow]:
        exact_degree = (block.n >= 1) & (block.n <= largest_degree(block.dtype))
        inside = exact_degree & (block.at >= 0) & bool(block.alpha > -1)
        log_error, log_product = _logs_on(block, inside)
        log_largest = float(np.log(np.finfo(block.dtype).max))
        inside &= log_error < log_largest
        may_overflow = log_product > log_largest
        orderings = [_ordering_of(run.caller.target) for run in runs]
        covered = {one: inside & ~_underflows(one, block, inside) for one in set(orderings)}
        for run, ordering in zip(runs, orderings, strict=True):
            for position, row in enumerate(run.rows):
                overflowed = row.status in NOT_FINITE and may_overflow[position]
                if not covered[ordering][position] or overflowed or row.status in OUT_OF_RANGE:
                    yield _placed(row, "outside")
                elif row.status in WITH_ERRORS or row.status in NOT_FINITE:
                    yield _compared(row, log_error[position])
                else:
                    yield _placed(row, "undecided")


def _ordering_of(target: Target) -> Callable[..., Any]:
    return ORDERINGS.get(target.label, modified) if target.built_in else modified


def _logs_on(block: Block, inside: NDArray[np.bool_]) -> Floats:
    """Return the logarithms of the bound, and of the most that a last step's products can be."""
    n, xs = block.n[inside], block.at[inside]
    both = np.concatenate([n, np.maximum(n - 1, 1)]), np.tile(xs, 2)
    found = log_bound(both[0], np.full_like(both[1], block.alpha), both[1], block.dtype)
    before = np.where(n > 1, np.logaddexp(*found)[len(n) :], 0)
    with np.errstate(over="ignore"):
        coefficient = np.log(largest_coefficient(n, float(block.alpha)) + xs.astype(float))
    logs = np.full((2, len(inside)), np.inf)
    logs[:, inside] = found.error[: len(n)], before + coefficient + math.log(2)  # two are added
    return np.nextafter(logs, np.inf)  # a long double may have been rounded down


def _underflows(
    recurrence: Callable[..., Any], block: Block, inside: NDArray[np.bool_]
) -> NDArray[np.bool_]:
    """Say at which sites the recurrence underflows on its way, by the processor's own flag."""

    def values_before(x: Any, highest: int) -> int:
        count = 0
        try:
            with np.errstate(all="ignore", under="raise"):
                for _ in islice(recurrence(block.alpha, x), highest + 1):
                    count += 1
        except FloatingPointError:
            pass
        return count

    found = np.zeros_like(inside)
    highest = int(block.n.max(initial=0, where=inside))
    xs = np.unique(block.at[inside])
    if values_before(xs, highest) <= highest:
        for x in xs:
            here = inside & (block.at == x)
            found[here] = block.n[here] >= values_before(x, int(block.n[here].max()))
    return found


def _compared(row: ErrorRow, log_error: float) -> BoundRow:
    ratio = _exp(_log_error(row) - log_error)
    found = _placed(row, "held" if ratio <= 1 else "violated")
    found.observed, found.bound, found.ratio = row.abs_error, _exp(log_error), ratio
    return found


def _log_error(row: ErrorRow) -> float:
    assert row.abs_error is not None
    if math.isinf(row.abs_error) and row.rel_error and row.reference:  # beyond a double
        return math.log(row.rel_error) + float((abs(Decimal(row.reference)) or Decimal(1)).ln())
    return math.log(row.abs_error) if row.abs_error else -math.inf


def _exp(logarithm: float) -> float:
    try:
        return math.exp(logarithm)
    except OverflowError:
        return math.inf


def _placed(row: ErrorRow, verdict: str) -> BoundRow:
    place = {"dtype": row.dtype, "n": row.n, "alpha": row.alpha, "x": row.x}
    return BoundRow.blank(CHECK, "real", verdict, algorithm=row.algorithm, **place)
