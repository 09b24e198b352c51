"""Error against x and n, and maps over both. Points are binned, so any number of them fits."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure

from laguerre_lab.reports.escapes import label
from laguerre_lab.reports.figures.style import COLOURS, MARKERS, finish

_MOST_ALGORITHMS = 12


def plottable(errors: pd.DataFrame) -> pd.DataFrame:
    """Return the rows that logarithmic axes can show, with x as a number."""
    x = errors["x"].replace("", "nan").astype(float)
    few = errors["algorithm"].isin(errors["algorithm"].unique()[:_MOST_ALGORITHMS])
    error = errors["scaled_error"].mask(errors["failed"], np.inf)
    points = errors[["algorithm", "region"]].assign(
        x=x, n=errors["n"].clip(lower=1), scaled_error=error
    )
    return points[few & x.between(1e-20, 1e20)]


def _bins(points: pd.DataFrame, axis: str, count: int) -> tuple[Any, Any, Any]:
    """Return each point's bin, and the bins' centres and edges. A lattice keeps its own."""
    logs = np.log10(points[axis].to_numpy(dtype=float))
    centres = np.unique(logs)
    if len(centres) > count * (4 if points["region"].nunique() == 1 else 1):
        centres = np.linspace(centres[0], centres[-1], count)
    middles = (centres[1:] + centres[:-1]) / 2
    edges = np.concatenate([centres[:1] - 0.1, middles, centres[-1:] + 0.1])
    return np.searchsorted(middles, logs), 10**centres, 10**edges


def curves(points: pd.DataFrame, quantity: str) -> Figure:
    """Draw the largest error of each algorithm against x and against n."""
    figure = Figure(figsize=(10, 4.2), layout="constrained")
    for axes, name in zip(figure.subplots(1, 2, sharey=True), ("x", "n"), strict=True):
        where, centres, _ = _bins(points, name, 16)
        for place, (algorithm, rows) in enumerate(
            points.assign(bin=where).groupby("algorithm", sort=False)
        ):
            colour, failed = COLOURS[place % len(COLOURS)], np.isinf(rows["scaled_error"])
            largest = rows[~failed].groupby("bin")["scaled_error"].max().clip(lower=0.1)
            style = {"marker": MARKERS[place % len(MARKERS)], "markersize": 3.5, "linewidth": 1}
            axes.plot(
                centres[largest.index], largest, color=colour, label=label(str(algorithm)), **style
            )
            broken = centres[rows.loc[failed, "bin"].unique()]
            height = np.full(len(broken), 0.985 - 0.022 * place)
            axes.plot(
                broken,
                height,
                "x",
                color=colour,
                markersize=4,
                transform=axes.get_xaxis_transform(),
            )
        axes.axhline(0.5, color="0.4", linewidth=0.7, linestyle=":")
        axes.set(xscale="log", yscale="log", xlabel=name)
        axes.margins(y=0.2)
    figure.axes[0].set(ylabel="scaled error (units of ε)", ylim=(0.05, None))
    return finish(figure, quantity)


def maps(points: pd.DataFrame, quantity: str) -> Figure:
    """Draw the digits that each algorithm loses, over (n, x)."""
    (column, _, x_edges), (row, _, n_edges) = _bins(points, "x", 24), _bins(points, "n", 12)
    groups = points.assign(column=column, row=row).groupby("algorithm", sort=False)
    across = min(len(groups), 4)
    down = -(-len(groups) // across)
    figure = Figure(figsize=(10, 0.6 + 2.4 * down), layout="constrained")
    grid = figure.subplots(down, across, sharex=True, sharey=True, squeeze=False).ravel()
    for axes, (algorithm, rows) in zip(grid, groups, strict=False):
        largest = np.full((len(n_edges) - 1, len(x_edges) - 1), np.nan)
        np.fmax.at(largest, (rows["row"], rows["column"]), rows["scaled_error"].to_numpy())
        lost = np.log10(np.maximum(2 * largest, 1))
        mesh = axes.pcolormesh(x_edges, n_edges, lost, cmap=colormaps["YlGnBu"], vmin=0, vmax=6)
        failures = np.where(np.isinf(largest), 1.0, np.nan)
        axes.pcolormesh(
            x_edges, n_edges, failures, cmap=ListedColormap(["#d62728"]), vmin=0, vmax=1
        )
        axes.set(xscale="log", yscale="log", facecolor="0.8")
        axes.set_title(label(str(algorithm)), fontsize=10)
        axes.minorticks_off()
    for axes in grid[len(groups) :]:
        axes.set_visible(False)
    for axes in grid[len(groups) - across : len(groups)]:
        axes.set_xlabel("x")
        axes.tick_params(labelbottom=True)
    for axes in grid[::across]:
        axes.set_ylabel("n")
    figure.colorbar(mesh, ax=list(grid), label="digits lost", extend="max")
    figure.suptitle(quantity)
    return figure
