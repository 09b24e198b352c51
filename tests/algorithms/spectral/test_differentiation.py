import mpmath
import numpy as np
import pytest
from numpy.polynomial import Laguerre

from laguerre_lab.algorithms import differentiation_matrix, gauss, radau

EPS = np.finfo(float).eps
# An entry is a product of about 20 factors, each rounded by at most eps / 2.
ENTRY_ERROR = 10 * EPS
BOTH_RULES = pytest.mark.parametrize("nodes", ["gauss", "radau"])


def node_function(points, nodes):
    """Return exp(-x/2) times the polynomial that vanishes at the nodes."""

    bits = 1000 + 5 * points  # more than the series cancels, short of an exact root

    def phi(x):
        if nodes == "gauss":
            return mpmath.exp(-x / 2) * mpmath.laguerre(points, 0, x, zeroprec=bits)
        return mpmath.exp(-x / 2) * x * mpmath.laguerre(points - 1, 1, x, zeroprec=bits)

    return phi


def true_entries(points, nodes, guesses):
    """Return both matrices' entries among some nodes, by differencing the cardinal functions."""
    phi = node_function(points, nodes)
    with mpmath.workdps(100):
        h = mpmath.mpf(10) ** -18  # the differences are good to about (points h)^2
        roots, sides = [], []
        for guess in guesses:
            root = mpmath.mpf(guess)
            for _ in range(3):  # 16 digits become 34, 52 and 70
                value = phi(root)
                root -= value * h / (phi(root + h) - value)
            roots.append(root)
            sides.append((phi(root - h), phi(root + h)))
        first, second = np.empty((2, len(roots), len(roots)))
        for j, root in enumerate(roots):
            centre = (phi(root + h**2) - phi(root - h**2)) / (2 * h**2)
            for i, x in enumerate(roots):
                below = sides[i][0] / (x - h - root) / centre
                above = sides[i][1] / (x + h - root) / centre
                first[i, j] = (above - below) / (2 * h)
                second[i, j] = (above - 2 * (i == j) + below) / h**2
    return {1: first, 2: second}


def hard_indices(x):
    """Return both ends, two neighbours, and the pair nearest the ratio 3, where order 2 cancels."""
    thrice = np.searchsorted(x, 3 * x[1:]).clip(max=x.size - 1)
    i = np.abs(x[thrice] / x[1:] - 3).argmin()
    return np.unique([0, 1, i + 1, thrice[i], thrice[i] - 1, x.size - 2, x.size - 1])


@BOTH_RULES
@pytest.mark.parametrize("points", [1, 2, 3, 12, 400, 4000])
def test_entries_are_those_of_the_cardinal_functions(points, nodes):
    x = {"gauss": gauss, "radau": radau}[nodes](points).nodes
    chosen = np.arange(points) if points <= 12 else hard_indices(x)
    for order, truth in true_entries(points, nodes, x[chosen]).items():
        found_x, matrix = differentiation_matrix(points, order=order, nodes=nodes)
        assert np.array_equal(found_x, x)
        assert np.isfinite(matrix).all()
        # Radau's diagonal is exactly 0, which the differences miss by their own error.
        assert matrix[np.ix_(chosen, chosen)] == pytest.approx(truth, rel=ENTRY_ERROR, abs=1e-26)


def test_the_entry_that_users_asked_for():
    _, matrix = differentiation_matrix(1000, nodes="gauss")
    assert matrix[0, 1] == pytest.approx(567.70828668944517, rel=ENTRY_ERROR)


@BOTH_RULES
@pytest.mark.parametrize("order", [1, 2])
@pytest.mark.parametrize("beta", [1e-100, 0.3, 7, 1e100])
def test_a_member_of_the_space_is_differentiated_exactly(beta, order, nodes):
    series = slope = Laguerre(np.random.default_rng(0).uniform(-1, 1, 9))
    for _ in range(order):
        slope = slope.deriv() - slope / 2
    x, matrix = differentiation_matrix(9, order=order, beta=beta, nodes=nodes)
    y = beta * x
    found = matrix @ (np.exp(-y / 2) * series(y)) / beta**order
    # NumPy's values are good to n^2 eps, and each derivative multiplies that by n.
    assert found == pytest.approx(np.exp(-y / 2) * slope(y), rel=0, abs=9 ** (2 + order) * EPS)


def test_collocation_solves_the_papers_first_example():
    x, second = differentiation_matrix(80, order=2, beta=4.47)
    load = (5 * np.sin(2 * x) + 4 * np.cos(2 * x)) * np.exp(-x)
    u = np.linalg.solve(2 * np.eye(79) - second[1:, 1:], load[1:])  # the first node is 0
    assert u == pytest.approx((np.sin(2 * x) * np.exp(-x))[1:], rel=0, abs=80**2 * EPS)


@pytest.mark.parametrize(
    "arguments",
    [
        {"points": 0},
        {"points": 2.5},
        {"points": 10_001},
        {"points": 10**30},
        {"order": 0},
        {"order": 3},
        {"beta": 0},
        {"beta": "auto"},
        {"nodes": "lobatto"},
    ],
)
def test_a_bad_argument_is_named(arguments):
    with pytest.raises((ValueError, TypeError), match=f"^{next(iter(arguments))} "):
        differentiation_matrix(**{"points": 8, **arguments})
