"""Timing calls side by side, and naming the machine that they ran on."""

import math
import os
import platform
import re
import subprocess
import sys
from collections.abc import Callable, Mapping
from importlib.metadata import version
from pathlib import Path
from tempfile import TemporaryDirectory
from timeit import Timer
from typing import Any

_BATCH = 0.02  # seconds: quick calls are repeated for this long, so that the clock does not matter
_LEAST_ROUNDS = 3
_LARGE_BLOCK = 2**24


def best_seconds(*calls: Callable[[], Any], budget: float) -> list[float]:
    """Return each call's shortest wall time, over rounds that take about `budget` seconds.

    The calls take turns, so a busy spell on the machine falls on all of them. A first call,
    which may compile or import, is not counted.
    """
    # Freeing a large block stops glibc from mapping, and faulting in, each smaller one anew.
    # Until then `lagval`'s temporaries make it up to four times slower.
    bytearray(_LARGE_BLOCK)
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


def cold_start(call: str, environment: Mapping[str, str]) -> None:
    """Make a call of the library in a new process, which finds no kernel compiled."""
    code = f"from laguerre_lab.algorithms import gauss, laguerre\n{call}"
    with TemporaryDirectory() as cache:
        empty = {**environment, "NUMBA_CACHE_DIR": cache}
        subprocess.run([sys.executable, "-c", code], env=empty, check=True)


def machine() -> str:
    """Return the CPU, its count and the versions that the figures depend on."""
    from llvmlite.binding import get_host_cpu_name

    from laguerre_lab.algorithms.kernels.lanes import WIDTH

    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    cpu = model[1] if model else platform.processor() or platform.machine()
    versions = ", ".join(
        f"{name} {version(name)}" for name in ("numpy", "scipy", "numba", "mpmath")
    )
    python = platform.python_version()
    target = f"{os.environ.get('NUMBA_CPU_NAME') or get_host_cpu_name()}, {WIDTH} lanes"
    return f"{cpu} ({target}), {os.cpu_count()} CPUs; Python {python}, {versions}"
