from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from faulty import local

from laguerre_lab.algorithms.quantities import quantity_named
from laguerre_lab.harness.benchmarks.calibration.__main__ import summary
from laguerre_lab.harness.benchmarks.calibration.draws import HARMLESS, Subject, Trial, draw
from laguerre_lab.harness.benchmarks.calibration.places import places_of
from laguerre_lab.harness.benchmarks.calibration.regroupings import REGROUPINGS, regrouped
from laguerre_lab.harness.benchmarks.calibration.rewritings import ORIGINAL, RIVALS, STEPS
from laguerre_lab.harness.benchmarks.calibration.settings import settings_of
from laguerre_lab.harness.benchmarks.calibration.sides import Quick, real_sides
from laguerre_lab.harness.benchmarks.calibration.variants import probe, rival_of, variants_of
from laguerre_lab.harness.commands.check.pairs import pair_up
from laguerre_lab.harness.commands.check.regressions import ENOUGH
from laguerre_lab.harness.commands.check.sides import _default_rival
from laguerre_lab.harness.commands.check.survey import Survey
from laguerre_lab.harness.commands.check.verdict import judge
from laguerre_lab.harness.families.known import family_of
from laguerre_lab.harness.families.laguerre.record import LAGUERRE
from laguerre_lab.harness.measure.shape import value_shape
from laguerre_lab.harness.points.axes import Axes
from laguerre_lab.harness.targets.resolver import resolve
from laguerre_lab.references.known import family_names

OTHER_FAMILIES = family_names()[1:]


@pytest.mark.parametrize(("dtype", "seed"), [("float64", 1), ("float64", 2), ("float32", 3)])
def test_on_a_few_draws_every_loss_is_caught_and_no_rewriting_is(dtype, seed):
    trials = draw(Subject("polynomial", dtype), seed)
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


def on_the_lattice(name, quantity, seed, dtype="float64"):
    shape = value_shape(family_of(name))
    return Quick(Survey(shape, shape.lattice(dtype, seed), []), quantity_named(quantity))


@pytest.mark.parametrize(
    ("name", "quantity", "dtype"),
    [
        *((name, "polynomial", "float64") for name in OTHER_FAMILIES),
        ("hermite", "orthonormal", "float64"),
        ("gegenbauer", "polynomial_normalized", "float64"),
        ("chebyshev", "orthonormal", "float32"),
        ("jacobi", "polynomial_normalized", "float32"),
    ],
)
def test_the_quick_route_finds_what_the_oracle_does_in_any_family(name, quantity, dtype):
    family, computed = family_of(name), quantity_named(quantity)
    shape, rival = value_shape(family), rival_of(family, computed)
    drawn = shape.space.sites(
        Axes.of(dtype=dtype, seed=0), 2, replace(shape.check_density, columns=2)
    )
    casts = [(cast, None) for cast in shape.net(dtype, 0)[20::40]]
    survey = Survey(shape, [*drawn, *shape.lattice(dtype, 0)[:400:7]], casts)
    _, quick = Quick(survey, computed).side(rival.function)
    [real] = real_sides(survey, resolve([rival.name], quantity, roster=family.roster))

    rows = pair_up(real.rows, quick.rows).rows
    assert rows["status"].tolist() == rows["status_before"].tolist()
    assert rows["wrong"].equals(rows["wrong_before"])
    fine = rows[rows["status"] == "ok"]
    # The same bound as for Laguerre. The plain recurrence in long double would break it.
    gaps = abs(fine["scaled_error"] - fine["error_before"])
    assert (gaps <= 0.01 + fine["n"] / 2048 + 1e-9 * fine["error_before"]).all()
    for (errors, _), (real_errors, _) in zip(quick.screened, real.screened, strict=True):
        assert np.array_equal(errors, real_errors, equal_nan=True)


@pytest.mark.parametrize("name", OTHER_FAMILIES)
def test_every_setting_has_regroupings_of_the_default_rival_that_differ_only_by_rounding(name):
    family = family_of(name)
    for quantity in {quantity_named(setting.quantity) for setting in settings_of(name)}:
        rival = rival_of(family, quantity)
        assert rival.name == _default_rival(quantity, family)
        assert len(variants_of(family, quantity)) >= 3
        original = probe(rival.function, family, quantity)
        for regrouping in REGROUPINGS:
            values = probe(regrouped(rival.function, regrouping), family, quantity)
            # n^2 eps at degree 30, and 100 times that for the one nearest to a root.
            np.testing.assert_allclose(values, original, rtol=100 * 30**2 * 2.0**-52)


@pytest.mark.parametrize("name", OTHER_FAMILIES)
def test_a_lean_draw_passes_a_rewriting_and_catches_a_loss(name):
    trials = draw(Subject("polynomial", "float64", name, lean=True), 3)
    assert [(trial.size, trial.failed) for trial in trials] == [(1, False), (30, True)]


def test_jacobi_has_a_loss_at_each_end_at_zero_and_at_each_negative_argument():
    family, quick = family_of("jacobi"), on_the_lattice("jacobi", "polynomial", 0)
    places = places_of(quick.rows(quick.rounded), family, 0)
    decades = {f"one decade of {name}" for name in ("|x|", "x + 1", "1 − x")}
    assert set(places) >= {*decades, "x < 0", "α < 0", "β < 0"}
    assert all(0 < inside.mean() < 0.6 for inside in places.values())


@pytest.mark.parametrize("dtype", ["float64", "float32"])
def test_every_residue_of_the_degree_is_met_where_hermites_polynomial_fits(dtype):
    quick = on_the_lattice("hermite", "polynomial", 2, dtype)
    rows = quick.rows(quick.rounded)
    degrees = rows.loc[rows["status"] == "ok", "n"]
    counts = degrees[degrees > degrees.max() / 4].mod(25).value_counts()
    assert (len(counts), counts.min() >= ENOUGH) == (25, True)


@pytest.mark.parametrize(
    ("before", "after", "seed"), [(ORIGINAL, "reciprocal", 3), ("second_fused", ORIGINAL, 5)]
)
def test_roundings_that_all_tiny_x_share_raise_no_alarm(before, after, seed):
    """At even n near 1,800, the first pair's errors are 1 and 30 for every |x| below 1e-9."""
    family, quick = family_of("hermite"), on_the_lattice("hermite", "orthonormal", seed)
    variants = variants_of(family, quantity_named("orthonormal"))
    sides = (quick.side(variants[name])[1].rows for name in (before, after))
    assert judge(pair_up(*sides), family, 4, same_target=True).passed


@pytest.mark.parametrize("start", [2e-12, 1e-9, 1e-5])
def test_a_loss_in_one_decade_near_zero_is_caught_though_the_odd_degrees_hide_it(start):
    family, quick = family_of("hermite"), on_the_lattice("hermite", "polynomial", 0)
    before = quick.rows(quick.rounded)
    sizes = before["x"].astype(float).abs()
    inside = (start <= sizes) & (sizes < 10 * start)
    after = quick.rows(quick.rounded * np.where(inside, 1 + 10 * 2.0**-52, 1))
    table = judge(pair_up(before, after), family, 4, same_target=True).table
    assert table.loc[table["regressed"], "slice"].str.contains("even n").any()


def test_chebyshevs_error_multiplied_at_a_tiny_x_is_caught_though_the_low_degrees_have_none():
    family, quick = family_of("chebyshev"), on_the_lattice("chebyshev", "polynomial", 0)
    values, side = quick.side(variants_of(family, quantity_named("polynomial"))[ORIGINAL])
    inside = side.rows["x"].astype(float).abs().between(3e-12, 3e-11)
    worse = np.where(inside, quick.truth + 30 * (values - quick.truth), values).astype(float)
    assert not judge(pair_up(side.rows, quick.rows(worse)), family, 4, same_target=True).passed
