import math

import numpy as np
import pytest
from elliptic_problems import PROBLEMS, best_in_scan, size

from laguerre_lab.algorithms import solve_elliptic
from laguerre_lab.harness.families.laguerre.solution_errors import solution_errors
from laguerre_lab.references.laguerre.solutions import U1, U2

EPS = np.finfo(float).eps


@pytest.mark.parametrize(
    ("name", "n"),
    [
        ("u1, length 1", 32),
        ("u1, length 0.01", 256),
        ("u2, length 1", 128),
        ("u2, length 100", 32),
        ("u3, length 1", 64),
        ("u3, gamma 0.0001", 32),
        ("exponential, length 100", 32),
        ("Gaussian, length 0.01", 32),
        ("Gaussian, length 100", 128),
        ("slow tail", 32),
        ("20 radians a decay", 64),
        ("bump at 20", 128),
        ("box load", 256),
        ("layer and faint far bump", 32),
    ],
)
def test_auto_is_within_three_times_the_best_of_a_scan(name, n):
    problem = PROBLEMS[name]
    error, _ = problem.error(n, "auto")
    assert error < 1e-13 * size(problem) or error <= 3 * best_in_scan(problem, n)[0]


@pytest.mark.parametrize("n", [1, 32, 200])
@pytest.mark.parametrize("gamma", [1e-6, 2, 1e6])
def test_without_load_the_solution_is_the_decaying_exponential(gamma, n):
    u = solve_elliptic(np.zeros_like, gamma=gamma, n=n, u0=-3.0)
    y = np.linspace(0, 40, 81)
    assert u(y / np.sqrt(gamma)) == pytest.approx(-3 * np.exp(-y), rel=0, abs=3 * 16 * EPS)


def test_nothing_in_gives_nothing_out():
    assert not solve_elliptic(lambda x: 0, gamma=2, n=8).coefficients.any()


@pytest.mark.parametrize("factor", [2.0**-700, 2.0**700])
def test_the_choice_ignores_the_size_of_the_load(factor):
    scaled = solve_elliptic(lambda x: factor * U1.load(2)(x), gamma=2, n=24)
    assert scaled.beta == solve_elliptic(U1.load(2), gamma=2, n=24).beta


@pytest.mark.parametrize("library", [np, math])
def test_a_formula_that_overflows_far_out_is_still_solved(library):
    def exact(x):
        return library.sinh(x) / library.cosh(x) ** 2

    def load(x):
        return exact(x) * (1 + 6 / library.cosh(x) ** 2)

    assert solution_errors(solve_elliptic(load, gamma=2, n=128), exact).l2 < 1e-13


def test_the_chosen_beta_reproduces_the_solution_with_the_same_options():
    options = {"gamma": 2, "n": 20, "m": 33, "u0": 1.0, "nodes": "radau"}
    chosen = solve_elliptic(U2.load(2), **options)
    again = solve_elliptic(U2.load(2), beta=chosen.beta, **options)
    assert chosen.coefficients == pytest.approx(again.coefficients, rel=0, abs=34 * EPS)


@pytest.mark.parametrize("gamma", [1e-15, 1e-21, 1e-100])
def test_a_load_far_shorter_than_the_equations_length_is_solved_or_refused(gamma):
    def solve():
        return solve_elliptic(lambda x: (2 - x + gamma * x) * np.exp(-x), gamma=gamma, n=32)

    if gamma > 1e-16:
        assert solve()(1.0) == pytest.approx(np.exp(-1), rel=1e-12)  # u = x exp(-x)
    else:
        with pytest.raises(ValueError, match="too short for beta='auto'"):
            solve()
