"""Observed errors against their bounds."""

from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from laguerre_lab.reports.escapes import label
from laguerre_lab.reports.figures.style import COLOURS, MARKERS, finish


def _scatter(axes: Axes, rows: pd.DataFrame, places: dict[str, int]) -> None:
    rows = rows[rows["bound"].between(1e-60, 1e30) & (rows["observed"] < 1e30)]
    # A few tiny errors would squeeze all the others into a corner.
    floor = rows["bound"].quantile(0.01) / 1000
    rows = rows.assign(
        observed=rows["observed"].clip(lower=floor), bound=rows["bound"].clip(lower=floor)
    )
    for algorithm, group in rows.groupby("algorithm", sort=False):
        colour = COLOURS[places[str(algorithm)] % len(COLOURS)]
        style: dict[str, Any] = {
            "markersize": 4,
            "markeredgewidth": 0,
            "alpha": 0.7,
            "color": colour,
        }
        axes.plot(group["bound"], group["observed"], "o", label=label(str(algorithm)), **style)
    ends = rows[["observed", "bound"]].to_numpy()
    span = (ends.min() / 3, ends.max() * 3) if len(rows) else (1e-17, 1)
    axes.plot(span, span, color="0.2", linewidth=0.8)
    axes.set(xscale="log", yscale="log", xlim=span, ylim=span, xlabel="bound")


def observed_against_bound(sample: pd.DataFrame, dtype: str) -> Figure:
    """Draw a panel for each kind of zeta."""
    rows = sample[(sample["check"] == "pointwise_sharp") & (sample["dtype"] == dtype)]
    places = {
        name: place for place, name in enumerate(sorted(sample["algorithm"].unique(), reverse=True))
    }
    zetas = sorted(sample["zeta"].unique(), key=lambda zeta: (zeta.startswith("a_"), zeta))
    figure = Figure(figsize=(10, 3.8), layout="constrained")
    for axes, zeta in zip(figure.subplots(1, len(zetas), squeeze=False)[0], zetas, strict=True):
        _scatter(axes, rows[rows["zeta"] == zeta], places)
        axes.set_title(label(f"ζ: {zeta}"), fontsize=10)
    figure.axes[0].set_ylabel("observed |e|")
    return finish(figure, f"The sharp pointwise bound, {dtype}")


def growth(table: pd.DataFrame, running: pd.DataFrame) -> Figure:
    """Draw the growth of error with n, and the running bound."""
    figure = Figure(figsize=(10, 4.4), layout="constrained")
    left, right = figure.subplots(1, 2)
    for place, (series, rows) in enumerate(table.groupby("series", sort=False)):
        name = label(f"{series}: n^{rows['fitted_power'].iloc[0]:.2f}")
        left.plot(rows["n"], rows["error"], marker=MARKERS[place], color=COLOURS[place], label=name)
        if rows["attained"].iloc[0]:
            power = (rows["n"] / rows["n"].iloc[0]) ** rows["predicted_power"]
            style = {"color": "0.3", "linestyle": ":", "label": "predicted power"}
            left.plot(rows["n"], rows["error"].iloc[0] * power, **style)
    left.set(
        xscale="log", yscale="log", xlabel="n", ylabel="error (units of ε)", title="Growth with n"
    )
    places = {name: 4 + place for place, name in enumerate(running["algorithm"].unique())}
    _scatter(right, running, places)
    right.set(ylabel="observed |e|", title="The first-order running bound")
    return finish(figure, "")
