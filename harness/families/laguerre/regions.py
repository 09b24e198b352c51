"""Laguerre's regions of (n, alpha, x)."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np

from laguerre_lab.harness.families.laguerre.sizes import log_size, turning_points
from laguerre_lab.harness.points.region import (
    Draw,
    Info,
    Interval,
    Region,
    Use,
    closed,
    floats_around,
    least_gap,
    log_between,
    mixture,
    pick,
    spread,
)
from laguerre_lab.harness.points.scale import Scale
from laguerre_lab.references import true_rule

SCALES = {
    "alpha": Scale(Interval(-1, 1000, with_high=True), grain=0.1),
    "x": Scale(closed(0, 8000), grain=1e-9),
}


def _log(number: Any) -> float:
    return float(np.log(np.longdouble(number)))


def _crossing(excess: Callable[[float], float], low: float, high: float) -> float:
    """Return where `excess` turns positive, or the nearer end if it does not."""
    from scipy.optimize import brentq

    if excess(low) >= 0 or excess(high) <= 0:
        return low if excess(low) >= 0 else high
    return math.exp(brentq(lambda t: excess(math.exp(t)), math.log(low), math.log(high), xtol=1e-6))


def _ordinary_alpha(u: float, info: Info) -> float:
    """Return 0 or a round value half of the time, since these round differently."""
    return mixture(u, pick(0), pick(0.5, -0.5, 1, 2), lambda v: -0.9 * v, lambda v: 5 * v)


def _alpha_near_minus_one(u: float, info: Info) -> Any:
    return info.dtype.type(log_between(u, 0.1, float(info.eps))) - 1


def _large_alpha(u: float, info: Info) -> float:
    return log_between(u, 10, 1000)


def _alpha_below_minus_one(u: float, info: Info) -> float:
    def whole(v: float) -> float:
        return round(log_between(v, 1, 1000))

    return -mixture(u, whole, lambda v: log_between(v, 1, 10), lambda v: log_between(v, 10, 1000))


def _theorem_alpha(u: float, info: Info) -> float:
    return mixture(u, pick(0, 0.25, 0.5, 1), lambda v: -0.99 * v, lambda v: 1.2 * v)


def _near_zero(us: Sequence[float], n: int, alpha: Any, info: Info) -> list[float]:
    return [log_between(u, least_gap(info), 0.1) for u in us]


def _at_zero(us: Sequence[float], n: int, alpha: Any, info: Info) -> list[float]:
    return [0]


def _oscillatory(us: Sequence[float], n: int, alpha: Any, info: Info) -> list[float]:
    lower, upper = turning_points(n, alpha)
    return spread(max(lower, 0.1), 0.9 * upper, us)


def _turning_point(us: Sequence[float], n: int, alpha: Any, info: Info) -> list[float]:
    upper = turning_points(n, alpha)[1]
    return [upper + (2 * u - 1) * min(6 * upper ** (1 / 3), upper / 2) for u in us]


def _beyond(us: Sequence[float], n: int, alpha: Any, info: Info) -> list[float]:
    return [turning_points(n, alpha)[1] * log_between(u, 1.1, 4) for u in us]


def _anywhere(us: Sequence[float], n: int, alpha: Any, info: Info) -> list[float]:
    return spread(least_gap(info), 1.2 * turning_points(n, alpha)[1], us)


def _beside_root(us: Sequence[float], n: int, alpha: Any, info: Info) -> list[Any]:
    """Return, for every third fraction, the float nearest a root and its two neighbours."""
    indices = [min(int(x), n) - 1 for x in spread(1, n + 1, us[::3])]
    distinct = sorted({max(index, 0) for index in indices})
    roots = true_rule(n, alpha, indices=distinct, bits=info.nmant + 24).nodes
    return [x for root in roots for x in floats_around(root, info)]


def _overflow_edge(us: Sequence[float], n: int, alpha: Any, info: Info) -> list[float]:
    def reach(size: float) -> float:
        return _crossing(lambda x: log_size(n, alpha, x) - size, 1, min(1e30, _largest(info)))

    low, high = reach(_log(info.max) - 8), reach(_log(info.max) + 4)
    return [log_between(u, low, high) for u in us]


def _largest(info: Info) -> float:
    return min(float(info.max), 1e300)


def _underflow_edge(us: Sequence[float], n: int, alpha: Any, info: Info) -> list[float]:
    sizes = (_log(info.smallest_normal) + 4, _log(info.smallest_subnormal) - 4)
    start = turning_points(n, alpha)[1]

    def reach(size: float) -> float:
        return _crossing(lambda x: x / 2 + size - log_size(n, alpha, x), start, 1e9)

    def between(low: float, high: float) -> Callable[[float], float]:
        return lambda v: low + v * (high - low)

    weight, function = between(-2 * sizes[0], -2 * sizes[1]), between(*map(reach, sizes))
    return [mixture(u, weight, function) for u in us]


def _in_hypotheses(us: Sequence[float], n: int, alpha: Any, info: Info) -> list[float]:
    ceiling = (2.5 if alpha >= 0 else 1) - 2 * float(alpha)
    return spread(min(least_gap(info), ceiling / 2), 0.99 * ceiling, us)


def _negative(us: Sequence[float], n: int, alpha: Any, info: Info) -> list[float]:
    return [-log_between(u, 1e-3, 2000) for u in us]


def _extreme(us: Sequence[float], n: int, alpha: Any, info: Info) -> list[float]:
    least = max(float(info.smallest_subnormal), 5e-324)

    def size(u: float) -> float:
        tiny, huge = (least, least_gap(info)), (1e4, _largest(info))
        return mixture(u, lambda v: log_between(v, *tiny), lambda v: log_between(v, *huge))

    return [mixture(u, pick(0), size, size, size, lambda v: -size(v)) for u in us]


_region = partial(
    Region, parameters={"alpha": Draw(_ordinary_alpha, Interval(-1, 1e100), (-0.9, 5))}
)

_ALPHA_NEAR_MINUS_ONE = _region(
    "alpha_near_minus_one",
    "α + 1 from ε to 0.1",
    _anywhere,
    parameters={
        "alpha": Draw(_alpha_near_minus_one, Interval(-1, -0.9, with_high=True), (-1, -0.9))
    },
)
_LARGE_ALPHA = _region(
    "large_alpha",
    "α from 10 to 1,000",
    _anywhere,
    parameters={"alpha": Draw(_large_alpha, Interval(10, 1e100, with_low=True), (10, 1000))},
)

REGIONS = (
    _region("near_zero", "x from ε^¾ to 0.1", _near_zero),
    # Special cases go wrong at any degree. At a high one, an order of operations that happens to
    # be exact for a whole alpha would make every other order look like a loss.
    _region("at_zero", "x = 0, to degree 10", _at_zero, most_degree=10),
    _region("oscillatory", "x between the turning points", _oscillatory, least_degree=1),
    _region("turning_point", "x close to the upper turning point, about 4n", _turning_point),
    _region("beyond_turning_point", "x from 1.1 to 4 times the turning point", _beyond),
    _region(
        "beside_root",
        "the three floats nearest a root",
        _beside_root,
        parameters={"alpha": Draw(_ordinary_alpha, Interval(-1, 1e6), (-0.9, 5))},
        least_degree=1,
        pieces=0,
    ),
    _ALPHA_NEAR_MINUS_ONE,
    _LARGE_ALPHA,
    _region("overflow_edge", "L is close to the largest float", _overflow_edge, least_degree=12),
    _region(
        "underflow_edge", "e^(−x/2) or the function is barely normal", _underflow_edge, pieces=2
    ),
    _region(
        "theorem",
        "inside the hypotheses of the round-off theorems",
        _in_hypotheses,
        parameters={"alpha": Draw(_theorem_alpha, Interval(-1, 1.25), (-0.99, 1.2))},
        least_degree=2,
    ),
    # The rest lie beyond alpha > -1 and a moderate x >= 0, where the paper's methods are meant.
    _region("negative_x", "x from −2,000 to −0.001", _negative, uses=Use.NONE),
    _region(
        "alpha_below_minus_one",
        "α from −1,000 to −1, integers too",
        _anywhere,
        parameters={
            "alpha": Draw(_alpha_below_minus_one, Interval(-1e100, -1, with_high=True), (-1000, -1))
        },
        uses=Use.GIVEN_ALPHA,
    ),
    # A number of 1,000 bits lengthens the oracle's integers that much at every step.
    _region(
        "extreme_x", "x is 0, tiny or huge", _extreme, most_degree=100, uses=Use.SEARCH, pieces=10
    ),
)

#: A rule has no x, so its regions differ only in alpha.
RULE_REGIONS = (
    _region("ordinary_alpha", "α from −0.9 to 5", _anywhere),
    _ALPHA_NEAR_MINUS_ONE,
    _LARGE_ALPHA,
)
