"""A relative error of 1e-6 is a scaled error of 1e-6 / eps at an extremum, and less elsewhere."""

import numpy as np
import pytest

from laguerre_lab.algorithms import laguerre
from laguerre_lab.harness.commands.search.climb import climb
from laguerre_lab.harness.points.site import Site

#: Minus the logarithm of a peak whose top is 1, and a start far down its slope.
PEAKS = {
    "narrow": (lambda n, a, x: ((a - 2) / 0.01) ** 2 + ((x - 9) / 0.02) ** 2, (40, 2.03, 8.95)),
    "across_regions": (lambda n, a, x: (a / 0.1) ** 2 + (x / 0.01 - 11) ** 2, (9, -0.2, 0.08)),
    "in_log_x": (lambda n, a, x: (a - 7) ** 2 + (5 * np.log(x / 1e-7)) ** 2, (5, 4.9, 2e-7)),
    "in_n": (lambda n, a, x: (n / 9 - 7) ** 2 + (a - 1) ** 2 + (x - 20) ** 2 / 9, (40, 2, 27)),
    "lorentzian": (lambda n, a, x: np.log1p(1e4 * ((a - 3) ** 2 + (x - 5) ** 2)), (20, 0, 50)),
    "ridge": (lambda n, a, x: ((x - 3 * a) / 0.05) ** 2 + (a - 4) ** 2, (30, 1, 3.1)),
}


@pytest.mark.parametrize("name", PEAKS)
def test_it_ends_near_the_top(bench_for, name):
    depth, (n, alpha, x) = PEAKS[name]
    bench = bench_for(lambda *point: laguerre(*point) * (1 + 1e-6 * np.exp(-depth(*point))))
    start = bench.visit(Site("", "float64", n, np.float64(alpha), np.float64(x)))
    top = 1e-6 / 2.0**-52
    assert 10 < start.error < top / 1000
    climb(start, 0, bench)
    assert max(trial.error for trial in bench.trials.values()) > 0.9 * top
