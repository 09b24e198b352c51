"""Each limit of the rule, just inside it and just outside, on errors that are set by hand."""

import own_families
import pytest
from by_hand import paired, row

from laguerre_lab.harness.commands.check.verdict import judge
from laguerre_lab.harness.families.known import family_of


def calls(count, before, after, **cells):
    """Return both sides at `count` values of alpha, which are positive and not round."""
    places = [{"alpha": f"0.{k + 1:03}1", "n": 9} | cells for k in range(count)]
    return [(row(error=before, **place), row(error=after, **place)) for place in places]


def one_call(before, after, **cells):
    """Return both sides at one (n, alpha), with an x for each error."""
    places = [{"alpha": "0.0011", "n": 8, "x": f"1.{k:02}"} | cells for k in range(len(before))]
    return [
        (row(error=old, **place), row(error=new, **place))
        for old, new, place in zip(before, after, places, strict=True)
    ]


def compared(pairs, factor=4, family=None):
    found = judge(paired(*zip(*pairs, strict=True)), family_of(family), factor, same_target=False)
    return found.table.set_index(["region", "slice", "measure"])


def regressed(pairs, factor=4, family=None):
    found = compared(pairs, factor, family)
    return set(found.index[found["regressed"]])


def figures(found, *key):
    return pytest.approx(found.loc[key, ["before", "after", "ratio", "allowed"]].tolist())


def test_typical_is_the_geometric_mean_of_errors_that_count_as_at_least_a_half():
    pairs = calls(12, 0.01, 3.0) + calls(12, 8.0, 27.0, x="2.0", n=8)
    assert figures(compared(pairs), "r", "all", "typical") == [2, 9, 4.5, 4]


@pytest.mark.parametrize(
    ("after", "factor", "fails"),
    [(7.9, 4, False), (8.1, 4, True), (8.1, 5, False), (3.1, 1.5, True)],
)
def test_a_broad_loss_may_reach_the_factor(after, factor, fails):
    assert bool(regressed(calls(24, 2.0, after), factor)) == fails


def test_a_broad_slice_of_under_24_calls_is_allowed_a_little_more():
    assert figures(compared(calls(12, 1.0, 2.0)), "r", "all", "typical") == [1, 2, 2, 4 * 2**0.5]


@pytest.mark.parametrize("n", [1, 2000])
@pytest.mark.parametrize(("error", "fails"), [(7.9, False), (8.1, True)])
def test_one_error_may_be_16_times_the_other_sides_worst_whatever_the_degree(n, error, fails):
    pairs = calls(99, 0.3, 0.3, n=n) + calls(1, 0.3, error, n=n, x="2.0")
    assert (("r", "all", "worst") in regressed(pairs)) == fails


@pytest.mark.parametrize(("error", "fails"), [(63.0, False), (65.0, True)])
def test_large_errors_in_another_region_justify_no_more_than_64_times(error, fails):
    pairs = calls(24, 1.0, 1.0) + calls(1, 1.0, error, x="2.0") + calls(24, 1e6, 1e6, region="s")
    assert regressed(pairs) == ({("r", "all", "worst")} if fails else set())


def test_large_errors_at_high_degrees_justify_nothing_at_low_ones():
    pairs = calls(24, 1.0, 1.0) + calls(1, 1.0, 17.0, x="2.0") + calls(24, 1e6, 1e6, n=2000)
    assert ("(any)", "n ≤ 10", "worst") in regressed(pairs)


@pytest.mark.parametrize(
    ("family", "worst", "growth", "fails"),
    [
        ("laguerre", 1e6, 17, True),
        ("gegenbauer", 1e6, 17, True),
        (own_families.charlier, 1e6, 399, False),
        (own_families.charlier, 1e6, 401, True),
        (own_families.charlier, 9999.0, 17, True),  # below 100 (n + 1)^2
    ],
)
def test_only_where_a_mass_point_may_be_is_an_unstable_worst_error_left_to_chance(
    family, worst, growth, fails
):
    pairs = calls(99, 1.0, 1.0) + calls(1, worst, growth * worst, x="2.0")
    assert (("r", "all", "worst") in regressed(pairs, family=family)) == fails


@pytest.mark.parametrize(
    ("family", "n", "x", "before", "allowed"),
    [
        ("gegenbauer", 2000, "1e-05", 1.0, 80),  # n / 100
        ("gegenbauer", 100, "1e-05", 1.0, 8),  # sqrt(n / 25)
        ("gegenbauer", 2000, "1e-05", 10.0, 8),  # the other side was not so lucky
        ("gegenbauer", 2000, "1e-05", 30.0, 4),
        ("gegenbauer", 1999, "1e-05", 1.0, 4),
        ("gegenbauer", 2000, "0.002", 1.0, 4),
        ("laguerre", 2000, "1e-05", 1.0, 4),
    ],
)
def test_even_degrees_near_an_inner_zero_have_more_room(family, n, x, before, allowed):
    found = compared(calls(24, before, before, n=n, x=x), family=family)
    assert figures(found, "r", "all", "typical") == [before, before, 1, allowed]


@pytest.mark.parametrize(("growth", "fails"), [(300, False), (340, True)])
def test_the_worst_error_near_an_inner_zero_has_the_same_room(growth, fails):
    there = {"n": 2000, "x": "1e-07"}  # 16 times, and n / 100 times that
    pairs = calls(24, 1.0, 1.0, **there) + calls(1, 1.0, growth, **there | {"x": "2e-07"})
    assert bool(regressed(pairs, family="gegenbauer")) == fails


@pytest.mark.parametrize(
    ("family", "quantity", "x", "allowed"),
    [
        ("chebyshev", "polynomial", "1e-10", 4),  # 2 n x^2 is 4e-17, and eps / 4 is 5.6e-17
        ("chebyshev", "polynomial", "2e-10", 80),
        ("chebyshev", "polynomial_normalized", "1e-10", 80),
        ("legendre", "polynomial", "1e-10", 80),
    ],
)
def test_there_is_no_room_where_no_grouping_rounds(family, quantity, x, allowed):
    cells = {"alpha": "", "x": x, "quantity": quantity}
    pairs = [pair for n in range(1976, 2025, 2) for pair in calls(1, 1.0, 1.0, n=n, **cells)]
    found = compared(pairs, family=family).loc["r", "all", "typical"]
    assert found["allowed"] == pytest.approx(allowed * (24**0.5), rel=1e-3)  # for its single x


STEADY = [pair for n in range(1, 8) for pair in calls(100, 100.0, 100.0, n=n)]
THE_CALL = ("(any)", "n = 8, α = 0.0011", "typical")


@pytest.mark.parametrize(
    ("worst", "growth", "factor", "fails"),
    [
        (32.0, 7.9, 4, False),  # 8 times its typical error
        (32.0, 8.1, 4, True),
        (3.0, 5.9, 4, False),  # twice its worst
        (3.0, 6.1, 4, True),
        (1.0, 3.9, 4, False),  # never less than the factor
        (1.0, 4.1, 4, True),
        (32.0, 15.9, 8, False),  # a larger factor widens it
        (32.0, 16.1, 8, True),
        (32.0, 7.9, 2, False),  # a smaller one cannot change what chance does
    ],
)
def test_one_call_is_held_to_what_the_other_sides_errors_reach(worst, growth, factor, fails):
    before = [16 * worst, 16 / worst] + [16.0] * 10
    pairs = STEADY + one_call(before, [error * growth for error in before])
    assert (THE_CALL in regressed(pairs, factor)) == fails


@pytest.mark.parametrize(("growth", "fails"), [(11.9, False), (12.1, True)])
def test_in_single_precision_one_call_is_allowed_half_as_much_again(growth, fails):
    before = [512.0, 0.5] + [16.0] * 10
    steady = calls(200, 100.0, 100.0, dtype="float32")
    pairs = steady + one_call(before, [error * growth for error in before], dtype="float32")
    assert (THE_CALL in regressed(pairs)) == fails


def test_a_call_with_under_twelve_x_is_not_judged_alone():
    assert not regressed(STEADY + one_call([1.0] * 11, [9.0] * 11))


@pytest.mark.parametrize(("around", "growth", "fails"), [(2, 15.9, False), (2, 16.1, True)])
def test_a_permitted_loss_at_the_same_alpha_is_not_charged_to_a_call_again(around, growth, fails):
    before = [512.0, 0.5] + [16.0] * 10
    same_alpha = one_call(before, [error * around for error in before], n=7, alpha="20.1")
    pairs = STEADY + same_alpha + one_call(before, [e * growth for e in before], alpha="20.1")
    assert (("(any)", "n = 8, α = 20.1", "typical") in regressed(pairs)) == fails


@pytest.mark.parametrize(
    ("name", "inside", "outside"),
    [
        ("1500 < n ≤ 2000", {"n": 1501}, {"n": 1500}),
        ("α < 0", {"alpha": "-0.1"}, {"alpha": "0.1"}),
        ("α < −0.9", {"alpha": "-0.91"}, {"alpha": "-0.9"}),
        ("α > 10", {"alpha": "10.1"}, {"alpha": "9.9"}),
        ("α = 0", {"alpha": "0.0"}, {"alpha": "1.0"}),
        ("α a round number", {"alpha": repr(3 / 1024)}, {"alpha": repr(3 / 2048)}),
        ("3.2e-7 ≤ x < 3.2e-6", {"x": "3.3e-07"}, {"x": "3.1e-07"}),
    ],
)
def test_a_loss_in_a_slice_across_regions_is_not_diluted(name, inside, outside):
    def spread(degrees, after, cells):
        places = [
            {"n": n, "region": f"r{n % 3}", "x": f"1.{n}", "alpha": f"0.{n}1"} for n in degrees
        ]
        return [pair for place in places for pair in calls(1, 1.0, after, **place | cells)]

    pairs = spread(range(101, 125), 4.1, inside) + spread(range(125, 400), 1.0, outside)
    assert ("(any)", name, "typical") in regressed(pairs)


def test_nor_is_one_in_a_band_of_one_region():
    pairs = (
        calls(24, 1.0, 1.0)
        + calls(24, 1.0, 4.1, n=10_001)
        + calls(99, 1.0, 1.0, n=10_001, region="s")
    )
    assert regressed(pairs) == {("r", "10000 < n", "typical")}


def test_regressions_come_first_and_each_is_shown_where_it_grew_most():
    found = compared(
        calls(23, 1.0, 5.0) + calls(1, 9.0, 30.0, n=7) + calls(1, 1.0, 8.0, n=8, x="2.0")
    )
    assert found["regressed"].tolist() == sorted(found["regressed"], reverse=True)
    assert found.loc[("r", "all", "typical"), "n"] == 8
    assert found.loc[("r", "all", "worst"), "n"] == 7


def test_regions_with_under_twelve_calls_are_pooled_and_allowed_for_chance():
    many_x = [pair for x in range(20) for pair in calls(11, 1.0, 2.0, x=f"{x}.5")]
    found = compared(many_x + calls(5, 1.0, 2.0, region="s", n=8) + calls(24, 1.0, 3.0, region="t"))
    assert figures(found, "(small regions)", "all", "typical") == [1, 2, 2, 4 * 100**0.25]
    assert ("r", "all", "typical") not in found.index
    assert figures(found, "t", "all", "typical") == [1, 3, 3, 4]


@pytest.mark.parametrize(("n", "allowed"), [(1000, 400), (9, 80)])
def test_chance_does_less_at_one_point_if_it_has_few_steps(n, allowed):
    found = compared(calls(1, 1.0, 1.0, n=n))
    assert figures(found, "(small regions)", "all", "typical") == [1, 1, 1, allowed]
    assert figures(found, "r", "all", "worst") == [1, 1, 1, allowed]


@pytest.mark.parametrize(("before", "allowed"), [(1.0, 400), (20.0, 200), (1e4, 40)])
def test_the_worst_of_four_points_may_grow_most_if_it_was_small_for_its_degree(before, allowed):
    found = compared(calls(4, before, before, n=999))
    assert figures(found, "r", "all", "worst") == [before, before, 1, allowed]


def test_a_rules_parts_are_compared_apart():
    node, weight = ({"quantity": "gauss", "index": 0, "part": part} for part in ("node", "weight"))
    found = regressed(calls(4, 100.0, 100.0, **node) + calls(4, 1.0, 90.0, **weight))
    assert {region for region, _, _ in found} == {"r weight", "(small regions) weight"}


def test_new_failures_are_counted_and_shown_at_their_lowest_degree():
    pairs = calls(1, 1.0, 1.0) + calls(2, 1.0, "error", n=30) + calls(1, 1.0, "error", n=20)
    found = compared(pairs).loc["r", "all", "new error"]
    assert found[["before", "after", "regressed", "n"]].tolist() == [0, 3, True, 20]


def test_a_point_that_only_one_side_measured_is_not_compared():
    found = compared(calls(1, 10.0, 100.0) + calls(1, "overflow", 1e6, n=8))
    assert figures(found, "r", "all", "worst") == [10, 100, 10, 80]


@pytest.mark.parametrize(
    ("quantity", "after", "fails"),
    [
        ("polynomial_normalized", 62.0, False),
        ("polynomial_normalized", 64.0, True),
        ("polynomial", 62.0, True),
    ],
)
def test_at_one_alpha_a_norm_may_cost_what_rounding_its_logarithm_does(quantity, after, fails):
    lucky = one_call([0.5] * 24, [after] * 24, alpha="26.57", quantity=quantity)  # log Gamma is 63
    assert bool(regressed(calls(240, 30.0, 30.0, quantity=quantity) + lucky)) == fails
