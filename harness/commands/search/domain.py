"""Where a search may go, and what its sites are called."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from laguerre_lab.harness.measure.shape import Shape
from laguerre_lab.harness.points.region import Region, degree_between
from laguerre_lab.harness.points.site import Column, Site

ELSEWHERE = "elsewhere"  # the name of a site that no region is known to hold

# The oracle's integers grow with the exponent of x. Only a region may go further than this.
_LEAST_X, _MOST_X = 1e-30, 1e30


@dataclass(frozen=True)
class Domain:
    """Some regions up to a degree, and unless it is confined, all that lies between them."""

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

    def drawn(self, region: Region, us: Sequence[float]) -> list[Site]:
        """Return the region's sites at these fractions of n, alpha and x."""
        for_n, for_alpha, for_x = us
        n = degree_between(for_n, *self._degrees_of(region))
        column = Column(region.name, self.dtype, n, region.alpha_at(for_alpha, self.dtype))
        return [column.site(at) for at in self.shape.space.places(region, column, [for_x])]

    def placed(self, site: Site) -> Site | None:
        """Return a site that has moved under a name that is true of it, or None if it has left."""
        space = self.shape.space
        if not space.least_degree <= site.n <= self.max_degree:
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
