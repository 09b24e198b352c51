"""The theorems' evidence at many points at once, in doubles, and where that can be trusted.

The error is a sum of residuals times their responses, so no true value is needed. Each response
comes from a recurrence on differences, and errs by O(n eps) of its envelope. An error, or an
energy's square root, is therefore off by some n eps of its worst case: 1e-9 at the largest n.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from laguerre_lab.algorithms.fused_emulation import Floats
from laguerre_lab.harness.paper.theorems import residuals
from laguerre_lab.harness.paper.theorems.statements import Case
from laguerre_lab.harness.paper.theorems.worst_case import WorstCases

_RESOLVED = 1e-10  # how well a residual, and 1 + alpha, must be known
# Within these, no square or product on the way to a bound leaves the normal doubles.
_LEAST_X, _LEAST_SIZE, _MOST_SIZE = 1e-60, 1e-100, 1e100


@dataclass(frozen=True)
class Layout:
    """Some points, and their runs end to end: L_0, L_1, ... at one distinct x after another."""

    alpha: Any
    degrees: NDArray[np.int64]  # of the points
    xs: Floats
    starts: NDArray[np.int64]  # where each point's L_0 stands
    run_degrees: NDArray[np.int64]  # of each value of the runs
    run_xs: Floats

    @classmethod
    def of(cls, degrees: NDArray[np.int64], alpha: Any, xs: Floats) -> "Layout":
        distinct, of_point = np.unique(xs, return_inverse=True)
        lengths = np.zeros(len(distinct), np.int64)
        np.maximum.at(lengths, of_point, degrees + 1)
        starts = np.cumsum(lengths) - lengths
        run_degrees = np.arange(lengths.sum()) - np.repeat(starts, lengths)
        return cls(alpha, degrees, xs, starts[of_point], run_degrees, np.repeat(distinct, lengths))


class Residuals(NamedTuple):
    """A subject's e_1, zeta_1, ..., laid out as its runs are, and how far each may be off."""

    signed: Floats
    noise: Floats

    @classmethod
    @np.errstate(all="ignore")
    def of_runs(cls, layout: Layout, values: Floats) -> "Residuals":
        wide = np.promote_types(values.dtype, np.float64).type
        arguments = values, layout.run_degrees, layout.alpha, layout.run_xs
        found = residuals.measured_in_floats(*(np.asarray(one, wide) for one in arguments))
        return cls(*(one.astype(float) for one in found))

    @classmethod
    def of_adversary(cls, layout: Layout, e1: int, zeta: int) -> "Residuals":
        """Return residuals of these sizes, in units of epsilon."""
        sizes = np.where(layout.run_degrees == 0, e1, zeta) * float(np.finfo(layout.xs.dtype).eps)
        return cls(sizes, np.zeros_like(sizes))


class Evidence(NamedTuple):
    cases: dict[str, Case]  # by kind of zeta, each of arrays over the points
    trusted: NDArray[np.bool_]


@np.errstate(all="ignore")
def rough_evidence(layout: Layout, subjects: Sequence[Residuals]) -> list[Evidence]:
    """Return the evidence for each subject. They share the responses, which take most time."""
    alpha, xs = float(layout.alpha), layout.xs.astype(float)
    found = np.empty((len(subjects), 7, len(xs)))
    by_degree = np.argsort(layout.degrees, kind="stable")
    for points in np.split(by_degree, np.flatnonzero(np.diff(layout.degrees[by_degree])) + 1):
        degree = int(layout.degrees[points[0]])
        worst = WorstCases(degree, alpha, xs[points])
        steps = layout.starts[points, None] + np.arange(degree)
        for numbers, subject in zip(found, subjects, strict=True):
            signed, noise = subject.signed[steps], subject.noise[steps].max(axis=1)
            e1, zeta = abs(signed[:, 0]), abs(signed[:, 1:]).max(axis=1)
            numbers[:, points] = e1, zeta, *worst.outcome(signed), *worst.worst(e1, zeta), noise
    fit = (xs > _LEAST_X) & bool(abs(layout.alpha - np.float64(alpha)) < _RESOLVED * (1 + alpha))
    estimates = _estimates(layout)
    return [_evidence(numbers, estimates, fit) for numbers in found]


def _estimates(layout: Layout) -> Floats:
    """Return the paper's e_1, its largest zeta and its largest zeta^delta, for each point."""
    alpha, epsilon = float(layout.alpha), float(np.finfo(layout.xs.dtype).eps)
    starts = np.unique(layout.starts).tolist()
    sizes = np.zeros((2, len(layout.run_xs)))
    for start, end in zip(starts, [*starts[1:], len(layout.run_xs)], strict=True):
        run = sizes[:, start : end - 1]
        run[:] = residuals.estimated(end - start - 1, alpha, float(layout.run_xs[start]), epsilon)
        np.maximum.accumulate(run[:, 1:], axis=1, out=run[:, 1:])
    return np.stack([sizes[0, layout.starts], *sizes[:, layout.starts + layout.degrees - 1]])


def _evidence(numbers: Floats, estimates: Floats, fit: NDArray[np.bool_]) -> Evidence:
    e1, zeta, error, energy, worst_error, worst_energy, noise = numbers
    paper_e1, paper_zeta, paper_delta = estimates
    cases = {
        "measured": Case(e1, zeta, error, energy),
        "a_priori": Case(paper_e1, paper_zeta, error, energy),
        # With the true e_1, a violation can only be the fault of zeta^delta.
        "a_priori_delta": Case(e1, paper_delta, error, energy),
        "worst_case": Case(e1, zeta, worst_error, worst_energy),
    }
    size = np.maximum(e1, zeta)
    resolved = noise <= _RESOLVED * np.minimum(zeta, paper_delta)
    return Evidence(cases, fit & resolved & (size > _LEAST_SIZE) & (size < _MOST_SIZE))
