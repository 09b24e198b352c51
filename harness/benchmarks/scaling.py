"""Print how a study's costs grow with its jobs, rows and checks: `tox -e scaling`."""

import subprocess
import sys
import time
from contextlib import suppress
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import numpy as np
import psutil
from tabulate import tabulate

from laguerre_lab.harness.benchmarks.timing import best_seconds, machine
from laguerre_lab.harness.commands.study import study
from laguerre_lab.harness.run.run import load_run

_TARGETS = ("standard", "modified")
_ALPHAS = "0,0.5,2,10"
_POLL_SECONDS = 0.2


class Cost(NamedTuple):
    rows: int
    seconds: float
    peak_bytes: int  # resident, summed over all its processes
    page_bytes: int


def study_cost(degrees: range, points: int, jobs: int) -> Cost:
    """Run `laguerre-lab study` to its report, in a process of its own."""
    axes = {"n": degrees, "x": np.geomspace(1, 1000, points).tolist()}
    lists = [f"--{name}={','.join(map(str, values))}" for name, values in axes.items()]
    with TemporaryDirectory() as folder:
        options = [*lists, f"--alpha={_ALPHAS}", f"--jobs={jobs}", f"--out={folder}"]
        command = [sys.executable, "-m", "laguerre_lab.harness", "study", *_TARGETS, *options]
        started, peak = time.monotonic(), 0
        with psutil.Popen(command, stdout=subprocess.DEVNULL) as process:
            while process.poll() is None:
                with suppress(psutil.Error):
                    family = [process, *process.children(recursive=True)]
                    peak = max(peak, sum(member.memory_info().rss for member in family))
                time.sleep(_POLL_SECONDS)
        seconds = time.monotonic() - started
        rows = load_run(folder).info["files"]["errors.csv"] - 1
        return Cost(rows, seconds, peak, Path(folder, "index.html").stat().st_size)


def theorem_seconds(degree: int) -> list[float]:
    """Return the times of a study at small x with its theorem checks, and without."""
    run = partial(study, *_TARGETS, n=degree, alpha=0, x=np.geomspace(1e-6, 0.2, 200), jobs=1)
    return best_seconds(run, partial(run, bounds=False), budget=5)


def main() -> None:
    print(machine(), end="\n\n", flush=True)
    one, two = (study_cost(range(1000, 4001, 1000), 1400, jobs) for jobs in (1, 2))
    small, large = (study_cost(range(4, 501, 4), points, 2) for points in (100, 1000))
    rows = [
        (
            "2 jobs against 1",
            f"{one.seconds / two.seconds:.2f} times as fast "
            f"({two.seconds:.0f} s, {one.seconds:.0f} s)",
            "at least 1.6",
        ),
        (
            f"{large.rows:,} rows against {small.rows:,}",
            f"{large.seconds / small.seconds:.1f} times as long "
            f"({large.seconds:.0f} s, {small.seconds:.0f} s)",
            "at most 12",
        ),
        ("Its memory, over all processes", f"{large.peak_bytes / 1e9:.2f} GB", "under 2"),
        ("Its `index.html`", f"{large.page_bytes / 1e6:.1f} MB", "under 10"),
    ]
    for degree in (100, 1000):
        checked, plain = theorem_seconds(degree)
        measured = f"{checked / plain:.1f} times as long ({checked:.2f} s, {plain:.2f} s)"
        rows.append((f"Theorem checks against none, n = {degree:,}", measured, "at most 5"))
    print(tabulate(rows, ("Study", "Measured", "Target"), tablefmt="github"))


if __name__ == "__main__":
    main()
