import pandas as pd
from by_hand import bound, linear, table

from laguerre_lab.reports.figures import bounds
from laguerre_lab.reports.figures.style import Style


def test_a_violation_lies_above_the_diagonal_in_the_panel_of_its_zeta():
    rows = [bound("violated", 3.0, zeta="a_priori"), bound(ratio=0.25), bound(ratio=0.0)]
    panels = {"measured": "real", "a_priori": "estimated"}
    measured, estimated = bounds.observed_against_bound(table(rows, "bounds"), panels, Style()).axes
    assert (measured.get_title(), estimated.get_title()) == ("real", "estimated")
    assert measured.lines[0].get_xydata().tolist() == [[1, 0.25], [1, 0.001]]  # 0 is on the edge
    points, diagonal = estimated.lines
    assert points.get_xydata().tolist() == [[1, 3]]
    assert list(diagonal.get_xdata()) == list(diagonal.get_ydata())


def test_a_ratio_off_the_scale_lies_on_its_edge():
    rows = [linear(ratio=0.0, n=3), linear(ratio=0.2, n=5), linear("violated", float("inf"), n=9)]
    points, line = bounds.ratio_against_degree(table(rows, "bounds"), Style()).axes[0].lines
    assert points.get_xydata().tolist() == [[3, 1e-6], [5, 0.2], [9, 1e6]]
    assert list(line.get_ydata()) == [1, 1]


def test_only_a_power_that_should_be_attained_is_drawn_beside_its_curve():
    series = {"series": ["worst", "worst", "real", "real"], "attained": [1, 1, 0, 0]}
    series |= {"n": [2, 8, 2, 8], "error": [3, 40, 1, 2], "algorithm": ["", "", "a", "a"]}
    series |= {"fitted_power": 1.87, "predicted_power": 2}
    [axes] = bounds.growth(pd.DataFrame(series), "error", Style()).axes
    assert [(line.get_label(), line.get_xydata().tolist()) for line in axes.lines] == [
        ("worst: power 1.87", [[2, 3], [8, 40]]),
        ("predicted power", [[2, 3], [8, 48]]),
        ("real: power 1.87", [[2, 1], [8, 2]]),
    ]
