"""The look that the figures share."""

import math

from matplotlib.artist import Artist
from matplotlib.figure import Figure

# Okabe and Ito's palette, less its yellow, and a grey. Markers tell series apart without colour.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#E69F00", "#CC79A7", "#56B4E9", "#000000", "#999999")
MARKERS = ("o", "s", "D", "P", "p", "^", "h", "X", "*")

_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def plain_decades(figure: Figure) -> Figure:
    """Label wide logarithmic axes in plain text, which draws in half the time of mathtext."""
    for axis in (axis for axes in figure.axes for axis in (axes.xaxis, axes.yaxis)):
        low, high = sorted(axis.get_view_interval())
        if axis.get_scale() == "log" and high > 100 * low:
            axis.set_major_formatter(
                lambda v, _: "10" + str(round(math.log10(v))).translate(_RAISED)
            )
            axis.minorticks_off()
    return figure


def finish(figure: Figure, title: str) -> Figure:
    """Add light grids, a title, and one legend below for all the axes."""
    entries: dict[str, Artist] = {}
    for axes in figure.axes:
        axes.grid(color="0.9", linewidth=0.6)
        axes.set_axisbelow(True)
        axes.minorticks_off()
        handles, labels = axes.get_legend_handles_labels()
        entries |= dict(zip(labels, handles, strict=True))
    if entries:
        figure.legend(entries.values(), entries, loc="outside lower center", ncols=4, frameon=False)
    figure.suptitle(title)
    return figure
