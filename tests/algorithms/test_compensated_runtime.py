"""Threads, forks, the compile cache and other CPUs."""

import os
import platform
import subprocess
import sys
import threading

import numpy as np
import pytest

from laguerre_lab.algorithms import laguerre, laguerre_basis, set_threads, threads
from laguerre_lab.algorithms.kernels.lanes import WIDTH


@pytest.fixture(autouse=True)
def default_threads(monkeypatch):
    monkeypatch.delenv(threads.VARIABLE, raising=False)
    previous = set_threads(None)
    yield
    set_threads(previous)


def python(code, **variables):
    environment = {**os.environ, **{name: str(value) for name, value in variables.items()}}
    command = [sys.executable, "-W", "error::UserWarning", "-c", code]
    done = subprocess.run(command, env=environment, capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()


def test_bits_do_not_depend_on_the_thread_count():
    x = np.linspace(0, 300, 20_001)
    results = []
    for count in 1, 2, 5:
        set_threads(count)
        values = laguerre(500, 0.5, x), laguerre(np.arange(x.size) % 600, 0.5, x)
        results.append([v.tobytes() for v in (*values, laguerre_basis(500, 0, x[:2001]))])
    assert results[0] == results[1] == results[2]


def test_only_large_work_leaves_the_calling_thread():
    def task(begin, end):
        return threading.get_ident(), range(begin, end)

    set_threads(3)
    assert threads.share(task, 1000, 16, work=10**5) == [(threading.get_ident(), range(1000))]
    workers, pieces = zip(*threads.share(task, 1000, 16, work=10**9), strict=True)
    assert threading.get_ident() not in workers
    assert len(set(workers)) <= 3
    assert [i for piece in pieces for i in piece] == list(range(1000))
    assert all(piece.start % 16 == 0 for piece in pieces)


def test_set_threads_overrides_the_environment(monkeypatch):
    monkeypatch.setenv(threads.VARIABLE, "7")
    assert threads.thread_count() == 7
    assert set_threads(3) is None
    assert threads.thread_count() == 3
    assert set_threads(None) == 3
    assert threads.thread_count() == 7


@pytest.mark.parametrize("bad", [0, -1, 1.5, 10**6])
def test_bad_thread_counts_are_refused(bad, monkeypatch):
    with pytest.raises(ValueError, match=r"^count must"):
        set_threads(bad)
    monkeypatch.setenv(threads.VARIABLE, str(bad))
    with pytest.raises(ValueError, match=threads.VARIABLE):
        threads.thread_count()


@pytest.mark.skipif(not hasattr(os, "fork"), reason="this system cannot fork")
def test_threads_work_in_a_forked_child():
    code = """
import os, numpy as np
from laguerre_lab.algorithms import laguerre
x = np.linspace(0, 100, 20000)
before = laguerre(1000, 0, x)
if os.fork() == 0:
    os._exit(7 if (laguerre(1000, 0, x) == before).all() else 1)
print(os.waitstatus_to_exitcode(os.wait()[1]))
"""
    assert python(code, LAGUERRE_LAB_THREADS=2) == "7"


def test_the_papers_recurrences_do_not_load_numba():
    code = """
import sys
from laguerre_lab.algorithms import laguerre
print(laguerre(2, 0, 3.0, method="modified"), "numba" in sys.modules)
"""
    assert python(code) == "-0.5 False"


@pytest.mark.skipif(platform.machine() not in ("x86_64", "AMD64"), reason="names an x86 CPU")
def test_a_cpu_with_narrow_vectors_and_no_fma_gives_the_same_bits(tmp_path):
    code = """
import numpy as np
from laguerre_lab.algorithms import laguerre_function
x = np.concatenate([np.polynomial.laguerre.laggauss(60)[0], np.arange(-1500, 2500, 7.1)])
for order in 0, 2:
    print(laguerre_function(60, 0, x, derivative=order).tobytes().hex())
"""
    oldest = {"NUMBA_CPU_NAME": "x86-64", "NUMBA_CPU_FEATURES": ""}
    other_width = (
        f"from laguerre_lab.algorithms.kernels import jit; jit.has_avx512 = lambda: {WIDTH == 8}"
    )
    assert python(other_width + code, NUMBA_CACHE_DIR=tmp_path, **oldest) == python(code)


def toy_kernels(folder, answer):
    """Write a kernel that calls another file, and return code that prints it and its cache hits."""
    package = "laguerre_lab.algorithms.kernels"
    (folder / "callee.py").write_text(
        f"from {package}.jit import inline\n@inline\ndef inner(): return {answer}\n"
    )
    (folder / "caller.py").write_text(
        f"from {package}.callee import (\n    inner,\n)\nfrom {package}.jit import kernel\n"
        "@kernel\ndef outer(): return inner()\n"
    )
    return (
        f"import sys, {package} as kernels; sys.dont_write_bytecode = True\n"
        f"kernels.__path__.append({str(folder)!r})\n"
        f"from {package}.caller import outer\n"
        "print(outer(), len(outer.stats.cache_hits))"
    )


def test_cache_is_used_until_a_callee_in_another_file_changes(tmp_path):
    printed = [python(toy_kernels(tmp_path, answer)) for answer in (1, 1, 2)]
    assert printed == ["1 0", "1 1", "2 0"]


def test_kernels_run_when_no_folder_can_be_written(tmp_path):
    # A file in a folder's place stops even root, which permissions would not.
    blocked = tmp_path / "__pycache__"
    blocked.touch()
    homes = dict.fromkeys(("NUMBA_CACHE_DIR", "XDG_CACHE_HOME", "HOME"), blocked)
    assert python(toy_kernels(tmp_path, 1), **homes) == "1 0"
