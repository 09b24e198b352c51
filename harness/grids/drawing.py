"""Drawing a grid from the regions, with hypothesis."""

import tempfile
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import pairwise, product
from typing import Any

import hypothesis
import numpy as np
from hypothesis import configuration
from hypothesis import strategies as st

from laguerre_lab.algorithms.registry import largest_degree
from laguerre_lab.harness.grids.blocks import Point, Site
from laguerre_lab.harness.grids.regions import Region, log_between

#: Each band of degree gets the same number of draws, so a fault at high degree is not missed.
BAND_EDGES = (0, 10, 100, 500, 2000, 10_000)

_BYTES = 6


@dataclass(frozen=True)
class Density:
    """How many columns (n, alpha) to draw in each band of a region, and how many points in each."""

    max_degree: int
    columns: int
    points: int


def fractions(count: int) -> st.SearchStrategy[list[float]]:
    """Return lists of fractions in [0, 1).

    They come from one string of bytes. Hypothesis mixes constants from the user's modules into
    floats and integers, and copies one draw over another, which would bunch the points.
    """

    def split(data: bytes) -> list[float]:
        starts = range(0, len(data), _BYTES)
        return [int.from_bytes(data[k : k + _BYTES]) / 256**_BYTES for k in starts]

    return st.binary(min_size=count * _BYTES, max_size=count * _BYTES).map(split)


def degree_between(u: float, low: int, high: int) -> int:
    return max(low, min(int(log_between(u, low + 1, high + 2)) - 1, high))


def column(region: Region, n: int, alpha: Any, us: Sequence[float]) -> list[Point]:
    """Return the region's distinct points at one (n, alpha), in the type of alpha."""
    with np.errstate(over="ignore", under="ignore"):
        xs = [alpha.dtype.type(x) for x in region.points(us, n, alpha, np.finfo(alpha.dtype))]
    return [Point(n, alpha, x) for x in dict.fromkeys(xs) if np.isfinite(x)]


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


def sample(width: int, count: int, *key: Any) -> list[list[float]]:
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


def bands(low: int, high: int) -> list[tuple[int, int]]:
    """Return the bands of degree that cover low to high."""
    edges = [low - 1, *(edge for edge in BAND_EDGES[1:] if low <= edge < high), high]
    return [(start + 1, end) for start, end in pairwise(edges) if start < end]


def columns(
    region: Region,
    dtype: str,
    density: Density,
    seed: int,
    degrees: Sequence[int] | None,
    alphas: Sequence[Any] | None,
) -> Iterator[tuple[int, Any, list[float]]]:
    """Yield (n, alpha, fractions for the points), drawing whichever of n and alpha is not given."""
    info = np.finfo(dtype)
    if degrees is None:
        highest = min(density.max_degree, region.most_degree, largest_degree(dtype))
        spans = bands(region.least_degree, highest)
    else:
        spans = [(n, n) for n in degrees if region.least_degree <= n <= region.most_degree]
    shared = [None] if alphas is None else [a for a in alphas if region.admits(a)]
    draws = sample(
        2 + density.points,
        max(len(spans) * len(shared) * density.columns, 1),
        seed,
        region.name,
        dtype,
    )
    cells = product(spans, shared, range(density.columns))
    for ((low, high), alpha, k), (for_n, for_alpha, *rest) in zip(cells, draws, strict=False):
        if alpha is None:  # one draw from each slice, so that every band meets every kind of alpha
            alpha = info.dtype.type(region.alpha((k + for_alpha) / density.columns, info))
        yield degree_between(for_n, low, high), alpha, rest


def draw(
    regions: Sequence[Region],
    dtype: str,
    density: Density,
    seed: int,
    degrees: Sequence[int] | None = None,
    alphas: Sequence[Any] | None = None,
) -> list[Site]:
    """Return distinct sites from each region."""
    sites = (
        Site(region.name, dtype, *point)
        for region in regions
        for n, alpha, us in columns(region, dtype, density, seed, degrees, alphas)
        for point in column(region, n, alpha, us)
    )
    return list(dict.fromkeys(sites))


def draw_rules(
    regions: Sequence[Region],
    dtype: str,
    density: Density,
    seed: int,
    sizes: Sequence[int] | None = None,
    alphas: Sequence[Any] | None = None,
) -> list[Site]:
    """Return sites for rules from each region: both ends of each rule, and nodes between."""
    sites: list[Site] = []
    for region in regions:
        for drawn, alpha, us in columns(region, dtype, density, seed, sizes, alphas):
            n = max(drawn, 1)
            indices = {0, min(1, n - 1), n - 1, *(degree_between(u, 0, n - 1) for u in us[::2])}
            indices |= {int(u * n) for u in us[1::2]}
            sites += [Site(region.name, dtype, n, alpha, index) for index in sorted(indices)]
    return list(dict.fromkeys(sites))
