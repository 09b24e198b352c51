"""Climbing from one trial to the top of its peak.

Searches along one axis at a time reach the top of a peak that lies square to the axes, whatever
its widths. On a tilted or curved ridge they stall. So they are then nested: every step along one
axis is followed by a search along the others, which returns to the crest.
"""

import random
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import combinations
from statistics import median

import numpy as np

from laguerre_lab.harness.commands.search import line
from laguerre_lab.harness.commands.search.chart import (
    ALPHA,
    AXES,
    BETA,
    DEGREE,
    PLACE,
    axes_of,
    moved,
    position_of,
)
from laguerre_lab.harness.commands.search.slopes import is_smooth
from laguerre_lab.harness.commands.search.trial import Bench, Trial, height
from laguerre_lab.harness.points.region import log_between
from laguerre_lab.harness.points.site import Site

# An inner search cannot return to a crest in whole steps.
_FINEST_FIRST = (PLACE, BETA, ALPHA, DEGREE)
_FIRST_STEP, _LARGEST_STEP = 0.1, 8.0
_PROBES = 9  # in one search along a line
_SWEEPS = 3  # enough for a step to grow across a plateau
_HOPS = 60


def climb(start: Trial, seed: int, bench: Bench) -> None:
    """Climb the envelope of the error, and at its top, the error itself."""
    for_the_end = min(_HOPS + 3 * _PROBES, bench.allowance // 4)
    ascent = _Ascent(bench, lambda trial: height(trial.envelope), bench.allowance - for_the_end)
    top = ascent.sweep(start)
    if is_smooth(top, bench):
        top = ascent.follow_ridges(top)
        top = hop(top, seed, bench)
        _Ascent(bench, lambda trial: height(trial.error), bench.allowance, ascent.steps).sweep(top)


def hop(start: Trial, seed: int, bench: Bench) -> Trial:
    """Take random steps of every size that raise the error. They cross ripples, and noise."""
    chance, top = random.Random(seed), start
    for _ in range(_HOPS):
        step = np.zeros(len(AXES))
        axis = chance.choice(axes_of(bench.terrain))
        least = 1 / (top.site.n + 1) if axis == DEGREE else 1e-3
        step[axis] = chance.choice((-1, 1)) * log_between(chance.random(), least, 1.5)
        trial = bench.visit(moved(bench.terrain, top.site, step))
        top = max(top, trial, key=lambda each: each.error)
    return top


@dataclass
class _Ascent:
    bench: Bench
    height: Callable[[Trial], float]
    until: int  # it stops when the bench has made so many trials
    #: The step with which a search along these axes begins, as learned from the last one.
    steps: dict[tuple[int, ...], float] = field(default_factory=dict)
    #: The axes along which the height has changed lately, a dip at a root aside.
    felt: set[int] = field(default_factory=set)

    @property
    def _axes(self) -> list[int]:
        return [axis for axis in _FINEST_FIRST if axis in axes_of(self.bench.terrain)]

    def sweep(self, top: Trial, times: int = _SWEEPS) -> Trial:
        """Search along each axis in turn, several times."""
        for _ in range(times):
            for axis in self._axes:
                top = self._search(top, (axis,))
        return top

    def follow_ridges(self, top: Trial) -> Trial:
        """Nest the searches along the axes that matter, until they gain nothing."""
        while True:
            before = self.height(top)
            self.felt.clear()
            for axis in self._axes:  # a short step beside a dip can make an axis seem idle
                self.steps[axis,] *= 4
            top = self.sweep(top, times=2)
            felt = [axis for axis in _FINEST_FIRST if axis in self.felt]
            for axes in (*combinations(felt, 2), *combinations(felt, 3)):
                top = self._search(top, axes)
            if self.height(top) - before < 2 * line.CLOSE:
                return top

    def _search(self, start: Trial, axes: tuple[int, ...]) -> Trial:
        """Return the best trial along the last axis, each after a search along the others."""
        if not axes:
            return start
        inner, axis = axes[:-1], axes[-1]
        step = self.steps.get(axes) or min(self.steps.get((axis,), _FIRST_STEP), 1)
        crest = {self._coordinate(start.site, axis): self._search(start, inner)}
        heights = {t: self.height(trial) for t, trial in crest.items()}
        for _ in range(_PROBES):
            if len(self.bench.trials) >= self.until:
                break
            for probe in line.next_probes(heights, step):
                site = self._predicted(crest, probe.at, axes)
                if (t := self._coordinate(site, axis)) not in crest:
                    break
            else:
                break
            crest[t] = self._search(self.bench.visit(site), inner)
            heights[t] = self.height(crest[t])
            if probe.expected is not None and abs(heights[t] - probe.expected) < 2 * line.CLOSE:
                break
        self.steps[axes] = min(line.next_step(heights, step), _LARGEST_STEP)
        if not inner and max(heights.values()) - median(heights.values()) > line.CLOSE:
            self.felt.add(axis)
        return max(crest.values(), key=self.height)

    def _predicted(self, crest: dict[float, Trial], t: float, axes: Sequence[int]) -> Site:
        """Return the site at t on the line through the two highest points of the crest."""
        terrain, axis = self.bench.terrain, axes[-1]
        best, *others = sorted(crest, key=lambda known: -self.height(crest[known]))
        origin = crest[best].site
        step = np.zeros(len(AXES))
        step[axis] = t - best
        if others and len(axes) > 1:
            rounded = self._coordinate(moved(terrain, origin, step), axis)
            chord = position_of(terrain, crest[others[0]].site) - position_of(terrain, origin)
            step = chord * (rounded - best) / (others[0] - best)
        return moved(terrain, origin, step)

    def _coordinate(self, site: Site, axis: int) -> float:
        return float(position_of(self.bench.terrain, site)[axis])
