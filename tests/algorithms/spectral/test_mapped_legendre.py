import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from laguerre_lab.algorithms import solve_elliptic_legendre
from laguerre_lab.harness.families.laguerre.solution_errors import solution_errors
from laguerre_lab.references.laguerre.solutions import U1, U2, U3

EPS = np.finfo(float).eps


def errors(u, **options):
    found = solve_elliptic_legendre(u.load(2), gamma=2, u0=u(0.0), **options)
    return solution_errors(found, u, u.derivative())


@given(
    gamma=st.floats(0.1, 10),
    scale=st.floats(0.2, 5),
    power=st.integers(1, 5),
    weighted=st.booleans(),
)
def test_a_rational_solution_is_found_exactly(gamma, scale, power, weighted):
    def exact(x):
        return (1 + x / scale) ** -power

    def load(x):
        return exact(x) * (gamma - power * (power + 1) / (x + scale) ** 2)

    u = solve_elliptic_legendre(load, gamma=gamma, n=8, scale=scale, u0=1, weighted=weighted)
    x = np.array([0, 0.1, 1, 7, 1e3, np.inf])
    tolerance = 8**4 * EPS  # a second derivative of degree n has the condition number n^4
    assert u(x) == pytest.approx(exact(x), rel=0, abs=tolerance)
    assert u.derivative()(x) == pytest.approx(-power * exact(x) / (x + scale), rel=0, abs=tolerance)


@pytest.mark.parametrize("weighted", [False, True])
def test_an_algebraic_tail_converges_at_its_rate(weighted):
    # (1 - t)^(r-1) has Legendre coefficients that give the L2 error n^(1-2r), and r = 5/2.
    coarse, fine = (errors(U2, n=n, scale=1, weighted=weighted).l2 for n in (64, 128))
    assert np.log2(coarse / fine) == pytest.approx(4, abs=0.1)


@pytest.mark.parametrize("u", [U1, U2, U3])
def test_the_unweighted_method_is_the_stronger_rival(u):
    for scale in (1, 8, 64):
        assert errors(u, n=48, scale=scale).l2 < errors(u, n=48, scale=scale, weighted=True).l2


@pytest.mark.parametrize(("weighted", "floor"), [(False, 1e-14), (True, 1e-10)])
def test_a_high_degree_stays_at_rounding_level(weighted, floor):
    # The weighted method leaves errors of some eps at the last nodes, which lie n^2 apart.
    assert errors(U1, n=1024, scale=4, weighted=weighted).l2 < floor


@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("n", {"n": 1}),
        ("scale", {"scale": 0}),
        ("gamma", {"gamma": -1}),
        ("u0", {"u0": np.inf}),
        ("f", {"f": lambda x: x * np.nan}),
    ],
)
def test_a_bad_argument_is_named(name, arguments):
    with pytest.raises(ValueError, match=f"^{name} "):
        solve_elliptic_legendre(**{"f": U1.load(2), "gamma": 2, "n": 8, **arguments})
