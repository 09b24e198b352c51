"""The sites of a rule: a number of points, the parameters, and the index of a node."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from laguerre_lab.harness import limits
from laguerre_lab.harness.errors import InputError
from laguerre_lab.harness.formats.rows import NodeRow
from laguerre_lab.harness.points.axes import Axes
from laguerre_lab.harness.points.region import Interval, Region, degree_between
from laguerre_lab.harness.points.sample import Density
from laguerre_lab.harness.points.site import Block, Column, Site, named_parameters
from laguerre_lab.harness.points.space import Space
from laguerre_lab.references.rules import MAX_STEPS

_WHOLE_RULE = 1024  # a larger rule is measured at a sample of its nodes
_SPREAD, _SPREAD_IF_HUGE, _HUGE_RULE = 32, 8, 10**5
_SWEEPS_A_NODE = 4


@dataclass(frozen=True)
class NodeSpace(Space):
    least: Mapping[str, float]  # of a parameter: a rule exists only above it

    coordinate = "index"
    table = "nodes"
    least_degree = 1
    indexed = True

    def places(self, region: Region, column: Column, us: Sequence[float]) -> list[int]:
        return [min(int(u * column.n), column.n - 1) for u in us]

    def holds(self, region: Region, site: Site) -> bool:
        return region.spans(site.column)

    def sites_at(self, column: Column, places: Sequence[int] | None) -> list[Site]:
        n, given = column.n, named_parameters(column)
        if n < 1 or any(given[name] <= least for name, least in self.least.items()):
            needs = ["n >= 1", *(f"{name} > {least:g}" for name, least in self.least.items())]
            found = [f"{name} = {number}" for name, number in {"n": n, **given}.items()]
            raise InputError(f"a rule needs {' and '.join(needs)}, not {' and '.join(found)}")
        indices = _usual_indices(n) if places is None else places
        if max(indices) >= n:
            raise InputError(
                f"index counts from 0, so a rule of {n} points has none at {max(indices)}"
            )
        if n * len(indices) > MAX_STEPS:
            raise InputError(f"with {n:,} points, choose at most {MAX_STEPS // n:,} indices")
        return [column.site(index) for index in indices]

    def at_degree(self, site: Site, n: int) -> Site:
        return site._replace(n=n, at=min(site.at, n - 1))

    def blocks(self, sites: Sequence[Site]) -> list[Block]:
        """Each rule is a call of its own."""
        rules: dict[Column, dict[int, list[int]]] = defaultdict(dict)
        for row, site in enumerate(sites):
            rules[site.column].setdefault(site.at, []).append(row)
        blocks = []
        for rule, rows_by_index in rules.items():
            rows = [row for same_index in rows_by_index.values() for row in same_index]
            blocks.append(Block.of(sites, rows, _SWEEPS_A_NODE * rule.n * len(rows)))
        return blocks

    def row(self, site: Site) -> NodeRow:
        return NodeRow(**self._cells(site), index=site.at)

    @property
    def _limits(self) -> Mapping[str, Interval]:
        return {name: Interval(least, math.inf) for name, least in self.least.items()}

    def _sites(self, axes: Axes, rows_each: int, density: Density) -> list[Site]:
        self._check(axes)
        if axes.n is None:
            return self._generated(axes, rows_each, density)
        regions = axes.chosen_regions(self.regions)
        if axes.alpha or axes.beta or axes.index:
            regions = regions[:1]
        nodes = len(axes.n) * len(axes.index) if axes.index else sum(map(_most_indices, axes.n))
        rules = axes.columns_a_degree(regions, density)
        limits.check_rows(rules * nodes * rows_each, "the axes")
        sites = []
        for dtype, region in product(axes.dtypes, regions):
            for column in self._columns(axes, region, dtype, density):
                sites += self.sites_at(column, axes.index)
        return sites

    def _check(self, axes: Axes) -> None:
        if axes.x is not None:
            raise InputError("x does not apply to a rule")
        if axes.index and not axes.n:
            raise InputError("index needs n, the number of points")
        if axes.regions and axes.fixes(self.domain.parameters):
            raise InputError("regions apply only to points that are generated")
        for dtype, (name, least) in product(axes.dtypes, self.least.items()):
            numbers = axes.floats(name, dtype)
            if numbers and min(numbers) <= least:
                raise InputError(f"a rule needs {name} > {least:g}, not {min(numbers)}")

    def _drawn_in(self, region: Region, column: Column, us: Sequence[float]) -> list[Site]:
        """Take both ends of the rule, and nodes between: half near the start, half anywhere."""
        column = column._replace(n=max(column.n, self.least_degree))
        last = column.n - 1
        ends = {0, min(1, last), last}
        early = {degree_between(u, 0, last) for u in us[::2]}
        anywhere = set(self.places(region, column, us[1::2]))
        return [column.site(index) for index in sorted(ends | early | anywhere)]


def _usual_indices(n: int) -> Sequence[int]:
    """Return all the indices, or in a large rule both ends and two spreads between."""
    if n <= _WHOLE_RULE:
        return range(n)
    count = _SPREAD if n <= _HUGE_RULE else _SPREAD_IF_HUGE
    spreads = [np.geomspace(1, n, count) - 1, np.linspace(0, n - 1, count)]
    return np.unique(np.concatenate([*spreads, [1, n - 2]]).round().astype(int)).tolist()


def _most_indices(n: int) -> int:
    return n if n <= _WHOLE_RULE else 2 * _SPREAD + 2
