import math
from itertools import islice

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from mpmath import binomial
from printed_linear import excess
from rationals import exactly, explicit_sum

from laguerre_lab.algorithms.recurrences.modified import modified, modified_termwise
from laguerre_lab.harness import InputError, error_bound

TYPES = ["float16", "float32", "float64", "longdouble"]
ALPHAS = st.sampled_from([-0.999, -0.5, 0.0, 1.0]) | st.floats(-0.99, 60)
XS = st.sampled_from([0.0, 1e-30, 1e-3, 2.0]) | st.floats(0, 300)


@given(n=st.integers(1, 40), alpha=ALPHAS, x=XS, dtype=st.sampled_from(TYPES))
def test_it_is_the_printed_bound_rounded_upward(n, alpha, x, dtype):
    alpha, x = np.array([alpha, x], dtype)
    found = error_bound(n, alpha, x, dtype=dtype)
    assert 0 <= excess(found, n, alpha, x, np.finfo(dtype).eps / 2) < 1e-9


@pytest.mark.parametrize(
    ("n", "alpha", "x"),
    [
        (1, 0, 1e300),  # h^2 is beyond a double
        (2, 0.5, 1e150),
        (3, 5e-324, 5e-324),
        (5, -1 + 2**-53, 0),
        (50, 7, 7),  # h = 0
        (9, 2, 18 + 2 * math.sqrt(80)),  # Delta_8 cancels
        (700, 0, 1400),  # M_n alone is near the largest double
        (1, 1e12, 1e12),
    ],
)
def test_nothing_on_the_way_overflows_or_cancels(n, alpha, x):
    with np.errstate(all="raise"):
        found = error_bound(n, alpha, x)
    assert 0 <= excess(found, n, float(alpha), float(x), 2.0**-53) < 1e-6


def test_a_bound_fits_where_the_values_do_not_and_is_infinite_only_beyond_that():
    assert 0 <= excess(error_bound(2, 0, 1e160), 2, 0.0, 1e160, 2.0**-53) < 1e-6
    assert error_bound(3, 0, 1e160) == np.inf


@pytest.mark.parametrize("recurrence", [modified, modified_termwise])
@given(n=st.integers(0, 30), alpha=ALPHAS, x=XS.filter(lambda x: x == 0 or x > 1e-100))
def test_a_real_run_stays_inside(recurrence, n, alpha, x):
    value = next(islice(recurrence(np.float64(alpha), np.float64(x)), n, None))
    assert abs(exactly(value) - explicit_sum(n, alpha, x)) <= exactly(error_bound(n, alpha, x))


@given(n=st.integers(1, 3000), alpha=ALPHAS, x=XS)
def test_it_is_within_the_corollary(n, alpha, x):
    a = max(alpha, 0)
    b = float(binomial(n + a, n))
    beyond = (3.1 * math.sqrt(b) if alpha >= 0 else 14) * math.exp(x / 2)
    envelope = math.sqrt(2) * b if x <= alpha + 2 else beyond
    roundings = 32 * (n + math.sqrt(n * a)) + 2 * a + 16
    assert error_bound(n, alpha, x) <= roundings * 2.0**-53 * envelope


def test_at_the_origin_it_is_five_roundings_a_step():
    n = np.array([1, 10, 100_000])
    assert error_bound(n, 0, 0) / 2.0**-53 == pytest.approx(5 * n + 1, rel=1e-6)


def test_arrays_broadcast_to_what_each_point_gives_alone():
    n, x = np.array([[40_000], [0], [3], [17_000]]), np.array([0.5, 30, 0.5, 1e-4])
    alone = [[error_bound(degree, 1.5, point) for point in x] for degree in n[:, 0]]
    assert error_bound(n, 1.5, x) == pytest.approx(np.array(alone), rel=1e-9, abs=0)
    assert alone[1] == [0, 0, 0, 0]
    assert error_bound([], 0, 1).shape == (0,)


@pytest.mark.parametrize(
    ("arguments", "dtype", "cause"),
    [
        ((-1, 0, 1), "float64", "n must be an integer"),
        ((2.5, 0, 1), "float64", "not 2.5"),
        ((10**9, 0, 1), "float64", "100,000,000"),
        ((3000, 0, 1), "float16", "2,048 in float16"),
        ((3, [0, -1], 1), "float64", "alpha must be finite and > -1 in float64, not -1"),
        ((3, -0.99999, 1), "float16", "> -1 in float16"),
        ((3, 0, -1e-9), "float64", "x must be finite and >= 0"),
        ((3, 0, np.nan), "float64", "not nan"),
        ((3, 0, 1e6), "float16", "x must be finite"),
        ((3, 0, 1j), "float64", "x must be real"),
        (("three", 0, 1), "float64", "n must be real"),
        (([1, 2], 0, [1, 2, 3]), "float64", "do not broadcast"),
        ((3, 0, 1), "int32", "dtype"),
    ],
)
def test_what_the_theorem_does_not_cover_is_refused(arguments, dtype, cause):
    with pytest.raises(InputError, match=cause):
        error_bound(*arguments, dtype=dtype)
