"""The speed targets: each is a ratio of two times taken side by side."""

import math
import subprocess
import sys
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import mpmath
import numpy as np
import pandas as pd
from scipy.special import eval_genlaguerre, roots_laguerre

from laguerre_lab.algorithms import gauss, laguerre, laguerre_function, set_threads
from laguerre_lab.harness.benchmarks.largest_errors import rule_error, value_error
from laguerre_lab.harness.benchmarks.timing import best_seconds
from laguerre_lab.references import true_value
from laguerre_lab.references.oracle import DEFAULT_BITS

_OUR_START = "from laguerre_lab.algorithms import laguerre\nlaguerre(10, 0.5, [1.3, 2.0])\n"
_LEAST_START = "import numba\n@numba.njit(cache=True)\ndef f(x): return x + 1\nf(1.0)\n"
_PRECISE = mpmath.MPContext()
_PRECISE.prec = DEFAULT_BITS


@dataclass(frozen=True)
class Side:
    """A call to time, and the largest error in ulps of what it returns, where that applies."""

    name: str
    call: Callable[[], Any]
    ulps: Callable[[Any], float] = lambda result: math.nan


@dataclass(frozen=True)
class Measure:
    """How two times become one figure, and on which side of its target that should fall."""

    unit: str
    figure: Callable[[float, float], float]
    at_least: bool


AS_FAST = Measure("times as fast", lambda ours, theirs: theirs / ours, at_least=True)
AS_LONG = Measure("times as long", lambda ours, theirs: ours / theirs, at_least=False)
LONGER = Measure("s longer", lambda ours, theirs: ours - theirs, at_least=False)


@dataclass(frozen=True)
class Comparison:
    ours: Side
    theirs: Side
    target: float
    measure: Measure = AS_FAST


def comparisons(folder: Path) -> list[Comparison]:
    """Return every comparison. `folder` takes the scripts whose start is timed."""
    random = np.random.default_rng(0)
    near, far = random.uniform(0, 100, 10**5), random.uniform(0, 4000, 10**5)
    many = random.uniform(0, 100, 10**6)
    first = _values("laguerre(1000, 0.5, x), 10^5 points in [0, 100]", laguerre, 1000, 0.5, near)
    function = "laguerre_function(1000, 0, x), 10^5 points in [0, 4000]"
    scipy = partial(_values, "eval_genlaguerre", eval_genlaguerre)
    return [
        Comparison(first, scipy(1000, 0.5, near), 5),
        Comparison(
            _values(function, laguerre_function, 1000, 0, far, "function"),
            # Only SciPy's polynomial is timed. Its error is that of the function made from it.
            Side(
                "eval_genlaguerre",
                partial(eval_genlaguerre, 1000, 0, far),
                lambda v: value_error(v * np.exp(-far / 2), "function", 1000, 0, far, "ulp_error"),
            ),
            3,
        ),
        Comparison(
            _values("laguerre(10, 0.5, x), 10^6 points", laguerre, 10, 0.5, many),
            scipy(10, 0.5, many),
            2,
        ),
        Comparison(
            _values("laguerre(10, 0.5, 1.3)", laguerre, 10, 0.5, 1.3),
            scipy(10, 0.5, 1.3),
            3,
            AS_LONG,
        ),
        Comparison(_rule(gauss, 100), _rule(roots_laguerre, 100), 1),
        Comparison(_rule(gauss, 10**4), _rule(roots_laguerre, 10**4), 100),
        Comparison(_rule(gauss, 10**6), _rule(gauss, 10**5), 12, AS_LONG),
        Comparison(
            Side("the first row on 2 threads", partial(on_threads, 2, first.call), first.ulps),
            Side("1 thread", first.call, first.ulps),
            1.7,
        ),
        Comparison(
            _script("import and first call, warm cache", folder / "ours.py", _OUR_START),
            _script("a one-line cached numba function", folder / "least.py", _LEAST_START),
            0.5,
            LONGER,
        ),
        Comparison(
            Side("true_value(1000, 0.5, 12.3)", partial(true_value, 1000, 0.5, 12.3)),
            Side("a plain mpf recurrence", partial(mpf_recurrence, 1000, 0.5, 12.3)),
            5,
        ),
    ]


def compare(chosen: Iterable[Comparison], budget: float) -> pd.DataFrame:
    """Return a row for each comparison, timed for about `budget` seconds."""
    return pd.DataFrame([on_threads(1, partial(_row, each, budget)) for each in chosen])


def _row(comparison: Comparison, budget: float) -> dict[str, Any]:
    ours, theirs, measure = comparison.ours, comparison.theirs, comparison.measure
    with np.errstate(all="ignore"):
        seconds = best_seconds(ours.call, theirs.call, budget=budget)
        ulps = [side.ulps(side.call()) for side in (ours, theirs)]
    figure = measure.figure(*seconds)
    return {
        "work": ours.name,
        "against": theirs.name,
        "measured": figure,
        "unit": measure.unit,
        "target": comparison.target,
        "met": figure >= comparison.target if measure.at_least else figure <= comparison.target,
        "seconds": seconds[0],
        "their_seconds": seconds[1],
        "ulps": ulps[0],
        "their_ulps": ulps[1],
    }


def on_threads(count: int, call: Callable[[], Any]) -> Any:
    """Return what the call does with that many threads, and restore the user's setting."""
    previous = set_threads(count)
    try:
        return call()
    finally:
        set_threads(previous)


def mpf_recurrence(n: int, alpha: float, x: float) -> Any:
    """Return L_n as one would write it in mpmath: one sweep at the oracle's bits, uncertified."""
    a, point = _PRECISE.mpf(alpha), _PRECISE.mpf(x)
    before, value = _PRECISE.zero, _PRECISE.one
    for k in range(n):
        before, value = value, ((2 * k + 1 + a - point) * value - (k + a) * before) / (k + 1)
    return value


def _values(
    name: str, function: Any, n: int, alpha: float, x: Any, quantity: str = "polynomial"
) -> Side:
    ulps = partial(value_error, quantity=quantity, n=n, alpha=alpha, x=x, metric="ulp_error")
    return Side(name, partial(function, n, alpha, x), ulps)


def _rule(function: Any, points: int) -> Side:
    ulps = partial(rule_error, quantity="gauss", alpha=0, metric="ulp_error")
    return Side(f"{function.__name__}({points:_})", partial(function, points), ulps)


def _script(name: str, path: Path, code: str) -> Side:
    path.write_text(code)
    return Side(name, partial(subprocess.run, [sys.executable, path], check=True))
