import os
import threading

import numpy as np
import pytest
from fresh_python import python

from laguerre_lab.algorithms import laguerre, laguerre_basis, set_threads, threads


@pytest.fixture(autouse=True)
def default_threads(monkeypatch):
    monkeypatch.delenv(threads.VARIABLE, raising=False)
    previous = set_threads(None)
    yield
    set_threads(previous)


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
