"""What the modified recurrence gains near 0 and why, and the paper's Figures 2 and 3."""

from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np
import pandas as pd

from laguerre_lab.harness.paper.claims.at_nodes import (
    BITS,
    PRECISE,
    Floats,
    curves,
    doubles,
    error_curves,
    exact_nodes,
    experiment,
)
from laguerre_lab.harness.paper.claims.claim import Claim, FigureData, Finding, verdict_from
from laguerre_lab.references import true_value

_RULE_SIZES = (100, 200, 500, 1000)
_NEAR_ZERO = range(10)
_FIGURE_3_POINTS = 512
_FIGURE_3_NODES = range(64)  # up to x = 20; further on, the growth of L hides everything else


class Sizes(NamedTuple):
    """|L_n| and |L_n - L_{n-1}| at the points x."""

    x: Floats
    value: Floats
    difference: Floats


def _measure_digits() -> dict[int, float]:
    """Return the median number of digits gained, for each size of rule."""
    runs = (experiment("polynomial", points, 0, _NEAR_ZERO) for points in _RULE_SIZES)
    return {
        run.points: np.median(np.log10(run.own_errors("standard") / run.own_errors("modified")))
        for run in runs
    }


def _judge_digits(gains: dict[int, float]) -> Finding:
    whole = np.rint(list(gains.values()))
    return Finding(
        verdict_from(as_printed=bool(np.all((whole >= 2) & (whole <= 4)))),
        f"The median gain in L_(N−1) over the first {len(_NEAR_ZERO)} of N nodes, against the true "
        "value at the rounded node, is "
        + ", ".join(f"{digits:.1f} digits at N = {points}" for points, digits in gains.items())
        + ". We read the paper's whole numbers as rounded to the nearest digit.",
    )


@cache
def _sizes() -> dict[str, Sizes]:
    found = {}
    for alpha, n in product((0, 2), (10, 100, 510)):
        x = doubles(exact_nodes(_FIGURE_3_POINTS, alpha, _FIGURE_3_NODES))
        before, value = (
            np.array([PRECISE.mpf(true_value(k, alpha, at, bits=BITS)) for at in x])
            for k in (n - 1, n)
        )
        found[f"α = {alpha}, n = {n}"] = Sizes(x, doubles(abs(value)), doubles(abs(value - before)))
    return found


def _judge_difference(sizes: dict[str, Sizes]) -> Finding:
    # We read "small" as x < 1, and "in general" as at three nodes in four on every curve.
    ratios = [(curve.difference / curve.value)[curve.x < 1] for curve in sizes.values()]
    share = min(float(np.mean(ratio < 1)) for ratio in ratios)
    medians = [np.median(ratio) for ratio in ratios]
    pooled = np.concatenate(ratios)
    return Finding(
        verdict_from(as_printed=share >= 3 / 4, once_corrected=share > 1 / 2),
        f"At the nodes below x = 1 in Figure 3, |δL| < |L| in {np.sum(pooled < 1)} of "
        f"{len(pooled)} cases, and in at least {share:.0%} of each curve. The curves' median "
        f"|δL| / |L| runs from {min(medians):.2f} to {max(medians):.2f}.",
    )


def _figure_2() -> pd.DataFrame:
    methods = {"standard": "standard", "modified": "modified"}
    panels = (error_curves(f"N = {n}", experiment("polynomial", n, 0), methods) for n in (100, 500))
    return pd.concat(panels, ignore_index=True)


def _figure_3() -> pd.DataFrame:
    panels = (
        curves(key, sizes.x, {"|L|": sizes.value, "|δL|": sizes.difference})
        for key, sizes in _sizes().items()
    )
    return pd.concat(panels, ignore_index=True)


DIGITS_GAINED = Claim(
    "digits_gained",
    "1 and 3.2",
    "Near 0 the modified recurrence is 2 to 4 digits more accurate than the standard one.",
    "confirmed",
    _measure_digits,
    _judge_digits,
    title="The modified recurrence gains 2 to 4 digits",
    evidence="paper_2",
)
DIFFERENCE_SMALLER = Claim(
    "difference_smaller",
    "3.3",
    "For small x, the difference δL_n = L_n − L_(n−1) is in general smaller than L_n.",
    "confirmed",
    _sizes,
    _judge_difference,
    title="For small x, δL is smaller than L",
    evidence="paper_3",
)
FIGURE_2 = FigureData(2, _figure_2)
FIGURE_3 = FigureData(3, _figure_3)
