"""Functions that hide from the nodes, or that are awkward far from them."""

import math

import numpy as np
import pytest
from elliptic_problems import bump, layer, stretched

from laguerre_lab.algorithms import AccuracyWarning, expand, solve_elliptic
from laguerre_lab.references.laguerre.solutions import U1

pytestmark = pytest.mark.filterwarnings("error")


@pytest.mark.parametrize("centre", [100, 777.7, 12_345.6, 87_654.3, 1e6, 2.5e8])
@pytest.mark.parametrize("height", [1, 1e-6])
def test_a_bump_that_every_node_misses_is_the_whole_error(centre, height):
    # Both methods give exp(-x), of squared norm 1/2. That of the bump is height^2 sqrt(pi/2).
    problem = layer(1.0) + bump(centre, 1, height, gamma=1.0)
    missed = height**2 * math.sqrt(math.pi / 2)
    for u in problem.solve(8, 2.0), problem.expand(8, 2.0):
        assert u.error_estimate == pytest.approx(math.sqrt(missed / (missed + 0.5)), rel=0.01)


@pytest.mark.parametrize(
    "f",
    [
        lambda x: np.exp(-((x - 54_321) ** 2)),
        lambda x: 1.0 if 1234.5 < x < 1235.5 else 0.0,
        lambda x: np.exp(-(((x - 3) / 1e-6) ** 2)),
    ],
)
def test_a_lone_narrow_feature_is_not_taken_for_zero(f):
    with pytest.warns(AccuracyWarning, match="under two right digits"):
        expand(f, 16, beta="auto")


@pytest.mark.parametrize("length", [1e-40, 1e-9, 1e9, 1e40])
def test_the_unit_of_length_does_not_matter(length):
    x = np.linspace(0, 5, 11)
    screened, poisson = stretched(U1, length, length**-2), stretched(U1, length, 0.0)
    for u in screened.expand(80, tol=1e-12), screened.solve(80, tol=1e-12), poisson.solve(80):
        assert u(length * x) == pytest.approx(U1(x), rel=0, abs=1e-12)


@pytest.mark.parametrize("factor", [2.0**-900, 2.0**900])
def test_the_size_of_f_does_not_matter(factor):
    scaled = expand(lambda x: factor * U1(x), 16)
    assert scaled.error_estimate == pytest.approx(expand(U1, 16).error_estimate, rel=1e-12)


@pytest.mark.parametrize("f", [lambda x: 0, np.zeros_like])
def test_zero_is_found_with_no_error(f):
    for u in expand(f, "auto", beta="auto"), solve_elliptic(f, gamma=0, n="auto"), expand(f, 4):
        assert not u.coefficients.any()
        assert u.error_estimate == 0


@pytest.mark.parametrize("f", [np.ones_like, np.sin, np.exp, np.sqrt, lambda x: np.exp(-x) / x])
def test_a_function_with_no_norm_is_refused_or_has_an_infinite_error(f):
    assert expand(f, 8).error_estimate == math.inf
    for options in {"n": "auto"}, {"n": 8, "beta": "auto"}, {"n": 8, "tol": 1e-3}:
        with pytest.raises(ValueError, match=r"^f (must decay|is too singular)"):
            expand(f, **options)


@pytest.mark.parametrize("library", [np, math])
def test_a_formula_may_break_down_at_both_ends(library):
    def planck(x):  # divides by 0 below x = 1e-22, and overflows above 7e-4
        return (1e6 * x) ** 3 / (library.exp(1e6 * x) - 1)

    def slow(x):
        return planck(1e-12 * x)

    assert expand(planck, 64, beta="auto", tol=1e-12)(1e-6) == pytest.approx(1 / (math.e - 1))
    assert expand(slow, 64, beta="auto", tol=1e-12)(1e6) == pytest.approx(1 / (math.e - 1))
