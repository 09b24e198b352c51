"""Drawing one of the paper's figures from its table."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from numpy.typing import NDArray

from laguerre_lab.reports.escapes import label
from laguerre_lab.reports.figures.paper_figure import Panel, PaperFigure
from laguerre_lab.reports.figures.style import Style

_CLOUD = 100  # from this many unjoined points, a series also gets a running median
_COLUMNS = ("panel", "series", "x", "y")


class _Edge(NamedTuple):
    """Where the values that an axis cannot show are marked."""

    label: str
    marker: str
    height: float  # as a fraction of the axes
    inwards: float  # from one series' row of marks to the next, so that none hides another


_TOO_LOW = _Edge("zero (lower edge)", "v", 0.012, 0.018)
_NOT_FINITE = _Edge("not finite (upper edge)", "x", 0.988, -0.018)


def draw(figure: PaperFigure, table: pd.DataFrame, style: Style) -> Figure:
    """Return the figure, from a table of its `panel`, `series`, `x` and `y`.

    Every row is drawn. A y that the axis cannot show is marked at an edge, and a row with no
    place in the figure raises a ValueError.
    """
    _check(figure, table)
    picture, grid = style.panels(len(figure.panels), 2 if len(figure.panels) == 4 else 3)
    more: dict[str, Line2D] = {}
    edges: set[_Edge] = set()
    for axes, panel in zip(grid, figure.panels, strict=True):
        axes.set(xlabel=panel.x_label, ylabel=panel.y_label)
        axes.set(xscale=panel.x_scale, yscale=panel.y_scale)
        if len(grid) > 1:  # a lone panel's name would be a title, and the caption has it
            axes.set_title(panel.key)
        curves = table[table["panel"] == panel.key]
        for _, curve in curves.groupby("series", sort=False):
            _plot(axes, panel, curve, style)
            if _is_cloud(panel, curve):
                more["running median"] = Line2D([], [], color="0.35")
        edges |= _mark_edges(axes, panel, curves, style)
    for edge in sorted(edges):
        more[edge.label] = Line2D([], [], color="0.35", marker=edge.marker, linestyle="none")
    return style.finish(picture, more)


def _check(figure: PaperFigure, table: pd.DataFrame) -> None:
    if missing := [column for column in _COLUMNS if column not in table]:
        raise ValueError(f"table lacks the columns {missing}")
    declared, found = {panel.key for panel in figure.panels}, set(table["panel"])
    if found != declared:
        raise ValueError(
            f"table has the panels {sorted(map(str, found))}, "
            f"but figure {figure.number} has {sorted(declared)}"
        )
    if table["series"].isna().any():
        raise ValueError("table has a row with no series")
    for panel in figure.panels:
        x = table.loc[table["panel"] == panel.key, "x"].to_numpy(float)
        if not _shown(x, panel.x_scale).all():
            raise ValueError(f"table has an x that the axis of panel {panel.key!r} cannot show")


def _shown(values: NDArray[Any], scale: str) -> NDArray[Any]:
    return np.isfinite(values) & ((values > 0) | (scale != "log"))


def _is_cloud(panel: Panel, curve: pd.DataFrame) -> bool:
    return not panel.lines and len(curve) >= _CLOUD


def _plot(axes: Axes, panel: Panel, curve: pd.DataFrame, style: Style) -> None:
    x, y = curve.sort_values("x", kind="stable")[["x", "y"]].to_numpy(float).T
    name = str(curve["series"].iloc[0])
    look = style.looks.of(name)
    (line,) = axes.plot(
        x,
        np.where(_shown(y, panel.y_scale), y, np.nan),
        label=label(name),
        markersize=float(np.clip(45 / np.sqrt(len(x)), 1.8, 5)) * style.scale,
        markeredgewidth=0,
        **(look._asdict() if panel.lines else look.points()),
    )
    if _is_cloud(panel, curve):
        line.set_alpha(0.5)
        # A failure in the window breaks the line, so it is never averaged away.
        median = pd.Series(y).rolling(2 * (len(y) // 50) + 5, center=True).median().to_numpy()
        shown = np.where(_shown(median, panel.y_scale), median, np.nan)
        axes.plot(x, shown, color=look.color, zorder=3)


def _mark_edges(axes: Axes, panel: Panel, curves: pd.DataFrame, style: Style) -> set[_Edge]:
    y = curves["y"].to_numpy(float)
    lost = {_NOT_FINITE: ~np.isfinite(y), _TOO_LOW: np.isfinite(y) & ~_shown(y, panel.y_scale)}
    deepest = 0.0
    for edge, off_axis in lost.items():
        for row, (name, curve) in enumerate(curves[off_axis].groupby("series", sort=False)):
            axes.plot(
                curve["x"].to_numpy(float),
                np.full(len(curve), edge.height + row * edge.inwards),
                transform=axes.get_xaxis_transform(),
                color=style.looks.of(str(name)).color,
                marker=edge.marker,
                markersize=3.5 * style.scale,
                linestyle="none",
            )
            deepest = max(deepest, row * abs(edge.inwards))
    axes.set_ymargin(0.05 + deepest)  # keeps the curves clear of the marks
    return {edge for edge, off_axis in lost.items() if off_axis.any()}
