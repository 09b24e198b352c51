"""Where to look next for the maximum of a function of one variable.

SciPy's scalar minimisers want a bracket or a smooth function. Here the function may be a narrow
peak on a floor of noise, its argument may be rounded to an integer, and 4 values must often do.
The logarithm of a Gaussian peak is a parabola, and that of any smooth peak is one near its top.
"""

import math
from collections.abc import Mapping
from typing import NamedTuple

CLOSE = 0.01  # heights that differ by less are as good as equal: 1% of the error
_GROWTH = 2.0
_INNER = 0.2  # the share of a bracket's side at which to probe, if its parabola is no help


class Probe(NamedTuple):
    at: float
    #: If the function has this height there, the parabola is right and its top has been seen.
    expected: float | None = None


def next_probes(heights: Mapping[float, float], step: float) -> list[Probe]:
    """Return places to try, the most promising first. Of equal heights, the earlier is the best."""
    best = max(heights, key=heights.__getitem__)
    below = max((t for t in heights if t < best), default=None)
    above = min((t for t in heights if t > best), default=None)
    if below is not None and above is not None:
        return _inside(heights, below, best, above)
    neighbour = above if below is None else below
    if neighbour is None:
        return [Probe(best + size * step) for size in (1, -1, 4, -4, 16, -16, 64, -64)]
    away = best - neighbour
    growth = 1 if best == next(iter(heights)) else _GROWTH
    probes = [Probe(best + size * growth * away) for size in (1, 2)]
    if heights[best] - heights[neighbour] > CLOSE and len(heights) < 5:
        probes.append(Probe(best - _INNER * away))  # at the terrain's end, the top may be inside
    return probes


def _inside(heights: Mapping[float, float], below: float, best: float, above: float) -> list[Probe]:
    top = heights[best]
    if top - min(heights[below], heights[above]) < CLOSE:
        return []
    rise, fall = ((heights[t] - top) / (t - best) for t in (below, above))
    curvature = (fall - rise) / (above - below)
    slope = rise + curvature * (best - below)
    vertex = -slope / (2 * curvature)

    def on_parabola(shift: float) -> Probe:
        return Probe(best + shift, top + shift * (slope + curvature * shift))

    wide, narrow = sorted((below - best, above - best), key=abs, reverse=True)
    probes = [Probe(best + side / 2) for side in (wide, narrow)]
    if slope * vertex / 2 < CLOSE:
        return [on_parabola(_INNER * wide), *probes]
    if abs(wide) > 8 * abs(narrow) and vertex * wide > 0:
        # The far end may lie on the floor, and then says nothing of the peak.
        vertex = math.copysign(min(abs(vertex), 4 * abs(narrow)), vertex)
        return [Probe(best + vertex), *probes]
    return [on_parabola(vertex), *probes]


def next_step(heights: Mapping[float, float], step: float) -> float:
    """Return a first step for the next search on a parallel line: about the peak's half width."""
    best = max(heights, key=heights.__getitem__)
    drops = {abs(t - best): heights[best] - heights[t] for t in heights if t != best}
    felt = [distance for distance, drop in drops.items() if drop > CLOSE]
    if not felt:
        return 4 * step
    nearest = min(felt)
    return nearest * min(max((0.3 / drops[nearest]) ** 0.5, 0.1), 3)
