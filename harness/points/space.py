"""A space of sites: all that differs between the sites of values and those of a rule."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, compress, islice
from typing import Any, ClassVar, NamedTuple

import numpy as np

from laguerre_lab.algorithms.registry import largest_degree
from laguerre_lab.algorithms.terms import PARAMETERS
from laguerre_lab.harness import limits
from laguerre_lab.harness.errors import InputError, first_few
from laguerre_lab.harness.points.axes import Axes
from laguerre_lab.harness.points.domain import Domain
from laguerre_lab.harness.points.placer import Placer
from laguerre_lab.harness.points.reach import Reach
from laguerre_lab.harness.points.region import Interval, Region
from laguerre_lab.harness.points.sample import Density, Sample, bands
from laguerre_lab.harness.points.site import Block, Column, Site, parameter_texts

STUDY_DENSITY = Density(1000, 4, 8)

_MOST_NAMED = 6


@dataclass(frozen=True)
class Space(ABC):
    regions: Sequence[Region]
    domain: Domain = field(kw_only=True)
    family: str = field(kw_only=True)

    coordinate: ClassVar[str]  # what tables and options call a site's `at`
    table: ClassVar[str]  # where a run stores its sites
    least_degree: ClassVar[int]
    indexed: ClassVar[bool]  # whether `at` counts from 0 to n - 1, or else is a float

    @property
    def required(self) -> list[str]:
        """The columns that a user's table of sites must have."""
        return ["n", *self.domain.parameters, *([] if self.indexed else [self.coordinate])]

    def sites(self, axes: Axes, rows_each: int, density: Density = STUDY_DENSITY) -> list[Site]:
        """Return the product of the given axes, with the others drawn from the regions."""
        for name in PARAMETERS:
            if name in axes.given and name not in self.domain.parameters:
                raise InputError(f"the {self.family} family has no {name}")
        if self.domain.max_degree:
            density = replace(density, max_degree=self.domain.max_degree, to_the_top=True)
        if sites := self.inside(self._sites(axes, rows_each, density)):
            return sites
        if self.domain.limited:
            raise self.nothing_found(axes, density.max_degree)
        raise InputError(
            f"no point of those regions has that {' and '.join(['n', *self.domain.parameters])}"
        )

    def nothing_found(self, axes: Axes, highest: int) -> InputError:
        among = " among those asked for" if axes.given or axes.regions else ""
        message = f"found no {' or '.join(axes.dtypes)} point{among} where {self.domain}"
        if "n" in self.domain.arguments and not (axes.n or self.domain.max_degree):
            message += f"; degrees are drawn up to {highest:,} unless --max-degree is higher"
        return InputError(message)

    def inside(self, sites: Sequence[Site]) -> list[Site]:
        """Return those of the sites that lie in the domain."""
        if not self.domain.limited:
            return list(sites)
        keep = np.zeros(len(sites), bool)
        for dtype in {site.dtype for site in sites}:
            own = [k for k, site in enumerate(sites) if site.dtype == dtype]
            names = "n", *self.domain.parameters
            arguments = {name: [getattr(sites[k], name) for k in own] for name in names}
            arguments[self.coordinate] = [sites[k].at for k in own]
            keep[own] = self.domain.holds(dtype, **arguments)
        return list(compress(sites, keep))

    def kept(self, given: Sequence[Site]) -> tuple[list[Site], list[str]]:
        """Return a table's sites that lie in the domain, and a note if it has others."""
        if not (sites := self.inside(given)):
            raise InputError(f"none of the points given lies where {self.domain}")
        if len(sites) == len(given):
            return sites, []
        outside = f"{len(given) - len(sites):,} of the {len(given):,} points given"
        return sites, [f"Left out: {outside}, outside the domain."]

    def left_out(self, axes: Axes, sites: Sequence[Site]) -> list[str]:
        """Return a note on the given values that no site has, if a domain may be why."""
        lost = []
        for dtype in axes.dtypes if self.domain.limited else ():
            own = [site for site in sites if site.dtype == dtype]
            for name, given, held in (
                ("n", axes.n, {site.n for site in own}),
                ("alpha", axes.floats("alpha", dtype), {site.alpha for site in own}),
                ("beta", axes.floats("beta", dtype), {site.beta for site in own}),
                ("x", axes.floats("x", dtype), {site.at for site in own}),
            ):
                lost += [f"{name} = {value!s}" for value in given or () if value not in held]
        named = first_few(list(dict.fromkeys(lost)), _MOST_NAMED)
        return [f"Left out: {named}, with no point where {self.domain}."] if lost else []

    def reach(self, dtype: str, usual_degree: int) -> Reach:
        highest = min(self.domain.max_degree or usual_degree, largest_degree(dtype))
        return Reach.of(self.domain, dtype, range(self.least_degree, highest + 1), self._limits)

    def draw(self, regions: Sequence[Region], sample: Sample) -> list[Site]:
        """Return distinct sites from each region."""
        placer = Placer(self.reach(sample.dtype, sample.density.max_degree), sample.seed)
        given = ["n", *sample.given[0]] if sample.degrees else list(sample.given[0])
        sites = []
        for region in regions:
            for column, us in sample.columns(region):
                attempts = placer.columns(column, region, given)
                drawn = (self._drawn_in(region, moved, us) for moved in attempts)
                sites += next(filter(None, (self.placed(d, region, placer) for d in drawn)), [])
        return list(dict.fromkeys(sites))

    def placed(self, sites: list[Site], region: Region, placer: Placer) -> list[Site]:
        """Return the sites of one column, with their places moved into the domain."""
        if self.coordinate not in self.domain.arguments or not sites:
            return sites
        column = sites[0].column
        return [column.site(x) for x in placer.xs(column, region, [site.at for site in sites])]

    @property
    def _limits(self) -> Mapping[str, Interval]:
        """The values of a parameter at which anything can be measured, if not all."""
        return {}

    def _cells(self, site: Site) -> dict[str, Any]:
        """Return the cells of a row of `table`, but for the site's place."""
        shared = {"region": site.region, "dtype": site.dtype, "n": site.n, "family": self.family}
        return shared | parameter_texts(site)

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
        columns = len(axes.dtypes) * axes.parameter_count * len(regions) * density.columns
        most = columns * degree_count(axes, density) * density.points
        limits.check_rows(most * rows_each, "the axes")
        sites = []
        for dtype in axes.dtypes:
            sample = Sample(dtype, density, axes.seed, axes.n, axes.parameter_sets(dtype))
            drawn = self.draw(regions, sample)
            if self.domain.stated and not axes.regions:
                lacking = len(regions) - len(drawn) * len(regions) * len(axes.dtypes) // most
                drawn += self._anywhere(sample, shares=max(lacking - 1, 1))
            sites += drawn
        return sites

    def _anywhere(self, sample: Sample, shares: int) -> list[Site]:
        """Draw from the whole domain, in place of the regions that lie outside it."""
        reach = self.reach(sample.dtype, sample.density.max_degree)
        density = replace(sample.density, columns=shares * sample.density.columns)
        whole = self.draw([reach.region()], replace(sample, density=density))
        return list(dict.fromkeys(whole + self.draw(list(reach.outskirts()), sample)))

    def _columns(self, axes: Axes, region: Region, dtype: str, density: Density) -> list[Column]:
        """Return the product of n and the parameters, with those not given drawn in the domain."""
        columns = axes.columns(region, dtype, density)
        if not self.domain.conditions or axes.fixes(self.domain.parameters):
            return columns
        placer = Placer(self.reach(dtype, density.max_degree), axes.seed)
        firsts = (islice(placer.columns(column, region, axes.given), 1) for column in columns)
        return list(dict.fromkeys(chain.from_iterable(firsts)))


class Grid(NamedTuple):
    """Sites, and the space that they belong to."""

    space: Space
    sites: Sequence[Site]


def degree_count(axes: Axes, density: Density) -> int:
    """Return the number of degrees given, or else of the bands to draw from."""
    return len(axes.n or bands(0, density.max_degree))
