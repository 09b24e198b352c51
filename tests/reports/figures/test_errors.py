import numpy as np
import pytest
from by_hand import row, table

from laguerre_lab.harness.measure.summary import with_outcomes
from laguerre_lab.reports.figures.errors import curves, maps, plottable
from laguerre_lab.reports.figures.style import Style


def points(*rows):
    return plottable(with_outcomes(table(rows)))


def test_a_curve_has_the_largest_error_at_each_x_and_n_and_a_cross_for_a_failure():
    found = points(
        row("a", 2.0, n=1, x="1.0"),
        row("a", 50.0, n=10, x="1.0"),
        row("a", 7.0, n=1, x="100.0"),
        row("a", 1e9, n=10, x="100.0", status="underflow"),
        row("b", 0.0, n=0, x="1.0"),
        row("b", 1e30, n=10, x="100.0"),
    )
    by_x, by_n = curves(found, Style()).axes
    a, a_failed, b, b_failed, _ = by_x.lines
    assert (a.get_label(), b.get_label()) == ("a", "b")
    assert a.get_xydata().tolist() == [[1, 50], [100, 7]]
    assert b.get_xydata().tolist() == [[1, 0.1]]
    assert (a_failed.get_xdata().tolist(), b_failed.get_xdata().tolist()) == ([100], [100])
    assert by_n.lines[0].get_xydata().tolist() == [[1, 7], [10, 50]]


def test_many_points_are_binned_and_the_largest_survives():
    xs = np.geomspace(1, 1e15, 151).tolist()
    found = points(*(row(error=9.0 if k == 72 else 1.0, x=repr(x)) for k, x in enumerate(xs)))
    x, y = curves(found, Style()).axes[0].lines[0].get_data()
    assert x == pytest.approx(10.0 ** np.arange(16))
    assert y.tolist() == [9 if decade == 7 else 1 for decade in range(16)]


def test_a_map_has_the_digits_lost_in_each_cell():
    found = points(
        row("a", 0.1, n=1, x="1.0"),
        row("a", 500.0, n=1, x="100.0"),
        row("a", 5.0, n=1, x="100.0"),
        row("a", "overflow", n=10, x="100.0"),
        row("b", 50.0, n=10, x="1.0"),
    )
    a, b, *_ = maps(found, Style()).axes
    lost, failed = (mesh.get_array().tolist() for mesh in a.collections)
    assert (a.get_title(), b.get_title()) == ("a", "b")
    assert lost == [[0, 3], [None, None]]
    assert failed == [[None, None], [None, 1]]
    assert b.collections[0].get_array().tolist() == [[None, None], [2, None]]
