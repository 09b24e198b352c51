"""Timing two calls side by side, and holding their ratio to its target, if it has one."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from laguerre_lab.algorithms import set_threads
from laguerre_lab.harness.benchmarks.timing import best_seconds


@dataclass(frozen=True)
class Side:
    """A call to time, and the largest error in ulps of what it returns, where that applies."""

    name: str
    call: Callable[[], Any]
    ulps: Callable[[Any], float] | None = None


@dataclass(frozen=True)
class Measure:
    """How two times become one figure, and on which side of its target that should fall."""

    unit: str
    figure: Callable[[float, float], float]
    at_least: bool


AS_FAST = Measure("times as fast", lambda ours, theirs: theirs / ours, at_least=True)
AS_LONG = Measure("times as long", lambda ours, theirs: ours / theirs, at_least=False)
LONGER = Measure("s longer", lambda ours, theirs: ours - theirs, at_least=False)


@dataclass(frozen=True)
class Comparison:
    ours: Side
    theirs: Side
    target: float | None
    measure: Measure = AS_FAST

    def is_met_by(self, figure: float) -> bool | None:
        if self.target is None:
            return None
        return figure >= self.target if self.measure.at_least else figure <= self.target


def compare(chosen: Iterable[Comparison], budget: float) -> pd.DataFrame:
    """Return a row for each comparison, timed for about `budget` seconds."""
    return pd.DataFrame([on_threads(1, partial(_row, each, budget)) for each in chosen])


def _row(comparison: Comparison, budget: float) -> dict[str, Any]:
    ours, theirs, measure = comparison.ours, comparison.theirs, comparison.measure
    with np.errstate(all="ignore"):
        seconds = best_seconds(ours.call, theirs.call, budget=budget)
        ulps = [side.ulps(side.call()) if side.ulps else math.nan for side in (ours, theirs)]
    figure = measure.figure(*seconds)
    return {
        "work": ours.name,
        "against": theirs.name,
        "measured": figure,
        "unit": measure.unit,
        "target": comparison.target,
        "met": comparison.is_met_by(figure),
        "seconds": seconds[0],
        "their_seconds": seconds[1],
        "ulps": ulps[0],
        "their_ulps": ulps[1],
    }


def on_threads(count: int, call: Callable[[], Any]) -> Any:
    """Return what the call does with that many threads, and restore the user's setting."""
    previous = set_threads(count)
    try:
        return call()
    finally:
        set_threads(previous)
