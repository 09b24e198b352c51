import numpy as np
import pytest

from laguerre_lab.harness import grid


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
