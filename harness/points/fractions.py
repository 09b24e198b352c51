"""Fractions in [0, 1) from hypothesis, which is the source of every grid."""

import tempfile
import threading
import zlib
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from functools import lru_cache
from pathlib import Path
from typing import Any

import hypothesis
from hypothesis import strategies as st

_BYTES = 6
_ONE_AT_A_TIME = threading.Lock()


def fractions(count: int) -> st.SearchStrategy[list[float]]:
    """Return lists of fractions in [0, 1).

    They come from one string of bytes. Hypothesis mixes constants from the user's modules into
    floats and integers, and copies one draw over another, which would bunch the points.
    """

    def split(data: bytes) -> list[float]:
        starts = range(0, len(data), _BYTES)
        return [int.from_bytes(data[k : k + _BYTES]) / 256**_BYTES for k in starts]

    return st.binary(min_size=count * _BYTES, max_size=count * _BYTES).map(split)


def draw_fractions(width: int, count: int, *key: Any) -> list[list[float]]:
    """Return `count` lists of `width` fractions, decided by the key."""
    return [list(us) for us in _draw_apart(width, count, zlib.crc32(repr(key).encode()))]


@lru_cache(maxsize=256)  # a test suite draws the same points for one check after another
def _draw_apart(width: int, count: int, seed: int) -> list[list[float]]:
    with _ONE_AT_A_TIME, _caches_elsewhere():
        if not hypothesis.currently_in_test_context():
            return _draw(width, count, seed)
        # The state of the user's test is kept by thread. A new one is slow to set up.
        with ThreadPoolExecutor(1) as thread:
            return thread.submit(_draw, width, count, seed).result()


def _draw(width: int, count: int, seed: int) -> list[list[float]]:
    drawn: list[list[float]] = []

    @hypothesis.seed(seed)
    @hypothesis.settings(  # which owe nothing to the profile of the user's own tests
        max_examples=count + 1,
        phases=[hypothesis.Phase.generate],
        backend="hypothesis",
        database=None,
        deadline=None,
        derandomize=False,
        verbosity=hypothesis.Verbosity.quiet,
        suppress_health_check=list(hypothesis.HealthCheck),
    )
    @hypothesis.given(fractions(width))
    def collect(us: list[float]) -> None:
        drawn.append(us)

    collect()
    return drawn[1:]  # the first example is always all zeros


@contextmanager
def _caches_elsewhere() -> Iterator[None]:
    """Keep hypothesis from writing into the user's working folder, and then restore its home."""
    with ExitStack() as stack:
        with suppress(Exception):  # it promises none of this, and a draw works without
            from hypothesis.configuration import set_hypothesis_home_dir, storage_directory

            home: Any = storage_directory(intent_to_write=False)
            before = Path(getattr(home, "path", home))
            set_hypothesis_home_dir(stack.enter_context(tempfile.TemporaryDirectory()))
            stack.callback(set_hypothesis_home_dir, before)
        yield
