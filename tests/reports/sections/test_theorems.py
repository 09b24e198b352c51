import pytest
from by_hand import bound, found, read, row, stored

from laguerre_lab.harness.formats.rows import BlameRow, GrowthRow, RunningRow
from laguerre_lab.reports.document import Table
from laguerre_lab.reports.sections import theorems

POINT = {"n": 2, "alpha": "0.0", "x": "1.0"}


def tables(folder, bounds=None, **others):
    run = stored(folder, [row()], bounds=bounds or [bound()], **others)
    return [read(grid) for grid in found(Table, theorems.theorems(run))]


def test_the_verdicts_are_counted_and_each_branch_has_its_tightest_case(tmp_path):
    bounds = [
        bound(ratio=0.2),
        bound(ratio=0.7, n=30, alpha="0.5", x="0.125"),
        bound(ratio=0.4, branch=2),
        bound("violated", 1.5, branch=2, algorithm="b", n=9),
        *[bound("outside", None, branch=None)] * 2,
        bound("undecided", None, branch=None),
        bound(ratio=0.1, check="pointwise_sharp"),
    ]
    assert tables(tmp_path, bounds) == [
        [
            [
                "energy",
                "3",
                "1 [bad]",
                "2",
                "1",
                "0.7 (n = 30, α = 0.5, x = 0.125)",
                "1.5 (n = 9, α = 0, x = 1)",
            ],
            ["pointwise_sharp", "1", "0", "0", "0", "0.1 (n = 2, α = 0, x = 1)", "–"],
        ]
    ]


def test_an_estimate_is_counted_apart_and_for_each_algorithm(tmp_path):
    estimates = [bound(zeta="a_priori"), bound("violated", 2, zeta="a_priori", algorithm="b")]
    measured, by_check, by_algorithm = tables(tmp_path, [bound(), *estimates])
    assert measured[0][:3] == ["energy", "1", "0"]
    assert by_check[0][:3] == ["energy", "1", "1 [poor]"]
    assert [cells[:3] for cells in by_algorithm] == [["a", "1", "0"], ["b", "0", "1 [poor]"]]


@pytest.mark.parametrize(
    ("ratio", "text"),
    [(1 - 2e-7, "1 − 2.0e-07"), (1 + 5e-4, "1 + 5.0e-04"), (0.998, "0.998"), (1.0, "1")],
)
def test_a_ratio_is_never_rounded_to_one(tmp_path, ratio, text):
    [[cells]] = tables(tmp_path, [bound(ratio=ratio, alpha="-0.99999")])
    assert cells[5] == f"{text} (n = 2, α = -1 + 1.0e-05, x = 1)"


def test_growth_is_beside_its_prediction(tmp_path):
    growth = [
        GrowthRow(series=name, n=n, error=1, fitted_power=power, predicted_power=2, attained=met)
        for name, power, met in (("worst", 1.987, True), ("real", 0.5, False))
        for n in (64, 128)
    ]
    assert tables(tmp_path, growth=growth)[1] == [
        ["worst", "1.99", "2"],
        ["real", "0.50", "at most 2"],
    ]


def test_the_running_bound_has_its_median_and_its_largest(tmp_path):
    running = [
        RunningRow(algorithm="a", **POINT, observed=r, bound=1, ratio=r, verdict=verdict)
        for r, verdict in ((0.1, "held"), (3.0, "violated"), (0.2, "held"))
    ]
    assert tables(tmp_path, running=running)[1] == [["a", "2 of 3", "0.2", "3"]]


def test_each_line_has_its_signed_share_of_the_error(tmp_path):
    blame = [
        BlameRow(
            algorithm="a",
            **POINT,
            error=-4e-12,
            source=f" {line} ",
            operation="",
            contribution=part,
            bound=1,
        )
        for line, part in (("first", -5e-12), ("second", 1e-12))
    ]
    assert tables(tmp_path, blame=blame)[1] == [
        ["a (error -4.00e-12)", "first", "-5.00e-12", "+125.0%"],
        ["a (error -4.00e-12)", "second", "+1.00e-12", "-25.0%"],
    ]
