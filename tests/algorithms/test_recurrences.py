"""What sets each recurrence apart, faults included."""

import numpy as np
import pytest
from value_errors import mpf, truth

from laguerre_lab.algorithms import laguerre, laguerre_function

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")


def function_error(method, n, alpha, x, **options):
    value = laguerre_function(n, alpha, x, method=method, **options)
    return abs(mpf(value) / truth(n, alpha, x, weighted=True) - 1)


def test_the_modified_recurrence_gains_digits_near_zero():
    def error(method):
        return abs(mpf(laguerre(1000, 0, 1e-3, method=method)) / truth(1000, 0, 1e-3) - 1)

    assert error("standard") > 1000 * max(error("modified"), error("modified_termwise"))


def test_the_two_orders_of_the_modified_step_differ_in_their_last_bits():
    x = np.linspace(1, 50, 100)
    first, second = (laguerre(200, 0, x, method=m) for m in ("modified", "modified_termwise"))
    assert np.mean(first != second) > 0.5


@pytest.mark.parametrize("method", ["adaptive", "adaptive_floor", "funaro", "shen"])
def test_scaled_methods_work_where_the_plain_start_underflows(method):
    assert laguerre_function(999, 0, 2000.0, method="modified") == 0
    assert function_error(method, 999, 0, 2000.0) < 1e-10


def test_algorithm_1_keeps_its_printed_faults():
    assert np.isnan(laguerre_function(1000, 331, 10.0, method="adaptive"))
    assert 2.7e306 < truth(1000, 331, 10.0, weighted=True) < 2.8e306
    assert function_error("adaptive", 64, 0, 1972.0) > 1e-5


def test_the_thresholds_can_be_set():
    point = 16000, np.float32(0), np.float32(56000)
    assert np.isfinite(laguerre_function(*point, method="adaptive"))
    assert np.isnan(laguerre_function(*point, method="adaptive", k1=78, k2=1))


@pytest.mark.parametrize("method", ["shen", "adaptive"])
@pytest.mark.parametrize(("alpha", "x"), [(0, 1.0), (2, 2.0)])
def test_an_exact_zero_on_the_way_does_no_harm(method, alpha, x):
    assert function_error(method, 7, alpha, x) < 1e-14


def test_scipy_with_a_float_degree_is_another_algorithm():
    x = np.linspace(1, 50, 20)
    assert (
        laguerre(50, 0.5, x, method="scipy") != laguerre(50, 0.5, x, method="scipy_float")
    ).any()


@pytest.mark.parametrize("options", [{}, {"k1": 2, "k2": 1}])
def test_algorithm_1_carries_the_derivative_where_the_plain_start_underflows(options):
    point = 999, 0, 3000.0
    assert laguerre_function(*point, derivative=1, method="modified") == 0
    found = laguerre_function(*point, derivative=1, method="adaptive", **options)
    documented = 32 * (999 + 2 + 3000) * 2.0**-52
    assert found == pytest.approx(0.00394030388628373415, rel=documented, abs=0)


@pytest.mark.parametrize("alpha", [-0.7, 0.3, 20.1])
def test_the_orthonormal_error_near_zero_grows_like_n_if_modified_and_else_like_its_square(alpha):
    def worst(method, n):
        x = np.geomspace(1e-3, 0.3, 9) / n  # short of the first root
        true, found = (
            laguerre_function(n, alpha, x, orthonormal=True, method=m) for m in ("auto", method)
        )
        return abs(found / true - 1).max() / 2.0**-52

    n = 20_000
    assert worst("modified", n) < 10 * n  # as documented, but for the start
    assert worst("standard", n) > 10 * n
