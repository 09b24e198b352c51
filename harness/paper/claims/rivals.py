"""Algorithm 1 against the methods of Funaro and Shen, and the paper's Figure 5."""

import math
from functools import cache
from itertools import islice

import numpy as np
import pandas as pd

from laguerre_lab.algorithms.recurrences.funaro import scaled_functions
from laguerre_lab.harness.paper.claims.at_nodes import Floats, curves, experiment, relative_errors
from laguerre_lab.harness.paper.claims.claim import Claim, FigureData, Finding, verdict_from
from laguerre_lab.harness.paper.claims.thousand_nodes import POINTS

_ALPHAS = (0, 1)
_OURS = "Algorithm 1"
_METHODS = {_OURS: "adaptive", "Funaro": "funaro", "Shen": "shen"}


def funaro_summed_exactly(n: int, alpha: float, x: Floats) -> Floats:
    """Return exp(-x/2) L_n by Funaro's method, with the logarithm of its factor rounded once.

    The paper does not say how it forms that factor. The running sum of the registered `funaro`
    costs a digit at large x, and a rival should not lose by a choice of ours.
    """
    scaled = next(islice(scaled_functions(alpha, x), n - 1, None))
    degrees = np.arange(1, n + 1)
    terms = np.log1p(x[:, None] / (4 * degrees)) + np.log1p(alpha / degrees)
    return scaled * np.exp([math.fsum(row) for row in np.column_stack([terms, -x / 2])])


@cache
def _values(alpha: int) -> dict[str, Floats]:
    run = experiment("function", POINTS, alpha)
    values = {label: run.values(method) for label, method in _METHODS.items()}
    return values | {"Funaro, exact sum": funaro_summed_exactly(POINTS - 1, alpha, run.x)}


def _measure() -> dict[str, Floats]:
    """Return each method's own errors, with a row for each alpha."""
    truths = {alpha: experiment("function", POINTS, alpha).at_rounded for alpha in _ALPHAS}
    return {
        label: np.array([relative_errors(_values(alpha)[label], truths[alpha]) for alpha in truths])
        for label in _values(_ALPHAS[0])
    }


def _judge(errors: dict[str, Floats]) -> Finding:
    largest = {label: rows.max(axis=1) for label, rows in errors.items()}
    tenths = {
        label: np.median(rows.reshape(len(rows), 10, -1), axis=2) for label, rows in errors.items()
    }
    rivals = [label for label in errors if label != _OURS]
    # How many times smaller Algorithm 1's error is than the best rival's, at the worse alpha.
    lead = np.min([largest[label] / largest[_OURS] for label in rivals])
    leads = np.min([tenths[label] / tenths[_OURS] for label in rivals], axis=(0, 1))
    ahead = lead >= 10 and leads[0] >= 10  # "significantly" is by a digit
    last = ", ".join(f"{tenths[label][:, -1].max():.0e} ({label})" for label in errors)
    return Finding(
        verdict_from(as_printed=ahead and leads.min() > 1, once_corrected=ahead),
        f"Against the true value at the rounded node, Algorithm 1's largest error is "
        f"{largest[_OURS].max():.1e}, at least {lead:.0f} times below that of any of our "
        f"reconstructions, and its median on the first tenth of the nodes is {leads[0]:.0f} times "
        f"below. On the last tenth the medians are {last}.",
    )


def _figure_5() -> pd.DataFrame:
    panels = []
    for alpha in _ALPHAS:
        truths = experiment("function", POINTS, alpha).at_exact
        errors = {label: relative_errors(found, truths) for label, found in _values(alpha).items()}
        panels.append(curves(f"α = {alpha}", np.arange(1, POINTS + 1), errors))
    return pd.concat(panels, ignore_index=True)


BEATS_RIVALS = Claim(
    "beats_rivals",
    "3.4",
    "At N = 1000, for α = 0 and 1, Algorithm 1 is significantly more accurate than the methods "
    "of Funaro and of Shen.",
    "corrected",
    _measure,
    _judge,
    costly=True,
    title="Algorithm 1 beats the methods of Funaro and Shen",
    correction="Algorithm 1 is at least 10 times more accurate than both in its largest error, "
    "and in the median over the smallest tenth of the nodes, but it is not ahead everywhere.",
    evidence="paper_5",
)
FIGURE_5 = FigureData(5, _figure_5)
