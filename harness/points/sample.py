"""A seeded draw of columns from a region, with the same share for each band of degree."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise, product

from laguerre_lab.algorithms.registry import largest_degree
from laguerre_lab.harness.points.fractions import draw_fractions
from laguerre_lab.harness.points.region import Region, degree_between
from laguerre_lab.harness.points.site import Column, Parameters

#: Each band of degree gets the same number of draws, so a fault at high degree is not missed.
BAND_EDGES = (10, 100, 500, 2000, 10_000)


@dataclass(frozen=True)
class Density:
    """How many columns to draw in each band of a region, and how many points in each."""

    max_degree: int
    columns: int
    points: int
    to_the_top: bool = False  # whether one column of the last band has its highest degree


@dataclass(frozen=True)
class Sample:
    """What decides a draw. The degrees, and each parameter, are drawn too unless they are given."""

    dtype: str
    density: Density
    seed: int
    degrees: Sequence[int] | None = None
    given: Sequence[Parameters] = field(default_factory=lambda: [{}])

    def columns(self, region: Region) -> Iterator[tuple[Column, list[float]]]:
        """Yield each column, with the fractions for its points."""
        spans, slices = self._spans(region), self.density.columns
        cells = list(product(spans, filter(region.admits, self.given), range(slices)))
        key = self.seed, region.name, self.dtype
        draws = draw_fractions(2 + self.density.points, max(len(cells), 1), *key)
        for ((low, high), given, k), (for_n, u, *rest) in zip(cells, draws, strict=False):
            # One from each slice, so that every band meets every kind of parameter.
            parameters = region.parameters_at((k + u) / slices, self.dtype) | given
            at_the_top = self.density.to_the_top and k == 0 and (low, high) == spans[-1]
            n = high if at_the_top else degree_between(for_n, low, high)
            yield Column(region.name, self.dtype, n, **parameters), rest

    def _spans(self, region: Region) -> list[tuple[int, int]]:
        if self.degrees is not None:
            return [(n, n) for n in self.degrees if region.least_degree <= n <= region.most_degree]
        highest = min(self.density.max_degree, region.most_degree, largest_degree(self.dtype))
        return bands(region.least_degree, highest)


def bands(low: int, high: int) -> list[tuple[int, int]]:
    """Return the bands of degree that cover low to high."""
    edges = [low - 1, *(edge for edge in BAND_EDGES if low <= edge < high), high]
    return [(start + 1, end) for start, end in pairwise(edges) if start < end]
