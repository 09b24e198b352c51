"""Two kinds of far tail that would mislead the pilot, and how each is taken off."""

import numpy as np
from numpy.typing import NDArray

from laguerre_lab.algorithms.spectral.panels import Piecewise, doubts, points
from laguerre_lab.algorithms.spectral.samples import Floats

UNRESOLVED = 1e-3  # a panel's doubt, as a share of its values
STEEPNESS = 12  # takes erfc from 1 to 0, to rounding, between 0 and the first unresolved panel


def without_aliased_tail(f: Piecewise, reach: float) -> Piecewise:
    """Return a load, faded out before it oscillates faster than the panels can follow.

    Its samples there are noise, which an equation that integrates over a longer `reach` would add
    up. A smooth fade leaves the nearer solution as it is. A tail that ever rises is kept.
    """
    from scipy.special import erfc

    left, right, sizes = f.edges[:-1], f.edges[1:], np.abs(f.values).max(axis=1)
    unresolved = doubts(f.values) > UNRESOLVED * sizes
    # A jump spoils a few panels, but an oscillation most of those from there on.
    from_here = np.cumsum(unresolved[::-1])[::-1] / np.arange(left.size, 0, -1)
    candidates = np.flatnonzero(unresolved & (from_here > 0.9) & (right - left < reach))
    if not candidates.size:
        return f
    start = right[candidates[0]]
    tail = right > start / 4
    heights = _by_octave(right[tail], sizes[tail])[1][:-1]  # the nearest octave is not whole
    if (heights[:-1] > heights[1:]).any():
        return f
    fade = erfc(STEEPNESS * (points(left, right) / start - 0.5)) / 2
    return Piecewise(f.edges, f.values * fade)


def without_rising_tail(u: Piecewise) -> Piecewise:
    """Return the function, cut off where its octaves begin to add ever more to its norm.

    No series follows such a tail, as of a faint constant, so it says nothing of the best scale.
    """
    right = u.edges[1:]
    octaves, heights = _by_octave(right, np.abs(u.values).max(axis=1) * np.sqrt(right))
    rising = int(np.argmin(heights[:-1] > heights[1:]))
    return Piecewise(u.edges, np.where(octaves[:, None] < rising, 0.0, u.values))


def _by_octave(x: Floats, sizes: Floats) -> tuple[NDArray[np.int_], Floats]:
    """Return the octave of each x, counted back from the last, and the largest size in each."""
    octaves = np.log2(x[-1] / x).astype(int)
    heights = np.zeros(octaves[0] + 1)
    np.maximum.at(heights, octaves, sizes)
    return octaves, heights
