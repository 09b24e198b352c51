"""Drawing one of the paper's figures from its table."""

from collections.abc import Iterable
from itertools import count
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from numpy.typing import NDArray

from laguerre_lab.reports.figures.paper_figure import Panel, PaperFigure
from laguerre_lab.reports.figures.style import COLOURS, MARKERS

_CLOUD = 100  # from this many unjoined points, a series also gets a running median
_COLUMNS = ("panel", "series", "x", "y")
#: Series that recur from figure to figure keep one place in the palette.
_PLACES = {
    "modified": 0,
    "Newton, modified": 0,
    "standard": 1,
    "Newton, standard": 1,
    "Algorithm 1": 2,
    "Funaro": 3,
    "eigenvalue": 4,
    "Funaro, exact sum": 4,
    "Shen": 5,
    "rounding the node": 6,
}


class _Edge(NamedTuple):
    """Where the values that an axis cannot show are marked."""

    label: str
    marker: str
    height: float  # as a fraction of the axes
    inwards: float  # from one series' row of marks to the next, so that none hides another


_TOO_LOW = _Edge("zero or below (lower edge)", "v", 0.012, 0.018)
_NOT_FINITE = _Edge("not finite (upper edge)", "x", 0.988, -0.018)


def draw(figure: PaperFigure, table: pd.DataFrame) -> Figure:
    """Return the figure, from a table of its `panel`, `series`, `x` and `y`.

    Every row is drawn. A y that the axis cannot show is marked at an edge, and a row with no
    place in the figure raises a ValueError.
    """
    _check(figure, table)
    places = _places(table["series"].unique())
    columns = 2 if len(figure.panels) == 4 else min(len(figure.panels), 3)
    rows = -(-len(figure.panels) // columns)
    picture = Figure(figsize=(10, 0.9 + 3.7 * rows), layout="constrained")
    picture.suptitle(f"Figure {figure.number}. {figure.title}")
    handles: dict[str, Line2D] = {}
    edges: set[_Edge] = set()
    clouds = False
    for position, panel in enumerate(figure.panels, start=1):
        axes = picture.add_subplot(rows, columns, position)
        axes.set(title=panel.key, xlabel=panel.x_label, ylabel=panel.y_label)
        axes.set(xscale=panel.x_scale, yscale=panel.y_scale)
        axes.grid(color="0.9", linewidth=0.6)
        axes.set_axisbelow(True)
        curves = table[table["panel"] == panel.key]
        for name, curve in curves.groupby("series", sort=False):
            handles[str(name)] = _plot(axes, panel, curve, places[str(name)])
            clouds |= _is_cloud(panel, curve)
        edges |= _mark_edges(axes, panel, curves, places)
    if clouds:
        handles["running median"] = Line2D([], [], color="0.35")
    for edge in sorted(edges):
        handles[edge.label] = Line2D([], [], color="0.35", marker=edge.marker, linestyle="none")
    across = len(handles) if len(handles) <= 5 else 4
    legend = picture.legend(
        handles.values(), handles, loc="outside lower center", ncols=across, frameon=False
    )
    for key in legend.get_lines():
        key.set(markersize=6, alpha=1)
    return picture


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


def _places(names: Iterable[Any]) -> dict[str, int]:
    """Return each series' place in the palette: its own, or else the first that is free."""
    labels = [str(name) for name in names]
    taken = {_PLACES.get(label) for label in labels}
    free = (place for place in count() if place not in taken)
    return {label: _PLACES[label] if label in _PLACES else next(free) for label in labels}


def _colour(place: int) -> str:
    return COLOURS[place % len(COLOURS)]


def _shown(values: NDArray[Any], scale: str) -> NDArray[Any]:
    return np.isfinite(values) & ((values > 0) | (scale != "log"))


def _is_cloud(panel: Panel, curve: pd.DataFrame) -> bool:
    return not panel.lines and len(curve) >= _CLOUD


def _plot(axes: Axes, panel: Panel, curve: pd.DataFrame, place: int) -> Line2D:
    x, y = curve.sort_values("x", kind="stable")[["x", "y"]].to_numpy(float).T
    joined = "-" if place < len(COLOURS) else "--"
    (line,) = axes.plot(
        x,
        np.where(_shown(y, panel.y_scale), y, np.nan),
        color=_colour(place),
        marker=MARKERS[place % len(MARKERS)],
        markersize=float(np.clip(45 / np.sqrt(len(x)), 1.8, 5)),
        markeredgewidth=0,
        linestyle=joined if panel.lines else "none",
        linewidth=1,
    )
    if _is_cloud(panel, curve):
        line.set_alpha(0.5)
        # A failure in the window breaks the line, so it is never averaged away.
        median = pd.Series(y).rolling(2 * (len(y) // 50) + 5, center=True).median().to_numpy()
        shown = np.where(_shown(median, panel.y_scale), median, np.nan)
        axes.plot(x, shown, color=_colour(place), linewidth=1.5, zorder=3)
    return line


def _mark_edges(
    axes: Axes, panel: Panel, curves: pd.DataFrame, places: dict[str, int]
) -> set[_Edge]:
    y = curves["y"].to_numpy(float)
    lost = {_NOT_FINITE: ~np.isfinite(y), _TOO_LOW: np.isfinite(y) & ~_shown(y, panel.y_scale)}
    deepest = 0.0
    for edge, off_axis in lost.items():
        for row, (name, curve) in enumerate(curves[off_axis].groupby("series", sort=False)):
            axes.plot(
                curve["x"].to_numpy(float),
                np.full(len(curve), edge.height + row * edge.inwards),
                transform=axes.get_xaxis_transform(),
                color=_colour(places[str(name)]),
                marker=edge.marker,
                markersize=3.5,
                linestyle="none",
            )
            deepest = max(deepest, row * abs(edge.inwards))
    axes.set_ymargin(0.05 + deepest)  # keeps the curves clear of the marks
    return {edge for edge, off_axis in lost.items() if off_axis.any()}
