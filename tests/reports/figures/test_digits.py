import pytest
from by_hand import rows, table

from laguerre_lab.harness.measure.summary import with_outcomes
from laguerre_lab.reports.figures import digits
from laguerre_lab.reports.figures.errors import plottable
from laguerre_lab.reports.figures.style import Style
from laguerre_lab.reports.ranking import Standing


def test_the_line_is_the_median_and_the_shade_reaches_a_failures_zero():
    content = rows("a", 15, 12, 11) + rows("a", 14, 9, "overflow", x="100.0")
    [axes] = digits.against_argument(plottable(with_outcomes(table(content))), "x", Style()).axes
    assert axes.lines[0].get_xydata().ravel().tolist() == pytest.approx([1, 12, 100, 9])
    corners = axes.collections[0].get_paths()[0].vertices.round(6).tolist()
    assert set(map(tuple, corners)) == {(1, 11), (1, 12), (100, 0), (100, 9)}


def test_each_place_has_a_row_with_each_algorithms_mean():
    standings = [Standing("r", 1, {"a": 15, "b": 9}), Standing("s", 1, {"b": 12, "a": 3})]
    [axes] = digits.by_place(standings, ["a", "b"], Style()).axes
    assert [label.get_text() for label in axes.get_yticklabels()] == ["r", "s"]
    assert {line.get_label(): list(line.get_xdata()) for line in axes.lines} == {
        "a": [15, 3],
        "b": [9, 12],
    }
