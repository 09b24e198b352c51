"""Observed errors against their bounds, and their growth with n."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from laguerre_lab.reports.escapes import label
from laguerre_lab.reports.figures.looks import Look
from laguerre_lab.reports.figures.style import Style

_LINE = {"color": "0.2", "linewidth": 0.8}
_LEAST_RATIO, _MOST_RATIO = 1e-6, 1e6
_MANY = 500  # points, from which a cloud is stored as pixels
_ADVERSARY = Look("#000000", "+")  # the worst cases that belong to no algorithm


def _cloud(axes: Axes, x: pd.Series, y: pd.Series, name: str, look: Look, style: Style) -> None:
    many = len(x) >= _MANY
    axes.plot(
        x,
        y,
        label=label(name),
        markersize=(3 if many else 4.5) * style.scale,
        markeredgewidth=0.6 if look is _ADVERSARY else 0,
        alpha=0.55 if many else 0.85,
        rasterized=many,
        **look.points(),
    )


def _scatter(axes: Axes, rows: pd.DataFrame, style: Style) -> None:
    rows = rows[rows["bound"].between(1e-60, 1e30) & (rows["observed"] < 1e30)]
    # A few tiny errors would squeeze all the others into a corner.
    floor = rows["bound"].quantile(0.01) / 1000
    rows = rows.assign(
        observed=rows["observed"].clip(lower=floor), bound=rows["bound"].clip(lower=floor)
    )
    of_nobody = rows["algorithm"].isin(["(e1 alone)", "(zeta alone)", "(e1 and zeta)"])
    if of_nobody.any():
        nobody = rows[of_nobody]
        _cloud(axes, nobody["bound"], nobody["observed"], "no algorithm", _ADVERSARY, style)
    for name, group in rows[~of_nobody].groupby("algorithm", sort=False):
        _cloud(axes, group["bound"], group["observed"], str(name), style.looks.of(str(name)), style)
    ends = rows[["observed", "bound"]].to_numpy()
    span = (ends.min() / 3, ends.max() * 3) if len(rows) else (1e-17, 1)
    axes.plot(span, span, **_LINE)  # type: ignore[arg-type]
    axes.set(xscale="log", yscale="log", xlim=span, ylim=span, xlabel="bound", ylabel="error")


def observed_against_bound(rows: pd.DataFrame, panels: Mapping[str, str], style: Style) -> Figure:
    """Draw a panel for each kind of zeta in `panels`, which gives it its label."""
    figure, grid = style.panels(len(panels))
    for axes, (zeta, name) in zip(grid, panels.items(), strict=True):
        _scatter(axes, rows[rows["zeta"] == zeta], style)
        axes.set_title(name)
    return style.finish(figure)


def running_bound(rows: pd.DataFrame, style: Style) -> Figure:
    figure, [axes] = style.panels(1)
    _scatter(axes, rows, style)
    return style.finish(figure)


def ratio_against_degree(rows: pd.DataFrame, style: Style) -> Figure:
    """Draw each error as a share of its bound. What is off the scale lies on its edge."""
    figure, [axes] = style.panels(1)
    names = list(rows["algorithm"].unique())
    for place, name in enumerate(names):
        own = rows[rows["algorithm"] == name]
        # Algorithms share their degrees, so each is moved a little, to hide no other.
        beside = own["n"] * 1.04 ** (place - (len(names) - 1) / 2)
        ratios = own["ratio"].clip(_LEAST_RATIO, _MOST_RATIO)
        _cloud(axes, beside, ratios, str(name), style.looks.of(str(name)), style)
    axes.axhline(1, label="the bound", **_LINE)  # type: ignore[arg-type]
    axes.set(xscale="log", yscale="log", xlabel="degree n", ylabel="error / bound")
    return style.finish(figure)


def growth(table: pd.DataFrame, measure: str, style: Style) -> Figure:
    """Draw each `series` against n, with its fitted power. Its `algorithm` may be blank."""
    figure, [axes] = style.panels(1)
    spare = iter(("x", "+", "1", "2"))
    for series, rows in table.groupby("series", sort=False):
        first = rows.iloc[0]
        name = label(f"{series}: power {first['fitted_power']:.2f}")
        algorithm = first["algorithm"]
        look = style.looks.of(algorithm) if algorithm else Look("#000000", next(spare, "."), "--")
        axes.plot(rows["n"], rows["error"], label=name, **look._asdict())
        if first["attained"]:
            law = first["error"] * np.power(rows["n"] / first["n"], first["predicted_power"])
            axes.plot(rows["n"], law, color="0.5", linestyle=":", label="predicted power")
    axes.set(xscale="log", yscale="log", xlabel="degree n", ylabel=f"{measure} (units of ε)")
    return style.finish(figure)
