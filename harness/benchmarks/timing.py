"""Timing calls side by side."""

import math
from collections.abc import Callable
from timeit import Timer
from typing import Any

_BATCH = 0.02  # seconds: quick calls are repeated for this long, so that the clock does not matter
_LEAST_ROUNDS = 3


def best_seconds(*calls: Callable[[], Any], budget: float) -> list[float]:
    """Return each call's shortest wall time, over rounds that take about `budget` seconds.

    The calls take turns, so a busy spell on the machine falls on all of them. A first call,
    which may compile or import, is not counted.
    """
    timers = [Timer(call) for call in calls]
    for timer in timers:
        timer.timeit(1)
    repeats = [math.ceil(_BATCH / max(timer.timeit(1), 1e-7)) for timer in timers]
    best, spent, rounds = [math.inf] * len(calls), 0.0, 0
    while rounds < _LEAST_ROUNDS or spent < budget:
        for at, (timer, repeat) in enumerate(zip(timers, repeats, strict=True)):
            seconds = timer.timeit(repeat)
            best[at], spent = min(best[at], seconds / repeat), spent + seconds
        rounds += 1
    return best
