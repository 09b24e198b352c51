"""Where a search may go, and what its sites are called."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from typing import Any

import numpy as np

from laguerre_lab.harness.measure.shape import Shape
from laguerre_lab.harness.points.placer import Placer
from laguerre_lab.harness.points.reach import Reach
from laguerre_lab.harness.points.region import Region, degree_between
from laguerre_lab.harness.points.site import Column, Site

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

    @property
    def least_alpha(self) -> int:
        """Return the limit of alpha, at which the family's problem becomes another."""
        return self.shape.family.rule_oracle.least_alpha

    @property
    def alpha_range(self) -> tuple[float, float]:
        lows, highs = zip(*(region.alpha_range for region in self.regions), strict=True)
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
        """Return the region's sites at these fractions of n, alpha and x."""
        for_n, for_alpha, for_x = us
        n = degree_between(for_n, *self._degrees_of(region))
        column = Column(region.name, self.dtype, n, region.alpha_at(for_alpha, self.dtype))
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
        alphas = site.alpha, np.round(site.alpha) + 0, origin.alpha
        places = [site.at] if space.indexed else [site.at, np.round(site.at) + 0, origin.at]
        near = [
            space.at_degree(site._replace(alpha=alpha, at=at), n)
            for at, n, alpha in product(places, (site.n, site.n + 1, origin.n), alphas)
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
        if self.confined or not self._between_regions(site.alpha, site.at):
            return None
        return site._replace(region=ELSEWHERE)

    def _between_regions(self, alpha: Any, at: Any) -> bool:
        moderate = at == 0 or _LEAST_X <= float(at) <= _MOST_X
        return bool(moderate and self.least_alpha < alpha <= self.alpha_range[1])

    def _degrees_of(self, region: Region) -> tuple[int, int]:
        lowest = max(region.least_degree, self.shape.space.least_degree)
        return lowest, min(region.most_degree, self.max_degree)
