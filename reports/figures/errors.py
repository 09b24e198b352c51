"""Error against x and n, and maps over both. Points are binned, so any number of them fits."""

from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from laguerre_lab.reports.escapes import label
from laguerre_lab.reports.figures.style import Style
from laguerre_lab.reports.x_axis import PLAIN, XAxis

MOST_ALGORITHMS = 12
_FAILED, _EMPTY = "#d62728", "0.8"


def plottable(errors: pd.DataFrame, along: XAxis = PLAIN) -> pd.DataFrame:
    """Return the rows that logarithmic axes can show, with x as a number, and its name."""
    x = along.of(errors)
    few = errors["algorithm"].isin(errors["algorithm"].unique()[:MOST_ALGORITHMS])
    error = errors["scaled_error"].mask(errors["failed"], np.inf)
    digits = errors["digits"].mask(errors["failed"], 0)
    points = errors[["algorithm", "region"]].assign(
        x=x, n=errors["n"].clip(lower=1), scaled_error=error, digits=digits, x_name=along.name
    )
    return points[few & x.between(1e-20, 1e20)]


def axis_name(points: pd.DataFrame, axis: str) -> str:
    return points["x_name"].iloc[0] if axis == "x" else axis


def bins(points: pd.DataFrame, axis: str, count: int) -> tuple[Any, Any, Any]:
    """Return each point's bin, and the bins' centres and edges. A lattice keeps its own."""
    logs = np.log10(points[axis].to_numpy(dtype=float))
    centres = np.unique(logs)
    if len(centres) > count * (4 if points["region"].nunique() == 1 else 1):
        centres = np.linspace(centres[0], centres[-1], count)
    middles = (centres[1:] + centres[:-1]) / 2
    edges = np.concatenate([centres[:1] - 0.1, middles, centres[-1:] + 0.1])
    return np.searchsorted(middles, logs), 10**centres, 10**edges


def curves(points: pd.DataFrame, style: Style) -> Figure:
    """Draw the largest error of each algorithm against x and against n."""
    figure, grid = style.panels(2, sharey=True)
    for axes, name in zip(grid, ("x", "n"), strict=True):
        where, centres, _ = bins(points, name, 16)
        by_algorithm = points.assign(bin=where).groupby("algorithm", sort=False)
        for place, (algorithm, rows) in enumerate(by_algorithm):
            look, failed = style.looks.of(str(algorithm)), np.isinf(rows["scaled_error"])
            largest = rows[~failed].groupby("bin")["scaled_error"].max().clip(lower=0.1)
            size = 3.5 * style.scale
            axes.plot(
                centres[largest.index],
                largest,
                label=label(str(algorithm)),
                markersize=size,
                **look._asdict(),
            )
            broken = centres[rows.loc[failed, "bin"].unique()]
            axes.plot(
                broken,
                np.full(len(broken), 0.985 - 0.022 * place),
                "x",
                color=look.color,
                markersize=size,
                transform=axes.get_xaxis_transform(),
            )
        axes.axhline(0.5, color="0.4", linewidth=0.7, linestyle=":")
        axes.set(
            xscale="log",
            yscale="log",
            xlabel=axis_name(points, name),
            ylabel="scaled error (units of ε)",
        )
        axes.margins(y=0.25)
    grid[0].set_ylim(0.05, None)
    return style.finish(figure)


def maps(points: pd.DataFrame, style: Style) -> Figure:
    """Draw the digits that each algorithm loses, over (n, x)."""
    (column, _, x_edges), (row, _, n_edges) = bins(points, "x", 24), bins(points, "n", 12)
    groups = points.assign(column=column, row=row).groupby("algorithm", sort=False)
    figure, grid = style.panels(len(groups), 4, sharex=True, sharey=True)
    for axes, (algorithm, rows) in zip(grid, groups, strict=True):
        largest = np.full((len(n_edges) - 1, len(x_edges) - 1), np.nan)
        np.fmax.at(largest, (rows["row"], rows["column"]), rows["scaled_error"].to_numpy())
        lost = np.log10(np.maximum(2 * largest, 1))
        cells = partial(axes.pcolormesh, x_edges, n_edges, vmin=0, rasterized=True)
        mesh = cells(lost, cmap=colormaps["YlGnBu"], vmax=6)
        cells(np.where(np.isinf(largest), 1.0, np.nan), cmap=ListedColormap([_FAILED]), vmax=1)
        axes.set(xscale="log", yscale="log", facecolor=_EMPTY)
        axes.set_title(label(str(algorithm), longest=24))
        axes.minorticks_off()
    across = grid[0].get_gridspec().ncols  # type: ignore[union-attr]
    for axes in grid[-across:]:
        axes.set_xlabel(axis_name(points, "x"))
        axes.tick_params(labelbottom=True)
    for axes in grid[::across]:
        axes.set_ylabel("n")
    side = "top" if style.column else "right"
    figure.colorbar(mesh, ax=grid, label="digits lost", extend="max", location=side, aspect=30)
    key = {"failure": Patch(color=_FAILED), "no value": Patch(color=_EMPTY)}
    style.finish(figure, key)
    for axes in figure.axes:
        axes.grid(False)
    return figure
