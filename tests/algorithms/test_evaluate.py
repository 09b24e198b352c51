"""The public evaluation functions as users call them."""

from fractions import Fraction

import numpy as np
import pytest
from value_errors import truth, ulps

from laguerre_lab.algorithms import laguerre, laguerre_basis, laguerre_function
from laguerre_lab.algorithms.registry import find, registered
from laguerre_lab.references import true_value

INF, NAN = np.inf, np.nan


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ((100.0, 100, 100), 5.114647601485898178071379e28),
        ((100, 100, 100), 5.114647601485898178071379e28),
        ((2, -2, 5), 12.5),
        ((3, -3, 5), -125 / 6),
        ((1, 99, 100), 0),
        ((2, 2, 2.0), 0),
        ((5000, -3, 0.0), 0),
        ((0, NAN, 2.27), NAN),
        ((2, 2, NAN), NAN),
        ((0, 2, NAN), NAN),
        ((1, 2, INF), -INF),
        ((2, 2, INF), INF),
        ((3, 2, -INF), INF),
        ((0, 2, INF), 1),
        ((0, INF, 1.0), 1),
        ((3, -INF, 1.0), -INF),
        ((3, INF, INF), NAN),
    ],
)
def test_polynomial_where_other_libraries_fail(arguments, expected):
    np.testing.assert_equal(laguerre(*arguments), expected)


def test_limits_of_functions_and_derivatives():
    x = [INF, -INF, NAN]
    np.testing.assert_equal(laguerre_function(1, 2, x), [0, INF, NAN])
    np.testing.assert_equal(laguerre_function(0, 2, x, derivative=1), [0, -INF, NAN])
    np.testing.assert_equal(laguerre_basis(1, 2, x), [[0, 0], [INF, INF], [NAN, NAN]])
    np.testing.assert_equal(laguerre(1, 2, x, derivative=1), [-1, -1, NAN])
    np.testing.assert_equal(laguerre(1, 2, x, derivative=2), [0, 0, NAN])
    np.testing.assert_equal(laguerre(2, 2, x, derivative=1), [INF, -INF, NAN])
    np.testing.assert_equal(laguerre_function(2, [INF, NAN], 1, normalized=True), [0, NAN])


@pytest.mark.parametrize("derivative", [0, 1, 2])
def test_degree_zero_does_not_depend_on_alpha(derivative):
    values = laguerre_function(0, [0, 1e300, INF, -INF], 1.7, derivative=derivative)
    assert max(ulps(value, truth(0, 0, 1.7, derivative, True)) for value in values) <= 0.5


def test_a_bad_point_does_not_spoil_its_neighbours():
    values = laguerre(2, [NAN, 0, 0, INF, 0], [1, 3, NAN, 1, 3])
    np.testing.assert_equal(values, [NAN, -0.5, NAN, INF, -0.5])


@pytest.mark.parametrize("method", ["auto", "compensated", "modified"])
def test_arguments_broadcast(method):
    n, alpha, x = np.array([2, 0, 1])[:, None, None], np.array([[0.0], [2.0]]), [1, 2, 4, 8]
    a = alpha + 1
    expected = np.choose(n, [1, a - x, (a * (a + 1) - 2 * (a + 1) * x + np.square(x)) / 2])
    np.testing.assert_array_equal(laguerre(n, alpha, x, method=method), expected, strict=True)


@pytest.mark.parametrize("method", ["auto", "modified"])
def test_basis_puts_degrees_last(method):
    alpha, x = np.array([[2.0], [0.5], [2.0]]), np.array([0.5, 3.0])
    each = laguerre_function(np.arange(5), alpha[..., None], x[:, None], method=method)
    np.testing.assert_array_equal(laguerre_basis(4, alpha, x, method=method), each, strict=True)
    assert laguerre_basis(4, 0, 1.0, method=method).shape == (5,)


@pytest.mark.parametrize("method", ["auto", "modified"])
def test_empty_arrays(method):
    assert laguerre(3, 0, [], method=method).shape == (0,)
    assert laguerre([], 0, 1.0, method=method).shape == (0,)
    assert laguerre_function(3, np.empty((0, 1)), [1, 2], method=method).shape == (0, 2)
    assert laguerre_basis(3, 0, [], method=method).shape == (0, 4)


@pytest.mark.parametrize(
    ("alpha", "x", "dtype"),
    [
        (0.5, 1.5, np.float64),
        (0, 3, np.float64),
        (Fraction(1, 2), 10**30, np.float64),
        (0.5, np.float32(1.5), np.float32),
        (np.float32(0.5), 1.5, np.float32),
        (np.float64(0.5), np.float32(1.5), np.float64),
        (0, np.float16(1.5), np.float16),
        (0, np.longdouble(1.5), np.longdouble),
    ],
)
def test_scalars_give_scalars_of_numpys_result_type(alpha, x, dtype):
    assert type(laguerre(2, alpha, x)) is dtype
    assert type(laguerre_function(2, alpha, x)) is dtype
    assert laguerre_basis(2, alpha, x).dtype == dtype


def test_only_the_result_is_rounded_to_a_narrow_type():
    expected = np.float32(4284094005.6271976)  # 125 ulp from the value at float32(50.1)
    assert laguerre(1000, np.float32(0.5), 50.1) == expected
    assert laguerre([1000], np.float32([0.5]), 50.1) == expected
    x = np.float32([50.1])
    for values in laguerre(1000, 0.1, x), laguerre(1000, 0.1, x[0]), laguerre([1000], 0.1, x):
        assert ulps(values.flat[0], truth(1000, 0.1, x[0])) <= 0.51
    assert laguerre_function(0, np.float16(0), 1e5) == 0  # x is no float16
    assert ulps(laguerre_basis(1000, 0.1, x)[0, -1], truth(1000, 0.1, x[0], 0, True)) <= 0.51


@pytest.mark.parametrize("n", [7, 7.0, np.uint8(7), np.float32(7), np.array(7)])
@pytest.mark.parametrize("x", [3, np.int8(3), np.float16(3), np.array(3.0), [3], (3.0,), [True, 3]])
def test_every_kind_of_small_call_gives_the_same_value(n, x):
    for derivative in 0, np.int64(1), 2.0, 8:
        value = np.ravel(laguerre(n, 0.5, x, derivative=derivative))[-1]
        assert ulps(value, truth(7, 0.5, 3, int(derivative))) <= 0.51
        value = laguerre_function(n, 0.5, x, derivative=derivative, normalized=True)
        assert np.shape(value) == np.shape(x)
        assert isinstance(value, np.ndarray) == bool(np.ndim(x))
        assert ulps(value.flat[-1], truth(7, 0.5, 3, int(derivative), True, True)) <= 0.51


def test_one_point_has_the_bits_that_it_has_in_an_array():
    x = np.linspace(-3, 2000, 37)
    for function in laguerre, laguerre_function:
        assert [function(50, 0.1, point) for point in x.tolist()] == function(50, 0.1, x).tolist()


def test_any_memory_layout_is_read_and_left_unchanged():
    x = np.linspace(0, 9, 70)
    frozen = x.copy()
    frozen.flags.writeable = False
    expected = laguerre(5, 0, frozen)
    np.testing.assert_array_equal(laguerre(5, 0, x[::-2]), expected[::-2])
    np.testing.assert_array_equal(laguerre(5, 0, x.reshape(7, 10).T), expected.reshape(7, 10).T)
    np.testing.assert_array_equal(laguerre(5, 0, x.astype(">f8")), expected)
    np.testing.assert_array_equal(x, frozen)


@pytest.mark.parametrize(
    "quantity", [entry.quantity.name for entry in registered() if entry.name == "compensated"]
)
def test_registered_black_box_computes_its_quantity(quantity):
    (value,) = find(quantity, "compensated").function(9, np.float32(0.1), np.float32([2.5]))
    assert value.dtype == np.float32
    assert ulps(value, true_value(9, np.float32(0.1), 2.5, quantity=quantity)) <= 0.51


def test_named_method_is_normalized_where_the_norm_overflows():
    value = laguerre_function(5, 200.0, 3.0, normalized=True, method="modified")
    # Five steps without cancellation, the weight and the norm: a few roundings each.
    assert ulps(value, truth(5, 200.0, 3.0, 0, True, True)) < 20


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: laguerre(-9, 0, 2), ValueError, "^n must"),
        (lambda: laguerre(-9, 0.0, 2.0), ValueError, "^n must"),
        (lambda: laguerre(2.5, 0, 2), ValueError, "^n must"),
        (lambda: laguerre(NAN, 0, 2), ValueError, "^n must"),
        (lambda: laguerre(10**12, 0, 2.0), ValueError, "^n must"),
        (lambda: laguerre(10**7 + 1, 0, 2.0, derivative=1), ValueError, "^n must"),
        (lambda: laguerre(-INF, 0, np.ones(2)), ValueError, "^n must"),
        (lambda: laguerre(2, 0, [[1, 2], [3]]), TypeError, "^x must"),
        (lambda: laguerre(2, 0, 10**400), TypeError, "^x must"),
        (lambda: laguerre(2, "a", 2.0), TypeError, "^alpha must"),
        (lambda: laguerre(2, 0, 1j), TypeError, "^x must"),
        (lambda: laguerre(2, 0, None), TypeError, "^x must"),
        (lambda: laguerre(2, [0, 1], [1, 2, 3]), ValueError, "do not broadcast"),
        (lambda: laguerre(2, 0, 1.0, derivative=-1), ValueError, "^derivative must"),
        (lambda: laguerre(2, 0, 1.0, derivative=2, method="standard"), ValueError, "derivative=2"),
        (lambda: laguerre(2, 0, 1.0, method="compensate"), ValueError, "did you mean compensated"),
        (lambda: laguerre(2, 0, 1.0, method=None), TypeError, "^method must"),
        (lambda: laguerre(2, 0, 1.0, k1=3), TypeError, "no option 'k1'"),
        (lambda: laguerre_function(2, -1, 1.0, normalized=True), ValueError, "alpha > -1"),
        (lambda: laguerre_function(1, -1, 0, normalized=True), ValueError, "alpha > -1"),
        (lambda: laguerre_function(1, 0, [2, -1], orthonormal=True), ValueError, "x >= 0"),
        (lambda: laguerre_basis([2, 3], 0, 1.0), TypeError, "^n must"),
        (lambda: laguerre_basis(10**7, 0, np.zeros(1000)), ValueError, "the limit is"),
    ],
)
def test_bad_arguments_are_named(call, error, message):
    with pytest.raises(error, match=message):
        call()


@pytest.mark.parametrize(
    ("arguments", "options", "method"),
    [
        ((2, 0.5, 1.0), {}, "numpy"),
        ((2, 0, np.float32(1)), {}, "scipy"),
        ((3000, 0, np.float16(1)), {}, "modified"),
        ((3, 0, 1.0), {"derivative": 2}, "standard"),
    ],
)
def test_past_a_methods_limit_the_error_names_one_that_works(arguments, options, method):
    with pytest.raises((TypeError, ValueError), match="method='compensated'"):
        laguerre(*arguments, method=method, **options)
    assert np.isfinite(laguerre(*arguments, method="compensated", **options))
