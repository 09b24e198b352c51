import json
from itertools import count
from pathlib import Path

import numpy as np
import pytest
import variants_of_modified as variants
from scipy.special import eval_genlaguerre, roots_genlaguerre

from laguerre_lab.algorithms import laguerre, laguerre_function
from laguerre_lab.harness import assert_accurate, check

NEAR_ZERO = {"regions": "near_zero", "jobs": 1}


def test_every_mutant_is_caught_and_every_harmless_rewriting_passes():
    found = variants.accuracy_verdicts([*variants.HARMLESS, *variants.LOSSY], seed=0)
    passed = {name for name, (_, verdict) in found.items() if verdict}
    assert len(found) == len(variants.HARMLESS) + len(variants.LOSSY)
    assert passed == {variant.__name__ for variant in variants.HARMLESS}
    assert found["nan_corner"][0]["measure"][0] == "new not_a_number"
    assert found["absolute_n_over_500"][0]["n"][0] > 500
    assert float(found["absolute_alpha_negative"][0]["alpha"][0]) < 0


@pytest.mark.parametrize(("target", "n"), list(zip(variants.WRONG_FORMULAS, (2, 1), strict=True)))
def test_a_wrong_formula_is_a_finding_of_its_own(target, n):
    result = check(target, **NEAR_ZERO)
    assert (result.passed, result.formula.verdict, result.formula.n) == (False, "wrong", n)
    assert "the formula is wrong" in str(result)


def test_a_right_formula_that_rounds_badly_fails_with_a_point_that_reproduces_it(cli):
    status, out, _ = cli("check standard --regions near_zero,turning_point --json")
    result = json.loads(out)
    assert (status, result["against"], result["formula"]["verdict"]) == (1, "modified", "right")
    worst = result["regressions"][0]
    assert worst == result["comparisons"][0]
    assert worst["ratio"] == pytest.approx(worst["after"] / worst["before"])
    assert float(cli(worst["command"].partition(" ")[2]).out.split()[-2]) > 100


def test_the_factor_can_be_set_and_an_improvement_passes():
    assert check("standard", factor=1e6, **NEAR_ZERO)
    assert check("modified", against="standard", **NEAR_ZERO)


def test_a_black_box_is_judged_in_floats_alone():
    result = check(eval_genlaguerre, against="scipy", **NEAR_ZERO)
    assert (result.passed, result.formula.verdict) == (True, "not_checked")
    assert not check(lambda n, alpha, x: eval_genlaguerre(n, alpha, -x), **NEAR_ZERO)


def test_a_target_that_gives_nothing_does_not_pass():
    def declines(n, alpha, x):
        raise NotImplementedError("not yet")

    assert "nothing could be compared" in str(check(declines, **NEAR_ZERO))
    assert not check(lambda n, alpha, x: 1 / 0, **NEAR_ZERO)


def test_functions_are_compared_with_algorithm_1():
    assert check("modified_termwise", quantity="function", against="modified")
    plain = check("modified", quantity="function", regions="turning_point")
    assert (plain.passed, plain.against) == (False, "adaptive")
    assert "new underflow" in set(plain.table["measure"])


def test_rules_are_checked_too():
    def rounded(points, alpha):
        nodes, weights = roots_genlaguerre(points, alpha)
        return nodes, weights.astype(np.float32).astype(np.float64)

    options = {"quantity": "gauss", "points": {"n": [5, 20, 60], "alpha": [0, 0.5, 2]}}
    assert_accurate("taylor", **options)
    with pytest.raises(AssertionError, match=r"FAILED: worse in given weight"):
        assert_accurate(rounded, against="scipy", **options)


def spoilt(change, method="compensated", evaluate=laguerre):
    return lambda n, alpha, x: change(evaluate(n, alpha, x, method=method), x)


def regressions(result):
    assert not result.passed
    return set(result.table.loc[result.table["regressed"], "measure"])


def test_a_large_loss_at_a_few_points_is_caught_and_the_blind_spot_is_stated():
    assert regressions(check("standard", points=[(1000, 0, 0.3)])) == {"typical"}
    result = check("modified_termwise", points=[(1000, 0, 0.3)])
    assert result.passed
    assert "may grow 200 times" in str(result)


def test_a_wrong_value_where_the_rival_gave_nan_is_a_regression():
    mine = spoilt(lambda v, x: np.where(np.isfinite(v), v, 42.0), "adaptive", laguerre_function)
    result = check(mine, quantity="function", points=[(10, 0, 1), (1000, 331, 10)])
    assert regressions(result) == {"new wrong value"}


@pytest.mark.parametrize(
    ("change", "region", "measure"),
    [
        (lambda v, x: np.where(abs(v) > 1e305, v * np.inf, v), "overflow_edge", "new overflow"),
        (lambda v, x: np.where(np.isinf(v), 0, v), "overflow_edge", "new out_of_range_wrong"),
        (lambda v, x: v * x / x, "at_zero", "new not_a_number"),
    ],
)
def test_a_method_that_never_failed_may_not_start_to(change, region, measure):
    result = check(spoilt(change), against="compensated", regions=region, jobs=1)
    assert regressions(result) == {measure}


def test_regrouping_the_standard_recurrence_is_no_regression():
    def regrouped(alpha, x):
        previous, value = 0, 1
        for k in count():
            yield value
            factor = (2 * k + alpha + 1 - x) / (k + 1)
            previous, value = value, factor * value - (k + alpha) / (k + 1) * previous

    assert_accurate(regrouped, against="standard", regions="at_zero")
    # Here the value is far below the largest float, and the degrees before it are not.
    beside_root = 766, 0.512819331859804, 1421.8344152481181
    result = check("standard", against=regrouped, points=[beside_root, (5, 0, 1)])
    assert result.passed
    assert "1 new failures at the ends of the type's range do not count" in str(result)


def test_flushing_subnormals_to_zero_is_a_regression():
    mine = spoilt(lambda v, x: np.where(abs(v) < 2e-308, 0, v), evaluate=laguerre_function)
    result = check(mine, against="compensated", quantity="function", regions="underflow_edge")
    assert "new underflow" in regressions(result)


def test_a_baseline_guards_a_later_edit(cli):
    def mine(alpha, x, shift=0):
        x = (x + shift) - shift
        value, step = 1 + alpha - x, alpha - x
        yield 1
        for k in count(1):
            yield value
            step = ((k + alpha) * step - x * value) / (k + 1)
            value = value + step

    assert check(mine, save="mine.baseline", **NEAR_ZERO)
    saved = Path("mine.baseline").read_bytes()
    assert_accurate(mine, baseline="mine.baseline", seed=99)  # its points are its own
    with pytest.raises(AssertionError, match=r"before +after +ratio"):
        assert_accurate(lambda alpha, x: mine(alpha, x, 1), baseline="mine.baseline")
    assert Path("mine.baseline").read_bytes() == saved


def test_save_leaves_other_files_alone(cli):
    Path("thesis.tex").write_text("years of work")
    assert cli("check modified --save thesis.tex").status == 2
    assert Path("thesis.tex").read_text() == "years of work"
