"""The speed targets: each is a ratio of two times taken side by side."""

import os
import subprocess
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import mpmath
import numpy as np
from numpy.polynomial.laguerre import lagval
from scipy.special import eval_genlaguerre, roots_laguerre

from laguerre_lab.algorithms import (
    Expansion,
    expand,
    gauss,
    laguerre,
    laguerre_basis,
    laguerre_function,
)
from laguerre_lab.harness.benchmarks.comparisons import (
    AS_LONG,
    LONGER,
    Comparison,
    Side,
    on_threads,
)
from laguerre_lab.harness.benchmarks.largest_errors import rule_error, value_error
from laguerre_lab.harness.benchmarks.release import COMMIT
from laguerre_lab.harness.benchmarks.timing import cold_start
from laguerre_lab.references import true_value
from laguerre_lab.references.oracle import DEFAULT_BITS

#: A call that takes the panels, and so compiles more than a short one.
LONG_CALL = "laguerre(1000, 0.5, range(10**4))"
_START = "from laguerre_lab.algorithms import laguerre\nlaguerre(10, 0.5, [1.3, 2.0])\n"
_LEAST_START = "import numba\n@numba.njit(cache=True)\ndef f(x): return x + 1\nf(1.0)\n"
_PRECISE = mpmath.MPContext()
_PRECISE.prec = DEFAULT_BITS


def uniform(highest: float, size: int) -> Any:
    """Return points in [0, highest), the same in every run."""
    return np.random.default_rng([size, int(highest)]).uniform(0, highest, size)


def long_arrays() -> list[Comparison]:
    near, far, alphas = uniform(100, 10**5), uniform(4000, 10**5), uniform(5, 10**5)
    function = "laguerre_function(1000, 0, x), 10^5 points in [0, 4000]"
    degrees, row, terms = np.arange(1001)[:, None], near[: 10**4], uniform(1, 1000)
    return [
        _beside_scipy("laguerre(1000, 0.5, x), 10^5 points in [0, 100]", 1000, near, 100),
        Comparison(
            _values(function, laguerre_function, 1000, 0, far, "function"),
            # Only SciPy's polynomial is timed. Its error is that of the function made from it.
            Side(
                "eval_genlaguerre",
                partial(eval_genlaguerre, 1000, 0, far),
                lambda v: value_error(v * np.exp(-far / 2), "function", 1000, 0, far, "ulp_error"),
            ),
            75,
        ),
        _beside_scipy(
            "laguerre(100, 0.5, x), 10^6 points in [0, 400]", 100, uniform(400, 10**6), 20
        ),
        _beside_scipy("laguerre(10, 0.5, x), 10^6 points in [0, 100]", 10, uniform(100, 10**6), 2),
        Comparison(
            Side(
                "degree 1000, 10^5 points, each with its alpha",
                partial(laguerre, 1000, alphas, near),
            ),
            Side("eval_genlaguerre", partial(eval_genlaguerre, 1000, alphas, near)),
            1.5,
        ),
        Comparison(
            Side(
                "a column of degrees to 1000, a row of 10^4 x",
                partial(laguerre_function, degrees, 0.5, row),
            ),
            Side("laguerre_basis", partial(laguerre_basis, 1000, 0.5, row)),
            3,
            AS_LONG,
        ),
        Comparison(
            Side("an Expansion of 1,000 terms, 10^5 points", partial(Expansion(terms), near)),
            Side("lagval", partial(lagval, near, terms)),
            2,
        ),
    ]


def small_calls() -> list[Comparison]:
    """Each call of ours stands against SciPy's polynomial at the same arguments."""
    plain = 10, 0.5, 1.3
    calls: list[tuple[str, Callable[..., Any], tuple[Any, ...]]] = [
        ("laguerre(10, 0.5, 1.3)", laguerre, plain),
        ("the same of NumPy scalars", laguerre, (np.int64(10), np.float64(0.5), np.float64(1.3))),
        ("the same at an integer x", laguerre, (10, 0.5, 2)),
        ("the same in float32", laguerre, (10, np.float32(0.5), np.float32(1.3))),
        ("its derivative", partial(laguerre, derivative=1), plain),
        ("its normalized function", partial(laguerre_function, normalized=True), plain),
        ("its orthonormal function", partial(laguerre_function, orthonormal=True), plain),
    ]
    short = _beside_scipy("laguerre(10, 0.5, x), 200 points", 10, uniform(100, 200), 3)
    return [Comparison(short.ours, short.theirs, 3, AS_LONG)] + [
        Comparison(
            Side(name, partial(call, *arguments)),
            Side("eval_genlaguerre", partial(eval_genlaguerre, *arguments)),
            4,
            AS_LONG,
        )
        for name, call, arguments in calls
    ]


def others(folder: Path) -> list[Comparison]:
    """`folder` takes the scripts whose start is timed."""
    many = partial(laguerre, 1000, uniform(5, 10**5), uniform(100, 10**5))
    return [
        Comparison(_rule(gauss, 100), _rule(roots_laguerre, 100), 1),
        Comparison(_rule(gauss, 10**4), _rule(roots_laguerre, 10**4), 100),
        Comparison(_rule(gauss, 10**6), _rule(gauss, 10**5), 12, AS_LONG),
        Comparison(
            Side("an alpha at each point, on 2 threads", partial(on_threads, 2, many)),
            Side("1 thread", many),
            1.7,
        ),
        Comparison(
            _script("import and first call, warm cache", folder / "ours.py", _START),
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


def against_the_release(
    environment: dict[str, str], evaluate: Callable[[str], None]
) -> list[Comparison]:
    """The arguments come from `release.py`."""
    name = f"the release {COMMIT}"
    return [
        Comparison(_rule(gauss, 10**6), Side(name, partial(evaluate, "gauss(10**6)")), 4),
        Comparison(
            Side("expand(f, 4096)", partial(expand, lambda x: np.exp(-x), 4096)),
            Side(name, partial(evaluate, "expand(lambda x: np.exp(-x), 4096)")),
            4,
        ),
        Comparison(
            Side(
                "a first call that compiles the panels", partial(cold_start, LONG_CALL, os.environ)
            ),
            Side(name, partial(cold_start, LONG_CALL, environment)),
            1.5,
            AS_LONG,
        ),
    ]


def mpf_recurrence(n: int, alpha: float, x: float) -> Any:
    """Return L_n as one would write it in mpmath: one sweep at the oracle's bits, uncertified."""
    a, point = _PRECISE.mpf(alpha), _PRECISE.mpf(x)
    before, value = _PRECISE.zero, _PRECISE.one
    for k in range(n):
        before, value = value, ((2 * k + 1 + a - point) * value - (k + a) * before) / (k + 1)
    return value


def _beside_scipy(name: str, n: int, x: Any, target: float) -> Comparison:
    theirs = _values("eval_genlaguerre", eval_genlaguerre, n, 0.5, x)
    return Comparison(_values(name, laguerre, n, 0.5, x), theirs, target)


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
