import io
import os

import numpy as np
import pytest

from laguerre_lab.algorithms import gauss, laguerre, set_threads
from laguerre_lab.algorithms.registry import registered
from laguerre_lab.harness.benchmarks import comparisons as compared
from laguerre_lab.harness.benchmarks import durations, release, targets, timing
from laguerre_lab.harness.benchmarks.__main__ import markdown, times_markdown
from laguerre_lab.harness.benchmarks.comparisons import Comparison, Side
from laguerre_lab.harness.benchmarks.largest_errors import rule_error, value_error
from laguerre_lab.harness.benchmarks.methods import survey
from laguerre_lab.harness.benchmarks.overheads import overheads
from laguerre_lab.harness.benchmarks.scaling import study_cost
from laguerre_lab.reports.figures.speed import accuracy_against_speed


def test_errors_are_measured_and_failures_are_not_dropped():
    x = np.array([3.0, 5.0])  # L_2 is -0.5 and 3.5
    assert value_error([-0.5, 3.5 + 3 * 2.0**-51], "polynomial", 2, 0, x, "ulp_error") == 3
    assert value_error([-0.5, np.nan], "polynomial", 2, 0, x, "ulp_error") == np.inf
    assert value_error(1.0, "polynomial", 2, 0, 1e300, "ulp_error") == np.inf
    assert value_error(np.inf, "polynomial", 2, 0, 1e300, "ulp_error") == 0
    assert rule_error(([1.0], [1 + 2.0**-50]), "gauss", 0, "ulp_error") == pytest.approx(4)
    assert rule_error(gauss(9), "gauss", 0, "ulp_error") <= 0.51


def test_ratios_point_the_right_way_and_a_miss_is_shown(monkeypatch):
    monkeypatch.setattr(compared, "best_seconds", lambda *calls, budget: [1.0, 4.0])
    side = Side("work", lambda: None)
    chosen = [
        Comparison(side, side, 5, compared.AS_FAST),
        Comparison(side, side, 3, compared.AS_LONG),
        Comparison(side, side, 0.5, compared.LONGER),
    ]
    ratios = compared.compare(chosen, budget=0)
    assert ratios["measured"].tolist() == [4, 0.25, -3]
    assert ratios["met"].tolist() == [False, True, True]
    assert markdown(ratios).count("missed") == 1


def test_a_ratio_without_a_target_is_neither_met_nor_missed(monkeypatch):
    monkeypatch.setattr(compared, "best_seconds", lambda *calls, budget: [4.0, 1.0])
    side = Side("work", lambda: None)
    chosen = [Comparison(side, side, target, compared.AS_LONG) for target in (None, 3, 5)]
    ratios = compared.compare(chosen, budget=0)
    assert ratios["met"].tolist() == [None, False, True]
    cells = [line.split("|")[4].strip() for line in markdown(ratios).splitlines()[2:]]
    assert cells == ["", "3 (missed)", "5"]


def test_a_call_takes_its_best_time_and_a_first_call_is_made_once(monkeypatch):
    monkeypatch.setattr(durations, "best_seconds", lambda call, budget: [0.0005])
    made = []
    times = durations.measure(durations.calls(), [Side("first", lambda: made.append(1))], budget=0)
    assert made == [1]
    assert times["work"].is_unique
    assert times_markdown(times).count(" 0.5 ms") == len(times) - 1


def test_thread_setting_is_restored():
    before = set_threads(5)
    assert compared.on_threads(2, lambda: set_threads(2)) == 2
    assert set_threads(before) == 5


def test_the_oracles_rival_computes_the_same_polynomial():
    assert float(targets.mpf_recurrence(30, 0.5, 12.3)) == laguerre(30, 0.5, 12.3)


def test_each_small_call_and_its_rival_compute_the_same_polynomial():
    same = [c for c in targets.small_calls() if not c.ours.name.startswith("its ")]
    assert len(same) == 5
    for comparison in [*same, *overheads()]:
        np.testing.assert_allclose(comparison.ours.call(), comparison.theirs.call(), rtol=1e-5)


def test_the_rival_release_is_the_one_unpacked_or_an_error(here):
    assert release.unpacked(here) is None  # this is no clone
    package = here / "laguerre_lab" / "algorithms"
    package.mkdir(parents=True)
    (package / "__init__.py").write_text(
        "set_threads = int\ndef mark(): open('marked', 'w').close()"
    )
    with release.running(os.environ | {"PYTHONPATH": str(here)}) as evaluate:
        evaluate("mark()")
        assert (here / "marked").exists()
        with pytest.raises(RuntimeError, match="failed on gauss"):
            evaluate("gauss(2)")
    elsewhere = os.environ | {"PYTHONPATH": str(package)}
    with pytest.raises(RuntimeError, match="not be imported"), release.running(elsewhere):
        pass


def test_every_method_is_surveyed_and_drawn(monkeypatch):
    monkeypatch.setattr(timing, "_BATCH", 1e-9)
    methods = survey(budget=0, n=5, size=8, points=4)
    expected = [(a.quantity.name, a.name) for a in registered() if "float64" in a.dtypes]
    assert list(zip(methods["quantity"], methods["algorithm"], strict=True)) == expected
    methods.loc[0, "scaled_error"] = np.inf
    figure = accuracy_against_speed(methods)
    figure.savefig(io.BytesIO(), dpi=20)
    labels = [line.get_label() for axes in figure.axes for line in axes.lines]
    assert len(labels) == len(expected)
    assert f"{expected[0][1]} (fails)" in labels


def test_the_scaling_benchmark_counts_the_rows_of_a_real_study():
    cost = study_cost(range(1, 4), points=5, jobs=1)
    assert cost.rows == 3 * 5 * 4 * 2  # degrees, points, alphas and targets
    assert cost.peak_bytes > cost.page_bytes > 0
