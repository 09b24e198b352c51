"""Accuracy against speed, for every method."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from laguerre_lab.reports.figures.looks import Looks

_COLUMNS = 2
_LEAST_ERROR = 0.1  # where an exact result is drawn


def accuracy_against_speed(methods: pd.DataFrame) -> Figure:
    """Return a panel for each `quantity` and `task`, of `scaled_error` against `seconds`."""
    panels = methods.groupby(["quantity", "task"], sort=False)
    looks = Looks(methods["algorithm"].unique())
    rows = -(-len(panels) // _COLUMNS)
    figure = Figure(figsize=(12, 0.5 + 3.4 * rows), layout="constrained")
    for position, ((quantity, task), table) in enumerate(panels, start=1):
        axes = figure.add_subplot(rows, _COLUMNS, position)
        axes.set(xscale="log", yscale="log", xlabel="time, ms", ylabel="largest scaled error, ε")
        axes.set_title(f"{quantity}: {task}", fontsize="medium")
        _draw(axes, table, looks)
    figure.suptitle("Accuracy against speed, in float64 on one thread: lower left is better")
    return figure


def _draw(axes: Axes, table: pd.DataFrame, looks: Looks) -> None:
    errors, times = table["scaled_error"].to_numpy(float), 1000 * table["seconds"].to_numpy(float)
    finite = np.isfinite(errors)
    top = 30 * errors[finite].max(initial=1)
    heights = np.where(finite, np.maximum(errors, _LEAST_ERROR), top)
    for at in np.argsort(heights, kind="stable"):
        name = table["algorithm"].iloc[at]
        axes.plot(
            times[at],
            heights[at],
            color=looks.of(name).color,
            marker=looks.of(name).marker if finite[at] else "x",
            markersize=8,
            alpha=0.85,
            linestyle="none",
            label=name if finite[at] else f"{name} (fails)",
        )
    axes.grid(color="0.9", linewidth=0.6)
    axes.minorticks_off()
    # Whole decades, so that each axis has at least two labels.
    axes.set_xlim(
        10 ** np.floor(np.log10(times.min() / 1.2)), 10 ** np.ceil(np.log10(times.max() * 1.2))
    )
    axes.set_ylim(_LEAST_ERROR / 2, 2 * top)
    axes.legend(
        fontsize="small", reverse=True, loc="center left", bbox_to_anchor=(1, 0.5), frameon=False
    )
