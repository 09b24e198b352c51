"""The named regions of (n, alpha, x).

A region maps fractions in [0, 1) to arguments. Hypothesis supplies the fractions, so a draw
covers the region evenly, and shrinks towards its simplest corner.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from laguerre_lab.references import true_rule
from laguerre_lab.references.exact import exact

Info: TypeAlias = Any  # a numpy.finfo
Points: TypeAlias = Callable[[Sequence[float], int, Any, Info], Sequence[Any]]


def log_between(u: float, low: float, high: float) -> float:
    """Return the point that lies a fraction u of the way, on a logarithmic scale."""
    return math.exp(math.log(low) + u * (math.log(high) - math.log(low)))


def _mixture(u: float, *choices: Callable[[float], float]) -> float:
    index, rest = divmod(u * len(choices), 1)
    return choices[int(index)](rest)


def _pick(*values: float) -> Callable[[float], float]:
    return lambda u: values[int(u * len(values))]


def _turning_points(n: int, alpha: Any) -> tuple[float, float]:
    """Return the ends of the interval in which L_n oscillates."""
    centre = max(2 * n + float(alpha) + 1, 1)
    upper = centre + math.sqrt(max(centre**2 - float(alpha) ** 2, 0))
    return float(alpha) ** 2 / upper, upper


def _small(info: Info) -> float:
    return float(info.eps) ** 0.75  # 2e-12 in float64


def _log(number: Any) -> float:
    return float(np.log(np.longdouble(number)))


def log_size(n: int, alpha: Any, x: float) -> float:
    """Estimate log |L_n| from the larger root of each step's characteristic equation."""
    k, shift = np.arange(1, n), float(alpha)
    half = np.abs(2 * k + shift + 1 - x) / (2 * (k + 1))
    product = (k + shift) / (k + 1)
    root = np.maximum(half + np.sqrt(np.maximum(half**2 - product, 0)), np.sqrt(np.abs(product)))
    return float(np.log(root).sum() + math.log(max(abs(1 + shift - x), 1)))


def _crossing(excess: Callable[[float], float], low: float, high: float) -> float:
    """Return where `excess` turns positive, or the nearer end if it does not."""
    from scipy.optimize import brentq

    if excess(low) >= 0 or excess(high) <= 0:
        return low if excess(low) >= 0 else high
    return math.exp(brentq(lambda t: excess(math.exp(t)), math.log(low), math.log(high), xtol=1e-6))


def ordinary_alpha(u: float, info: Info) -> float:
    """Return 0 or a round value half of the time, since these round differently."""
    return _mixture(u, _pick(0), _pick(0.5, -0.5, 1, 2), lambda v: -0.9 * v, lambda v: 5 * v)


def _alpha_near_minus_one(u: float, info: Info) -> Any:
    return info.dtype.type(log_between(u, 0.1, float(info.eps))) - 1


def _large_alpha(u: float, info: Info) -> float:
    return log_between(u, 10, 1000)


def _alpha_below_minus_one(u: float, info: Info) -> float:
    def whole(v: float) -> float:
        return round(log_between(v, 1, 1000))

    return -_mixture(u, whole, lambda v: log_between(v, 1, 10), lambda v: log_between(v, 10, 1000))


def _theorem_alpha(u: float, info: Info) -> float:
    return _mixture(u, _pick(0, 0.25, 0.5, 1), lambda v: -0.99 * v, lambda v: 1.2 * v)


def _near_zero(us: Sequence[float], n: int, alpha: Any, info: Info) -> list[float]:
    return [log_between(u, _small(info), 0.1) for u in us]


def _from(low: float, high: float, us: Sequence[float]) -> list[float]:
    """Spread half of the points logarithmically and half evenly."""
    halves = (lambda v: log_between(v, low, high), lambda v: low + v * (high - low))
    return [_mixture(u, *halves) for u in us]


def _oscillatory(us: Sequence[float], n: int, alpha: Any, info: Info) -> list[float]:
    lower, upper = _turning_points(n, alpha)
    return _from(max(lower, 0.1), 0.9 * upper, us)


def _turning_point(us: Sequence[float], n: int, alpha: Any, info: Info) -> list[float]:
    upper = _turning_points(n, alpha)[1]
    return [upper + (2 * u - 1) * min(6 * upper ** (1 / 3), upper / 2) for u in us]


def _beyond(us: Sequence[float], n: int, alpha: Any, info: Info) -> list[float]:
    return [_turning_points(n, alpha)[1] * log_between(u, 1.1, 4) for u in us]


def _anywhere(us: Sequence[float], n: int, alpha: Any, info: Info) -> list[float]:
    return _from(_small(info), 1.2 * _turning_points(n, alpha)[1], us)


def _beside_root(us: Sequence[float], n: int, alpha: Any, info: Info) -> list[Any]:
    """Return, for every third fraction, the float nearest a root and its two neighbours."""
    indices = [min(int(x), n) - 1 for x in _from(1, n + 1, us[::3])]
    distinct = sorted({max(index, 0) for index in indices})
    points = []
    for root in true_rule(n, alpha, indices=distinct, bits=info.nmant + 24).nodes:
        leading = float(root)
        rest = float(exact(root, "root") - exact(leading, "root"))
        nearest = info.dtype.type(np.longdouble(leading) + rest)
        points += [nearest, np.nextafter(nearest, -info.max), np.nextafter(nearest, info.max)]
    return points


def _overflow_edge(us: Sequence[float], n: int, alpha: Any, info: Info) -> list[float]:
    def reach(size: float) -> float:
        return _crossing(lambda x: log_size(n, alpha, x) - size, 1, min(1e30, _largest(info)))

    low, high = reach(_log(info.max) - 8), reach(_log(info.max) + 4)
    return [log_between(u, low, high) for u in us]


def _largest(info: Info) -> float:
    return min(float(info.max), 1e300)


def _underflow_edge(us: Sequence[float], n: int, alpha: Any, info: Info) -> list[float]:
    sizes = (_log(info.smallest_normal) + 4, _log(info.smallest_subnormal) - 4)
    start = _turning_points(n, alpha)[1]

    def reach(size: float) -> float:
        return _crossing(lambda x: x / 2 + size - log_size(n, alpha, x), start, 1e9)

    def between(low: float, high: float) -> Callable[[float], float]:
        return lambda v: low + v * (high - low)

    weight, function = between(-2 * sizes[0], -2 * sizes[1]), between(*map(reach, sizes))
    return [_mixture(u, weight, function) for u in us]


def _in_hypotheses(us: Sequence[float], n: int, alpha: Any, info: Info) -> list[float]:
    ceiling = (2.5 if alpha >= 0 else 1) - 2 * float(alpha)
    return _from(min(_small(info), ceiling / 2), 0.99 * ceiling, us)


def _negative(us: Sequence[float], n: int, alpha: Any, info: Info) -> list[float]:
    return [-log_between(u, 1e-3, 2000) for u in us]


def _extreme(us: Sequence[float], n: int, alpha: Any, info: Info) -> list[float]:
    least = max(float(info.smallest_subnormal), 5e-324)

    def size(u: float) -> float:
        tiny, huge = (least, _small(info)), (1e4, _largest(info))
        return _mixture(u, lambda v: log_between(v, *tiny), lambda v: log_between(v, *huge))

    return [_mixture(u, _pick(0), size, size, size, lambda v: -size(v)) for u in us]


@dataclass(frozen=True)
class Region:
    name: str
    description: str
    points: Points
    alpha: Callable[[float, Info], Any] = ordinary_alpha
    admits: Callable[[float], bool] = lambda alpha: -1 < alpha < 1e100  # a user's own alpha
    least_degree: int = 0
    most_degree: int = 10**9
    classical: bool = True  # alpha > -1 and a moderate x >= 0, where the paper's methods are meant


REGIONS = (
    Region("near_zero", "x from ε^¾ to 0.1", _near_zero),
    # Special cases go wrong at any degree. At a high one, an order of operations that happens to
    # be exact for a whole alpha would make every other order look like a loss.
    Region("at_zero", "x = 0, to degree 10", lambda us, n, alpha, info: [0], most_degree=10),
    Region("oscillatory", "x between the turning points", _oscillatory, least_degree=1),
    Region("turning_point", "x close to the upper turning point, about 4n", _turning_point),
    Region("beyond_turning_point", "x from 1.1 to 4 times the turning point", _beyond),
    Region(
        "beside_root",
        "the three floats nearest a root",
        _beside_root,
        admits=lambda alpha: -1 < alpha < 1e6,
        least_degree=1,
    ),
    Region(
        "alpha_near_minus_one",
        "α + 1 from ε to 0.1",
        _anywhere,
        _alpha_near_minus_one,
        admits=lambda alpha: -1 < alpha <= -0.9,
    ),
    Region(
        "large_alpha",
        "α from 10 to 1,000",
        _anywhere,
        _large_alpha,
        lambda alpha: 10 <= alpha < 1e100,
    ),
    Region("overflow_edge", "L is close to the largest float", _overflow_edge, least_degree=12),
    Region("underflow_edge", "e^(−x/2) or the function is barely normal", _underflow_edge),
    Region(
        "theorem",
        "inside the hypotheses of the round-off theorems",
        _in_hypotheses,
        _theorem_alpha,
        admits=lambda alpha: -1 < alpha < 1.25,
        least_degree=2,
    ),
    Region("negative_x", "x from −2,000 to −0.001", _negative, classical=False),
    Region(
        "alpha_below_minus_one",
        "α from −1,000 to −1, integers too",
        _anywhere,
        _alpha_below_minus_one,
        admits=lambda alpha: -1e100 < alpha <= -1,
        classical=False,
    ),
    # A number of 1,000 bits lengthens the oracle's integers that much at every step.
    Region("extreme_x", "x is 0, tiny or huge", _extreme, most_degree=100, classical=False),
)

#: A rule has no x, so its regions differ only in alpha.
RULE_REGIONS = (
    Region("ordinary_alpha", "α from −0.9 to 5", _anywhere),
    *(region for region in REGIONS if region.name in ("alpha_near_minus_one", "large_alpha")),
)
