import numpy as np

from laguerre_lab.algorithms import laguerre
from laguerre_lab.harness.commands.search.slopes import is_new_slope, standing_out
from laguerre_lab.harness.commands.search.trial import Trial
from laguerre_lab.harness.measure.status import Status
from laguerre_lab.harness.points.site import Site


def site(n, alpha, x):
    return Site("", "float64", n, np.float64(alpha), np.float64(x))


def test_a_faint_tail_stands_out_though_noise_elsewhere_is_larger(terrain):
    noise = [Trial(site(n, 0, 1), Status.OK, n, n) for n in range(1, 1000)]
    tail = Trial(site(5, 0.1, 1), Status.OK, 60, 60)
    assert tail in standing_out(terrain, [*noise, tail])[:2]


def test_a_slope_is_new_unless_it_leads_to_a_known_summit(bench_for):
    def two_peaks(n, alpha, x):
        bumps = np.exp(-9 * (alpha - 1) ** 2) + 9 * np.exp(-9 * (alpha - 4) ** 2)
        return laguerre(n, alpha, x) * (1 + 1e-6 * bumps)

    bench = bench_for(two_peaks)
    summit, below, beyond = (bench.visit(site(3, alpha, 0.01)) for alpha in (1, 0.2, 3))
    assert not is_new_slope(below, [summit], bench)
    assert is_new_slope(beyond, [summit], bench)


def test_rounding_noise_is_seldom_taken_for_a_slope(bench_for):
    bench = bench_for(lambda n, alpha, x: laguerre(n, alpha, x, method="standard"))
    trials = [bench.visit(site(100, 0.3, x)) for x in np.linspace(1.1, 50, 40)]
    assert sum(is_new_slope(trial, [], bench) for trial in trials) <= 4
