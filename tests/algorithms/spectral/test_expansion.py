import base64
import copy
import dataclasses
import math
import pickle

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.polynomial import Laguerre

from laguerre_lab.algorithms import Expansion, expand, gauss, radau

EPS = np.finfo(float).eps
coefficient_lists = st.lists(st.floats(-1, 1), min_size=1, max_size=20)
scales = st.floats(0.01, 100)


def by_numpy(coefficients, beta):
    return lambda x: np.exp(-beta * x / 2) * Laguerre(coefficients)(beta * x)


def rounding(coefficients):
    # Clenshaw's sum in NumPy loses up to n^2 eps on terms of size at most 1.
    return 4 * len(coefficients) ** 2 * EPS


@given(coefficient_lists, scales, st.sampled_from(["gauss", "radau"]))
def test_a_member_of_the_space_is_its_own_interpolant(coefficients, beta, nodes):
    found = expand(by_numpy(coefficients, beta), len(coefficients) - 1, beta=beta, nodes=nodes)
    assert found.coefficients == pytest.approx(coefficients, rel=0, abs=rounding(coefficients))


@given(coefficient_lists, scales)
def test_values_and_derivative_are_those_of_the_series(coefficients, beta):
    x = np.linspace(0, 90, 31) / beta
    series, polynomial = Expansion(coefficients, beta), Laguerre(coefficients)
    slope = by_numpy((polynomial.deriv() - polynomial / 2).coef, beta)
    tolerance = rounding(coefficients)
    assert series(x) == pytest.approx(by_numpy(coefficients, beta)(x), rel=0, abs=tolerance)
    assert series.derivative()(x) / beta == pytest.approx(
        slope(x), rel=0, abs=len(coefficients) * tolerance
    )


def test_an_exponential_has_the_coefficients_of_the_generating_function():
    # exp(-a x) has the coefficients (1 - t) t^k, where t = (2a - beta) / (2a + beta).
    found = expand(lambda x: np.exp(-3 * x), 1500, beta=2.0).coefficients
    assert found == pytest.approx(0.5 ** np.arange(1, 1502), rel=0, abs=8 * EPS)


@pytest.mark.parametrize(("nodes", "rule"), [("gauss", gauss), ("radau", radau)])
def test_backward_transform_undoes_forward_on_arbitrary_values(nodes, rule):
    n, beta = 1000, 0.5
    values = np.random.default_rng(0).uniform(-1, 1, n + 1)
    series = expand(values, n, beta=beta, nodes=nodes)
    assert np.array_equal(series.quadrature(nodes)[0], rule(n + 1).nodes / beta)
    # Rounding a node shifts the phase of the last function by up to n eps.
    assert series(rule(n + 1).nodes / beta) == pytest.approx(values, rel=0, abs=8 * n * EPS)


def test_evaluation_keeps_the_shape_and_vanishes_at_infinity():
    series = Expansion([1.0, -2.0, 0.5])
    assert series(np.zeros((2, 3))).shape == (2, 3)
    assert series([]).shape == (0,)
    assert np.ndim(series(0)) == 0
    assert list(series([0, 1e6, 1e300, np.inf])) == [-0.5, 0, 0, 0]


@pytest.mark.parametrize(
    ("coefficients", "x"),
    [
        ([1, 0, 0], -1400),
        ([1] + [0] * 100, -1419),
        ([0, 0, 1e-200], -1400),
        ([1e-300, -1e-303, 1e-306], -2500.5),
        ([0] * 300 + [5e-324], -1500),
        ([0.0], -2000),
        ([1e308, -1e308, 1e308], 0.125),
        ([1.5e308, 0, 0, 0, 1.5e308, -1.5e308], 0.015625),
        ([1, -1], -1420),
        ([1, -1e-10], -1e300),
        ([-1, 0], -1e4),
    ],
)
def test_a_value_is_right_although_its_terms_overflow(coefficients, x):
    with mpmath.workprec(200):
        terms = (mpmath.mpf(c) * mpmath.laguerre(k, 0, x) for k, c in enumerate(coefficients) if c)
        truth = float(mpmath.fsum(terms) * mpmath.exp(-mpmath.mpf(x) / 2))
    # Each step of the recurrence has five roundings, and these sums hardly cancel.
    tolerance = 5 * len(coefficients) * EPS
    assert Expansion(coefficients)(x) == pytest.approx(truth, rel=tolerance, abs=0)


@pytest.mark.filterwarnings("error")
def test_far_points_give_their_limits_and_leave_the_others_alone():
    values = Expansion([1.0, -2.0, 0.0], beta=1e10)([-np.inf, -1e300, np.nan, 0, 1e300])
    np.testing.assert_array_equal(values, [-np.inf, -np.inf, np.nan, -1, 0])


def in_place(x):
    x *= -1
    return np.exp(x)


@pytest.mark.parametrize("n", [0, 1, 12])
@pytest.mark.parametrize(
    "f",
    [
        lambda x: math.exp(-x),
        lambda x: np.exp(-x) if x >= 0 else 0.0,
        lambda x: np.exp(-np.max(x)),
        in_place,
    ],
)
def test_functions_written_for_scalars_or_in_place_work(f, n):
    assert expand(f, n, beta=2.0).coefficients == pytest.approx(np.eye(n + 1)[0], abs=8 * EPS)


def test_a_constant_stands_for_an_array_of_it():
    assert np.array_equal(expand(lambda x: 3, 5).coefficients, expand([3] * 6, 5).coefficients)


@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("f", {"f": lambda x: np.where(x > 3, np.nan, x)}),
        ("f", {"f": lambda x: 1 / x, "nodes": "radau"}),
        ("f", {"f": lambda x: math.exp(1000 * x)}),
        ("f", {"f": lambda x: x[:-1]}),
        ("f", {"f": lambda x: x[:, None]}),
        ("f", {"f": lambda x: 1j * x}),
        ("f", {"f": lambda x: None}),
        ("f", {"f": np.ones(8)}),
        ("f", {"f": "exp"}),
        ("n", {"n": -1}),
        ("n", {"n": 2.5}),
        ("n", {"n": 10**6}),
        ("beta", {"beta": 0}),
        ("beta", {"beta": np.nan}),
        ("beta", {"beta": "best"}),
        ("beta", {"beta": [1, 2]}),
        ("nodes", {"nodes": "lobatto"}),
        ("n", {"n": "best"}),
        ("f", {"f": np.ones(9), "n": "auto"}),
        ("f", {"f": np.ones(9), "beta": "auto"}),
        ("f", {"f": np.ones(9), "tol": 1e-3}),
        ("tol", {"tol": 0}),
        ("tol", {"tol": np.nan}),
        ("tol", {"tol": "auto"}),
    ],
)
def test_a_bad_argument_is_named(name, arguments):
    with pytest.raises((ValueError, TypeError), match=f"^{name} "):
        expand(**{"f": np.sin, "n": 8, **arguments})


@pytest.mark.parametrize("coefficients", [[], [[1.0]], [np.nan], 1.0])
def test_bad_coefficients_are_refused(coefficients):
    with pytest.raises(ValueError, match=r"^coefficients "):
        Expansion(coefficients)


@pytest.mark.parametrize(
    "f",
    [
        np.ma.array([1.0, -999.0, 0.0], mask=[0, 1, 0]),
        [1.0, np.ma.masked, 0.0],
        lambda x: np.ma.masked_greater(x, 1),
        lambda x: np.ma.masked if x > 1 else 1.0,
    ],
)
def test_masked_values_are_refused(f):
    with pytest.raises(ValueError, match=r"^f must (have no|be finite and not) masked"):
        expand(f, 2)


def test_a_masked_array_is_taken_only_if_nothing_is_masked():
    values = np.ma.array([1.0, 2.0], mask=False)
    assert np.array_equal(expand(values, 1).coefficients, expand([1, 2], 1).coefficients)
    values[1] = np.ma.masked
    with pytest.raises(ValueError, match=r"^coefficients must have no masked values"):
        Expansion(values)


def test_there_is_no_estimate_without_a_function_to_compare_with():
    series = expand(lambda x: np.exp(-x), 8)
    others = [Expansion([1.0]), expand(np.ones(9), 8), series.derivative()]
    others.append(dataclasses.replace(series, beta=2.0))
    assert [other.error_estimate for other in others] == [None] * 4


@pytest.mark.parametrize(
    "twin", [copy.copy, copy.deepcopy, lambda u: pickle.loads(pickle.dumps(u))]
)
@pytest.mark.parametrize("beta", [1.0, "auto"])
def test_a_series_from_a_lambda_pickles_and_copies_with_its_estimate(twin, beta):
    series = expand(lambda x: np.exp(-x), 8, beta=beta)
    other = twin(series)
    assert other(0.5) == series(0.5)
    assert other.error_estimate == series.error_estimate > 0


def test_a_series_pickles_even_if_its_estimate_cannot_be_found():
    series = expand(lambda x: np.where(x < 30, 1.0, np.nan), 4)
    assert pickle.loads(pickle.dumps(series)).error_estimate is None
    with pytest.raises(ValueError, match=r"^f must be finite"):
        _ = series.error_estimate


#: Expansion([1.0, 2.0], 3.0), as the first release pickled it.
RELEASED_PICKLE = (
    "gASV+wAAAAAAAACMKmxhZ3VlcnJlX2xhYi5hbGdvcml0aG1zLnNwZWN0cmFsLmV4cGFuc2lvbpSMCUV4cGFuc2lvbpST"
    "lCmBlH2UKIwMY29lZmZpY2llbnRzlIwWbnVtcHkuX2NvcmUubXVsdGlhcnJheZSMDF9yZWNvbnN0cnVjdJSTlIwFbnVt"
    "cHmUjAduZGFycmF5lJOUSwCFlEMBYpSHlFKUKEsBSwKFlGgJjAVkdHlwZZSTlIwCZjiUiYiHlFKUKEsDjAE8lE5OTkr/"
    "////Sv////9LAHSUYolDEAAAAAAAAPA/AAAAAAAAAECUdJRijARiZXRhlEdACAAAAAAAAHViLg=="
)


def test_a_pickle_of_the_first_release_loads():
    series = pickle.loads(base64.b64decode(RELEASED_PICKLE))
    assert (series(0.0), series.beta, series.error_estimate) == (3.0, 3.0, None)


def test_the_fields_alone_rebuild_a_series():
    series = expand(lambda x: np.exp(-x), 8)
    twin = Expansion(**vars(series))
    assert twin(1.0) == series(1.0)
    assert twin.error_estimate is None
