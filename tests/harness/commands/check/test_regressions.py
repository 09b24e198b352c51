import pytest
from by_hand import row, table

from laguerre_lab.harness.commands.check.verdict import judge
from laguerre_lab.harness.families.laguerre.record import LAGUERRE


def columns(count, before, after, **cells):
    """Return both sides at `count` pairs (n, alpha), with alpha positive and not round."""
    places = [{"alpha": f"{k}.1", "n": 9} | cells for k in range(count)]
    return [(row(error=before, **place), row(error=after, **place)) for place in places]


def compared(pairs, factor=4):
    before, after = map(table, zip(*pairs, strict=True))
    found = judge(before, after, LAGUERRE, factor, same_target=False).table
    return found.set_index(["region", "slice", "measure"])


def figures(found, *key):
    return pytest.approx(found.loc[key, ["before", "after", "ratio", "allowed"]].tolist())


def test_typical_is_the_geometric_mean_of_errors_that_count_as_at_least_one():
    pairs = columns(6, 0.01, 3.0) + columns(6, 4.0, 27.0, n=8)
    assert figures(compared(pairs), "r", "all", "typical") == [2, 9, 4.5, 4]


def test_worst_is_the_largest_error_over_n_plus_one_and_counts_as_at_least_one():
    pairs = (
        columns(1, 5.0, 30.0)
        + columns(1, 100.0, 200.0, n=99)
        + columns(1, 150.0, 1.0, n=99, x="2.0")
    )
    pairs += columns(1, 0.5, 2.0, region="s")
    found = compared(pairs)
    assert figures(found, "r", "all", "worst") == [1.5, 3, 2, 4]
    assert found.loc[("r", "all", "worst"), "n"] == 9
    assert figures(found, "s", "all", "worst") == [1, 1, 1, 4]


@pytest.mark.parametrize(
    ("after", "factor", "regressed"), [(80, 4, False), (81, 4, True), (81, 5, False)]
)
def test_only_growth_past_the_factor_regresses(after, factor, regressed):
    found = compared(columns(1, 20.0, float(after)), factor)
    assert found.loc[("r", "all", "worst"), "regressed"] == regressed


def test_regressions_come_first_and_each_is_shown_where_it_grew_most():
    pairs = columns(11, 1.0, 5.0) + columns(1, 9.0, 30.0, n=7) + columns(1, 1.0, 8.0, n=8)
    found = compared([*pairs, *columns(1, 1.0, 9.0, region="few")])
    assert found.index[:2].tolist() == [
        ("r", "all", "typical"),
        ("(small regions)", "all", "typical"),
    ]
    assert found["regressed"].tolist() == [True] + [False] * (len(found) - 1)
    assert found["n"].iloc[0] == 8


def test_regions_with_under_twelve_pairs_are_pooled_and_allowed_for_chance():
    many_x = [pair for x in range(20) for pair in columns(11, 1.0, 2.0, x=f"{x}.5")]
    found = compared(
        many_x + columns(5, 1.0, 2.0, region="s", n=8) + columns(12, 1.0, 3.0, region="t")
    )
    assert figures(found, "(small regions)", "all", "typical") == [1, 2, 2, 4 * 50**0.25]
    assert ("r", "all", "typical") not in found.index
    assert figures(found, "t", "all", "typical") == [1, 3, 3, 4]


def test_a_loss_in_one_band_of_degree_is_not_diluted():
    pairs = [pair for n in (10, 11, 10_000) for pair in columns(12, 1.0, 1.0, n=n)]
    found = compared([*pairs, *columns(12, 1.0, 5.0, n=10_001), *columns(11, 1.0, 1.0, n=500)])
    bands = {name: regressed for (_, name, _), regressed in found["regressed"].items()}
    assert bands == {
        "10000 < n": True,
        "all": False,
        "n ≤ 10": False,
        "10 < n ≤ 100": False,
        "2000 < n ≤ 10000": False,
    }


@pytest.mark.parametrize(
    ("name", "inside", "outside"),
    [
        ("α < 0", {"alpha": "-0.1"}, {"alpha": "0.1"}),
        ("α a round number", {"alpha": repr(3 / 1024)}, {"alpha": repr(3 / 2048)}),
        ("x < 1e-6", {"x": "9e-07"}, {"x": "1e-06"}),
    ],
)
def test_nor_is_one_in_a_slice_across_regions(name, inside, outside):
    def spread(degrees, after, cells):
        return [
            p for n in degrees for p in columns(1, 1.0, after, n=n, region=f"r{n % 3}", **cells)
        ]

    low, high = range(11, 23), range(101, 113)
    found = compared(
        spread(low, 1.0, inside) + spread(high, 9.0, inside) + spread(range(23, 99), 1.0, outside)
    )
    assert figures(found, "(any)", name, "typical") == [1, 3, 3, 4]
    assert (
        found.index[found["regressed"]]
        .tolist()
        .count(("(any)", f"{name}, 100 < n ≤ 500", "typical"))
    )
    assert "(any)" not in compared(spread(low[:11], 9.0, inside)).index.get_level_values("region")


def test_a_rules_parts_are_compared_apart():
    node, weight = ({"quantity": "gauss", "index": 0, "part": part} for part in ("node", "weight"))
    found = compared(columns(4, 1.0, 1.0, **node) + columns(4, 1.0, 90.0, **weight))
    assert set(found.index[found["regressed"]].get_level_values("region")) == {
        "r weight",
        "(small regions) weight",
    }


def test_new_failures_are_counted_and_shown_at_their_lowest_degree():
    pairs = columns(1, 1.0, 1.0) + columns(2, 1.0, "error", n=30) + columns(1, 1.0, "error", n=20)
    found = compared(pairs).loc["r", "all", "new error"]
    assert found[["before", "after", "regressed", "n"]].tolist() == [0, 3, True, 20]


def test_a_point_that_only_one_side_measured_is_not_compared():
    found = compared(columns(1, 10.0, 100.0) + columns(1, "overflow", 1e6, n=8))
    assert figures(found, "r", "all", "worst") == [1, 10, 10, 4]


def test_the_columns_of_the_table():
    expected = "before after ratio allowed regressed algorithm quantity dtype n alpha x index"
    assert list(compared(columns(1, 1.0, 1.0))) == expected.split()
