"""Surveying a user's function over the whole half line, with no knowledge of its scale.

The panels start out geometric. Then those are halved whose polynomials are in most doubt, until
f is known to rounding or the budget is spent, as it is on a slowly decaying oscillation.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from laguerre_lab.algorithms.spectral.panels import Piecewise, doubts, norm, points
from laguerre_lab.algorithms.spectral.samples import Floats, Function, continued, sample, unchecked

#: What turns f near x into the size of the solution that it causes.
Influence = Callable[[Floats], Floats]

EPS = float(np.finfo(np.float64).eps)
DECADES = 12  # either side of the problem's lengths
PANELS_PER_DECADE = 100  # no two points are over 0.24% apart
# People choose units in which features are about 1 wide, so far ones are relatively narrow.
FAR_DECADES, FAR_PANELS_PER_DECADE = (1, 6), 500
# And they put features at round numbers: here are those of two digits, from 0.01 to 1e10.
ROUND_NUMBERS = np.outer(10.0 ** np.arange(-3, 9), np.arange(10, 100)).ravel()
OFFSET = 1 + 1.2345e-10  # keeps edges just off them, since a formula may be 0 / 0 there
MOST_DECADES = 90  # from 1 to the length of f: leaves room for beta, which ends at 1e100
MAX_HALVINGS = 2**14
NARROWEST = 1e-11  # of x: any closer, and a point might land on a singularity
BATCH = 16  # panels within this factor of the worst are halved together
SPIKE = 1e3


class NormError(ValueError):
    """The function has no L2 norm, so no series is near it."""


@dataclass(frozen=True)
class Survey:
    """What is known of f."""

    f: Function  # continued by 0 if its formula breaks down after it has died away
    length: float  # the x whose decade contributes most
    pieces: Piecewise


def survey(f: Function, length: float, influence: Influence) -> Survey:
    """Return f on panels that reach far to either side of its own length and the given one."""
    own_length = _own_length(f, length, influence)
    edges = _edges(min(length, own_length), max(length, own_length))
    start = _start(f, edges, own_length)
    f = continued(f, edges[edges >= start])
    if np.isinf(unchecked(f, edges[edges > own_length])).any():
        raise NormError("f must decay, but it overflows")
    unit = influence(np.array(own_length)) * np.sqrt(own_length)
    pieces = _resolve(
        lambda x: sample(f, np.maximum(x, start)),
        np.append(0.0, edges),
        lambda x: influence(x) / unit,
    )
    return Survey(f, own_length, pieces)


def _own_length(f: Function, length: float, influence: Influence) -> float:
    """Return the x whose decade contributes most, looking further only if it is not near."""
    near = length * OFFSET * np.logspace(-DECADES, DECADES, 2 * DECADES * PANELS_PER_DECADE)
    peak = _peak(f, near, influence)
    if peak is not None and 100 * near[0] < peak < near[-1] / 100:
        return peak
    peak = _peak(f, OFFSET * np.logspace(-150, 150, 6000), influence)
    if peak is None:
        return length
    if np.log10(peak) > MOST_DECADES:
        raise NormError(
            f"f must decay by x = 1e{MOST_DECADES}, so that the result is square integrable"
        )
    if np.log10(peak) < -MOST_DECADES:
        raise NormError(
            f"f is too singular at 0, or lives below x = 1e-{MOST_DECADES}. A formula that cancels "
            "near 0, as (exp(-x) - 1 + x) / x**2 does, looks singular too"
        )
    return peak


def _peak(f: Function, x: Floats, influence: Influence) -> float | None:
    sizes = np.abs(unchecked(f, x))
    seen = np.isfinite(sizes) & (sizes > 0)
    if not seen.any():
        return None
    x, sizes = x[seen], sizes[seen]
    return float(x[np.argmax(np.log(sizes) + np.log(influence(x)) + np.log(x) / 2)])


def _edges(shortest: float, longest: float) -> Floats:
    low, high = np.log10(shortest) - DECADES, np.log10(longest) + DECADES
    far_low, far_high = np.clip(FAR_DECADES, low, high)
    parts = [
        np.linspace(start, stop, int((stop - start) * density), endpoint=False)
        for start, stop, density in [
            (low, far_low, PANELS_PER_DECADE),
            (far_low, far_high, FAR_PANELS_PER_DECADE),
            (far_high, high, PANELS_PER_DECADE),
        ]
    ]
    geometric = 10 ** (np.concatenate(parts) + 0.001)  # shifted, so that none is round
    inside = (geometric[0] < ROUND_NUMBERS) & (geometric[-1] > ROUND_NUMBERS)
    return np.union1d(geometric, OFFSET * ROUND_NUMBERS[inside])


def _start(f: Function, edges: Floats, length: float) -> float:
    """Return the least x to ask for. A formula such as x / (exp(x) - 1) breaks down near 0."""
    head = edges[edges < np.sqrt(EPS) * length]
    broken = head[~np.isfinite(unchecked(f, head))]
    return float(2 * broken[-1] if broken.size else edges[0])


def _resolve(f: Function, edges: Floats, influence: Influence) -> Piecewise:
    """Return f on these panels, halved where it matters."""
    left, right = edges[:-1], edges[1:]
    values = f(points(left, right))
    sizes, needs = _assess(left, right, values, influence)
    budget = MAX_HALVINGS
    while budget and needs.max() > EPS * norm(sizes):
        worst = np.flatnonzero(needs >= needs.max() / BATCH)[:budget]
        budget -= worst.size
        middle = (left[worst] + right[worst]) / 2
        new_left, new_right = np.append(left[worst], middle), np.append(middle, right[worst])
        new_values = f(points(new_left, new_right))
        new_sizes, new_needs = _assess(new_left, new_right, new_values, influence)
        left, right = _replace(left, worst, new_left), _replace(right, worst, new_right)
        sizes, needs = _replace(sizes, worst, new_sizes), _replace(needs, worst, new_needs)
        values = _replace(values, worst, new_values)
    order = np.argsort(right)
    return Piecewise(np.append(0.0, right[order]), values[order])


def _assess(
    left: Floats, right: Floats, values: Floats, influence: Influence
) -> tuple[Floats, Floats]:
    """Return what each panel adds to the result's norm, and what halving it might mend."""
    width = right - left
    weights = influence(right) * np.sqrt(width)
    ranked = np.sort(np.abs(values), axis=1)
    # Rounding x changes f by eps x f', and no halving helps that.
    noise = 8 * EPS * ranked[:, -1] + 8 * EPS * (right / width) * np.ptp(values, axis=1)
    doubt = doubts(values)
    needs = np.where(doubt > noise, weights * doubt, 0.0)
    # A lone value far above its neighbours, however small, may be the foot of a narrow bump.
    needs[ranked[:, -1] / SPIKE > ranked[:, -3]] = np.inf
    needs[width < NARROWEST * right] = 0.0
    return weights * ranked[:, -1], needs


def _replace(rows: Floats, old: np.ndarray, new: Floats) -> Floats:
    return np.concatenate([np.delete(rows, old, axis=0), new])
