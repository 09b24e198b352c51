"""What the paper says of refining Gauss nodes by Newton's method, and its Figure 1."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from laguerre_lab.algorithms import gauss, laguerre
from laguerre_lab.harness.paper.claims.at_nodes import (
    EPSILON,
    Floats,
    curves,
    doubles,
    exact_nodes,
    relative_errors,
)
from laguerre_lab.harness.paper.claims.claim import Claim, FigureData, Finding, verdict_from

_POINTS = 257  # the paper's N = 256
_STEPS = 6
_CONVERGED = 1e-12  # far above rounding at 257 points or fewer; far below the nodes' spacing
_SMALL_RULE = 10


class Degrees(NamedTuple):
    """The largest error of N + 1 nodes after Newton's method on L_N, and on L_{N+1}."""

    printed: float
    one_higher: float


class Ends(NamedTuple):
    """Errors at the smallest and at the largest tenth of the nodes."""

    small: Floats
    large: Floats


class Refinement(NamedTuple):
    eigenvalue: Ends
    newton: Ends


class Iterates(NamedTuple):
    """The nodes' errors, a row for each Newton iterate."""

    standard: Floats
    modified: Floats


def _iterates(points: int, degree: int, method: str) -> Floats:
    """Return the errors after each of the paper's Newton steps.

    The start is the rounded nodes and the steps use only + − × ÷, so neither LAPACK nor exp
    has a say in the result.
    """
    nodes = exact_nodes(points, 0)
    x, rows = doubles(nodes), []
    summed = method.removesuffix("_termwise")  # the slope's last bits do not move a step
    for _ in range(_STEPS):
        slope = laguerre(degree, 0, x, derivative=1, method=summed)
        x = x - laguerre(degree, 0, x, method=method) / slope
        rows.append(relative_errors(x, nodes))
    return np.array(rows)


def _measure_formula() -> Degrees:
    degrees = (_SMALL_RULE - 1, _SMALL_RULE)
    return Degrees(*(_iterates(_SMALL_RULE, n, "standard")[-1].max() for n in degrees))


def _judge_formula(errors: Degrees) -> Finding:
    return Finding(
        verdict_from(
            as_printed=errors.printed < _CONVERGED, once_corrected=errors.one_higher < _CONVERGED
        ),
        f"Started at the {_SMALL_RULE} nodes of N = {_SMALL_RULE - 1}, the iteration on L_N moves "
        f"them by up to {errors.printed:.2g}, relatively. On L_(N+1), whose zeros they are, it "
        f"keeps them within {errors.one_higher:.0e}.",
    )


def _ends(method: str) -> Ends:
    # Three sizes are pooled so that the last bits of one LAPACK run cannot turn the verdict.
    small, large, tenth = [], [], round(_POINTS / 10)
    for points in (_POINTS - 1, _POINTS, _POINTS + 1):
        x = gauss(points, method=method).nodes
        small.append(relative_errors(x[:tenth], exact_nodes(points, 0, range(tenth))))
        last = range(points - tenth, points)
        large.append(relative_errors(x[-tenth:], exact_nodes(points, 0, last)))
    return Ends(np.concatenate(small), np.concatenate(large))


def _measure_gain() -> Refinement:
    return Refinement(_ends("eigenvalue"), _ends("newton_standard"))


def _judge_gain(errors: Refinement) -> Finding:
    lost = np.log10(np.max(errors.eigenvalue) / EPSILON)
    small, large = np.median(errors.eigenvalue, axis=1) / np.median(errors.newton, axis=1)
    left = errors.newton.large.max() / EPSILON
    pattern = lost >= 2 and left <= 1 and small < 10
    return Finding(
        verdict_from(as_printed=pattern and large > 10, once_corrected=pattern and large > 1),
        f"At {_POINTS - 1} to {_POINTS + 1} points, eigenvalues by QL/QR iteration lose up to "
        f"{lost:.1f} digits. Newton divides the median error by {large:.1f} on the largest tenth "
        f"of the nodes, leaving at most {left:.2f} ε, and by {small:.1f} on the smallest tenth.",
    )


def _measure_256() -> Iterates:
    orderings = [_iterates(_POINTS, _POINTS, name) for name in ("modified", "modified_termwise")]
    return Iterates(_iterates(_POINTS, _POINTS, "standard"), np.concatenate(orderings))


def _judge_256(errors: Iterates) -> Finding:
    above = ~(errors.modified <= EPSILON)
    counts, others = above.sum(axis=1), above[:, 1:].any(axis=1)
    standard = (errors.standard > EPSILON).sum(axis=1)
    digits = np.log10(np.median(errors.standard[:, 0]) / np.median(errors.modified[:, 0]))
    gained = np.rint(digits) >= 2
    # Corrected, it reads: all but 2% of the nodes are within ε, and none loses a digit.
    nearly = counts.max() <= 0.02 * above.shape[1] and errors.modified.max() < 10 * EPSILON
    return Finding(
        verdict_from(as_printed=gained and not others.any(), once_corrected=gained and nearly),
        f"Over {_STEPS} Newton steps in each of the paper's two orders of operations, "
        f"{counts.min()} to {counts.max()} nodes are above ε, at most {errors.modified.max():.1e}; "
        f"{others.sum()} of the {len(above)} iterates have one other than the first. The "
        f"standard recurrence has {standard.min()} to {standard.max()}, up to "
        f"{errors.standard.max():.1e}. The first node gains {digits:.1f} digits.",
    )


def _figure_1() -> pd.DataFrame:
    eigenvalue, standard, modified = (
        relative_errors(gauss(_POINTS, method=method).nodes, exact_nodes(_POINTS, 0))
        for method in ("eigenvalue", "newton_standard", "newton_modified")
    )
    panels = {
        "Before and after Newton": {"eigenvalue": eigenvalue, "Newton, standard": standard},
        "Newton by each recurrence": {"Newton, standard": standard, "Newton, modified": modified},
    }
    j = np.arange(_POINTS)
    return pd.concat((curves(key, j, series) for key, series in panels.items()), ignore_index=True)


NEWTON_FORMULA = Claim(
    "newton_formula",
    "3.1",
    "The nodes x_0, ..., x_N are refined by Newton's method on L_N.",
    "corrected",
    _measure_formula,
    _judge_formula,
    title="Newton's method on L_N refines the N+1 nodes",
    correction="Newton's method must be applied to L_(N+1), whose zeros the nodes are.",
)
NEWTON_GAIN = Claim(
    "newton_gain",
    "3.1",
    "At N = 256 the eigenvalue method loses several digits. Newton's method improves the large "
    "nodes more than 10 times, to the limit of double precision, and the small ones little.",
    "confirmed",
    _measure_gain,
    _judge_gain,
    title="Newton's method improves the large nodes tenfold",
    evidence="paper_1",
)
NODES_256 = Claim(
    "nodes_256",
    "3.2",
    "At N = 256, Newton's method with the modified recurrence leaves only the first node with a "
    "relative error above ε, and that node gains 2 digits on the standard recurrence.",
    "corrected",
    _measure_256,
    _judge_256,
    title="Only the first node's error exceeds ε at N=256",
    correction="At least 98% of the nodes have a relative error within ε and all are within 10 ε,"
    " and the first gains 2 digits or more, to the nearest digit.",
    evidence="paper_1",
)
FIGURE_1 = FigureData(1, _figure_1)
