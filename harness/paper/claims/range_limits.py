"""The sizes at which the paper says that a computation overflows or underflows."""

from bisect import bisect_left
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from laguerre_lab.algorithms import laguerre, laguerre_function
from laguerre_lab.harness.paper.claims.at_nodes import PRECISE, experiment, last_node
from laguerre_lab.harness.paper.claims.claim import Claim, Finding, verdict_from

_LARGEST = float(np.finfo(float).max)
_SEARCHED = range(2, 513)
_DEGREE = 16_000
_SAMPLES = 200
#: (type, K1, K2): the paper's choice, and a pair near its limit.
_SETTINGS = (("float32", 32, 32), ("float32", 78, 1), ("float64", 78, 1))


class Overflows(NamedTuple):
    """The nodes, counted from 1, where each recurrence is not finite, and where L does not fit."""

    computed: dict[str, list[int]]
    true: list[int]


class LargestRules(NamedTuple):
    """For each alpha, the most points at which a part of the weight formula is finite."""

    square: list[int]
    standard: list[int]
    modified: list[int]


class Trial(NamedTuple):
    """How many values Algorithm 1 left non-finite with these thresholds."""

    dtype: str
    k1: float
    k2: float
    failures: int


def _span(numbers: list[int]) -> str:
    ends = sorted({min(numbers), max(numbers)}) if numbers else ["none"]
    return " to ".join(map(str, ends))


def _first_size(fails: Callable[[int], bool]) -> int:
    """Return the fewest points that fail. The last node, and L there, grow with the points."""
    return _SEARCHED.start + bisect_left(_SEARCHED, True, key=fails)


def _measure_500() -> Overflows:
    run, j = experiment("polynomial", 500, 0), np.arange(1, 501)
    computed = {
        method: j[~np.isfinite(run.values(method))].tolist() for method in ("standard", "modified")
    }
    return Overflows(computed, j[[abs(value) > _LARGEST for value in run.at_rounded]].tolist())


def _judge_500(nodes: Overflows) -> Finding:
    failures = (f"{len(j)} ({_span(j)}) by the {name}" for name, j in nodes.computed.items())
    return Finding(
        verdict_from(as_printed=all(j == list(range(464, 501)) for j in nodes.computed.values())),
        f"Counting nodes from 1, the non-finite values are {' and '.join(failures)} recurrence. "
        f"Of the true values, {len(nodes.true)} ({_span(nodes.true)}) exceed the largest double.",
    )


def _largest_rule(alpha: int, method: str, most: float) -> int:
    def overflows(points: int) -> bool:
        value = laguerre(points - 1, alpha, float(last_node(points, alpha)), method=method)
        return not abs(value) <= most

    return _first_size(overflows) - 1


def _measure_362() -> LargestRules:
    parts = (("standard", _LARGEST**0.5), ("standard", _LARGEST), ("modified", _LARGEST))
    return LargestRules(*([_largest_rule(alpha, *part) for alpha in range(7)] for part in parts))


def _judge_362(points: LargestRules) -> Finding:
    return Finding(
        verdict_from(
            as_printed=min(points.square) == 362, once_corrected=min(points.standard) == 362
        ),
        f"For α = 0 to 6, L is finite at every node up to {_span(points.standard)} points by the "
        f"standard recurrence and {_span(points.modified)} by the modified. The weight formula "
        f"squares L, and the square is finite only up to {_span(points.square)} points.",
    )


def _first_underflow(alpha: int) -> int:
    # What rounds to 0 is decided exactly, so the platform's exp has no say.
    half_subnormal = PRECISE.ldexp(1, -1075)
    return _first_size(lambda points: PRECISE.exp(-last_node(points, alpha) / 2) <= half_subnormal)


def _measure_383() -> dict[int, int]:
    return {alpha: _first_underflow(alpha) for alpha in (0, 1)}


def _judge_383(first: dict[int, int]) -> Finding:
    sizes = " and ".join(f"{points} points for α = {alpha}" for alpha, points in first.items())
    return Finding(
        verdict_from(as_printed=set(first.values()) == {383}),
        f"exp(−x/2) rounds to 0 above x = {2 * 1075 * np.log(2):.1f}, which the last node passes "
        f"from {sizes}.",
    )


def _measure_thresholds() -> list[Trial]:
    # Below the turning point 4n the true values are at most 1 in size.
    x = np.linspace(3 * _DEGREE, 3.99 * _DEGREE, _SAMPLES)
    trials = []
    for dtype, k1, k2 in _SETTINGS:
        values = laguerre_function(_DEGREE, 0, x.astype(dtype), method="adaptive", k1=k1, k2=k2)
        trials.append(Trial(dtype, k1, k2, int(np.sum(~np.isfinite(values)))))
    return trials


def _judge_thresholds(trials: list[Trial]) -> Finding:
    allowed = [trial for trial in trials if trial.k1 + trial.k2 < 80]
    counts = (
        f"in {t.dtype} with (K₁, K₂) = ({t.k1}, {t.k2}), {t.failures or 'none'} overflow"
        for t in sorted(trials, key=lambda trial: -trial.failures)
    )
    return Finding(
        verdict_from(as_printed=not any(trial.failures for trial in allowed)),
        f"Of {_SAMPLES} values that are at most 1 in size (n = {_DEGREE:,}, x from 3n to 3.99n), "
        f"{'; '.join(counts)}.",
    )


OVERFLOW_500 = Claim(
    "overflow_500",
    "3.2",
    "In double precision, both recurrences for L_499 overflow at the last 37 of the 500 Gauss "
    "nodes, those with j > 463.",
    "confirmed",
    _measure_500,
    _judge_500,
    title="Both recurrences overflow at 37 of 500 nodes",
    evidence="paper_2",
)
LARGEST_RULE_362 = Claim(
    "largest_rule_362",
    "3.2",
    "For α = 0 to 6, the weight formula in double precision gives Gauss rules up to N = 362.",
    "corrected",
    _measure_362,
    _judge_362,
    title="The weight formula works up to 362 points",
    correction="For α = 0 to 6, L itself, by the standard recurrence, is finite at every node up "
    "to 362 points.",
)
UNDERFLOW_383 = Claim(
    "underflow_383",
    "3.4",
    "For α = 0 and 1, the factor exp(−x/2) underflows at a Gauss node from N = 383.",
    "confirmed",
    _measure_383,
    _judge_383,
    title="The factor exp(−x/2) underflows from 383 points",
)
THRESHOLDS_80 = Claim(
    "thresholds_80",
    "3.4",
    "K₁ + K₂ < 80 keeps Algorithm 1 from overflowing, in single or double precision.",
    "refuted",
    _measure_thresholds,
    _judge_thresholds,
    costly=True,
    title="Thresholds with K₁ + K₂ < 80 prevent overflow",
    correction="In single precision, Algorithm 1 can overflow although K₁ + K₂ < 80.",
)
