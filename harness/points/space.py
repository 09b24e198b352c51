"""A space of sites: all that differs between the sites of values and those of a rule."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple

from laguerre_lab.harness import limits
from laguerre_lab.harness.errors import InputError
from laguerre_lab.harness.points.axes import Axes, count
from laguerre_lab.harness.points.region import Region
from laguerre_lab.harness.points.sample import Density, Sample, bands
from laguerre_lab.harness.points.site import Block, Column, Site

STUDY_DENSITY = Density(1000, 4, 8)


@dataclass(frozen=True)
class Space(ABC):
    regions: Sequence[Region]

    coordinate: ClassVar[str]  # what tables and options call a site's `at`
    required: ClassVar[tuple[str, ...]]  # the columns that a user's table of sites must have
    table: ClassVar[str]  # where a run stores its sites
    least_degree: ClassVar[int]
    indexed: ClassVar[bool]  # whether `at` counts from 0 to n - 1, or else is a float

    def sites(self, axes: Axes, rows_each: int, density: Density = STUDY_DENSITY) -> list[Site]:
        """Return the product of the given axes, with the others drawn from the regions."""
        if sites := self._sites(axes, rows_each, density):
            return sites
        raise InputError("no point of those regions has that n and alpha")

    def draw(self, regions: Sequence[Region], sample: Sample) -> list[Site]:
        """Return distinct sites from each region."""
        sites = []
        for region in regions:
            for column, us in sample.columns(region):
                sites += self._drawn_in(region, column, us)
        return list(dict.fromkeys(sites))

    @abstractmethod
    def places(self, region: Region, column: Column, us: Sequence[float]) -> list[Any]:
        """Return the values of `at` that these fractions stand for."""

    @abstractmethod
    def holds(self, region: Region, site: Site) -> bool:
        """Say whether a site, however it was found, is known to lie in the region."""

    @abstractmethod
    def sites_at(self, column: Column, places: Sequence[Any] | None) -> list[Site]:
        """Return a column's sites at the places that the user chose, or refuse them."""

    @abstractmethod
    def at_degree(self, site: Site, n: int) -> Site:
        """Return the nearest site of another degree."""

    @abstractmethod
    def blocks(self, sites: Sequence[Site]) -> list[Block]:
        """Group the sites. Blocks depend on the sites alone, so results never depend on jobs."""

    @abstractmethod
    def row(self, site: Site) -> Any:
        """Return the site as a row of `table`."""

    @abstractmethod
    def _sites(self, axes: Axes, rows_each: int, density: Density) -> list[Site]: ...

    @abstractmethod
    def _drawn_in(self, region: Region, column: Column, us: Sequence[float]) -> list[Site]: ...

    def _generated(self, axes: Axes, rows_each: int, density: Density) -> list[Site]:
        regions = axes.chosen_regions(self.regions)
        columns = len(axes.dtypes) * count(axes.alpha) * len(regions) * density.columns
        sites = columns * degree_count(axes, density) * density.points
        limits.check_rows(sites * rows_each, "the axes")
        samples = [
            Sample(dtype, density, axes.seed, axes.n, axes.floats("alpha", dtype))
            for dtype in axes.dtypes
        ]
        return [site for sample in samples for site in self.draw(regions, sample)]


class Grid(NamedTuple):
    """Sites, and the space that they belong to."""

    space: Space
    sites: Sequence[Site]


def degree_count(axes: Axes, density: Density) -> int:
    """Return the number of degrees given, or else of the bands to draw from."""
    return len(axes.n or bands(0, density.max_degree))
