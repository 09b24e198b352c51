"""A broken target costs only its own rows."""

import os
from pathlib import Path

import mpmath
import numpy as np
import pytest
from processes import start, survivors, wait_until

from laguerre_lab.harness import load_run, study
from laguerre_lab.harness.run import part
from laguerre_lab.harness.targets.caller import Caller
from laguerre_lab.harness.targets.resolver import resolve

BROKEN = """
import ctypes, math, os, subprocess, sys, time
from itertools import count, islice
import mpmath
import numpy as np

def sound(alpha, x):
    value, step = 1 + alpha - x, alpha - x
    yield 1
    for k in count(1):
        yield value
        step = ((k + alpha) * step - x * value) / (k + 1)
        value = value + step

def at_seven(misdeed):
    def target(alpha, x):
        for k, value in enumerate(sound(alpha, x)):
            if k == 5 and np.any(x == 7):
                misdeed()
            yield value
    return target

raises = at_seven(lambda: 1 / 0)
exits = at_seven(lambda: sys.exit(3))
ends = at_seven(lambda: os._exit(0))
segfaults = at_seven(lambda: ctypes.string_at(0))
hangs = at_seven(lambda: time.sleep(1000))
spins_in_c = at_seven(lambda: 9**9**9)
prints = at_seven(lambda: (print("chatter"), os.write(1, b"chatter"), os.write(2, b"chatter")))
meddles = at_seven(lambda: (setattr(mpmath.mp, "prec", 5), np.seterr(all="raise")))
spawns = at_seven(lambda: subprocess.Popen([sys.executable, "-c", "import time; time.sleep(999)"]))

def stops(alpha, x):
    return islice(sound(alpha, x), 5)

def overwrites(alpha, x):
    own = x.copy()
    x[:] = 0
    for value in sound(alpha, own):
        x[:] = value
        yield x

def scalar_only(alpha, x):
    return sound(alpha, x if math.exp(x) > 0 else None)

def wrong_shape(n, alpha, x):
    return np.ones((2, 2))

def wrong_type(n, alpha, x):
    return "one"

def no_result(alpha, x):
    pass

def always_hangs(n, alpha, x):
    with open("calls", "a") as log:
        log.write(".")
    time.sleep(1000)
"""
POINTS = {"n": [2, 9], "alpha": 0.5, "x": [6.5, 7, 7.5]}
HARMLESS = ("prints", "meddles", "overwrites", "scalar_only")
AT_SEVEN = {
    "raises": ("error", "ZeroDivisionError"),
    "exits": ("crash", "SystemExit: 3"),
    "ends": ("crash", "exited with status 0"),
    "segfaults": ("crash", "Segmentation fault"),
    "hangs": ("timeout", "no answer within 1 s"),
    "spins_in_c": ("timeout", "no answer within 1 s"),
}
EVERYWHERE = {"wrong_shape": "shape (2, 2)", "wrong_type": "str", "no_result": "must yield"}


@pytest.fixture(scope="module")
def found(tmp_path_factory):
    """Each target's rows from one run of them all, and that run."""
    folder = tmp_path_factory.mktemp("broken")
    (folder / "broken.py").write_text(BROKEN)
    names = [*AT_SEVEN, *HARMLESS, *EVERYWHERE, "stops", "sound"]
    targets = [f"{folder}/broken.py:{name}" for name in names]
    run = study(targets, "modified", **POINTS, timeout=1, jobs=1, out=folder / "run")
    assert (mpmath.mp.prec, np.geterr()["over"]) == (53, "warn")
    groups = run.errors.groupby("algorithm")
    return {
        name: rows.drop(columns="algorithm").reset_index(drop=True) for name, rows in groups
    }, run


@pytest.fixture(scope="module")
def alone():
    return study("modified", **POINTS).errors.drop(columns="algorithm")


def test_a_run_of_broken_targets_keeps_every_row_that_it_can(found, alone):
    rows, run = found
    for name in ("modified", "sound", *HARMLESS):
        assert rows[name].equals(alone), name

    faults = run.table("faults").set_index("algorithm")
    page = (run.folder / "index.html").read_text(encoding="utf-8")
    bad = (alone["x"] == 7) & (alone["n"] == 9)
    for name, (status, detail) in AT_SEVEN.items():
        assert rows[name][~bad].equals(alone[~bad]), name
        [row] = rows[name][bad].iloc
        assert (row["status"], row["rel_error"]) == (status, np.inf), name
        assert detail in row["detail"]
        assert detail in page
        if name != "ends":  # it left no trace
            line = next(k for k, text in enumerate(BROKEN.splitlines(), 1) if text.startswith(name))
            assert f'broken.py", line {line}' in faults.loc[name, "traceback"]
            assert "laguerre_lab" not in faults.loc[name, "traceback"]
            assert f"line {line}" in page

    for name, detail in EVERYWHERE.items():
        assert set(rows[name]["status"]) == {"error"}
        assert detail in rows[name]["detail"][0]
    assert rows["stops"]["status"].tolist() == ["ok" if n == 2 else "error" for n in alone["n"]]
    assert "stopped yielding before degree 5" in set(rows["stops"]["detail"].str[3:])


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_target_that_keeps_hanging_is_given_up_on(here, monkeypatch, jobs):
    monkeypatch.setattr(part, "_PART_COST", 1)
    Path("broken.py").write_text(BROKEN)
    options = {"n": 3, "alpha": range(4), "x": range(50), "timeout": 0.3, "jobs": jobs}
    errors = study("broken.py:always_hangs", **options).errors
    assert errors["status"].value_counts().to_dict() == {"skipped": 197, "timeout": 3}
    assert len(Path("calls").read_text()) <= 4 * jobs


def test_nothing_is_printed_and_no_process_is_left(here):
    Path("broken.py").write_text(BROKEN)
    process = start("study broken.py:spawns broken.py:prints --n 9 --alpha 0 --x 7 --out run")
    out, err = process.communicate(timeout=120)
    assert (process.returncode, err) == (0, "")
    assert "chatter" not in out
    assert set(load_run("run").errors["status"]) == {"ok"}
    wait_until(lambda: not survivors(), 20)


def test_silent_promotion_is_an_error():
    def promoted(n, alpha, x):
        return np.float64(1) + alpha - x / np.float64(3)

    [row] = study(promoted, n=1, alpha=0, x=0.1, dtype="float32").errors.iloc
    assert (row["status"], "promoted" in row["detail"]) == ("error", True)


def test_a_crash_in_a_table_of_many_degrees_is_pinned_down_in_few_calls(here):
    def dies(alpha, x):
        with open("calls", "a") as log:
            log.write(".")
        for k in range(10**6):
            if k == 777 and 2 in x:
                os._exit(1)
            yield k + 0 * x

    with Caller(resolve([dies])[0]) as caller:
        values, faults = caller.table((np.float64(0),), np.arange(1000), np.array([1.0, 2.0]))
    assert sorted(faults) == list(range(2 * 777 + 1, 2000, 2))
    assert values[::2].tolist() == list(range(1000))
    assert values[1::2][:777].tolist() == list(range(777))
    assert len((here / "calls").read_text()) < 100
