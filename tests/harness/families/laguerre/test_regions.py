import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from rationals import explicit_sum
from value_errors import precise, truth

from laguerre_lab.harness import strategies


def log_size(point, weighted=False):
    return precise.log(abs(truth(*point, weighted=weighted)))


def changes_sign_nearby(n, alpha, x):
    below, above = (explicit_sum(n, alpha, x + k * np.spacing(x)) for k in (-2, 2))
    return below * above <= 0


def all_roots_below(n, alpha, x):
    return all((-1) ** k * explicit_sum(k, alpha, x) > 0 for k in range(n + 1))


PROMISES = {
    "at_zero": lambda n, alpha, x: x == 0,
    "near_zero": lambda n, alpha, x: 0 < x <= 0.1,
    "oscillatory": lambda n, alpha, x: 0.1 <= x < 4 * n + 2 * alpha + 2,
    "turning_point": lambda n, alpha, x: n == 0 or 0.4 < x / (4 * n + 2 * alpha + 2) <= 1.5,
    "beyond_turning_point": all_roots_below,
    "beside_root": changes_sign_nearby,
    "alpha_near_minus_one": lambda n, alpha, x: -1 < alpha < -0.89,
    "large_alpha": lambda n, alpha, x: 10 <= alpha <= 1000,
    "overflow_edge": lambda *point: abs(log_size(point) - 709.8) < 12,
    "underflow_edge": lambda n, a, x: any(
        -755 < size < -698 for size in (-x / 2, log_size((n, a, x), weighted=True))
    ),
    "theorem": lambda n, a, x: n >= 2 and x > 0 and 2 * a + x < (2.5 if a >= 0 else 1),
    "negative_x": lambda n, alpha, x: x < 0,
    "alpha_below_minus_one": lambda n, alpha, x: alpha <= -1,
    "extreme_x": lambda n, alpha, x: not 2e-12 < abs(x) < 9999,
}


@pytest.mark.parametrize("region", strategies.REGIONS)
@given(data=st.data())
def test_a_regions_points_lie_where_its_name_says(region, data):
    assert PROMISES[region](*data.draw(strategies.points(region, max_degree=25)))
