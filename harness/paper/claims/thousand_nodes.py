"""What the paper says of Laguerre functions at 1,000 Gauss nodes, and its Figure 4."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from laguerre_lab.harness.paper.claims.at_nodes import Floats, error_curves, experiment
from laguerre_lab.harness.paper.claims.claim import Claim, FigureData, Finding, verdict_from

POINTS = 1000
_MIDDLE = slice(500, 700)  # the paper's 500 < j ≲ 700, counted from 1
_LARGE = slice(700, None)  # its "large" nodes: those where the standard recurrence fails
# At the last node, some 30 rescalings each round an exponent below 2048 by up to 1.1e-13.
_ACCURATE = 1e-11


class StandardRun(NamedTuple):
    """The standard recurrence's values and total errors, and the errors of rounding the nodes."""

    values: Floats
    errors: Floats
    rounding: Floats


class AdaptiveRun(NamedTuple):
    """Total errors of Algorithm 1, of it with x_c rounded down, and of rounding the nodes."""

    printed: Floats
    floored: Floats
    rounding: Floats


def _measure_standard() -> StandardRun:
    run = experiment("function", POINTS, 0)
    return StandardRun(run.values("standard"), run.total_errors("standard"), run.rounding_errors())


def _judge_standard(run: StandardRun) -> Finding:
    # "Accurate" is within a digit of what rounding the nodes costs anyway.
    level = 10 * run.rounding[_MIDDLE].max()
    poor = ~(run.errors <= level)
    last_good = np.flatnonzero(~poor).max(initial=-1) + 1
    in_range = poor[: _MIDDLE.start].any() and not poor[_MIDDLE].any()
    in_range = in_range and last_good <= 1.1 * _MIDDLE.stop
    overflows, zeros = np.sum(~np.isfinite(run.values)), np.sum(run.values == 0)
    return Finding(
        verdict_from(as_printed=in_range and overflows > 0, once_corrected=in_range and zeros > 0),
        f"Against the value at the exact node, the error is at most "
        f"{run.errors[_MIDDLE].max():.1e} for 500 < j ≤ 700, up to "
        f"{run.errors[: _MIDDLE.start].max():.1e} before, and above {level:.0e} for all "
        f"j > {last_good}. {overflows} values overflow; {zeros} underflow to 0.",
    )


def _measure_finite() -> Floats:
    return experiment("function", POINTS, 0).own_errors("adaptive")


def _judge_finite(errors: Floats) -> Finding:
    return Finding(
        verdict_from(as_printed=errors.max() <= _ACCURATE),
        f"{np.isfinite(errors).sum()} of the {len(errors)} values are finite. Against the true "
        f"value at the rounded node, the relative error is at most {errors.max():.1e}, with "
        f"median {np.median(errors):.1e}.",
    )


def _measure_24() -> AdaptiveRun:
    # The errors of 24-digit arithmetic itself are some 1e-8 of a double's, so exact stands for it.
    run = experiment("function", POINTS, 0)
    printed, floored = run.total_errors("adaptive"), run.total_errors("adaptive_floor")
    return AdaptiveRun(printed, floored, run.rounding_errors())


def _judge_24(run: AdaptiveRun) -> Finding:
    printed, floored, rounding = (np.quantile(errors[_LARGE], [0.5, 1]) for errors in run)
    excess, floored_excess = printed / rounding, floored / rounding
    # "As accurate" is within a factor of 2, in the median and the maximum. Corrected, it reads:
    # about one digit less accurate, and as accurate once x_c is rounded down to an integer.
    one_digit = np.rint(np.log10(excess.max())) <= 1
    return Finding(
        verdict_from(
            as_printed=excess.max() <= 2, once_corrected=one_digit and floored_excess.max() <= 2
        ),
        f"For j > 700, against the value at the exact node, Algorithm 1's median and largest "
        f"errors are {printed[0]:.1e} and {printed[1]:.1e}: {excess[0]:.1f} and {excess[1]:.1f} "
        f"times those of exact arithmetic at the rounded node. With x_c rounded down to an "
        f"integer they are {floored_excess[0]:.1f} and {floored_excess[1]:.1f} times.",
    )


def _figure_4() -> pd.DataFrame:
    # The paper's left panel has N = 100 in its caption and N = 200 in the text.
    direct, rescaled = {"modified": "modified"}, {"Algorithm 1": "adaptive"}
    panels = (
        error_curves(f"N = {n}", experiment("function", n, 0), {"standard": "standard"} | improved)
        for n, improved in ((100, direct), (200, direct), (POINTS, rescaled))
    )
    return pd.concat(panels, ignore_index=True)


STANDARD_RANGE_1000 = Claim(
    "standard_range_1000",
    "3.4",
    "At N = 1000 the standard recurrence for Laguerre functions is accurate only from j = 500 to "
    "about 700, and overflows at larger nodes.",
    "corrected",
    _measure_standard,
    _judge_standard,
    costly=True,
    title="The standard recurrence overflows beyond node 700 of 1,000",
    correction="It is accurate only from j = 500 to about 700, and at larger nodes it underflows "
    "to 0.",
    evidence="paper_4",
)
ADAPTIVE_1000 = Claim(
    "adaptive_1000",
    "3.4",
    "Algorithm 1 gives the Laguerre function accurately at all 1,000 Gauss nodes, with no "
    "overflow or underflow.",
    "confirmed",
    _measure_finite,
    _judge_finite,
    costly=True,
    title="Algorithm 1 is accurate at all 1,000 nodes",
    evidence="paper_4",
)
MATCHES_24_DIGITS = Claim(
    "matches_24_digits",
    "3.4",
    "At the large nodes of N = 1000, Algorithm 1 is as accurate as 24-digit arithmetic applied "
    "to the same rounded nodes.",
    "corrected",
    _measure_24,
    _judge_24,
    costly=True,
    title="Algorithm 1 matches 24-digit arithmetic at large nodes",
    correction="Algorithm 1 is up to about one digit less accurate there, and comes within a "
    "factor of 2 once its rescaling exponent x_c is rounded down to an integer.",
    evidence="paper_4",
)
FIGURE_4 = FigureData(4, _figure_4)
