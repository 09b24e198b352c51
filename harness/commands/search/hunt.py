"""The stages of `search`: explore with hypothesis, refine, probe the edge of range, and shrink."""

import math
import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import product
from time import monotonic
from typing import Any, NamedTuple

import hypothesis
import numpy as np
from hypothesis import strategies as st

from laguerre_lab.harness.measure.shape import Shape
from laguerre_lab.harness.measure.status import FAILURES, OUT_OF_RANGE, Status
from laguerre_lab.harness.points.fractions import hypothesis_settings, tidy_hypothesis
from laguerre_lab.harness.points.region import Region, degree_between
from laguerre_lab.harness.points.site import Column, Site
from laguerre_lab.harness.targets.caller import Caller

_REFINEMENTS = 40
_EDGE_FRACTIONS = (0.1, 0.35, 0.6, 0.8, 0.9, 0.99), (0.2, 0.45, 0.55, 0.9)  # of alpha, and of x
_ALMOST_ONE = 1 - 2**-30
_FINDINGS = (*FAILURES, Status.OUT_OF_RANGE_WRONG)


class Trial(NamedTuple):
    site: Site
    status: Status
    error: float  # 0 unless the status is ok


@dataclass
class Hunt:
    """Trials of one target, with the worst so far in each region and of each kind of failure."""

    caller: Caller
    shape: Shape
    dtype: str
    metric: str
    max_degree: int
    deadline: float = math.inf
    worst: dict[str, Trial] = field(default_factory=dict)
    failures: dict[Status, Trial] = field(default_factory=dict)
    trials: dict[Site, Trial] = field(default_factory=dict)
    _places: dict[str, Sequence[float]] = field(default_factory=dict)  # the worst's fractions

    @property
    def exhausted(self) -> bool:
        return monotonic() > self.deadline or self.caller.strikes >= 1

    def measure(self, site: Site) -> Trial:
        if site not in self.trials:
            trial = self.trials[site] = self._trial(site)
            first = self.failures.get(trial.status)
            if trial.status in _FINDINGS and (first is None or site.n < first.site.n):
                self.failures[trial.status] = trial
        return self.trials[site]

    def _trial(self, site: Site) -> Trial:
        """Judge a site by the worst of its rows, of which a rule has several."""
        [block] = self.shape.space.blocks([site])
        rows = self.shape.truth(block, [self.caller.target.quantity]).measure(self.caller).rows
        for row in rows:
            if row.status in _FINDINGS:
                return Trial(site, row.status, 0)
        if errors := [getattr(row, self.metric) for row in rows if row.status is Status.OK]:
            return Trial(site, Status.OK, max(errors))
        return Trial(site, rows[0].status, 0)

    def attempt(self, region: Region, us: Sequence[float]) -> float:
        """Measure the region at these fractions of n, alpha and x, and return the error."""
        if self.exhausted:
            return 0
        space, (for_n, for_alpha, *for_x) = self.shape.space, us
        lowest = max(region.least_degree, space.least_degree)
        n = degree_between(for_n, lowest, min(self.max_degree, region.most_degree))
        column = Column(region.name, self.dtype, n, region.alpha_at(for_alpha, self.dtype))
        trials = [self.measure(column.site(at)) for at in space.places(region, column, for_x)]
        for trial in trials:
            best = self.worst.get(region.name)
            if trial.status is Status.OK and (best is None or trial.error > best.error):
                self.worst[region.name], self._places[region.name] = trial, us
        return max((trial.error for trial in trials), default=0)

    def explore(self, regions: Sequence[Region], examples: int, seed: int) -> None:
        # Coarse fractions, so that one step of hypothesis's hill climbing is a real move.
        def fraction(size: int) -> st.SearchStrategy[float]:
            return st.binary(min_size=size, max_size=size).map(
                lambda b: int.from_bytes(b) / 256**size
            )

        @hypothesis.seed(seed)
        @hypothesis_settings(examples, hypothesis.Phase.generate, hypothesis.Phase.target)
        @hypothesis.given(fraction(3), fraction(1), fraction(2), fraction(2))
        def climb(for_region: float, for_n: float, for_alpha: float, for_x: float) -> None:
            region = regions[int(for_region * len(regions))]
            error = self.attempt(region, (for_n, for_alpha, for_x))
            hypothesis.target(math.log10(min(error, 1e300) + 1e-3), label=region.name)

        with tidy_hypothesis():
            climb()

    def refine(self, regions: Sequence[Region], seed: int) -> None:
        """Try ever closer neighbours of each region's worst point."""
        chance = random.Random(seed)
        for step in range(_REFINEMENTS):
            for region in (region for region in regions if region.name in self.worst):
                width = 0.1 * 0.85**step
                moved = [u + chance.gauss(0, width) for u in self._places[region.name]]
                self.attempt(region, [min(max(u, 0), _ALMOST_ONE) for u in moved])

    def probe_edges(self, regions: Sequence[Region]) -> None:
        """Bisect in n for the last degree that fits the type. Failures hide just under it."""
        # Climbing shuns values out of range, which score nothing, so look for some on purpose.
        for region, for_alpha, for_x in product(regions, *_EDGE_FRACTIONS):
            self.attempt(region, (_ALMOST_ONE, for_alpha, for_x))
        outside = [trial.site for trial in self.trials.values() if trial.status in OUT_OF_RANGE]
        for region in regions:
            in_region = [site for site in outside if site.region == region.name]
            skipped = max(len(in_region) - self.shape.search_effort.edge_probes, 0)
            for site in in_region[skipped:]:
                self._bisect(site)

    def _bisect(self, site: Site) -> None:
        fits, beyond = 0, site.n
        while beyond - fits > 1 and not self.exhausted:
            middle = (fits + beyond) // 2
            if self.measure(self.shape.space.at_degree(site, middle)).status in OUT_OF_RANGE:
                beyond = middle
            else:
                fits = middle

    def shrink(self, trial: Trial) -> Trial:
        """Return a shorter witness of the same failure, or of at least half the error."""
        enough = min(trial.error / 2, 1 / float(np.finfo(self.dtype).eps))  # 1/eps is every digit

        def shows(site: Site) -> bool:
            found = None if self.exhausted else self.measure(site)
            return found is not None and found.status == trial.status and found.error >= enough

        site = trial.site
        stages = self._lower_degrees, self._shorter_alphas, _shorter_places, self._lower_degrees
        for simpler in stages:
            site = next(filter(shows, simpler(site)), site)
        return self.measure(site)

    def _lower_degrees(self, site: Site) -> Iterator[Site]:
        rounded = {int(float(f"{site.n * share:.2g}")) for share in np.geomspace(0.01, 1, 14)}
        for n in sorted({0, 1, 2, 3} | rounded):
            if self.shape.space.least_degree <= n < site.n:
                yield self.shape.space.at_degree(site, n)

    def _shorter_alphas(self, site: Site) -> Iterator[Site]:
        least = self.shape.family.rule_oracle.least_alpha
        for alpha in [site.alpha.dtype.type(0), *_roundings(site.alpha)]:
            # Rounding must not carry alpha across its limit, into another problem.
            if (alpha > least) == (site.alpha > least):
                yield site._replace(alpha=alpha)


def _shorter_places(site: Site) -> Iterator[Site]:
    for at in _roundings(site.at):
        yield site._replace(at=at)


def _roundings(number: Any) -> list[Any]:
    """Return a float rounded to 1, 2, ... digits. An integer is as short as it can be."""
    if isinstance(number, int):
        return []
    texts = [np.format_float_scientific(number, digits) for digits in range(16)]
    with np.errstate(all="ignore"):
        return [short for short in map(number.dtype.type, texts) if np.isfinite(short)]
