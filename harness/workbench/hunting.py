"""The stages of `search`: explore with hypothesis, refine, probe the edge of range, and shrink."""

import math
import random
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import product
from time import monotonic
from typing import NamedTuple

import hypothesis
import numpy as np
from hypothesis import strategies as st

from laguerre_lab.harness.grids.blocks import Site, into_blocks
from laguerre_lab.harness.grids.drawing import (
    column,
    degree_between,
    hypothesis_settings,
    tidy_hypothesis,
)
from laguerre_lab.harness.grids.regions import Region
from laguerre_lab.harness.running.parts import Measured
from laguerre_lab.harness.targets.caller import Caller
from laguerre_lab.reports.statuses import FAILURES, OUT_OF_RANGE

_REFINEMENTS = 40
_EDGE_PROBES = 8
_EDGE_FRACTIONS = (0.1, 0.35, 0.6, 0.8, 0.9, 0.99), (0.2, 0.45, 0.55, 0.9)  # of alpha, and of x
_ALMOST_ONE = 1 - 2**-30
_FINDINGS = (*FAILURES, "out_of_range_wrong")


class Trial(NamedTuple):
    site: Site
    status: str
    error: float  # 0 unless the status is ok


@dataclass
class Hunt:
    """Trials of one target, with the worst so far in each region and of each kind of failure."""

    caller: Caller
    dtype: str
    metric: str
    max_degree: int
    deadline: float
    worst: dict[str, Trial] = field(default_factory=dict)
    failures: dict[str, Trial] = field(default_factory=dict)
    trials: dict[Site, Trial] = field(default_factory=dict)
    _places: dict[str, Sequence[float]] = field(default_factory=dict)  # the worst's fractions

    @property
    def exhausted(self) -> bool:
        return monotonic() > self.deadline or self.caller.strikes >= 1

    def measure(self, site: Site) -> Trial:
        if site not in self.trials:
            rows = Measured(into_blocks([site])[0], [self.caller]).rows  # a rule has several
            failed = [row.status for row in rows if row.status in _FINDINGS]
            errors = [getattr(row, self.metric) for row in rows if row.status == "ok"]
            status = failed[0] if failed else "ok" if errors else rows[0].status
            trial = self.trials[site] = Trial(site, status, 0 if failed else max(errors, default=0))
            if failed and (status not in self.failures or site.n < self.failures[status].site.n):
                self.failures[status] = trial
        return self.trials[site]

    def attempt(self, region: Region, us: Sequence[float]) -> float:
        """Measure the region at these fractions of n, alpha and x, and return the error."""
        if self.exhausted:
            return 0
        info, rule = np.finfo(self.dtype), self.caller.target.kind == "rule"
        highest = min(self.max_degree, region.most_degree)
        n = degree_between(us[0], max(region.least_degree, rule), highest)
        alpha = info.dtype.type(region.alpha(us[1], info))
        ats = (
            [min(int(us[2] * n), n - 1)]
            if rule
            else [p.x for p in column(region, n, alpha, us[2:])]
        )
        trials = [self.measure(Site(region.name, self.dtype, n, alpha, at)) for at in ats]
        for trial in trials:
            best = self.worst.get(region.name)
            if trial.status == "ok" and (best is None or trial.error > best.error):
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
        outside = [
            t.site
            for t in self.trials.values()
            if t.status in OUT_OF_RANGE and not t.site.for_rules
        ]
        for region in regions:
            for site in [site for site in outside if site.region == region.name][-_EDGE_PROBES:]:
                fits, beyond = 0, site.n
                while beyond - fits > 1 and not self.exhausted:
                    middle = (fits + beyond) // 2
                    if self.measure(site._replace(n=middle)).status in OUT_OF_RANGE:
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
        for simpler in (_lower_degrees, _shorter("alpha"), _shorter("at"), _lower_degrees):
            site = next(filter(shows, simpler(site)), site)
        return self.measure(site)


def _lower_degrees(site: Site) -> Iterator[Site]:
    degrees = {
        *range(4),
        *(int(float(f"{site.n * share:.2g}")) for share in np.geomspace(0.01, 1, 14)),
    }
    for n in sorted(degrees):
        if site.for_rules <= n < site.n:
            yield (
                site._replace(n=n, at=min(site.at, n - 1)) if site.for_rules else site._replace(n=n)
            )


def _shorter(name: str) -> Callable[[Site], Iterator[Site]]:
    def candidates(site: Site) -> Iterator[Site]:
        number = getattr(site, name)
        if isinstance(number, int):
            return
        texts = [np.format_float_scientific(number, digits) for digits in range(16)]
        for text in ["0"] * (name == "alpha") + texts:
            with np.errstate(all="ignore"):
                short = number.dtype.type(text)
            # Rounding must not carry alpha over -1, into another problem.
            if np.isfinite(short) and (name != "alpha" or (short > -1) == (number > -1)):
                yield site._replace(**{name: short})

    return candidates
