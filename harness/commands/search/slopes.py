"""Telling which trials lie on the slope of a peak that has not been climbed."""

from collections.abc import Sequence
from itertools import chain

import numpy as np

from laguerre_lab.harness.commands.search.chart import moved, position_of
from laguerre_lab.harness.commands.search.terrain import Terrain
from laguerre_lab.harness.commands.search.trial import Bench, Trial, height

_NEIGHBOURS = 10
_ROUNDING = 1.5  # a scaled error up to this may be no more than the last few roundings
_ALIKE = 0.3  # heights within this, a factor of 1.35, are taken for the same
_NUDGE, _NUDGE_IN_EPS = 1e-6, 32
_WAYPOINTS = (0.5, 0.15, 0.03)  # shares of the way to a summit


def standing_out(terrain: Terrain, trials: Sequence[Trial]) -> list[Trial]:
    """Return by turns the highest local maxima, and the trials furthest above their neighbours.

    The second kind finds a faint tail where rounding errors are small, however large they are
    elsewhere.
    """
    from scipy.spatial import KDTree

    measured = [trial for trial in trials if trial.error or trial.scaled_error]
    if len(measured) <= _NEIGHBOURS:
        return sorted(measured, key=lambda trial: -trial.scaled_error)
    positions = np.array([position_of(terrain, trial.site) for trial in measured])
    heights = np.array([height(trial.scaled_error) for trial in measured])
    _, nearest = KDTree(positions).query(positions, _NEIGHBOURS + 1)
    around = np.sort(heights[nearest[:, 1:]], axis=1)
    is_maximum = heights >= around[:, -1]
    by_height = np.lexsort((-heights, ~is_maximum))
    by_prominence = np.argsort(around[:, -3] - heights, kind="stable")
    order = dict.fromkeys(chain.from_iterable(zip(by_height, by_prominence, strict=True)))
    return [measured[k] for k in order if measured[k].scaled_error > _ROUNDING]


def is_new_slope(trial: Trial, summits: Sequence[Trial], bench: Bench) -> bool:
    return is_smooth(trial, bench) and not any(_leads_to(trial, top, bench) for top in summits)


def is_smooth(trial: Trial, bench: Bench) -> bool:
    """Say whether the error survives nudges of all but n, which draw the roundings anew."""
    nudge = max(_NUDGE, _NUDGE_IN_EPS * float(np.finfo(trial.site.dtype).eps))
    alike = 0
    for for_alpha, for_x in ((1, 1), (-1, -1), (2, -2), (-2, 2), (3, 0), (-3, 0)):
        twin = bench.visit(
            moved(bench.terrain, trial.site, nudge * np.array([0, for_alpha, for_x, for_alpha]))
        )
        if not twin.envelope:  # outside the terrain, perhaps
            continue
        if abs(height(twin.envelope) - height(trial.envelope)) > _ALIKE:
            return False
        alike += 1
        if alike == 3:
            break
    return alike > 0


def _leads_to(trial: Trial, summit: Trial, bench: Bench) -> bool:
    """Say whether the straight way from the trial to the summit rises all along."""
    way = position_of(bench.terrain, summit.site) - position_of(bench.terrain, trial.site)
    lowest, highest = height(trial.envelope), height(summit.envelope)
    for share in _WAYPOINTS:
        if lowest > highest + _ALIKE:
            return False
        here = height(bench.visit(moved(bench.terrain, trial.site, share * way)).envelope)
        if here > highest + _ALIKE:
            return False
        highest = here
    return lowest <= highest + _ALIKE
