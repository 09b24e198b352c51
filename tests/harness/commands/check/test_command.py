import json
from functools import partial, wraps
from itertools import count
from pathlib import Path

import numpy as np
import pytest
import variants_of_modified as variants
from scipy.special import eval_genlaguerre, roots_genlaguerre
from stored_files import STORED

from laguerre_lab.algorithms import Accuracy, algorithm, laguerre, laguerre_function, registry
from laguerre_lab.harness import InputError, assert_accurate, check

NEAR_ZERO = {"regions": "near_zero", "jobs": 1}


def test_every_mutant_is_caught_and_every_harmless_rewriting_passes():
    found = variants.accuracy_verdicts([*variants.HARMLESS, *variants.LOSSY], seed=0)
    passed = {name for name, verdict in found.items() if verdict.passed}
    assert len(found) == len(variants.HARMLESS) + len(variants.LOSSY)
    assert passed == {variant.__name__ for variant in variants.HARMLESS}
    assert found["nan_corner"].table["measure"][0] == "new not_a_number"
    assert found["absolute_n_over_500"].table["n"][0] > 500
    assert float(found["absolute_alpha_negative"].table["alpha"][0]) < 0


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


def test_nor_does_one_that_is_wrong_wherever_its_rival_is(here):
    def zero(n, alpha, x):
        return 0 * x

    assert not check(zero, against=zero, **ON_THE_LINE)
    assert not check(zero, save="base", **ON_THE_LINE)


def test_values_that_raised_in_the_baseline_too_are_not_claimed(here):
    def raises(n, alpha, x):
        return laguerre(n if n < 20 else -1, alpha, x)

    assert check(raises, save="base", points=[(n, 0, 1) for n in (2, 3, 20, 21, 22)])
    with pytest.warns(UserWarning, match="60% of the rows"):
        assert_accurate(raises, baseline="base")
    line = str(check(raises, baseline="base")).splitlines()[-1]
    assert line.startswith(
        "PASSED on 2 values: 2 ≤ n ≤ 3, α = 0, x = 1. Missing or wrong: 3 values"
    )


def test_an_alpha_just_above_minus_one_is_not_rounded_onto_it():
    alpha = np.nextafter(np.longdouble(-1), 0)
    result = check("modified", dtype="longdouble", points=[(5, alpha, 1), (5, 0, 1)])
    assert "−1 < α ≤ 0" in str(result)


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
    assert regressions(check("standard", points=[(1000, 0, 0.3)])) == {"typical", "worst"}
    result = check("modified_termwise", points=[(1000, 0, 0.3)])
    assert result.passed
    assert "may grow 400 times" in str(result)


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


@pytest.fixture
def declaring(private_registry):
    """Make targets that give L_1 times 1 + 8 eps, and declare some accuracy."""

    def make(*accuracy):
        @algorithm(name="declared", accuracy=accuracy)
        def line(n, alpha, x, scale=1):
            return (1 + alpha - x) * (1 + 2.0**-49) * scale

        return line

    return make


#: L_1 is -1 and -2 here, so those targets are 8 ulp off. The rival is exact, and passes by chance.
ON_THE_LINE = {"points": [(1, 0, 2), (1, 0, 3)], "jobs": 1}


def in_ulps(limit, where="n >= 0"):
    return Accuracy(limit, where, "ulp_error")


def test_a_target_is_held_to_each_accuracy_that_it_declares(declaring):
    kept, broken = declaring(in_ulps(8)), declaring(in_ulps(8), in_ulps(7.9, "x > 2"))
    assert check(kept, **ON_THE_LINE).passed
    result = check(broken, **ON_THE_LINE)
    assert [finding.verdict for finding in result.accuracy] == ["kept", "broken"]
    assert not result.passed
    assert not result.table["regressed"].any()
    assert "x='3.0'" in json.loads(result.to_json())["accuracy"][1]["command"]
    with pytest.raises(AssertionError, match="FAILED: less accurate than it declares"):
        assert_accurate("declared", **ON_THE_LINE)


def test_a_declaration_outlives_the_loss_of_its_name(declaring):
    first, _ = declaring(in_ulps(1)), declaring(in_ulps(8))
    assert not check(first, **ON_THE_LINE)


def test_a_wrapper_does_not_shed_it(declaring):
    broken = declaring(in_ulps(1))
    wrapper = wraps(broken)(lambda *arguments, **options: broken(*arguments, **options))
    assert not check(partial(wrapper), **ON_THE_LINE)
    assert check(partial(wrapper, scale=1), **ON_THE_LINE)


def test_a_broken_accuracy_is_not_saved_and_fails_against_a_baseline(declaring, here):
    assert not check(declaring(in_ulps(1)), save="base", **ON_THE_LINE)
    assert not Path("base").exists()
    assert check(declaring(), save="base", **ON_THE_LINE)
    assert not check(declaring(in_ulps(1)), baseline="base")


def test_an_accuracy_that_no_point_tests_is_not_passed_in_silence(declaring):
    target = declaring(in_ulps(8), in_ulps(1, "dtype == 'float32'"))
    assert "1 of 2 declared accuracies were not tested" in str(check(target, **ON_THE_LINE))
    with pytest.warns(UserWarning, match="no point tested the accuracy ulp_error ≤ 1"):
        assert_accurate(target, **ON_THE_LINE)


def test_neither_a_rival_nor_a_built_in_nor_other_options_are_held_to_it(declaring):
    broken = declaring(in_ulps(1))
    assert check("scipy", against=broken, **ON_THE_LINE).accuracy == ()
    assert check(registry.find("polynomial", "scipy").function, **ON_THE_LINE).accuracy == ()
    assert check("declared,scale=1", **ON_THE_LINE).accuracy == ()


def test_a_misspelt_accuracy_in_a_file_is_bad_input(cli):
    Path("mine.py").write_text(
        "from laguerre_lab.algorithms import Accuracy, algorithm\n"
        "@algorithm(accuracy=Accuracy('2', where='alhpa > 0'))\n"
        "def mine(n, alpha, x): return x\n"
    )
    status, _, err = cli("check mine.py:mine")
    assert (status, "did you mean alpha? (mine.py, line 2)" in err) == (2, True)


@pytest.mark.parametrize("options", [{"quantity": "function"}, {"dtype": "float32"}])
def test_a_baseline_is_not_read_as_another_quantity_or_type(options):
    with pytest.raises(InputError, match="is of the polynomial in float64"):
        check("modified", baseline=STORED / "baseline_1.txt", **options)


@pytest.mark.parametrize(
    ("quantity", "rival"),
    [
        ("polynomial_derivative", "modified"),
        ("function_derivative", "modified"),
        ("gauss", "newton_modified"),
        ("radau", "newton_modified"),
    ],
)
def test_the_default_rival_is_the_papers_best(quantity, rival):
    stub = (lambda n, alpha, x: 0) if "derivative" in quantity else (lambda n, alpha: 0)
    assert check(stub, quantity=quantity, points=[(2, 0, 1)]).against == rival
