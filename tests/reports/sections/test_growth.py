from by_hand import found, read, row, stored

from laguerre_lab.harness.formats.rows import BlameRow, GrowthRow, RunningRow
from laguerre_lab.reports.document import Table
from laguerre_lab.reports.sections.growth import of_verify

POINT = {"n": 2, "alpha": "0.0", "x": "1.0"}


def cells(folder, **tables):
    return read(*found(Table, of_verify(stored(folder, [row()], **tables))))


def test_growth_is_beside_its_prediction(tmp_path):
    growth = [
        GrowthRow(series=name, n=n, error=1, fitted_power=power, predicted_power=2, attained=met)
        for name, power, met in (("worst", 1.987, True), ("real", 0.5, False))
        for n in (64, 128)
    ]
    assert cells(tmp_path, growth=growth) == [
        ["worst", "1.99", "2"],
        ["real", "0.50", "at most 2"],
    ]


def test_the_running_bound_has_its_median_and_its_largest(tmp_path):
    running = [
        RunningRow(algorithm="a", **POINT, observed=r, bound=1, ratio=r, verdict=verdict)
        for r, verdict in ((0.1, "held"), (3.0, "violated"), (0.2, "held"))
    ]
    assert cells(tmp_path, running=running) == [["a", "2 of 3", "0.2", "3"]]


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
    assert cells(tmp_path, blame=blame) == [
        ["a (error -4.00e-12)", "+125.0%", "-5.00e-12", "first"],
        ["a (error -4.00e-12)", "-25.0%", "+1.00e-12", "second"],
    ]
