"""How a figure is laid out: wide for the page, or stacked in a journal's column."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, MaxNLocator

from laguerre_lab.reports.figures.looks import Looks

COLUMN_INCHES = 3.4
_PAGE_INCHES = 10
_SINGLE_INCHES = 5.6  # a lone panel, which a phone can then show whole
_LETTER_INCHES = 0.0075  # of a legend's letter, for each point of the font's size
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


@dataclass(frozen=True)
class Style:
    looks: Looks = field(default_factory=Looks)
    column: bool = False

    @property
    def font_size(self) -> float:
        return 7.5 if self.column else 10

    @property
    def scale(self) -> float:
        """Of markers and lines."""
        return 0.65 if self.column else 1

    def settings(self) -> dict[str, Any]:
        """Return what differs from matplotlib's defaults. Journals refuse Type 3 fonts."""
        return {
            "font.size": self.font_size,
            "axes.titlesize": "medium",
            "lines.markersize": 4.5 * self.scale,
            "lines.linewidth": 1.2 * self.scale,
            "axes.linewidth": 0.8 * self.scale,
            "pdf.fonttype": 42,
            "svg.hashsalt": "laguerre-lab",
        }

    def panels(self, count: int, across: int = 2, **shared: bool) -> tuple[Figure, list[Axes]]:
        """Return a figure with so many panels. In a column, only many panels stand in pairs."""
        if self.column:
            across, width = (2 if count > 4 else 1), COLUMN_INCHES
            height = 1.9 if across == 1 else 1.35
        else:
            across, width = min(across, count), _PAGE_INCHES if count > 1 else _SINGLE_INCHES
            height = 2.4 if across > 3 else 3.2
        down = math.ceil(count / across)
        figure = Figure(figsize=(width, 0.2 + height * down), layout="constrained")
        grid = figure.subplots(down, across, squeeze=False, **shared).ravel().tolist()  # type: ignore[call-overload]
        for axes in grid[count:]:
            axes.remove()
        return figure, grid[:count]

    def finish(self, figure: Figure, more: Mapping[str, Artist] | None = None) -> Figure:
        """Add light grids, and one legend below for all the axes."""
        entries: dict[str, Artist] = {}
        for axes in figure.axes:
            axes.grid(color="0.9", linewidth=0.6)
            axes.set_axisbelow(True)
            handles, labels = axes.get_legend_handles_labels()
            entries |= dict(zip(labels, handles, strict=True))
        entries.update(more or {})
        if not entries:
            return figure
        entry = (max(map(len, entries)) + 5) * _LETTER_INCHES * self.font_size
        most = max(int(figure.get_figwidth() / entry), 1)
        down = math.ceil(len(entries) / most)
        figure.set_figheight(figure.get_figheight() + down * self.font_size / 50)
        legend = figure.legend(
            entries.values(),
            entries,
            loc="outside lower center",
            ncols=math.ceil(len(entries) / down),
            frameon=False,
            columnspacing=1,
            handlelength=1.5,
            handletextpad=0.5,
        )
        for key in legend.get_lines():
            key.set(markersize=6 * self.scale, alpha=1)
        return figure


def plain_decades(figure: Figure) -> Figure:
    """Label logarithmic axes in plain text, which draws in half the time of mathtext."""
    for axis in (axis for axes in figure.axes for axis in (axes.xaxis, axes.yaxis)):
        low, high = sorted(axis.get_view_interval())
        if axis.get_scale() != "log":
            continue
        axis.minorticks_off()
        if high > 100 * low:
            axis.set_major_formatter(
                lambda v, _: "10" + str(round(math.log10(v))).translate(_RAISED)
            )
        else:
            axis.set_major_locator(LogLocator(subs=(1, 2, 5)) if high > 5 * low else MaxNLocator(4))
            axis.set_major_formatter("{x:g}")
    return figure
