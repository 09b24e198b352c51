import pandas as pd
import pytest
from by_hand import bound, row, table

from laguerre_lab.algorithms import Accuracy
from laguerre_lab.algorithms.quantities import DEFAULT_QUANTITY
from laguerre_lab.algorithms.registry import Kind
from laguerre_lab.harness.families.laguerre.record import LAGUERRE
from laguerre_lab.harness.paper import gates
from laguerre_lab.harness.targets.code import Named
from laguerre_lab.harness.targets.target import Target


def bounds_with(**columns):
    return table([bound(dtype="float16", **columns)], "bounds")


def test_a_theorem_with_no_evidence_does_not_pass():
    assert sum(check.passed for check in gates.theorems(bounds_with())) == 1
    assert not any(check.passed for check in gates.theorems(bounds_with(verdict="undecided")))


def test_a_refuted_estimate_that_suddenly_holds_is_a_failure():
    [check] = gates.rounding_models(bounds_with(zeta="a_priori_delta"))
    assert not check.passed


@pytest.mark.parametrize(
    ("n", "verdict", "passed"),
    [(33, "undecided", True), (32, "undecided", False), (2000, "violated", False)],
)
def test_only_an_overflow_far_past_first_order_is_excused(n, verdict, passed):
    rows = [bounds_with(zeta="a_priori"), bounds_with(zeta="a_priori", n=n, verdict=verdict)]
    [check] = gates.rounding_models(pd.concat(rows, ignore_index=True))
    assert check.passed is passed


@pytest.mark.parametrize(
    ("fitted", "attained", "passed"),
    [
        (1.89, 1, False),
        (1.91, 1, True),
        (2.09, 1, True),
        (2.11, 1, False),
        (0.5, 0, True),
        (2.19, 0, True),
        (2.21, 0, False),
    ],
)
def test_growth_is_held_to_its_predicted_power(fitted, attained, passed):
    series = {"series": "s", "fitted_power": fitted, "predicted_power": 2, "attained": attained}
    assert [check.passed for check in gates.growth(pd.DataFrame([series]))] == [passed]


def test_a_theorem_is_judged_in_each_branch_and_for_each_zeta_apart():
    rows = [
        bound(check=check, zeta=zeta, branch=branch)
        for check in ("energy", "pointwise_sharp", "pointwise_simple")
        for zeta in ("measured", "worst_case")
        for branch in (1, 2)
    ]
    rows += [bound("outside", None, branch=None), bound("violated", 9.0, zeta="a_priori")]
    assert [check.passed for check in gates.theorems(table(rows, "bounds"))] == [True] * 12
    rows.append(bound("violated", 1.25, check="pointwise_sharp", zeta="worst_case", branch=2, n=7))
    [failed] = [check for check in gates.theorems(table(rows, "bounds")) if not check.passed]
    assert failed.subject == "pointwise_sharp, branch 2, worst_case ζ"
    assert (
        failed.detail
        == "1 held, 1 violated; largest observed/bound 1.25, for a at n = 7, α = 0.0, x = 1.0"
    )


@pytest.mark.parametrize(
    ("zeta", "verdicts", "passed"),
    [
        ("a_priori", ["held", "outside"], True),
        ("a_priori", ["held", "violated"], False),
        ("a_priori", ["outside"], False),
        ("a_priori_delta", ["held", "undecided", "violated"], True),
        ("a_priori_delta", ["undecided"], False),
    ],
)
def test_an_estimate_must_do_as_recorded(zeta, verdicts, passed):
    rows = [bound(verdict, zeta=zeta) for verdict in verdicts]
    assert [check.passed for check in gates.rounding_models(table(rows, "bounds"))] == [passed]


@pytest.mark.parametrize(
    ("verdicts", "passed"),
    [(["held"], True), (["held", "undecided"], False), (["violated"], False), ([], False)],
)
def test_the_running_bound_must_be_seen_to_hold(verdicts, passed):
    [check] = gates.running_bound(table(list(map(bound, verdicts)), "bounds"))
    assert check.passed is passed


def test_a_claim_must_get_its_expected_verdict_unless_it_was_not_run():
    claims = pd.DataFrame({"claim": list("abc"), "verdict": ["refuted", "confirmed", "not_run"]})
    checks = gates.claims(claims.assign(expected="refuted"))
    assert [(check.subject, check.passed) for check in checks] == [("a", True), ("b", False)]


@pytest.mark.parametrize(
    ("rows", "passed"), [([row()], True), ([row(), row(error="undecided")], False), ([], False)]
)
def test_the_oracle_must_decide_every_row_and_there_must_be_one(rows, passed):
    assert [check.passed for check in gates.oracle(table(rows))] == [passed]


@pytest.mark.parametrize(
    ("others", "passed"),
    [
        ([row("b", 99.0), row("a", 99.0, quantity="function")], [True, True, False]),
        ([row("a", 99.0, n=9)], [True, False, True]),
        ([row("b", "crash", detail="it died")], [False, True, False]),
    ],
)
def test_each_target_is_held_to_its_accuracy_on_its_own_rows(others, passed):
    promises = Accuracy(2), Accuracy(100, "n > 5")
    target = Target("a", DEFAULT_QUANTITY, Kind.RECURRENCE, Named("", ""), accuracy=promises)
    checks = gates.accuracy(table([row("a"), *others]), [target], LAGUERRE)
    assert [check.passed for check in checks] == passed


def test_the_evidence_is_given_in_words():
    [unchecked] = gates.running_bound(table([], "bounds"))
    [undecided] = gates.running_bound(table([bound("undecided", None)], "bounds"))
    [raised] = gates.accuracy(table([row("b", "crash", detail="it died")]), [], LAGUERRE)
    [sound] = gates.accuracy(table([row()]), [], LAGUERRE)
    details = [check.detail for check in (unchecked, undecided, raised, sound)]
    assert details == ["no case was checked", "1 undecided", "b: it died", "none did"]
