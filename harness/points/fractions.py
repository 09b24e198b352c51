"""Fractions in [0, 1) from hypothesis, which is the source of every grid."""

import tempfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import hypothesis
from hypothesis import configuration
from hypothesis import strategies as st

_BYTES = 6


def fractions(count: int) -> st.SearchStrategy[list[float]]:
    """Return lists of fractions in [0, 1).

    They come from one string of bytes. Hypothesis mixes constants from the user's modules into
    floats and integers, and copies one draw over another, which would bunch the points.
    """

    def split(data: bytes) -> list[float]:
        starts = range(0, len(data), _BYTES)
        return [int.from_bytes(data[k : k + _BYTES]) / 256**_BYTES for k in starts]

    return st.binary(min_size=count * _BYTES, max_size=count * _BYTES).map(split)


@contextmanager
def tidy_hypothesis() -> Iterator[None]:
    """Keep hypothesis from writing its caches into the user's working folder."""
    before = vars(configuration).get("__hypothesis_home_directory")
    with tempfile.TemporaryDirectory() as folder:
        configuration.set_hypothesis_home_dir(folder)
        try:
            yield
        finally:
            configuration.set_hypothesis_home_dir(before)


def hypothesis_settings(examples: int, *phases: hypothesis.Phase) -> hypothesis.settings:
    """Return settings that owe nothing to the profile of the user's own tests."""
    return hypothesis.settings(
        max_examples=examples,
        phases=phases,
        database=None,
        deadline=None,
        derandomize=False,
        verbosity=hypothesis.Verbosity.quiet,
        suppress_health_check=list(hypothesis.HealthCheck),
    )


def draw_fractions(width: int, count: int, *key: Any) -> list[list[float]]:
    """Return `count` lists of `width` fractions, decided by the key."""
    drawn: list[list[float]] = []

    @hypothesis.seed(zlib.crc32(repr(key).encode()))
    @hypothesis_settings(count + 1, hypothesis.Phase.generate)
    @hypothesis.given(fractions(width))
    def collect(us: list[float]) -> None:
        drawn.append(us)

    with tidy_hypothesis():
        collect()
    return drawn[1:]  # the first example is always all zeros
