"""Correct digits, for a report's first screen."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from laguerre_lab.reports.escapes import label
from laguerre_lab.reports.figures.errors import axis_name, bins
from laguerre_lab.reports.figures.style import Style
from laguerre_lab.reports.ranking import Standing


def against_argument(points: pd.DataFrame, axis: str, style: Style) -> Figure:
    """Draw each algorithm's median digits against "x" or "n", shaded down to its fewest."""
    figure, [axes] = style.panels(1)
    where, centres, _ = bins(points, axis, 24)
    groups = points.assign(bin=where).groupby("algorithm", sort=False)
    # Each marker is smaller than those beneath it, so that a tie shows all of them.
    for size, (name, rows) in zip(np.linspace(6.5, 4, len(groups)), groups, strict=True):
        look, digits = style.looks.of(str(name)), rows.groupby("bin")["digits"]
        median = digits.median()
        at = centres[median.index]
        markers = {"markersize": size * style.scale, "markevery": 1 + len(at) // 30}
        axes.plot(at, median, label=label(str(name)), **markers, **look._asdict())
        axes.fill_between(at, digits.min(), median, color=look.color, alpha=0.15, linewidth=0)
    axes.set(
        xscale="log",
        xlabel="degree n" if axis == "n" else axis_name(points, axis),
        ylabel="correct digits",
    )
    return style.finish(figure)


def by_place(standings: Sequence[Standing], names: Sequence[str], style: Style) -> Figure:
    """Draw a row for each place, with each algorithm's mean digits there."""
    figure, [axes] = style.panels(1)
    rows = np.arange(len(standings))
    figure.set_figheight(max(figure.get_figheight(), (4 + len(rows)) * style.font_size / 45))
    for place, name in enumerate(names):
        beside = 0.5 * (place - (len(names) - 1) / 2) / len(names)  # so that a tie shows both
        digits = [standing.digits.get(name, np.nan) for standing in standings]
        look = style.looks.of(name).points()
        axes.plot(digits, rows + beside, label=label(name), markersize=6 * style.scale, **look)
    axes.set_yticks(rows, [label(standing.place, longest=24) for standing in standings])
    axes.set(xlabel="mean correct digits", ylim=(len(rows) - 0.5, -0.5))
    return style.finish(figure)
