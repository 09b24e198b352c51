"""Points are drawn inside a domain. Each case gives its condition again, in plain Python."""

import numpy as np
import pytest

from laguerre_lab.harness import InputError
from laguerre_lab.harness.families.laguerre.record import LAGUERRE
from laguerre_lab.harness.measure.shape import rule_shape, value_shape
from laguerre_lab.harness.points.axes import Axes
from laguerre_lab.harness.points.sample import Density

FEW = Density(1000, 1, 4)

DOMAINS = {
    "alpha >= 0 and alpha % 1 == 0": lambda n, a, x: a >= 0 and a.is_integer(),
    "alpha == 37.3": lambda n, a, x: a == 37.3,
    "alpha % 1 == 0.5 and n % 2 == 1": lambda n, a, x: a % 1 == 0.5 and n % 2,
    "5 < x < 5.001": lambda n, a, x: 5 < x < 5.001,
    "x > 1e5": lambda n, a, x: x > 1e5,
    "not (x >= 0)": lambda n, a, x: x < 0,
    "alpha <= -1": lambda n, a, x: a <= -1,
    "n == 37": lambda n, a, x: n == 37,
    "abs(x - 4 * n) < 0.01": lambda n, a, x: abs(x - 4 * n) < 0.01,
    "alpha == 2 * n + 1": lambda n, a, x: a == 2 * n + 1,
    "n + alpha < 170": lambda n, a, x: n + a < 170,
    "(alpha == 3.7 and x < 1) or (alpha == 2.2 and x > 5)": lambda n, a, x: (
        x < 1 if a == 3.7 else a == 2.2 and x > 5
    ),
}


def shape(where=None, max_degree=None):
    return value_shape(LAGUERRE, LAGUERRE.domain(where, max_degree))


def drawn(where=None, max_degree=None, **axes):
    return shape(where, max_degree).space.sites(Axes.of(**axes), 1, FEW)


@pytest.mark.parametrize("where", DOMAINS)
def test_a_domain_gets_about_as_many_points_as_no_domain_and_all_are_inside(where):
    sites = drawn(where)
    assert all(DOMAINS[where](site.n, site.alpha, site.at) for site in sites)
    assert len(sites) > 0.8 * len(drawn())


@pytest.mark.parametrize("where", DOMAINS)
def test_the_lattice_and_the_net_of_check_are_inside(where):
    inside, casts = DOMAINS[where], shape(where).net("float64", 0)
    sites = shape(where).lattice("float64", 0)
    cells = [(n, cast.alpha, x) for cast in casts for n in cast.degrees for x in cast.xs]
    assert all(inside(*point) for point in [*cells, *(site[2:5] for site in sites)])
    assert len(sites) > 500  # 32 alphas with 20 x each, even at one degree
    assert len(cells) > 4000  # 226 casts likewise


@pytest.mark.parametrize("where", ["5 < x < 6", "alpha == 3", "alpha % 1 == 0", "n >= 50"])
def test_a_point_that_was_moved_is_still_in_the_region_that_names_it(where):
    regions = {region.name: region for region in LAGUERRE.regions if region.pieces}
    named = [(regions[site.region], site) for site in drawn(where) if site.region in regions]
    assert len({region.name for region, _ in named}) >= 2
    for region, site in named:
        assert site.alpha in region.parameters["alpha"].admits
        assert region.least_degree <= site.n <= region.most_degree
        assert region.covers(site.column, site.at)


def test_a_condition_that_cuts_nothing_off_moves_no_point():
    assert set(drawn()) < set(drawn("x >= 0 and alpha > -1"))
    assert shape("x >= 0").net("float64", 0) == shape().net("float64", 0)


def test_only_a_bound_beyond_the_ordinary_arguments_draws_points_there():
    assert min(site.at for site in drawn("x < 10 and n > 1")) >= 0
    assert min(site.alpha for site in drawn("alpha % 1 == 0")) == 0
    assert min(site.at for site in drawn("-10 <= x < 10")) == -10
    assert max(site.alpha for site in drawn("alpha <= 5000")) == 5000


@pytest.mark.parametrize(
    ("where", "reached"),
    [
        ("abs(x) < 5", lambda n, a, x: x < -1),
        ("x * x <= 4", lambda n, a, x: x < -1),
        ("x < 0 or x > 100", lambda n, a, x: x < -1),
        ("not (-5 <= x <= 5)", lambda n, a, x: x < -5),
        ("alpha >= -n and alpha % 1 == 0", lambda n, a, x: a < -1),
        ("alpha == -n", lambda n, a, x: n > 10),
        ("alpha < 0 or alpha > 2000", lambda n, a, x: a > 2000),
    ],
)
def test_a_bound_beyond_the_ordinary_is_followed_however_it_is_written(where, reached):
    assert any(reached(*site[2:5]) for site in drawn(where))


@pytest.mark.parametrize(
    "where",
    ["x < n", "x < 4 * n + 2 * alpha + 2", "alpha % 1 == 0.5", "x != 0", "x == 0 or x > 1"],
)
def test_other_conditions_keep_to_the_ordinary(where):
    assert all(site.alpha > -1 and site.at >= 0 for site in drawn(where))


def test_a_small_part_below_the_ordinary_range_gets_points_of_its_own():
    assert any(site.alpha <= -1 for site in drawn("alpha >= -n and alpha % 1 == 0", 10))


@pytest.mark.parametrize("where", ["x < 1e6", "x > 1e5 or alpha < 3", "x < 1 or x > 6e4"])
def test_a_bound_beyond_the_type_draws_no_infinity(where):
    own = shape(where, 20)
    sites = own.space.sites(Axes.of(dtype="float16"), 1) + own.lattice("float16", 0)
    assert np.isfinite([site.at for site in sites]).all()


def test_the_float_next_to_a_strict_bound_is_tried():
    assert max(site.at for site in drawn("x < 10")) == np.nextafter(10, 0)


@pytest.mark.parametrize("highest", [1, 70, 1500, 5000])
@pytest.mark.parametrize("shape_of", [value_shape, rule_shape])
def test_max_degree_is_reached_and_not_passed(shape_of, highest):
    own = shape_of(LAGUERRE, LAGUERRE.domain(max_degree=highest))
    assert max(n for cast in own.net("float64", 0) for n in cast.degrees) == highest
    assert 0.7 * highest <= max(site.n for site in own.lattice("float64", 0)) <= highest
    for axes in Axes.of(), Axes.of(seed=1), Axes.of(alpha=2):
        assert max(site.n for site in own.space.sites(axes, 1, FEW)) == highest


def test_given_axes_stay_and_only_the_others_are_drawn():
    sites = drawn("x > n and alpha == 2.5", n=[3, 30])
    assert {(site.n, site.alpha) for site in sites} == {(3, 2.5), (30, 2.5)}
    assert all(site.at > site.n for site in sites)
    assert [site[2:5] for site in drawn("x > n", n=[3, 30], alpha=1, x=[1, 10])] == [(3, 1, 10)]
    assert {site.alpha for site in drawn("alpha == 2.5", x=1)} == {2.5}


@pytest.mark.parametrize("dtype", ["float16", "float32", "longdouble"])
def test_every_type_has_its_own_floats_inside(dtype):
    sites = drawn("alpha > 2 and 0.1 < x < 0.3 and roomy", dtype=dtype)
    assert all(site.at.dtype == site.alpha.dtype == dtype for site in sites)
    assert all(site.alpha > 2 and np.float64(0.1) < site.at < np.float64(0.3) for site in sites)


def test_a_number_that_the_type_lacks_stands_for_its_nearest_float():
    sites = drawn("alpha in [0.1, 0.2, 1]", dtype="float32")
    assert {site.alpha for site in sites} == set(np.float32([0.1, 0.2, 1]))


def test_a_rule_keeps_to_its_domain_and_above_minus_one():
    own = rule_shape(LAGUERRE, LAGUERRE.domain("-5 < alpha < 0 and n % 2 == 0"))
    sites = own.space.sites(Axes.of(), 1, FEW) + own.lattice("float64", 0)
    assert all(-1 < site.alpha < 0 and site.n % 2 == 0 and site.at < site.n for site in sites)


@pytest.mark.usefixtures("fresh_draws")
def test_the_seed_decides_the_points():
    assert drawn("x % 1 == 0", seed=1) == drawn("x % 1 == 0", seed=1) != drawn("x % 1 == 0")


@pytest.mark.parametrize(
    ("attempt", "cause"),
    [
        (lambda: drawn("x > 1 and x < 0"), "found no float64 point where x > 1 and x < 0$"),
        (lambda: drawn("n > 5000"), "up to 1,000 unless --max-degree is higher"),
        (lambda: drawn("1 < alpha < 1 + 1e-9", dtype="float32"), "no float32 point"),
        (lambda: drawn("x > 1", regions="near_zero"), "among those asked for"),
        (lambda: drawn(None, 10, n=11), "among those asked for where n <= 10"),
        (lambda: drawn("alfa > 0"), "where: .*unknown name 'alfa'.*alpha"),
        (lambda: drawn("ulp_error < 2"), "unknown name 'ulp_error'"),
        (lambda: drawn("n + 1"), "a number, not a condition"),
        (lambda: drawn("__import__('os').getcwd() == 1"), "is not allowed"),
        (lambda: drawn(lambda n: True), "where must be text"),
        (lambda: drawn(None, 0), "max_degree must be an integer from 1"),
        (lambda: rule_shape(LAGUERRE, LAGUERRE.domain("x < 1")), "a rule has only n and alpha"),
    ],
)
def test_refusals(attempt, cause):
    with pytest.raises(InputError, match=cause):
        attempt()
