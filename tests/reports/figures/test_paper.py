"""A figure of the paper shows every row of its table."""

import io

import numpy as np
import pandas as pd
import pytest

from laguerre_lab.reports.figures import paper
from laguerre_lab.reports.figures.paper_figure import Panel, PaperFigure
from laguerre_lab.reports.figures.style import Style


def draw(figure, table):
    return paper.draw(figure, table, Style())


def one_panel(**options):
    return PaperFigure(1, "Title", "Caption", (Panel("left", "node", "error", **options),))


def curve(series, y, *, x=None, panel="left"):
    x = np.arange(1.0, len(y) + 1) if x is None else x
    return pd.DataFrame({"panel": panel, "series": series, "x": x, "y": y})


def legend_colours(picture):
    (legend,) = picture.legends
    pairs = zip(legend.get_texts(), legend.get_lines(), strict=True)
    return {text.get_text(): line.get_color() for text, line in pairs}


def test_values_that_a_log_axis_cannot_show_are_marked_inside_its_edges():
    picture = draw(one_panel(), curve("standard", [0.0, 1e-3, 1e-9, -1.0, np.inf, np.nan]))
    picture.savefig(io.BytesIO(), dpi=20)
    (axes,) = picture.axes
    heights = {}
    for line in axes.lines:
        on_axes = (line.get_transform() - axes.transAxes).transform(line.get_xydata())
        for x, (across, up) in zip(line.get_xdata(), on_axes, strict=True):
            if np.isfinite(up):
                assert 0 < across < 1
                heights[x] = up
    assert 0 < heights[1] == heights[4] < heights[3] < heights[2] < heights[5] == heights[6] < 1
    assert len(legend_colours(picture)) == 3
    assert (axes.get_xlabel(), axes.get_ylabel()) == ("node", "error")


def test_a_linear_axis_shows_zero_in_place():
    picture = draw(one_panel(y_scale="linear"), curve("standard", [0.0, -1.0]))
    (line,) = picture.axes[0].lines
    assert list(line.get_ydata()) == [0, -1]


def test_a_method_keeps_its_colour_whatever_stands_beside_it():
    alone = legend_colours(draw(one_panel(), curve("standard", [1.0])))
    names = ("mine", "yours", "modified", "standard")
    crowded = legend_colours(draw(one_panel(), pd.concat(curve(name, [1.0]) for name in names)))
    assert crowded["standard"] == alone["standard"]
    assert len(set(crowded.values())) == len(names)


def test_a_series_keeps_its_colour_from_panel_to_panel():
    figure = PaperFigure(1, "Title", "Caption", (Panel("left", "x", "y"), Panel("right", "x", "y")))
    table = pd.concat([curve("a", [1.0]), curve("b", [2.0]), curve("b", [3.0], panel="right")])
    left, right = draw(figure, table).axes
    assert left.lines[0].get_color() != left.lines[1].get_color() == right.lines[0].get_color()


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (curve("a", [1.0], panel="other"), "panels"),
        (curve("a", [1.0]).drop(columns="y"), "columns"),
        (curve(None, [1.0]), "no series"),
        (curve("a", [1.0], x=[0.0]), "cannot show"),
    ],
)
def test_a_row_with_no_place_is_refused(table, message):
    with pytest.raises(ValueError, match=message):
        draw(one_panel(x_scale="log"), table)


def test_a_cloud_gets_a_running_median_that_ignores_outliers_and_breaks_at_failures():
    y = np.full(200, 1e-9)
    y[50], y[150] = 1.0, np.inf
    picture = draw(one_panel(), curve("standard", y))
    (median,) = (line.get_ydata() for line in picture.axes[0].lines if line.get_linestyle() == "-")
    assert median[50] == 1e-9
    assert np.isnan(median[149:152]).all()
    assert "running median" in legend_colours(picture)
