"""The transforms against sums in mpmath, and what their bits may not depend on."""

import tracemalloc

import mpmath
import numpy as np
import pytest
from value_errors import ulps

from laguerre_lab.algorithms import set_threads
from laguerre_lab.algorithms.kernels import tile_sums
from laguerre_lab.algorithms.spectral.transforms import backward, forward, quadrature
from laguerre_lab.references import true_value

precise = mpmath.MPContext()
precise.prec = 200

U = 2.0**-53
ROUNDINGS = 8  # in a sum, as `tile_sums.py` counts them
LEAST = 2.0**-1074


def functions(n, y):
    """Return l_0 to l_n at y. 200 bits leave the plain recurrence more than 150."""
    y = precise.mpf(float(y))
    values = [0, precise.exp(-y / 2)]
    for k in range(n):
        values.append(((2 * k + 1 - y) * values[-1] - k * values[-2]) / (k + 1))
    return values[1:]


def true_function(n, y):
    return precise.mpf(true_value(n, 0, y, bits=100)) * precise.exp(-precise.mpf(y) / 2)


def assert_is_sum(found, factors, values, roundings=ROUNDINGS):
    terms = [precise.mpf(float(f)) * value for f, value in zip(factors, values, strict=True)]
    # A function, or a term, that is subnormal has an absolute error.
    underflow = float(np.sum(LEAST * (1 + abs(factors))))
    limit = roundings * U * precise.fsum(terms, absolute=True) + underflow
    assert abs(float(found) - precise.fsum(terms)) <= limit


@pytest.fixture
def _restore_threads():
    previous = set_threads(None)
    yield
    set_threads(previous)


@pytest.mark.parametrize("n", [0, 1, 15, 16, 17, 300])
@pytest.mark.parametrize("size", [1.0, 1e290, 1e-300, 1e-315])
def test_series_at_every_kind_of_point(n, size):
    draw = np.random.default_rng(n)
    coefficients = size * draw.normal(size=n + 1)
    special = [0, LEAST, 1e-200, 1e-9, -1e-9, -0.5, 1400, 1480, 4 * n + 2, 8 * n + 2999, 1e30]
    y = np.array([*special, *draw.uniform(0, 4 * n + 2, 8)])
    for found, point in zip(backward(coefficients, y), y, strict=True):
        assert_is_sum(found, coefficients, functions(n, point))


def test_series_of_the_highest_degree():
    n, y = 2**16, np.array([1e-5])  # the recurrence loses most at a small y
    coefficients = np.random.default_rng(1).normal(size=n + 1)
    assert_is_sum(backward(coefficients, y)[0], coefficients, functions(n, y[0]))


@pytest.mark.parametrize(
    ("n", "y"),
    [
        (0, [-1419.5, -1420.0, 1480.0]),
        (1, [-1400.0, -1410.0]),
        (17, [-1200.0, 1550.0, 1650.0]),
        (1000, [-100.0, 1e-3, 0.7, 3999.0, 6000.0, 6700.0, 6800.0]),
        (2**16, [-1.0, 1e-4, 3.3, 1e5, 2.62e5, 2.7e5, 2.73e5, 5e5]),
    ],
)
def test_one_function_is_rounded_from_its_true_value_up_to_the_ends_of_the_doubles(n, y):
    coefficients = np.zeros(n + 1)
    coefficients[n] = 1
    for found, point in zip(backward(coefficients, np.array(y)), y, strict=True):
        subnormal = abs(found) < np.finfo(float).tiny  # and so rounded twice
        assert ulps(found, true_function(n, point)) <= (0.76 if subnormal else 0.51), point


@pytest.mark.parametrize("n", [0, 3, 40])
def test_points_beyond_the_doubles_leave_their_neighbours_alone(n):
    y = np.array([np.nan, 0, np.inf, 1e308, 0, -1e4, -1e308, -np.inf, 0])
    expected = [np.nan, n + 1, 0, 0, n + 1, np.inf, np.inf, np.inf, n + 1]
    np.testing.assert_array_equal(backward(np.ones(n + 1), y), expected)


def test_a_sum_that_overflows_is_infinite():
    assert backward(np.full(40, -1e308), np.zeros(1)).tolist() == [-np.inf]


@pytest.mark.parametrize(
    ("nodes", "m", "n"), [("gauss", 0, 0), ("radau", 16, 40), ("gauss", 530, 20)]
)
@pytest.mark.parametrize("size", [1.0, 1e300, 1e-300])
def test_coefficients_are_the_weighted_sums(nodes, m, n, size):
    y, weights = quadrature(nodes, m)
    values = size * np.random.default_rng(m).normal(size=m + 1)
    found, top = forward(values, y, weights, n), min(m, n)
    assert found.shape == (n + 1,)
    assert not found[top + 1 :].any()
    columns = zip(*(functions(top, point) for point in y), strict=True)
    for coefficient, column in zip(found[: top + 1], columns, strict=True):
        assert_is_sum(coefficient, values * weights, column, ROUNDINGS + 1)  # for a second slab


def test_coefficients_of_one_node_are_its_functions_through_several_bands():
    n, chosen = 4200, 3000
    y, weights = quadrature("gauss", n)
    values = np.zeros(n + 1)
    values[chosen] = 1
    found = forward(values, y, np.ones_like(weights), n)
    assert max(map(ulps, found[1000:], functions(n, y[chosen])[1000:])) <= 0.51


def test_bits_do_not_depend_on_other_points_or_columns():
    draw = np.random.default_rng(2)
    matrix, y = draw.normal(size=(600, 5)), draw.uniform(-3, 12_000, 70)
    nodes, weights = quadrature("gauss", 599)
    values, coefficients = backward(matrix, y), forward(matrix, nodes, weights, 599)
    for column, vector in enumerate(matrix.T):
        assert values[:, column].tolist() == [backward(vector, point[None])[0] for point in y]
        assert np.array_equal(coefficients[:, column], forward(vector, nodes, weights, 599))
    assert np.array_equal(coefficients[:100], forward(matrix, nodes, weights, 99))


@pytest.mark.usefixtures("_restore_threads")
def test_bits_do_not_depend_on_the_thread_count():
    y, weights = quadrature("gauss", 5000)
    numbers = np.random.default_rng(3).normal(size=y.size)
    results = set()
    for count in 1, 2, 5:
        set_threads(count)
        results.add((forward(numbers, y, weights, 5000).tobytes(), backward(numbers, y).tobytes()))
    assert len(results) == 1


@pytest.mark.usefixtures("_restore_threads")
def test_a_long_transform_returns_to_python_often_even_on_one_thread(monkeypatch):
    entries = []

    def over_degrees(coefficients, n, table, y, out):
        entries.append((n + 1) * y.size)

    def over_points(values, n, table, states, lowest, out):
        entries.append(values.size * out.shape[1])
        out[:] = 0

    monkeypatch.setattr(tile_sums, "sum_over_degrees", over_degrees)
    monkeypatch.setattr(tile_sums, "sum_over_points", over_points)
    set_threads(1)
    ones = np.ones(2**16)
    backward(forward(ones, ones, ones, 2**16 - 1), ones)
    assert sum(entries) == 2 * ones.size**2
    assert max(entries) <= 2 * 10**8  # `share` stops cutting at twice its largest piece


def test_memory_is_linear():
    y, weights = quadrature("gauss", 4096)
    many = np.linspace(0, 100, 10**5)
    backward(forward(y, y, weights, 1), y)  # compiles
    tracemalloc.start()
    try:
        forward(y, y, weights, 4096)
        forward_peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.reset_peak()
        backward(weights[:100], many)
        backward_peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert forward_peak < 32 * y.nbytes  # a state of 6, a table of 4, the slabs' sums, and copies
    assert backward_peak < 1.1 * many.nbytes
