import math

import numpy as np
import pytest
from elliptic_problems import FAST_WAVE, PROBLEMS, bump

from laguerre_lab.algorithms import AccuracyWarning, expand, solve_elliptic
from laguerre_lab.algorithms.spectral import control

pytestmark = pytest.mark.filterwarnings("error")

U1 = PROBLEMS["u1, length 1"]


def damped(x):
    return np.cos(2 * x) * np.exp(-1.5 * x)


@pytest.mark.parametrize("options", [{}, {"beta": "auto"}, {"beta": "auto", "nodes": "radau"}])
def test_the_length_of_an_expansion_need_not_be_guessed(options):
    assert expand(damped, "auto", **options)(1.0) == pytest.approx(-0.092854910284026332, abs=1e-12)


@pytest.mark.parametrize("tol", [1e-3, 1e-7, None])
def test_auto_takes_no_more_than_twice_the_degree_that_theory_asks(tol):
    # At the best beta, 2 |z| = 5, the coefficients fall as 2^-k.
    series = expand(damped, "auto", beta="auto", tol=tol)
    assert series.coefficients.size <= 2 * -math.log2(tol or 1e-12)


@pytest.mark.parametrize(
    ("problem", "tol"),
    [
        (U1, None),
        (PROBLEMS["u2, length 100"], 1e-6),
        (PROBLEMS["box load"], 1e-3),
        (PROBLEMS["layer and faint far bump"], None),
    ],
)
def test_an_automatic_degree_meets_the_tolerance(problem, tol):
    for method in problem.solve, problem.expand:
        assert problem.relative_error(method("auto", tol=tol)) <= (tol or 1e-12)


@pytest.mark.parametrize("problem", [FAST_WAVE, bump(100, 1, gamma=1.0)])
def test_too_few_modes_give_a_warning_and_its_advice_works(problem):
    with pytest.warns(AccuracyWarning, match="under two right digits.*n='auto'"):
        problem.solve(64)
    x = np.linspace(0, 120, 1201)
    assert problem.solve(1536, tol=1e-2)(x) == pytest.approx(problem.exact(x), rel=0, abs=1e-2)


@pytest.mark.parametrize(
    "f", [lambda x: 1.0 * (x < 1), lambda x: x**-0.25 * np.exp(-x), lambda x: (1 + x) ** -0.6]
)
def test_a_jump_a_singularity_or_a_slow_tail_gives_a_warning(f):
    with pytest.warns(AccuracyWarning, match="under two right digits"):
        expand(f, 32, beta="auto")


@pytest.mark.parametrize("beta", [1.0, "auto"])
def test_a_tolerance_that_was_given_is_checked(beta):
    U1.solve(32, beta, tol=1e-2)
    with pytest.warns(AccuracyWarning, match="misses tol=1e-09.*larger n"):
        U1.solve(32, beta, tol=1e-9)


def test_two_digits_are_enough_unless_more_were_asked_for():
    assert 1e-6 < U1.solve(12).error_estimate < 1e-2


def test_a_loose_tolerance_still_brings_two_digits():
    assert U1.relative_error(U1.solve("auto", 1.0, tol=0.5)) <= 1e-2


def test_a_search_that_runs_out_of_degrees_says_so(monkeypatch):
    monkeypatch.setattr(control, "DEGREES", [8, 16])
    with pytest.warns(AccuracyWarning, match="misses tol=1e-12.*n=16.*beta='auto'.*slow tail"):
        PROBLEMS["u2, length 1"].expand("auto", 1.0)


def test_a_search_stops_at_rounding_level():
    with pytest.warns(AccuracyWarning, match="misses tol=1e-20.*larger tol"):
        series = expand(damped, "auto", beta=5.0, tol=1e-20)
    assert series.coefficients.size < 1000


def test_the_warning_points_at_the_callers_line():
    with pytest.warns(AccuracyWarning) as from_expand:
        expand(damped, 1, beta="auto")
    with pytest.warns(AccuracyWarning) as from_solve:
        solve_elliptic(damped, gamma=1, n=1)
    assert [warning.filename for warning in [*from_expand, *from_solve]] == [__file__] * 2


@pytest.mark.parametrize(
    "method", [lambda f: expand(f, 2), lambda f: solve_elliptic(f, gamma=1, n=2, beta=1)]
)
def test_a_plain_call_takes_f_at_its_nodes_only_and_the_estimate_is_found_once(method):
    sizes = []

    def f(x):
        sizes.append(x.size)
        return damped(x)

    series = method(f)
    assert sizes == [3]
    assert series.error_estimate > 1e-2
    sizes.clear()
    assert series.error_estimate > 1e-2
    assert not sizes


def test_the_estimate_is_not_taken_from_a_function_that_has_since_changed():
    rate = 1
    series = expand(lambda x: np.exp(-rate * x), 8)
    rate = 2
    with pytest.raises(ValueError, match="f has changed"):
        _ = series.error_estimate
