import pytest
from by_hand import at_points, linear, row, rows, stored, words

from laguerre_lab.harness.formats.rows import GrowthRow
from laguerre_lab.reports.answers import targets


def better(folder, *groups, info=None):
    run = stored(folder, [one for group in groups for one in group], info)
    [text] = words(targets.which_is_better(run, targets.contest(run)))
    return text.removeprefix("Which is more accurate? ").partition(" This compares")[0]


def in_regions(name, *digits):
    return [rows(name, d, region=f"r{k}")[0] for k, d in enumerate(digits)]


def test_it_says_who_leads_where_and_by_how_much(tmp_path):
    groups = in_regions("a", 15, 15, 15, 9, 12), in_regions("b", 14, 5, 12, 9.5, 12.01)
    assert better(tmp_path, *groups, info={"regions": {"r1": "x is tiny"}}) == (
        "a leads in 3 of 5 regions, by 1.0 to 10.0 digits, most in r1 (x is tiny) and in r2. "
        "b leads by 0.5 digits in r3. They tie in 1 of 5 regions."
    )


@pytest.mark.parametrize(
    ("digits", "answer"),
    [
        ((14, 14.01), "They tie."),
        ((4, 14), "b leads by 10.0 digits."),
        (("overflow", "error"), "None has a right digit."),
        ((14, 14, 14), "All tie."),
        ((14, 14.05, 9), "a and b tie, and lead the rest by 5.1 digits."),
    ],
)
def test_a_tie_is_called_a_tie(tmp_path, digits, answer):
    assert better(tmp_path, *map(rows, "abc", digits)) == answer


def test_one_region_is_split_by_x(tmp_path):
    xs = ["0.01", "0.02", "0.03", "1.0", "2.0", "3.0"]
    a = [rows("a", 15, x=x)[0] for x in xs]
    b = [rows("b", 11 if float(x) < 1 else 15, x=x)[0] for x in xs]
    assert better(tmp_path, a, b) == (
        "a leads by 4.0 digits for 0.01 ≤ x < 1. They tie in 1 of 2 ranges of x."
    )


def test_targets_with_no_point_in_common_are_not_ranked(tmp_path):
    assert better(tmp_path, rows("a", 15), rows("b", 3, n=2)).startswith("There is no point")


def test_a_lone_target_is_not_the_best_and_its_failures_are_counted_exactly(tmp_path):
    run = stored(tmp_path, at_points("mine", *[15] * 10, *[12] * 409, "overflow"))
    found = targets.contest(run)
    assert targets.which_is_better(run, found) == []
    assert words(targets.how_accurate(run, found)) == [
        "How accurate, in float64? mine has a median 12.0 correct digits, and at fewest 0.0, "
        "as it fails at 1 of 420 values."
    ]


def test_each_target_stands_to_the_linear_bound_with_its_power(tmp_path):
    bounds = [linear(algorithm=name, n=n) for name in "ab" for n in (1, 2)]
    bounds += [linear("violated", 12.8, algorithm="b", n=9), linear("outside", None, algorithm="c")]
    usual = {"n": 9, "error": 1, "predicted_power": 1, "attained": False}
    growth = [
        GrowthRow(series=name, fitted_power=1.96, power_error=error, **usual)
        for name, error in (("a", 0.3), ("b", 0.1))
    ]
    [text] = words(
        targets.within_the_bound(stored(tmp_path, [row()], bounds=bounds, growth=growth))
    )
    assert text.partition("like n. ")[2] == (
        "a keeps it at all 2 points; its errors scatter too much here to fit a power of n. "
        "b breaks it at 1 of 3 points, up to 12.8 times over; here its error, relative to the "
        "curve, grows as n to the power 2.0 ± 0.2."
    )


def test_a_target_that_breaks_the_bound_is_counted_however_many_come_before_it(tmp_path):
    bounds = [*(linear(algorithm=name) for name in "abcde"), linear("violated", 2, algorithm="f")]
    [text] = words(targets.within_the_bound(stored(tmp_path, [row()], bounds=bounds)))
    assert "It is broken by 1 of 2 more targets." in text


def test_a_rules_nodes_and_weights_are_never_pooled(tmp_path):
    content = [
        rows(name, digits, quantity="gauss", index=0, part=part)[0]
        for name, both in (("a", (15, 15)), ("b", (14.5, 2)))
        for part, digits in zip(("node", "weight"), both, strict=True)
    ]
    assert better(tmp_path, content) == (
        "a leads by 13.0 digits for the weight, and by 0.5 digits for the node."
    )
    run = stored(tmp_path, content)
    assert (
        "In its weights, b has a median 2.0"
        in words(targets.how_accurate(run, targets.contest(run)))[0]
    )
