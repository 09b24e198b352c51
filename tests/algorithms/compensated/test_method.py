"""The default method against the oracle, at the places where it is hardest."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import roots_genlaguerre
from value_errors import precise, truth, ulps

from laguerre_lab.algorithms import laguerre, laguerre_basis, laguerre_function

LIMIT, NARROW_LIMIT = 0.5, 0.51  # the documented accuracy in ulps: from doubles up, and below
KINDS = [(0, False), (0, True), (1, False), (1, True), (3, False), (3, True)]
kinds = pytest.mark.parametrize(("derivative", "weighted"), KINDS)
TINY, HUGE = 5e-324, np.finfo(float).max


def computed(n, alpha, x, derivative=0, weighted=False, normalized=False):
    if weighted:
        return laguerre_function(n, alpha, x, derivative=derivative, normalized=normalized)
    return laguerre(n, alpha, x, derivative=derivative)


def assert_last_bit(n, alpha, points, *kind):
    points = np.asarray(points)
    for x, value in zip(points, computed(n, alpha, points, *kind), strict=True):
        assert value.dtype == points.dtype
        limit = LIMIT if points.itemsize >= 8 else NARROW_LIMIT
        assert ulps(value, truth(n, alpha, x, *kind)) <= limit, (n, alpha, x, value)


def crossing(test, low, high):
    """Return the two neighbouring doubles between which `test` changes its answer."""
    first = test(low)
    assert test(high) != first
    while (middle := low + (high - low) / 2) not in (low, high):
        low, high = (middle, high) if test(middle) == first else (low, middle)
    return low, high


@given(
    n=st.integers(0, 300),
    alpha=st.floats(-1000, 1000),
    x=st.floats(-100, 1500) | st.floats(allow_nan=False, allow_infinity=False),
    kind=st.sampled_from(KINDS),
)
def test_any_finite_arguments(n, alpha, x, kind):
    assert_last_bit(n, alpha, [x], *kind)


@kinds
@pytest.mark.parametrize(("n", "alpha"), [(7, 0.1), (300, -0.999), (150, 170.3)])
def test_doubles_nearest_a_root_and_on_the_way_there(n, alpha, derivative, weighted):
    def negative(x):
        return np.signbit(computed(n, alpha, x, derivative, weighted))

    grid = np.linspace(0, 1, 4000) ** 3 * (4 * n + 2 * alpha)
    changes = np.flatnonzero(np.diff(negative(grid)))
    for at in changes[[0, len(changes) // 2, -1]]:
        low, high = crossing(negative, grid[at], grid[at + 1])
        approach = low * (1 + 2.0 ** np.arange(-50, -20, 4))
        assert_last_bit(n, alpha, [low, high, *approach], derivative, weighted)


@kinds
@pytest.mark.parametrize("n", [0, 1, 2, 3, 16, 33])
def test_tiny_and_huge_x(n, derivative, weighted):
    sizes = np.array([0, TINY, 1e-308, 1e-150, 1e-17, 2.0**30, 1e17, 1e100, 1e121, 1e154, HUGE])
    assert_last_bit(n, 0.3, [*sizes, *-sizes], derivative, weighted)


@pytest.mark.parametrize(
    "alpha",
    [
        -1,
        -1 + 2.0**-53,
        -1 - 2.0**-52,
        -7,
        -7 + 1e-15,
        -50.5,
        -1000,
        -999.5,
        1000,
        TINY,
        1e9,
        -1e300,
    ],
)
@pytest.mark.parametrize(("derivative", "weighted"), KINDS[:4])
def test_hard_alpha(alpha, derivative, weighted):
    assert_last_bit(100, alpha, [0, 1e-200, 2.0**-53, 1, 90, 500, -3], derivative, weighted)


@pytest.mark.parametrize(
    ("n", "alpha", "x", "weighted"),
    [
        (2000, -999.5, 300, False),  # the forward recurrence loses about 1,000 bits
        (10**5, 0, 1.4457892e-5, False),  # beside the first root
        (10**5, -0.9, 1e-9, False),
        (10**5, 1000, 150_000.1, True),
        (10**5, 0, 399_990, True),  # the turning point
    ],
)
def test_high_degree(n, alpha, x, weighted):
    assert_last_bit(n, alpha, [float(x)], 0, weighted)


@pytest.mark.parametrize("edge", [HUGE, 2.0**-1022, 2.0**-1023, 1e-315, TINY])
def test_edges_of_the_range(edge):
    def reaches(x):
        return abs(laguerre_function(40, 0.5, x)) >= edge

    low, high = crossing(reaches, -3000.0, 3000.0)
    around = low * (1 + np.linspace(-1e-3, 1e-3, 40))
    assert_last_bit(40, 0.5, [low, high, *around], 0, True)


@pytest.mark.parametrize("n", [2, 3, 400])
def test_polynomial_overflows_at_the_right_double(n):
    edge = crossing(lambda x: np.isinf(laguerre(n, 0, x)), 1.0, 1e200)
    assert_last_bit(n, 0, edge)


def test_underflow_keeps_the_sign():
    values = laguerre_function([[2], [3]], 0, [5000, 1e300])
    assert not values.any()
    assert np.signbit(values).tolist() == [[False, False], [True, True]]


@pytest.mark.parametrize("alpha", [-1 + 2.0**-53, 0, 0.1, 30.9, 200.1, 1000, 1.6e7, 1e8])
@pytest.mark.parametrize("derivative", [0, 2])
def test_normalized(alpha, derivative):
    # The last point offsets the norm, so that the value is in range at the largest alpha too.
    offset = -float(precise.loggamma(alpha + 61))
    assert_last_bit(60, alpha, [0, 0.3, 77, 1400, offset], derivative, True, True)


@pytest.mark.parametrize("derivative", [2, 11, 64, 65, 200])
@pytest.mark.parametrize("n", [5, 90])
def test_high_derivatives(n, derivative):
    for weighted in False, True:
        assert_last_bit(n, 0.1, [0.01, 4.0 * n], derivative, weighted)


@pytest.mark.parametrize("dtype", [np.float16, np.float32, np.longdouble])
@kinds
def test_other_float_types(dtype, derivative, weighted):
    info = np.finfo(dtype)
    points = np.array([0, info.smallest_subnormal, 1, 10, 100, 190, -50, info.max], dtype)
    assert_last_bit(12, dtype(1) / 10, points / 3, derivative, weighted)


@pytest.mark.parametrize("alpha", [0, 0.7, -3, -20.5])
@pytest.mark.parametrize("derivative", [0, 1, 2])
def test_basis_at_gauss_nodes_up_to_the_degree_that_vanishes(alpha, derivative):
    points = roots_genlaguerre(40, max(alpha, 0))[0][[0, 20, 39]]
    kind = derivative, True, alpha > 0
    rows = laguerre_basis(40, alpha, points, derivative=derivative, normalized=alpha > 0)
    for x, row in zip(points, rows, strict=True):
        assert max(ulps(row[k], truth(k, alpha, x, *kind)) for k in range(41)) <= LIMIT


@kinds
def test_mixed_degrees_and_alphas_in_one_call(derivative, weighted):
    random = np.random.default_rng(0)
    n, x = random.integers(0, 70, 100), random.uniform(0, 200, 100)
    alpha = random.choice([0.5, 0.5, 3.3, -0.2], 100)
    kind = derivative, weighted, weighted
    for *point, value in zip(n.tolist(), alpha, x, computed(n, alpha, x, *kind), strict=True):
        assert ulps(value, truth(*point, *kind)) <= LIMIT
