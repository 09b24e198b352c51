import pandas as pd
from by_hand import bound, table

from laguerre_lab.reports.figures.bounds import growth, observed_against_bound


def test_a_violation_lies_above_the_diagonal_in_the_panel_of_its_zeta():
    sharp = {"check": "pointwise_sharp"}
    rows = [
        bound("violated", 3.0, zeta="a_priori", **sharp),
        bound(ratio=0.25, **sharp),
        bound(ratio=0.0, **sharp),
        bound(ratio=0.5, dtype="float32", **sharp),
        bound(ratio=0.75),
    ]
    measured, estimated = observed_against_bound(table(rows, "bounds"), "float64").axes
    assert (measured.get_title(), estimated.get_title()) == ("ζ: measured", "ζ: a_priori")
    assert measured.lines[0].get_xydata().tolist() == [[1, 0.25], [1, 0.001]]  # 0 is on the edge
    points, diagonal = estimated.lines
    assert points.get_xydata().tolist() == [[1, 3]]
    assert list(diagonal.get_xdata()) == list(diagonal.get_ydata())


def test_only_a_power_that_should_be_attained_is_drawn_beside_its_curve():
    series = {"series": ["worst", "worst", "real", "real"], "attained": [1, 1, 0, 0]}
    series |= {
        "n": [2, 8, 2, 8],
        "error": [3, 40, 1, 2],
        "fitted_power": 1.87,
        "predicted_power": 2,
    }
    running = pd.DataFrame({"algorithm": ["a"], "observed": [0.5], "bound": [2.0]})
    left, right = growth(pd.DataFrame(series), running).axes
    assert [(line.get_label(), line.get_xydata().tolist()) for line in left.lines] == [
        ("worst: n^1.87", [[2, 3], [8, 40]]),
        ("predicted power", [[2, 3], [8, 48]]),
        ("real: n^1.87", [[2, 1], [8, 2]]),
    ]
    assert right.lines[0].get_xydata().tolist() == [[2, 0.5]]
