import numpy as np
import pytest

from laguerre_lab.harness.points.site import Site


@pytest.mark.parametrize(
    ("point", "name"),
    [
        ((10, 0, 0.09), "near_zero"),
        ((10, 0, 0.11), "oscillatory"),
        ((10, 0, 42), "turning_point"),  # 4n + 2
        ((10, 0, 100), "beyond_turning_point"),
        ((10, 7, 1), "elsewhere"),
        ((10, 50, 1), "large_alpha"),
        ((101, 0, 0), "elsewhere"),
        ((10, 0, 1e200), "extreme_x"),
        ((500, 0, 1e200), None),
        ((10, -1, 1), None),
        ((10, 1001, 1), None),
        ((10, 0, -1), None),
        ((1001, 0, 1), None),
    ],
)
def test_a_site_that_has_moved_gets_a_true_name_or_has_left(terrain, point, name):
    n, alpha, x = point
    placed = terrain.placed(Site("beside_root", "float64", n, np.float64(alpha), np.float64(x)))
    assert (placed and placed.region) == name


def test_each_region_holds_what_is_drawn_from_it(terrain):
    space, draws = terrain.shape.space, np.random.default_rng(0).random((100, 3))
    for region in (region for region in space.regions if region.pieces):
        sites = [site for us in draws for site in terrain.drawn(region, us)]
        assert [site for site in sites if not space.holds(region, site)] == []
