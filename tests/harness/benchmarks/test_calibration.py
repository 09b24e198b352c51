import numpy as np
import pandas as pd
import pytest
from faulty import local

from laguerre_lab.algorithms.quantities import quantity_named
from laguerre_lab.harness.benchmarks.calibration.__main__ import summary
from laguerre_lab.harness.benchmarks.calibration.draws import HARMLESS, Trial, draw
from laguerre_lab.harness.benchmarks.calibration.rewritings import ORIGINAL, RIVALS, STEPS
from laguerre_lab.harness.benchmarks.calibration.sides import Quick, real_sides
from laguerre_lab.harness.commands.check.pairs import pair_up
from laguerre_lab.harness.commands.check.survey import Survey
from laguerre_lab.harness.families.laguerre.record import LAGUERRE
from laguerre_lab.harness.measure.shape import value_shape
from laguerre_lab.harness.points.axes import Axes
from laguerre_lab.harness.targets.resolver import resolve


@pytest.mark.parametrize(("dtype", "seed"), [("float64", 1), ("float64", 2), ("float32", 3)])
def test_on_a_few_draws_every_loss_is_caught_and_no_rewriting_is(dtype, seed):
    trials = draw("polynomial", dtype, seed)
    assert [trial.failed for trial in trials] == [False] * 7 + [True] * 24
    assert [trial.change == HARMLESS for trial in trials] == [True] * 7 + [False] * 24


@pytest.mark.parametrize(
    ("quantity", "rival"),
    [("polynomial", "modified"), ("function", "adaptive"), ("function_derivative", "modified")],
)
def test_the_quick_route_finds_what_the_oracle_does_of_the_default_rival(quantity, rival):
    whole = Survey.drawn(value_shape(LAGUERRE), Axes.of(seed=0))
    survey = Survey(whole.shape, whole.sites[::11], whole.casts[::20])

    def original(alpha, x):
        return RIVALS[quantity](STEPS[ORIGINAL], alpha, x)

    def as_black_box(n, alpha, x):
        return next(value for k, value in enumerate(original(alpha, x)) if k == n)

    _, quick = Quick(survey, quantity_named(quantity)).side(original)
    reals = real_sides(survey, [*resolve([rival], quantity), local(as_black_box, quantity)])
    for real in reals:
        rows = pair_up(real.rows, quick.rows).rows
        assert rows["status"].equals(rows["status_before"])
        assert rows["wrong"].equals(rows["wrong_before"])
        fine = rows[rows["status"] == "ok"]
        # The truth in long double errs by up to n / 2,048 of these units.
        gaps = abs(fine["scaled_error"] - fine["error_before"])
        assert (gaps <= 0.01 + fine["n"] / 2048 + 1e-9 * fine["error_before"]).all()
    for (errors, _), (real_errors, _) in zip(quick.screened, reals[0].screened, strict=True):
        assert np.array_equal(errors, real_errors, equal_nan=True)


def test_the_rewritings_really_round_differently():
    x, values = np.geomspace(0.01, 100, 20), set()
    for step in STEPS.values():
        sequence = RIVALS["polynomial"](step, 0.3, x)
        values.add(tuple(next(value for k, value in enumerate(sequence) if k == 50)))
    assert len(values) == len(STEPS) == 7


@pytest.mark.parametrize(
    ("alarm", "caught", "good"), [(False, 19, True), (True, 20, False), (False, 18, False)]
)
def test_the_benchmark_fails_on_a_false_alarm_or_a_missed_rate(alarm, caught, good):
    trials = [Trial(7, HARMLESS, "a against b", 1, alarm, 0.5)]
    trials += [Trial(k, "added", "there", 10, k < caught, 1) for k in range(20)]
    text, met = summary(pd.DataFrame(trials), {10: 0.95})
    assert (met, f"{caught * 5}" in text, "seed 7: a against b" in text) == (good, True, alarm)
