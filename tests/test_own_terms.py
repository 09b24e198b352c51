"""Whole commands under the user's own domain and bound."""

import io
import json
import math
from fractions import Fraction
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from faulty import EPS, black_box, local, recurrence, rule, times, tutorial

from laguerre_lab.algorithms import laguerre
from laguerre_lab.harness import InputError, assert_accurate, check, grid, score, search, study

WHOLE = "alpha >= 0 and alpha % 1 == 0"
LINEAR = "scaled_error <= 8 * (n + 1)"
LOW = {"max_degree": 40}


def only(inside, calls=None):
    """Return the right polynomial, as a black box that raises outside its domain."""

    def change(n, alpha, x, value):
        if not np.all(inside(n, alpha, x)):
            if calls is not None:
                calls.append((n, alpha, x))
            raise ValueError("outside")
        return value

    return local(black_box(change))


@pytest.mark.parametrize(
    ("where", "inside"),
    [
        (WHOLE, lambda n, alpha, x: alpha >= 0 and alpha % 1 == 0),
        ("n >= 5 and x < 4 * n", lambda n, alpha, x: (n >= 5) & (x < 4 * n)),
    ],
)
def test_no_step_of_check_or_search_calls_a_black_box_outside_its_domain(where, inside):
    outside = []
    target = only(lambda n, alpha, x: inside(n, alpha, x) & (n <= 40), outside)
    result = check(target, where=where, **LOW)
    search(target, where=where, examples=300, **LOW)
    assert (result.passed, outside) == (True, [])
    assert result.coverage.measured.count > 5000
    assert f"anything outside {where}" in str(result).splitlines()[-1]


def test_a_recurrence_is_not_judged_at_the_degrees_that_it_passes_through():
    wrong_below_ten = local(recurrence(times(2, lambda n, alpha, x: n < 10)))
    assert check(wrong_below_ten, where="n >= 10", **LOW).passed
    assert not check(wrong_below_ten, where="n >= 9", **LOW).passed


def test_a_fault_on_a_sliver_of_the_domain_is_found():
    faulty = local(black_box(times(1 + 1e-12, lambda n, alpha, x: (x > 5.0004) & (x < 5.0005))))
    assert not check(faulty, where="5 < x < 5.001", **LOW).passed


def test_a_higher_max_degree_reaches_a_fault_above_the_default():
    faulty = local(recurrence(times(2, lambda n, alpha, x: n > 2400)))
    result = check(faulty, where="alpha == 0 and x == 1", max_degree=2500)
    assert result.table.loc[result.table["regressed"], "n"].min() > 2400


def test_a_baseline_remembers_its_domain(here):
    inside = lambda n, alpha, x: n >= 5 and alpha % 1 == 0  # noqa: E731
    target = local(recurrence(times(2, lambda *point: not inside(*point))))
    where = "n >= 5  # a comment\n and alpha % 1 == 0"
    assert check(target, where=where, save="kept", **LOW).passed
    result = check(target, baseline="kept")
    assert result.passed
    assert "anything outside n >= 5 and alpha % 1 == 0 and n <= 40" in str(result)
    worse = local(recurrence(times(1 + 1e-12, lambda n, alpha, x: n == 17)))
    assert not check(worse, baseline="kept", where="n>=5 and alpha%1==0", **LOW).passed
    for options in {"where": "n >= 6"}, {"max_degree": 41}:
        with pytest.raises(InputError, match="was saved where n >= 5 and"):
            check(target, baseline="kept", **options)


def test_a_target_without_alpha_is_checked_and_searched_at_zero():
    result = check("scipy.special:eval_laguerre", against="scipy", **LOW)
    assert result.passed
    assert (result.coverage.whole.alpha, result.coverage.unsupported.count) == ((0, 0), 0)
    found = search("scipy.special:eval_laguerre", examples=200, **LOW).errors
    assert set(found["alpha"]) == {0}
    assert not np.signbit(found["alpha"]).any()
    with pytest.raises(InputError, match="where alpha > 1 and alpha == 0"):
        study("scipy.special:eval_laguerre", where="alpha > 1", **LOW)


def test_grid_and_study_draw_the_same_points(cli):
    written = pd.read_csv(io.StringIO(cli(f"grid --where '{WHOLE}' --max-degree 9").out))
    assert (written["alpha"] % 1 == 0).all()
    assert written["n"].max() == 9
    run = study("modified", where=WHOLE, max_degree=9, bounds=False)
    assert sorted(run.errors["x"]) == sorted(grid(where=WHOLE, max_degree=9)["x"])
    assert run.info["arguments"]["where"] == WHOLE


def test_given_points_outside_the_domain_are_counted_and_left_out():
    run = study("modified", points=[(2, 0, 1), (2, 0.5, 1), (50, 0, 1)], where=WHOLE, **LOW)
    assert len(run.errors) == 1
    assert run.info["notes"] == ["Left out: 2 of the 3 points given, outside the domain."]
    with pytest.raises(InputError, match="none of the points given"):
        check("modified", points=[(2, 0.5, 1)], where=WHOLE)


def test_a_bound_takes_the_place_of_the_rival(cli):
    near_zero = "check standard --regions near_zero"
    assert cli(near_zero).status == 1
    status, out, _ = cli(f"{near_zero} --require 'scaled_error <= (n + 2) ** 2'")
    assert status == 0
    assert out.splitlines()[-1].startswith(
        "PASSED with scaled_error <= (n + 2) ** 2 at 192 values."
    )
    assert cli(f"{near_zero} --against modified --require 'digits >= 5'").status == 1


def test_a_broken_bound_fails_with_a_command_that_shows_it(cli):
    status, out, _ = cli("check modified --regions near_zero --require 'ulp_error <= 2' --json")
    found = json.loads(out)["requirement"]
    assert (status, found["verdict"]) == (1, "broken")
    assert found["ratio"] == found["worst"]["ulp_error"] / 2 > 1
    out = cli("check modified --regions near_zero --require 'ulp_error <= 2'").out
    assert out.splitlines()[-1] == "FAILED: it breaks ulp_error <= 2."
    [command] = [line for line in out.splitlines() if "laguerre-lab study" in line]
    assert found["worst"]["value"] in cli(command.removeprefix("    laguerre-lab ")).out


@pytest.mark.parametrize("factor", [1 + 1000 * EPS, np.nan])
def test_the_net_finds_a_breach_that_the_sample_cannot(factor):
    faulty = local(black_box(times(factor, lambda n, alpha, x: alpha == 37)))
    found = check(faulty, require="ulp_error <= 2", **LOW).requirement
    assert (found.verdict, (found.failure or found.worst)["alpha"]) == ("broken", "37.0")
    assert check(faulty, require="ulp_error <= 2 or alpha == 37", **LOW).passed


def test_a_rule_is_held_to_a_bound_at_every_node():
    def spoil(points, alpha, nodes, weights):
        weights[7:8] *= 1 + 100 * EPS * (points == 23)

    options = {"quantity": "gauss", "where": "alpha == 0", **LOW}
    faulty = local(rule(spoil), "gauss")
    worst = check(faulty, require="ulp_error <= 1", **options).requirement.worst
    assert (worst["n"], worst["index"], worst["part"]) == (23, 7, "weight")
    assert check(faulty, require="part == 'weight' or ulp_error <= 1", **options).passed


def test_a_pass_counts_only_the_values_that_tested_the_bound():
    points = [(n, 0, x) for n in (0, 5) for x in (1, 2, 3)]
    line = str(check("standard", points=points, require="n > 0 or ulp_error <= 1"))
    assert "ulp_error <= 1 at 3 values. It was tried on 6 values" in line.splitlines()[-1]


def test_a_bound_that_nothing_tests_is_no_pass_and_no_baseline(here):
    with pytest.raises(AssertionError, match="FAILED: no value tested"):
        assert_accurate("modified", regions="near_zero", require="x < 1 or ulp_error <= 2")
    assert not check("modified", regions="near_zero", require="ulp_error <= 2", save="kept")
    assert not Path("kept").exists()


def test_an_approximation_is_judged_by_its_bound_or_its_baseline(here):
    def rough(n, alpha, x):
        return next(v for k, v in enumerate(tutorial(alpha, x)) if k == n) * (1 + 1e-9)

    options = {"regions": "near_zero", **LOW}
    kept, broken = (check(rough, require=f"digits >= {k}", **options) for k in (8, 10))
    assert (kept.passed, kept.formula.verdict) == (True, "approximate")
    assert (broken.passed, broken.formula.verdict) == (False, "wrong")
    assert check(rough, save="kept", **options).passed
    assert check(rough, baseline="kept").passed


def test_study_and_score_show_the_largest_ratio_and_where(cli):
    # L_1(x) = 1 - x exactly, and these are 1 and 6 ulps of 0.75 and 0.625 away from it.
    rows = {0.25: 0.75 + 2**-53, 0.375: 0.625 - 6 * 2**-53}
    Path("mine.csv").write_text("".join(f"1,0,{x},{value.hex()}\n" for x, value in rows.items()))
    sentence = (
        "mine breaks ulp_error <= 2 at 1 of 2 values. The largest ratio to the bound is 3, "
        "at n = 1, alpha = 0.0, x = 0.375 (ulp_error = 6)."
    )
    status, out, _ = cli("score mine.csv --require 'ulp_error <= 2' --out scored")
    assert (status, out.count(sentence)) == (0, 1)
    assert "largest ratio to the bound is 3" in Path("scored/index.html").read_text()
    mine = local(lambda n, alpha, x: np.array([rows[point] for point in x]))
    run = study(mine, "compensated", n=1, alpha=0, x=list(rows), require="ulp_error <= 2")
    assert sentence in run.info["notes"]
    assert [found["ratio"] for found in run.info["requirement"].values()] == [3, 0]
    assert cli("check mine.csv --require 'ulp_error <= 6'").status == 0
    assert cli("check mine.csv --require 'ulp_error < 6'").status == 1


def test_a_table_is_not_blamed_for_digits_that_were_not_printed():
    points = grid(regions="oscillatory", **LOW)
    values = laguerre(points["n"], points["alpha"], points["x"])
    short = points.assign(value=[f"{value:.9e}" for value in values])
    assert check(short, require="rel_error <= 1e-9").passed
    with pytest.raises(InputError, match="depends on digits that were not printed"):
        check(short, require="ulp_error <= 2")
    assert score(short, require="ulp_error <= 2").info["requirement"]["table"]["verdict"] == (
        "undecided"
    )


def test_search_finds_a_counterexample_to_a_false_conjecture_and_none_to_a_true_one():
    options = {"where": "roomy", "examples": 600, "jobs": 1}
    found = search("standard", require=LINEAR, **options).info["requirement"]["standard"]
    n, alpha, x = (Fraction(float(found["worst"][name])) for name in ("n", "alpha", "x"))
    truth, term = 0, Fraction(1)
    for k in range(int(n), -1, -1):  # the explicit sum
        truth, term = term - truth * x / (k + 1), term * (alpha + k) / (n - k + 1)
    # The scaled error is at most the relative one.
    assert abs(Fraction(found["worst"]["value"]) / truth - 1) > 8 * (n + 1) * EPS
    run = search("compensated", require="ulp_error <= 0.51", **options | {"examples": 200})
    assert "found no counterexample" in run.info["notes"][-1]


def test_search_maximises_the_ratio_and_not_the_error():
    def change(n, alpha, x, value):
        return value * (1 + 100 * EPS * math.sqrt(n + 1))

    run = search(
        local(black_box(change)), require="rel_error <= eps * (n + 1)", examples=300, **LOW
    )
    assert run.info["requirement"]["mine"]["worst"]["n"] == 0


@pytest.mark.parametrize("command", ["check", "study", "search"])
@pytest.mark.parametrize("option", ["--where", "--require"])
def test_no_expression_runs_code(cli, command, option):
    status, _, err = cli([command, "modified", option, "open('ran', 'w').write('') == 0"])
    assert (status, "is not allowed" in err, list(Path().iterdir())) == (2, True, [])


def test_a_study_names_the_given_values_that_its_domain_leaves_out():
    run = study("standard", n=[3, 10], alpha=[-0.5, 1], x=2, where="alpha >= 0", max_degree=5)
    assert run.info["notes"] == [
        "Left out: n = 10, alpha = -0.5, with no point where alpha >= 0 and n <= 5."
    ]
