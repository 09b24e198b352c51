"""`orthonormal=True`, and how it goes with the other arguments."""

import math
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from value_errors import precise, ulps

from laguerre_lab.algorithms import algorithm, gauss, laguerre_basis, laguerre_function, registry
from laguerre_lab.algorithms.arithmetic import FLOAT_TYPES
from laguerre_lab.algorithms.compensated import integers
from laguerre_lab.references import true_value

LIMIT = 0.51  # the documented ulps


def psi(*point, **options):
    return laguerre_function(*point, orthonormal=True, **options)


def error(value, *point, quantity="orthonormal"):
    return ulps(value, precise.mpf(true_value(*point, quantity=quantity)))


@pytest.mark.parametrize(
    ("point", "digits"),
    [
        ((3, 267, 225), "0.12572231567817780163"),
        ((499, 1001, 2000), "0.0096989747991400693588"),
        ((0, 399, 400), "0.14121954115855584942"),
    ],
)
def test_known_values_whose_factors_leave_the_range(point, digits):
    assert psi(*point) == laguerre_basis(*point, orthonormal=True)[-1] == float(digits)


@pytest.mark.parametrize("dtype", FLOAT_TYPES)
@given(n=st.integers(0, 200), log_rise=st.floats(-3, 4.5), place=st.floats(0.001, 1.5))
def test_it_is_right_to_the_last_bit_in_every_type(dtype, n, log_rise, place):
    rise = 10**log_rise
    alpha, x = np.array([rise - 1, place * (4 * n + rise)], dtype)
    value = psi(n, alpha, x)
    assert value.dtype == dtype
    assert error(value, n, alpha, x) <= LIMIT


@pytest.mark.parametrize(
    "quantity", ["orthonormal", "function_normalized", "polynomial_normalized"]
)
def test_extreme_arguments_are_right_to_the_last_bit(quantity):
    compensated = registry.find(quantity, "compensated").function
    alphas = (-1 + 2.0**-53, 0.0, 5e-324, 2.0, 400.0, 2.0**24 - 1, 2.0**24, 1e300)
    for n, alpha in product((0, 4), alphas):
        x = np.array([5e-324, 1e-160, 1.0, 1450.0, abs(alpha) + 1, 1e130, 1.7e308])
        for value, point in zip(compensated(n, alpha, x), x, strict=True):
            assert error(value, n, alpha, point, quantity=quantity) <= LIMIT, (n, alpha, point)


def test_subnormal_values_are_rounded_once():
    x = np.linspace(1470, 1540, 30)
    values = psi(3, 0.5, x)
    assert np.count_nonzero((values != 0) & (abs(values) < np.finfo(float).tiny)) > 20
    assert max(error(value, 3, 0.5, point) for value, point in zip(values, x, strict=True)) <= LIMIT


@pytest.mark.parametrize("dtype", FLOAT_TYPES)
def test_limits_at_zero_and_infinity(dtype):
    alpha, x = np.array([[-0.5], [0], [0.5]], dtype), np.array([0, -0.0, np.inf, np.nan], dtype)
    expected = [[at_zero, at_zero, 0, np.nan] for at_zero in (np.inf, 1, 0)]
    np.testing.assert_array_equal(psi(7, alpha, x), expected)


def test_a_basis_is_orthonormal():
    rule, alpha = gauss(41, 3), 3
    basis = laguerre_basis(40, alpha, rule.nodes, orthonormal=True)
    gram = basis.T * (rule.scaled_weights / rule.nodes**alpha) @ basis
    # Rounding a node moves a function by up to n roundings of its amplitude.
    assert abs(gram - np.eye(41)).max() < 2 * 41 * 2.0**-52


def test_doubles_stay_in_the_compiled_loops(monkeypatch):
    monkeypatch.delattr(integers, "values")
    basis = laguerre_basis(300, 1001.0, np.linspace(0, 6000, 101), orthonormal=True)
    assert np.isfinite(basis).all()


@pytest.mark.parametrize("method", ["standard", "modified"])
def test_a_named_method_runs_its_own_orthonormal_recurrence(method):
    # The start is the exponential of a sum of logarithms that reach 1,500.
    assert psi(3, 267, 225, method=method) == pytest.approx(0.1257223156781778, rel=3000 * 2.0**-52)


def test_it_implies_normalized_and_false_leaves_that_alone():
    assert psi(0, 2, 4.0, normalized=True) == psi(0, 2, 4.0)
    plain = laguerre_function(0, 2, 4.0, normalized=True, orthonormal=False, method="modified")
    assert plain == pytest.approx(math.exp(-2) / math.sqrt(2), rel=2.0**-50)


@pytest.mark.parametrize(
    ("point", "options", "message"),
    [
        ((2, -1, 1.0), {}, "need alpha > -1"),
        ((2, 2, [1.0, -1.0]), {}, "need x >= 0"),
        ((2, 2, 1.0), {"derivative": 1}, "no derivative=1"),
        ((2, 2, 1.0), {"method": "shen"}, "not orthonormal; .*modified"),
    ],
)
@pytest.mark.parametrize("function", [laguerre_function, laguerre_basis])
def test_what_it_cannot_do_is_named(function, point, options, message):
    with pytest.raises(ValueError, match=message):
        function(*point, orthonormal=True, **options)


@pytest.mark.usefixtures("private_registry")
@pytest.mark.parametrize("derivative", [0, 1])
def test_a_users_option_of_that_name_is_still_the_users(derivative):
    @algorithm(quantity=("function", "function_derivative")[derivative])
    def mine(n, alpha, x, orthonormal=7):
        return orthonormal + 0 * x

    options = {"method": "mine", "derivative": derivative}
    assert laguerre_function(0, -3, -1.0, **options) == 7
    for given_value in (True, False, 3):
        assert laguerre_function(0, -3, -1.0, orthonormal=given_value, **options) == given_value
        assert laguerre_basis(0, -3, -1.0, orthonormal=given_value, **options) == [given_value]


@pytest.mark.usefixtures("private_registry")
def test_a_method_for_a_normalized_quantity_is_not_divided_again():
    algorithm(lambda n, alpha, x: 5 + 0 * x, name="mine", quantity="function_normalized")
    algorithm(lambda points, alpha: ([4.0], [1.0]), name="mine", quantity="gauss_normalized")
    assert laguerre_function(0, 3, 1.0, normalized=True, method="mine") == 5
    assert gauss(1, 3, normalized=True, method="mine").weights == [1]
