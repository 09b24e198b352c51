import pytest
from by_hand import row, table

from laguerre_lab.harness.commands.check.verdict import judge
from laguerre_lab.harness.families.laguerre.record import LAGUERRE

MANY = [row(alpha=f"{k}.1") for k in range(12)]


def verdict(before, after, same_target=False):
    found = judge(table(before), table(after), LAGUERRE, 4, same_target=same_target)
    return found.passed, found.notes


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
    assert ("The rule no longer gives: log_weight." in notes) is same_target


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
    rows = [row(part="node", alpha=f"{k}.1") for k in range(4)] + [row(part="weight")]
    assert "may grow 200 times" in verdict(rows, rows)[1][0]
