import pytest
from by_hand import paired, row

from laguerre_lab.harness.commands.check.verdict import judge
from laguerre_lab.harness.families.laguerre.record import LAGUERRE

MANY = [row(n=9, alpha=f"{k}.1") for k in range(12)]


def verdict(before, after, same_target=False):
    found = judge(paired(before, after), LAGUERRE, 4, same_target=same_target)
    return found.passed, found.notes + found.obstacles


@pytest.mark.parametrize("same_target", [False, True])
def test_equal_sides_pass_with_nothing_to_note(same_target):
    assert verdict(MANY, MANY, same_target) == (True, [])


def test_one_regression_fails():
    assert verdict([*MANY, row()], [*MANY, row(error="overflow")]) == (False, [])


def test_with_no_point_in_common_nothing_has_passed():
    note = "No point was measured on both sides, so nothing could be compared."
    assert verdict([row()], [row(error="unsupported")]) == (False, [note])


@pytest.mark.parametrize("same_target", [False, True])
def test_a_rule_may_lack_a_part_of_its_rival_but_not_of_its_baseline(same_target):
    node, log = (row(quantity="gauss", index=0, part=part) for part in ("node", "log_weight"))
    passed, notes = verdict([node, log], [node], same_target)
    assert passed is not same_target
    assert notes[-1].endswith("log_weight. 1 rows of the other side have no counterpart.")


def test_a_part_may_not_go_missing_from_some_of_a_baselines_rules():
    rows = [row(n=n, index=0, part=part) for n in (1, 2) for part in ("node", "log_weight")]
    assert not verdict(rows, rows[:3], same_target=True)[0]


def test_a_node_is_paired_by_its_index_alone():
    before, after = (row(index=0, part="node", x=x, error=e) for x, e in (("", 1.0), ("2.0", 1e4)))
    assert verdict([before], [after])[0] is False
    assert verdict([after], [before], same_target=True)[0] is True


def test_a_part_that_the_other_side_lacks_may_still_not_be_wrong():
    node = row(index=0, part="node")
    assert verdict([node], [node, row(index=0, part="log_weight", error=1e3)])[0]
    assert not verdict([node], [node, row(index=0, part="log_weight", error=1e16)])[0]


@pytest.mark.parametrize("missing", ["unsupported", "error"])
@pytest.mark.parametrize(
    ("kept", "tried", "passed"),
    [
        (range(1), 2000, False),
        (range(15), 2000, False),
        (range(16), 2000, True),
        ([100], 2000, False),
        (range(2), 3, False),
        (range(3), 12, True),
        (range(3), 13, False),
        (range(2), 2, True),
    ],
)
def test_almost_no_degrees_are_not_enough_even_if_it_was_always_so(missing, kept, tried, passed):
    rows = [row(n=n, error=1.0 if n in kept else missing) for n in range(tried)]
    assert verdict(rows, rows, same_target=True)[0] is passed


@pytest.mark.parametrize(("kept", "passed"), [(1, False), (2, True)])
def test_shared_overflows_are_no_stub_unless_only_a_trivial_degree_is_left(kept, passed):
    rows = [row(n=n, error=1.0 if n == kept else "not_a_number") for n in range(99)]
    assert verdict(rows, rows, same_target=True)[0] is passed


def test_nor_are_almost_no_x_but_one_alpha_is():
    rows = [row(x=f"{x}.0", error="unsupported" if x else 1.0) for x in range(5)]
    assert "Only 1 of the 5 values of x" in verdict(rows, rows)[1][-1]
    rows = [row(alpha=f"{alpha}.0", error="unsupported" if alpha else 1.0) for alpha in range(99)]
    assert verdict(rows, rows)[0]


def test_what_was_not_compared_is_noted():
    before = [
        row(n=2, error="overflow"),
        row(n=3, error="unsupported"),
        row(n=4),
        row(n=5, error="overflow"),
    ]
    after = [
        row(n=2, error=70.0),
        row(n=3, error=5.0),
        row(n=4, error="overflow", reference="1.0e+308"),
        before[3],
    ]
    passed, (excused, alone) = verdict(MANY + before, MANY + after)
    assert passed
    assert excused.startswith("1 new failures at the ends")
    assert (
        alone == "The other side gave no value at 2 points, where the largest scaled error is 70."
    )


def test_the_largest_allowance_for_chance_is_stated():
    rows = [row(n=99, part="node", alpha=f"{k}.1") for k in range(4)] + [row(n=99, part="weight")]
    assert "may grow 400 times" in verdict(rows, rows)[1][0]
