import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from rationals import explicit_sum
from value_errors import precise, truth

from laguerre_lab.harness import InputError, grid, strategies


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


@pytest.mark.parametrize("dtype", [np.float16, np.float32, np.longdouble])
@given(data=st.data())
def test_points_are_finite_floats_of_the_type(dtype, data):
    n, alpha, x = data.draw(strategies.points(dtype=dtype, min_degree=3, max_degree=60))
    assert (type(n), type(alpha), type(x)) == (int, dtype, dtype)
    assert 3 <= n <= 60
    assert alpha > -1
    assert 0 <= x < np.inf


def test_the_seed_decides_a_grid():
    first, again, other = (grid(regions="near_zero", seed=seed) for seed in (1, 1, 2))
    assert first.equals(again)
    assert not set(first["x"]) & set(other["x"])


def test_a_grid_reaches_every_band_of_degree():
    counts, _ = np.histogram(grid(regions="oscillatory")["n"], [0, 11, 101, 501, 1001])
    assert counts.min() == counts.max() > 0


def test_given_axes_form_a_product():
    points = grid(n="1,2", alpha=[0, 0.5], x=np.array([3.0, 4.0, 5.0]))
    assert len(points.drop_duplicates(["n", "alpha", "x"])) == len(points) == 12


@pytest.mark.parametrize(("axis", "value"), [("n", 7), ("alpha", 0.25), ("x", 1.5)])
def test_axes_left_out_are_generated(axis, value):
    points = grid(**{axis: value})[["n", "alpha", "x"]]
    assert set(points.pop(axis)) == {value}
    assert points.nunique().min() > 2


def test_an_unknown_region_is_named():
    with pytest.raises(InputError, match="'nowhere'"):
        strategies.points("nowhere")
