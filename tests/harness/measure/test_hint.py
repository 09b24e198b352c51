"""Conventions are recognised, and nothing else is taken for one. SciPy supplies the targets."""

import shlex
from functools import cache
from itertools import count, product
from math import factorial

import numpy as np
import pandas as pd
import pytest
from faulty import local, tutorial
from scipy.special import binom, gamma, roots_genlaguerre
from scipy.special import eval_genlaguerre as L
from tools import need

from laguerre_lab.algorithms.quantities import quantity_named
from laguerre_lab.algorithms.registry import Kind
from laguerre_lab.harness import score, study
from laguerre_lab.harness.families.laguerre.record import LAGUERRE
from laguerre_lab.harness.measure import recognition
from laguerre_lab.harness.measure.hint import convention_hint
from laguerre_lab.harness.measure.plain_rows import plain_rows, plain_sites
from laguerre_lab.harness.measure.shape import shape_of
from laguerre_lab.harness.points.axes import Axes
from laguerre_lab.harness.points.sample import Density
from laguerre_lab.harness.run.run import text_table
from laguerre_lab.harness.targets.code import Named
from laguerre_lab.harness.targets.resolver import resolve
from laguerre_lab.harness.targets.target import Target


@cache
def drawn_sites(seed=0):
    """All the regions, in which tiny x, overflow and high degrees are common."""
    space = shape_of(quantity_named("polynomial"), LAGUERRE).space
    return space.sites(Axes.of(seed=seed), 1, Density(300, 2, 2))


def hint_for(target, sites=None, dtype="float64"):
    shape = shape_of(target.quantity, LAGUERRE)
    rows = plain_rows(target, shape, sites or plain_sites(shape, dtype))
    return convention_hint(rows, LAGUERRE, target)


def hint(function, quantity="polynomial", **options):
    return hint_for(local(function, quantity), **options)


def norm(n, a):
    return np.sqrt(gamma(n + a + 1) / gamma(n + 1))


def slope(n, a, x):
    return -L(n - 1, a + 1, x) if n else 0 * x


def function(n, a, x):
    return np.exp(-x / 2) * L(n, a, x)


@pytest.mark.parametrize(
    ("target", "remedy"),
    [
        (function, "give --quantity function"),
        (slope, "give --quantity polynomial_derivative"),
        (lambda n, a, x: L(n, a, x) / norm(n, a), "give --quantity polynomial_normalized"),
        (lambda n, a, x: function(n, a, x) / norm(n, a), "give --quantity function_normalized"),
        (lambda n, a, x: -L(n, a, x), "change the sign"),
        (lambda n, a, x: (-1) ** n * L(n, a, x), "change the sign at odd degrees"),
        (
            lambda n, a, x: (-1) ** n * L(n, a, x) / norm(n, a),
            "give --quantity polynomial_normalized, and change the sign at odd degrees",
        ),
        (lambda n, a, x: L(n + 1, a, x), "take one step fewer, starting from degree 0"),
        (lambda n, a, x: L(n - (n > 1), a, x), "take one more step, counting degrees from 0"),
        (lambda n, a, x: L(n, x, a + 0 * x), "swap alpha and x"),
        (lambda n, a, x: L(n, 0, x), "use α, or else keep to α = 0 with --where 'alpha == 0'"),
        (lambda n, a, x: L(n, int(a), x), "keep to whole α with --where 'alpha % 1 == 0'"),
        (lambda n, a, x: L(n, a + 1, x), "lower α by 1"),
        (lambda n, a, x: gamma(n + 1) * L(n, a, x), "divide by n!"),
        (lambda n, a, x: (-1) ** n * gamma(n + 1) * L(n, a, x), "divide by (−1)^n·n!"),
        (lambda n, a, x: gamma(n + a + 1) * L(n, a, x), "divide by (n + α)!"),
        (
            lambda n, a, x: L(n, a, x) / binom(n + a, n),
            "multiply by L(0), the binomial coefficient C(n + α, n)",
        ),
    ],
)
def test_a_convention_is_named_from_plain_points_and_from_all_the_regions(target, remedy):
    assert hint(target).endswith(f"To mend that, {remedy}.")
    assert hint(target, sites=drawn_sites()).endswith(f"To mend that, {remedy}.")


@pytest.mark.parametrize("seed", [4, 5, 7])
def test_values_beside_a_root_do_not_hide_a_convention(seed):
    found = hint(lambda n, a, x: gamma(n + 1) * L(n, a, x), sites=drawn_sites(seed))
    assert found.endswith("divide by n!.")


def differentiated(n, a, x, scale):
    if a % 1:
        raise NotImplementedError("the order must be whole")
    return scale * np.polynomial.Laguerre.basis(n).deriv(int(a))(x)


@pytest.mark.parametrize(
    ("target", "words"),
    [
        (lambda n, a, x: L(int(a), n, x), "with n and α swapped"),
        (lambda n, a, x: L(n, a - 1, x), "at α − 1"),
        (lambda n, a, x: differentiated(n, a, x, 1), "the α-th derivative of L_n"),
        (lambda n, a, x: differentiated(n, a, x, factorial(n)), "the L_n^α of older physics"),
        (lambda n, a, x: differentiated(n + int(a), a, x, gamma(n + a + 1)), "L_(n+α)^α"),
    ],
)
def test_conventions_that_need_a_whole_or_a_positive_alpha(target, words):
    assert words in hint(target)


def orthonormal(alpha, x):
    before, value = 0, x ** (alpha / 2) * np.exp(-x / 2) / np.sqrt(gamma(alpha + 1))
    for k in count():
        yield value
        ahead = (2 * k + alpha + 1 - x) * value - np.sqrt(k * (k + alpha)) * before
        before, value = value, ahead / np.sqrt((k + 1) * (k + 1 + alpha))


def test_an_orthonormal_recurrence_is_told_which_quantity_it_computes():
    assert hint(orthonormal) == (
        "mine gives the orthonormal function x^(α/2)·e^(−x/2)·L/√(Γ(n+α+1)/n!), but is judged "
        "as L. To mend that, give --quantity orthonormal."
    )
    assert hint(orthonormal, sites=drawn_sites()) == hint(orthonormal)
    assert hint(orthonormal, "orthonormal") is None


def test_of_quantities_that_coincide_the_plainest_is_named():
    at_zero = [site for site in drawn_sites() if site.alpha == 0]
    assert hint(orthonormal, sites=at_zero).endswith("give --quantity function.")


def test_a_port_of_algorithm_1_that_weights_the_polynomials_derivative():
    def port(alpha, x):
        yield 0 * x
        value, step, slope, owed = 1 + alpha - x, alpha - x, -1 + 0 * x, x / 2
        for k in count(1):
            yield slope * np.exp(-owed)
            slope, step = slope - value, ((k + alpha) * step - x * value) / (k + 1)
            value = value + step
            paid = np.where(abs(value) > np.exp(32), np.minimum(64, owed), 0)
            value, step, slope = np.exp(-paid) * [value, step, slope]
            owed = owed - paid

    found = hint(port, "function_derivative", sites=drawn_sites())
    assert "gives e^(−x/2)·L′, but is judged as the derivative of e^(−x/2)·L" in found
    assert "subtract half of e^(−x/2)·L" in found
    assert "--quantity function_derivative, and subtract half" in hint(port)


def explicit_sum(n, a, x):
    return sum(binom(n + a, n - k) * (-x) ** k / gamma(k + 1) for k in range(n + 1))


def test_sloppy_code_in_another_convention_is_still_recognised():
    found = hint(lambda n, a, x: np.exp(-x / 2) * explicit_sum(n, a, x), sites=drawn_sites())
    assert found.endswith("give --quantity function.")


@pytest.mark.parametrize("dtype", ["float16", "float32", "longdouble"])
def test_other_types(dtype):
    def weighted(alpha, x):
        return (value * np.exp(-x / 2) for value in tutorial(alpha, x))

    assert hint(weighted, dtype=dtype).endswith("give --quantity function.")
    assert hint(tutorial, dtype=dtype) is None
    both = study(local(weighted), n=[5, 8], alpha=0.3, x=[1.1, 2.7], dtype=["float64", dtype])
    assert "--quantity" in convention_hint(text_table(both, "errors"), LAGUERRE, local(weighted))


def wrong_start(alpha, x):
    before, value = 1 + 0 * x, x - 1 - alpha
    for k in count(1):
        yield before
        before, value = value, ((2 * k + alpha + 1 - x) * value - (k + alpha) * before) / (k + 1)


@pytest.mark.parametrize(
    "target",
    [
        tutorial,
        explicit_sum,
        wrong_start,
        lambda n, a, x: L(n, a, x) * 1.003,
        lambda n, a, x: L(n, a, x) * 2,
        lambda n, a, x: np.sin(1e4 * (n + a + x)),
        lambda n, a, x: 1 + 0 * x,
        lambda n, a, x: 0 * x,
        lambda n, a, x: np.nan * x,
        lambda n, a, x: 1 / 0,
        lambda n, a, x: abs(L(n, a, x)),
        lambda n, a, x: L(n, a, x) * (-1 if n < 6 else 1),
        lambda n, a, x: np.where(x > 2, function(n, a, x), L(n, a, x)),
        lambda n, a, x: function(n, a, x) if a == 0 else 3 * L(n, a, x),
    ],
)
def test_code_that_is_right_or_inaccurate_or_just_wrong_gets_no_hint(target):
    assert hint(target) is None
    assert hint(target, sites=drawn_sites()) is None


def test_mostly_right_values_cost_no_work(monkeypatch):
    monkeypatch.setattr(recognition, "witnesses_among", lambda *_: pytest.fail("it looked"))
    assert hint(lambda n, a, x: L(n, a, x) * (-1 if n == 8 else 1)) is None


def rescaled(points, alpha, by):
    nodes, weights = roots_genlaguerre(points, alpha)
    return nodes, weights * by(nodes, weights)


def radau(points, alpha):
    nodes, weights = rescaled(points - 1, alpha + 1, lambda x, w: 1 / x)
    return np.append(0, nodes), np.append(gamma(alpha + 1) - weights.sum(), weights)


def summing_to_one(points, alpha):
    return rescaled(points, alpha, lambda x, w: 1 / w.sum())


@pytest.mark.parametrize(
    ("rule", "quantity", "words"),
    [
        (summing_to_one, "gauss", "whose weights sum to 1, but is judged as the Gauss rule. To"),
        (roots_genlaguerre, "gauss_normalized", "give --quantity gauss."),
        (roots_genlaguerre, "radau", "give --quantity gauss."),
        (radau, "gauss", "give --quantity radau."),
        (lambda n, a: rescaled(n, a, lambda x, w: np.exp(x)), "gauss", "each weight times e^x"),
        (lambda n, a: rescaled(n, a, lambda x, w: np.log(w) / w), "gauss", "the logarithm"),
        (lambda n, a: roots_genlaguerre(n, a)[::-1], "gauss", "nodes and weights swapped"),
        (lambda n, a: np.array(roots_genlaguerre(n, a))[:, ::-1], "gauss", "descending order"),
        (lambda n, a: roots_genlaguerre(n + 1, a), "gauss", "n + 1 points"),
        (lambda n, a: roots_genlaguerre(n - 1, a), "gauss", "n − 1 points"),
        (lambda n, a: roots_genlaguerre(n, 0), "gauss", "at α = 0"),
    ],
)
def test_conventions_of_rules(rule, quantity, words):
    assert words in hint(rule, quantity)


@pytest.mark.parametrize(
    "rule",
    [
        roots_genlaguerre,
        lambda n, a: rescaled(n, a, lambda x, w: 2),
        lambda n, a: (np.arange(1.0, n + 1), np.ones(n) / n),
        lambda n, a: 1 / 0,
    ],
)
def test_a_rule_that_is_right_or_just_wrong_gets_no_hint(rule):
    assert hint(rule, "gauss") is None


def test_the_rows_of_a_study_show_weights_that_sum_to_one():
    target = local(summing_to_one, "gauss")
    rows = text_table(study(target, n=[5, 40], alpha=[0, 1, 150]), "errors")
    assert convention_hint(rows, LAGUERRE, target).endswith("give --quantity gauss_normalized.")


def table_hint(here, values, points, spelling="%.17g"):
    rows = [(n, a, x, values(n, a, x)) for n, a, x in points]
    table = pd.DataFrame(rows, columns=["n", "alpha", "x", "value"])
    table.to_csv(here / "mine.csv", index=False, float_format=spelling)
    target = Target("mine", quantity_named("polynomial"), Kind.FILE, Named("polynomial", "mine"))
    return convention_hint(text_table(score(here / "mine.csv"), "errors"), LAGUERRE, target)


POINTS = list(product([0, 1, 5, 20], [0, 0.5], [0, 1e-9, 1 / 3, 7 / 3, 30]))


@pytest.mark.parametrize("spelling", ["%.17g", "%g", "%.6f"])
def test_a_file_of_function_values_scored_as_the_polynomial(here, spelling):
    assert table_hint(here, function, POINTS, spelling) == (
        "mine holds e^(−x/2)·L, but is judged as L. To mend that, give --quantity function."
    )
    assert table_hint(here, L, POINTS, spelling) is None


def test_a_file_with_swapped_columns(here):
    found = table_hint(here, lambda n, a, x: L(n, x, a), POINTS)
    assert "swap the columns alpha and x" in found


def test_one_long_value_is_evidence_and_a_round_one_is_not(here):
    assert "--quantity function" in table_hint(here, function, [(1000, 0.5, 3.3)])
    assert table_hint(here, lambda n, a, x: 0.5, [(2, 0, 3.0)]) is None  # L is -0.5


@pytest.mark.parametrize(
    ("source", "typed", "mended"),
    [
        ("def f(k, u, v): return L(k, v, u)", "mine.py:f", "mine.py:f(n, x, alpha)"),
        ("def f(x, n, alpha): return L(n, x, alpha)", "mine.py:f", "mine.py:f(alpha, n, x)"),
        (
            "def f(u, k, v, s=2): return s * L(k, u, v)",
            "mine.py:f(x, n, alpha),s=1",
            "mine.py:f(alpha, n, x),s=1",
        ),
    ],
)
def test_the_parameter_list_that_is_offered_mends_swapped_arguments(here, source, typed, mended):
    (here / "mine.py").write_text(f"from scipy.special import eval_genlaguerre as L\n{source}\n")
    assert_mended(typed, mended)


def test_the_list_that_is_offered_for_compiled_code(here):
    need("cc")
    (here / "mine.c").write_text(
        """double f(int n, double a, double z) {
            double x = a, alpha = z, before = 0, value = 1;
            for (int k = 0; k < n; k++) {
                double next = ((2 * k + 1 + alpha - x) * value - (k + alpha) * before) / (k + 1);
                before = value, value = next;
            }
            return value;
        }"""
    )
    assert_mended("mine.c:f", "mine.c:f(n, x, alpha)")


def assert_mended(typed, mended):
    assert hint_for(*resolve([typed])).endswith(f"name it as {shlex.quote(mended)}.")
    [target] = resolve([mended])
    shape = shape_of(target.quantity, LAGUERRE)
    assert plain_rows(target, shape, plain_sites(shape, "float64"))["digits"].min() > 12
