"""Measuring a user's code changes nothing of theirs."""

import linecache
import os
import sys
import tempfile
from pathlib import Path

import mpmath
import pytest
from fresh_python import python

from laguerre_lab.harness import grid, study
from laguerre_lab.harness.targets.resolver import resolve
from laguerre_lab.references import true_value

CACHED = """
from numba import njit
from cached_helper import one

@njit("f8(i8, f8, f8)", cache=True)
def mine(n, alpha, x):
    return one() + alpha - x
"""
HELPER = "from numba import njit\n@njit(cache=True)\ndef one(): return 1.0\n"
FAMILY = """
import mpmath
mpmath.mp.prec = 300
def legendre(k):
    return (2 * k + 1) / (k + 1), 0, k / (k + 1)
"""
AT = {"n": 1, "alpha": 2, "x": 0.5, "jobs": 1}


@pytest.fixture(autouse=True)
def theirs(here, monkeypatch):
    for variable in ("NUMBA_CACHE_DIR", "PYTHONDONTWRITEBYTECODE"):
        monkeypatch.delenv(variable, raising=False)
    monkeypatch.setattr(sys, "dont_write_bytecode", False)
    Path("mine.py").write_text(CACHED)
    Path("cached_helper.py").write_text(HELPER)


def files(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


def test_their_folder_stays_as_it_was_and_so_does_the_temporary_one(
    here, monkeypatch, tmp_path_factory
):
    temporary, before = tmp_path_factory.mktemp("temporary"), files(here)
    monkeypatch.setattr(tempfile, "tempdir", str(temporary))
    assert study("mine.py:mine", **AT).errors["value"].tolist() == [2.5]
    assert files(here) == before
    assert files(temporary) == {}


def test_their_stale_cache_is_not_what_we_measure():
    call = "import mine; print(mine.mine(1, 2.0, 0.5))"
    assert python(call) == "2.5"
    Path("cached_helper.py").write_text(HELPER.replace("1.0", "100.0"))
    assert study("mine:mine", **AT).errors["value"].tolist() == [101.5]


def test_a_cached_function_runs_where_its_file_is_not():
    targets = resolve(["mine.py:mine"])
    Path("mine.py").unlink()
    Path("cached_helper.py").unlink()
    assert study(*targets, **AT).errors["value"].tolist() == [2.5]


@pytest.mark.parametrize(
    "load",
    [
        lambda: true_value(2, None, 0.5, family="mine.py:legendre"),
        lambda: grid(n=2, x=0.5, family="mine.py:legendre", reference=True)["expected"][0],
    ],
    ids=["oracle", "harness"],
)
def test_a_family_leaves_no_trace_in_their_process(here, load):
    def state():
        return dict(os.environ), sys.path[:], sys.dont_write_bytecode, mpmath.mp.prec, files(here)

    Path("mine.py").write_text(CACHED + FAMILY)
    before = state()
    assert load() == -0.125
    assert state() == before
    assert str(here / "mine.py") not in linecache.cache
