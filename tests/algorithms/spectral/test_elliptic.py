import tracemalloc

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from laguerre_lab.algorithms import AccuracyWarning, gauss, solve_elliptic
from laguerre_lab.harness.families.laguerre.solution_errors import solution_errors
from laguerre_lab.references.laguerre.solutions import U1, U2

pytestmark = pytest.mark.filterwarnings("error")

EPS = np.finfo(float).eps

# True L2 errors for u1 from a separate implementation, by N and then beta.
BETAS = (1, 2, 2 * np.sqrt(5), 8, 16)
U1_ERRORS = {
    16: (3.08e-2, 2.04e-3, 1.91e-4, 8.06e-4, 1.11e-2),
    32: (1.40e-3, 7.85e-6, 8.72e-8, 1.17e-6, 3.25e-4),
    64: (3.04e-6, 1.19e-10, 1.80e-14, 2.48e-12, 1.82e-7),
}


def solve(u, **options):
    return solve_elliptic(u.load(2), gamma=2, u0=u(0.0), **options)


@pytest.mark.parametrize("n", U1_ERRORS)
def test_errors_for_u1_are_the_known_ones(n):
    errors = [solution_errors(solve(U1, n=n, beta=beta), U1).l2 for beta in BETAS]
    assert errors == pytest.approx(U1_ERRORS[n], rel=5e-3, abs=4 * EPS)  # three printed digits


def test_u2_reaches_the_papers_error_only_in_the_discrete_radau_norm():
    errors = solution_errors(solve(U2, n=1024, beta=0.6, nodes="radau"), U2, nodes="radau")
    assert errors.l2 == pytest.approx(1.08e-8, rel=5e-3)
    assert errors.discrete < 3e-13


@given(
    gamma=st.floats(0.01, 100), beta=st.floats(0.1, 10), u0=st.floats(-2, 2), m=st.integers(2, 9)
)
def test_a_solution_in_the_space_is_found_exactly_whatever_m(gamma, beta, u0, m):
    # u = (u0 + y^2) exp(-y/2), and y^2 = 2 L_0 - 4 L_1 + 2 L_2.
    def load(x):
        y = beta * x
        return ((gamma - beta**2 / 4) * (u0 + y**2) + beta**2 * (2 * y - 2)) * np.exp(-y / 2)

    found = solve_elliptic(load, gamma=gamma, n=5, beta=beta, u0=u0, m=m).coefficients
    # The load's rounding errors grow by the matrix's condition number, which is under 4 n^2.
    assert found == pytest.approx([u0 + 2, -4, 2, 0, 0, 0], rel=0, abs=4 * 100 * EPS)


def test_the_load_is_sampled_at_m_plus_one_nodes_and_may_be_given_there():
    values = U1.load(2)(gauss(41).nodes / 4)
    given_values = solve_elliptic(values, gamma=2, n=16, m=40, beta=4)
    assert np.array_equal(given_values.coefficients, solve(U1, n=16, m=40, beta=4).coefficients)
    assert given_values.coefficients.shape == (17,)


@pytest.mark.parametrize(("gamma", "beta"), [(2, 4.47), (2, 0.1), (1e8, 4.47)])
def test_4096_modes_lose_no_accuracy(gamma, beta):
    u = solve_elliptic(U1.load(gamma), gamma=gamma, n=4096, beta=beta)
    # The exact coefficients, from the generating function, give the L2 error by Parseval.
    t = (2 * U1.z + beta) / (2 * U1.z - beta)
    exact = np.imag((1 - t) * t ** np.arange(4097))
    assert np.linalg.norm(u.coefficients - exact) / np.sqrt(beta) < 1e-14


def test_memory_is_far_below_that_of_the_transform_matrix():
    solve(U1, n=8, beta=4)(1.0)  # imports and compiled kernels are not the solver's memory
    tracemalloc.start()
    u = solve(U1, n=4096, beta=4)
    x = np.linspace(0, 40, 4097)
    values, slopes = u(x), u.derivative()(x)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 8 * 4097**2 / 4
    assert values == pytest.approx(U1(x), rel=0, abs=1e-14)
    assert slopes == pytest.approx(U1.derivative()(x), rel=0, abs=4096 * 1e-14)  # Markov's factor


@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("gamma", {"gamma": np.ma.masked}),
        ("gamma", {"gamma": 1e-200}),
        ("gamma", {"gamma": -1}),
        ("gamma", {"gamma": np.inf}),
        ("gamma", {"gamma": 1j}),
        ("n", {"n": 0}),
        ("n", {"n": 10**9}),
        ("m", {"m": -1}),
        ("u0", {"u0": np.nan}),
        ("beta", {"beta": -2}),
        ("beta", {"beta": "best"}),
        ("beta", {"beta": None}),
        ("beta", {"n": 10**4}),
        ("nodes", {"nodes": "chebyshev"}),
        ("f", {"f": np.ones(9)}),
        ("f", {"f": np.ones(8), "beta": 1}),
        ("f", {"f": lambda x: x * np.nan}),
        ("f", {"f": lambda x: x * np.nan, "beta": 1}),
        ("f", {"f": lambda x: np.where(x > 5, np.nan, np.exp(-x))}),
        ("f", {"f": lambda x: np.ones(3)}),
        ("f", {"f": lambda x: 1.0}),
        ("f", {"f": np.exp}),
        ("f", {"f": lambda x: np.ma.masked_greater(np.exp(-x), 0.5)}),
        ("tol", {"tol": -1}),
    ],
)
def test_a_bad_argument_is_named(name, arguments):
    with pytest.raises((ValueError, TypeError), match=rf"^{name}\b"):
        solve_elliptic(**{"f": U1.load(2), "gamma": 2, "n": 8, **arguments})


@pytest.mark.parametrize(("n", "beta"), [(80, 4.0), (80, "auto"), ("auto", 4.0), ("auto", "auto")])
def test_poissons_equation_is_solved(n, beta):
    u = solve_elliptic(U1.load(0), gamma=0, n=n, beta=beta)
    assert u(0.1) == pytest.approx(0.17976344431953515, rel=1e-12)  # the default tol


@pytest.mark.parametrize("beta", [2.0, "auto"])
def test_poissons_equation_takes_the_one_u0_that_decays(beta):
    def load(x):  # the bounded solution is u0 + 1 - exp(-x)
        return np.exp(-x)

    u = solve_elliptic(load, gamma=0, n=16, beta=beta, u0=-1)
    assert u(1.0) == pytest.approx(-np.exp(-1), rel=4 * 16**2 * EPS)  # the condition number
    with pytest.raises(ValueError, match=r"no decaying solution.* tends to 1\. Solve with u0=-1,"):
        solve_elliptic(load, gamma=0, n=16, beta=beta)


@pytest.mark.parametrize("beta", [2.0, "auto"])
@pytest.mark.parametrize(
    ("f", "u0"),
    [
        (lambda x: 0, 1),
        (lambda x: np.exp(-x), -1 + 1e-6),
        (lambda x: 1.0 * (x < 1), 0),
        (lambda x: (1 + x) ** -3, 0),
        (lambda x: U1.load(0)(x) + 1e-6 * np.exp(-((x - 3000) ** 2)), 0),
        (lambda x: (1 + x) ** -2, 0),  # u grows as log x
        (lambda x: 1, 0),
    ],
)
def test_poissons_equation_is_refused_if_no_solution_decays(f, u0, beta):
    with pytest.raises(ValueError, match=r"no decaying solution|must decay"):
        solve_elliptic(f, gamma=0, n=16, beta=beta, u0=u0)


def test_poissons_equation_warns_if_given_values_show_that_no_solution_decays():
    values = np.exp(-gauss(17).nodes / 2)
    solve_elliptic(values, gamma=0, n=16, beta=2, u0=-1)
    with pytest.warns(AccuracyWarning, match="tends to 1 and not to 0") as caught:
        solve_elliptic(values, gamma=0, n=16, beta=2)
    assert caught[0].filename == __file__
