"""The sites of values: n, the parameters and x."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from laguerre_lab.harness import limits
from laguerre_lab.harness.errors import InputError
from laguerre_lab.harness.formats.float_text import format_float
from laguerre_lab.harness.formats.rows import PointRow
from laguerre_lab.harness.points.axes import Axes
from laguerre_lab.harness.points.region import Region
from laguerre_lab.harness.points.sample import Density
from laguerre_lab.harness.points.site import Block, Column, Site
from laguerre_lab.harness.points.space import Space, degree_count

_BLOCK_ROWS = 2000
_BLOCK_STEPS = 10**6  # degrees swept by the oracle: a second or so


class ValueSpace(Space):
    coordinate = "x"
    table = "points"
    least_degree = 0
    indexed = False

    def places(self, region: Region, column: Column, us: Sequence[float]) -> list[Any]:
        return region.xs_at(us, column)

    def holds(self, region: Region, site: Site) -> bool:
        return region.spans(site.column) and region.covers(site.column, site.at)

    def sites_at(self, column: Column, places: Sequence[Any] | None) -> list[Site]:
        if places is None:
            raise InputError("a value needs x")
        return [column.site(x) for x in places]

    def at_degree(self, site: Site, n: int) -> Site:
        return site._replace(n=n)

    def blocks(self, sites: Sequence[Site]) -> list[Block]:
        groups: dict[tuple[Any, ...], dict[Any, list[int]]] = defaultdict(dict)
        for row, site in enumerate(sites):
            rows_by_x = groups[site.region, site.dtype, site.alpha, site.beta]
            rows_by_x.setdefault(site.at, []).append(row)
        return [block for group in groups.values() for block in _cut(sites, group.values())]

    def row(self, site: Site) -> PointRow:
        return PointRow(**self._cells(site), x=format_float(site.at))

    def _sites(self, axes: Axes, rows_each: int, density: Density) -> list[Site]:
        if axes.index is not None:
            raise InputError("index applies only to rules")
        if axes.x is None:
            return self._generated(axes, rows_each, density)
        if axes.regions:
            raise InputError("regions apply only to points that are generated")
        region = axes.chosen_regions(self.regions)[0]
        columns = axes.columns_a_degree([region], density) * degree_count(axes, density)
        limits.check_rows(columns * len(axes.x) * rows_each, "the axes")
        sites = []
        for dtype in axes.dtypes:
            xs = axes.floats("x", dtype)
            for column in self._columns(axes, region, dtype, density):
                sites += self.sites_at(column, xs)
        return sites

    def _drawn_in(self, region: Region, column: Column, us: Sequence[float]) -> list[Site]:
        return self.sites_at(column, self.places(region, column, us))


def _cut(sites: Sequence[Site], rows_by_x: Iterable[list[int]]) -> Iterator[Block]:
    """Yield blocks of a limited size. One sweep serves all the degrees at an x, so none is cut."""
    rows: list[int] = []
    steps = 0
    for same_x in rows_by_x:
        rows += same_x
        steps += max(sites[row].n for row in same_x)
        if len(rows) >= _BLOCK_ROWS or steps >= _BLOCK_STEPS:
            yield Block.of(sites, rows, steps)
            rows, steps = [], 0
    if rows:
        yield Block.of(sites, rows, steps)
