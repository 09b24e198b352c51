"""Where a search may go, and what its sites are called."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product

import numpy as np

from laguerre_lab.harness.measure.shape import Shape
from laguerre_lab.harness.points.placer import Placer
from laguerre_lab.harness.points.reach import Reach
from laguerre_lab.harness.points.region import Region, degree_between
from laguerre_lab.harness.points.site import Column, Parameters, Site, named_parameters

ELSEWHERE = "elsewhere"  # the name of a site that no region is known to hold

# The oracle's integers grow with the exponent of x. Only a region may go further than this.
_LEAST_X, _MOST_X = 1e-30, 1e30
_PROBES = (0.02, 0.35, 0.6, 0.8, 0.99), (0.1, 0.9), (0.25, 0.75)  # fractions of n, alpha and x


@dataclass(frozen=True)
class Terrain:
    """Some regions up to a degree, and unless it is confined, all that lies between them.

    Of that, it has only what lies in the domain of the shape's space.
    """

    shape: Shape
    dtype: str
    regions: Sequence[Region]
    max_degree: int
    confined: bool

    @cached_property
    def least(self) -> dict[str, float]:
        """The limit of each parameter, at which the family's problem becomes another."""
        family = self.shape.family
        return {name: family.scales[name].ordinary.low for name in family.parameters}

    @property
    def plainest(self) -> Parameters:
        return self.shape.family.net.plainest

    @property
    def bounded(self) -> bool:
        support = self.shape.family.support
        return math.isfinite(support.high - support.low)

    def range_of(self, parameter: str) -> tuple[float, float]:
        lows, highs = zip(*(r.parameters[parameter].ends for r in self.regions), strict=True)
        return min(lows), max(highs)

    @property
    def degree_range(self) -> tuple[int, int]:
        lows, highs = zip(*map(self._degrees_of, self.regions), strict=True)
        return min(lows), max(highs)

    @cached_property
    def reach(self) -> Reach:
        return self.shape.space.reach(self.dtype, self.max_degree)

    def fitted(self) -> "Terrain":
        """Drop the regions that seem to lie outside the domain, and add one for the whole of it."""
        domain, regions = self.shape.space.domain, list(self.regions)
        if not domain.conditions:
            return self
        if domain.stated and not self.confined:
            regions.append(self.reach.region())
        met = [r for r in regions if any(self.drawn(r, us) for us in product(*_PROBES))]
        return replace(self, regions=met)

    def drawn(self, region: Region, us: Sequence[float]) -> list[Site]:
        """Return the region's sites at these fractions of n, the parameters and x."""
        for_n, for_parameters, for_x = us
        n = degree_between(for_n, *self._degrees_of(region))
        column = Column(
            region.name, self.dtype, n, **region.parameters_at(for_parameters, self.dtype)
        )
        space, placer = self.shape.space, Placer(self.reach, *us)
        for moved in placer.columns(column, region, given=()):
            sites = [moved.site(at) for at in space.places(region, moved, [for_x])]
            if sites := space.inside(space.placed(sites, region, placer)):
                return sites
        return []

    def snapped(self, site: Site, origin: Site) -> Site:
        """Return a site near one that has moved out of the domain, if there is one inside.

        No step keeps to a domain such as alpha % 1 == 0. So try whole numbers, and not moving.
        """
        space = self.shape.space
        if not space.domain.conditions or space.inside([site]):
            return site
        given = named_parameters(site)
        ways = product(*((own, np.round(own) + 0, getattr(origin, k)) for k, own in given.items()))
        sets = [dict(zip(given, numbers, strict=True)) for numbers in ways]
        places = [site.at] if space.indexed else [site.at, np.round(site.at) + 0, origin.at]
        near = [
            space.at_degree(site._replace(at=at, **parameters), n)
            for at, n, parameters in product(places, (site.n, site.n + 1, origin.n), sets)
        ]
        return next(iter(space.inside(near)), site)

    def placed(self, site: Site) -> Site | None:
        """Return a site that has moved under a name that is true of it, or None if it has left."""
        space = self.shape.space
        if not (space.least_degree <= site.n <= self.max_degree and space.inside([site])):
            return None
        own_first = sorted(self.regions, key=lambda region: region.name != site.region)
        for region in own_first:
            if space.holds(region, site):
                return site._replace(region=region.name)
        if self.confined or not self._between_regions(site):
            return None
        return site._replace(region=ELSEWHERE)

    def _between_regions(self, site: Site) -> bool:
        given = named_parameters(site)
        if not all(least < given[k] <= self.range_of(k)[1] for k, least in self.least.items()):
            return False
        moderate = site.at == 0 or _LEAST_X <= abs(float(site.at)) <= _MOST_X
        return self.shape.space.indexed or (moderate and site.at in self.shape.family.support)

    def _degrees_of(self, region: Region) -> tuple[int, int]:
        lowest = max(region.least_degree, self.shape.space.least_degree)
        return lowest, min(region.most_degree, self.max_degree)
