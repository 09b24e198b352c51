"""A study of several parts, whose target reports each call and can be made to wait."""

from pathlib import Path

# The target finds its folder through an absolute path, so it works on any worker.
TARGET = """
import os, time
from itertools import count
from helper import first

def mine(alpha, x):
    with open({folder!r} + "/calls", "a") as log:
        print(alpha, os.getpid(), file=log)
    while alpha == 3 and os.path.exists({folder!r} + "/hold"):
        time.sleep(0.05)
    value, step = first(alpha, x), alpha - x
    yield 1
    for k in count(1):
        yield value
        step = ((k + alpha) * step - x * value) / (k + 1)
        value = value + step
"""

# With `small_parts`, each alpha is a part.
STUDY = "study mine.py:mine --n 3,40 --alpha 0.5,2,3,4 --x 0.001,7"
# One part, of a target that takes only scalars and needs a tenth of a second for each.
SLOW_TARGET = """
import os, time
made = []

def slow(n, alpha, x):
    made.append(x := float(x.item()))
    with open({folder!r} + "/calls", "a") as log:
        print(x, os.getpid(), file=log)
    while os.path.exists({folder!r} + "/hold") and len(made) > 28:
        time.sleep(0.05)
    if os.path.exists({folder!r} + "/hold"):
        time.sleep(0.1)
    return 1 + alpha - x

def remembers(n, alpha, x):
    return slow(n, alpha, x) + len(made)
"""
SLOW_POINTS = f"--n 1 --alpha 0 --x {','.join(map(str, range(32)))}"
ALPHAS = {"0.5", "2.0", "3.0", "4.0"}


def write_target(folder):
    (folder / "mine.py").write_text(TARGET.format(folder=str(folder)))
    (folder / "slow.py").write_text(SLOW_TARGET.format(folder=str(folder)))
    (folder / "helper.py").write_text("def first(alpha, x):\n    return 1 + alpha - x\n")


def calls():
    """Return the process that was last called for each alpha, or by the slow target each x."""
    lines = Path("calls").read_text().splitlines() if Path("calls").exists() else []
    return dict(line.split() for line in lines if " " in line)
