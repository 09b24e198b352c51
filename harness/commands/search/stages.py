"""The stages of a search, and their shares of its budget.

A search goes in rounds: it surveys, and then climbs from what it has seen. Every other round keeps
to low degrees, where trials are cheap and little rounding error hides a peak's tail.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import count

from laguerre_lab.harness.commands.search import survey
from laguerre_lab.harness.commands.search.climb import climb, hop
from laguerre_lab.harness.commands.search.ledger import Ledger
from laguerre_lab.harness.commands.search.shrink import shrink
from laguerre_lab.harness.commands.search.slopes import is_new_slope, standing_out
from laguerre_lab.harness.commands.search.survey import Drawn
from laguerre_lab.harness.commands.search.trial import FINDINGS, Trial
from laguerre_lab.harness.measure.status import OUT_OF_RANGE, Status
from laguerre_lab.harness.points.fractions import draw_fractions
from laguerre_lab.harness.points.site import Site

# Shares of the budget, or of the default one if that is less: a larger budget buys more rounds.
_SURVEY, _HIGHEST_DEGREE, _REFINE, _BISECT, _HOP, _SHRINK = 0.25, 0.05, 0.06, 0.06, 0.01, 0.12
_CANDIDATES = 0.03  # examined for a slope in a round

_DRAWS_A_TASK = 50
_CANDIDATES_AT_ONCE, _TRIALS_A_CANDIDATE = 16, 16
_TRIALS_A_CLIMB = 600
_SUMMITS_COMPARED = 3
_LOW_DEGREES = 0.5  # of the way to the highest degree, on a logarithmic scale


def find(ledger: Ledger, seed: int) -> list[Site]:
    """Return the sites found, worst first, each after its short witness if it has one."""
    _Hunt(ledger, seed).run()
    findings = [*_first_failures(ledger.trials.values()), *_worst(ledger.trials.values())]
    tasks = [partial(shrink, trial) for trial in findings]
    shorts = [outcome.answer for outcome in ledger.run(tasks, ledger.left, time_share=1)]
    sites = []
    for k, trial in enumerate(findings):
        if k < len(shorts) and shorts[k] != trial.site:
            sites.append(shorts[k]._replace(region=f"{shorts[k].region} (short)"))
        sites.append(trial.site)
    return list(dict.fromkeys(sites))


@dataclass
class _Hunt:
    ledger: Ledger
    seed: int
    summits: list[Trial] = field(default_factory=list)  # the highest first
    examined: set[Site] = field(default_factory=set)

    def run(self) -> None:
        for turn in count(0, 2):
            known = len(self.ledger.trials)
            drawn = self._survey(turn, self._share(_SURVEY), reach=1)
            if turn == 0:
                drawn += self._try_highest_degree()
            self._refine(drawn, turn)
            self._bisect_degrees(list(self.ledger.trials.values())[known:])
            self._climb_peaks()
            self._survey(turn + 1, min(self._share(_SURVEY), self._spare() // 2), _LOW_DEGREES)
            self._climb_peaks()
            stuck = self.ledger.late or len(self.ledger.trials) == known
            if stuck or self._spare() < self._share(2 * _SURVEY):
                break
        worst = _worst(self.ledger.trials.values())[:1]
        self.ledger.run([partial(hop, trial, self.seed) for trial in worst], self._share(_HOP))

    def _share(self, share: float) -> int:
        usual = self.ledger.problem.terrain.shape.search_effort.examples
        return math.ceil(share * min(self.ledger.budget, usual))

    def _spare(self) -> int:
        """Return the trials that are left, without those kept for the end."""
        return self.ledger.left - (self._share(_SHRINK + _HOP) - 1)

    def _survey(self, turn: int, trials: int, reach: float) -> list[Drawn]:
        if trials <= 0:
            return []
        # Long strings of bytes, into which hypothesis mixes no constants of the imported modules.
        width = _DRAWS_A_TASK * survey.FRACTIONS_A_DRAW
        draws = draw_fractions(width, math.ceil(trials / _DRAWS_A_TASK), "search", self.seed, turn)
        tasks = [partial(survey.scatter, fractions, reach) for fractions in draws]
        return [drawn for outcome in self.ledger.run(tasks, trials) for drawn in outcome.answer]

    def _try_highest_degree(self) -> list[Drawn]:
        regions = self.ledger.problem.terrain.regions
        tasks = [partial(survey.try_highest_degree, region) for region in regions]
        outcomes = self.ledger.run(tasks, self._share(_HIGHEST_DEGREE))
        return [drawn for outcome in outcomes for drawn in outcome.answer]

    def _refine(self, drawn: Sequence[Drawn], turn: int) -> None:
        tasks = []
        for region in self.ledger.problem.terrain.regions:
            own = [each for each in drawn if each.trial.site.region == region.name]
            worst = max(own, key=lambda each: each.trial.error, default=None)
            if worst and worst.trial.status is Status.OK:
                tasks.append(partial(survey.refine, region, worst, f"{self.seed} {turn}"))
        self.ledger.run(tasks, self._share(_REFINE))

    def _bisect_degrees(self, trials: Sequence[Trial]) -> None:
        terrain = self.ledger.problem.terrain
        outside = [trial.site for trial in reversed(trials) if trial.status in OUT_OF_RANGE]
        by_region = [[site for site in outside if site.region == r.name] for r in terrain.regions]
        probes = range(terrain.shape.search_effort.edge_probes)
        by_turns = [sites[k] for k in probes for sites in by_region if k < len(sites)]
        allowed = self._share(_BISECT)
        affordable = by_turns[: allowed // terrain.max_degree.bit_length()]
        self.ledger.run([partial(survey.bisect_degree, site) for site in affordable], allowed)

    def _climb_peaks(self) -> None:
        """Climb from each trial that stands out, is no mere noise, and leads to no known summit."""
        recent = list(self.ledger.trials.values())[-self._share(1) :]
        ranked = standing_out(self.ledger.problem.terrain, recent)
        waiting = [trial for trial in ranked if trial.site not in self.examined]
        waiting = waiting[: self._share(_CANDIDATES)]
        while waiting and self._spare() > 0:
            size = min(_CANDIDATES_AT_ONCE, math.ceil(self._spare() / (4 * _TRIALS_A_CANDIDATE)))
            slopes, waiting = self._on_new_slopes(waiting[:size]), waiting[size:]
            if slopes:
                self._climb(slopes[0])
                waiting = slopes[1:] + waiting  # they may lead to the summit just found

    def _on_new_slopes(self, trials: Sequence[Trial]) -> list[Trial]:
        self.examined.update(trial.site for trial in trials)
        tasks = [partial(is_new_slope, trial, self.summits[:_SUMMITS_COMPARED]) for trial in trials]
        verdicts = self.ledger.run(tasks, min(self._spare(), len(tasks) * _TRIALS_A_CANDIDATE))
        self.examined.update(trial.site for verdict in verdicts for trial in verdict.trials)
        return [trial for trial, verdict in zip(trials, verdicts, strict=False) if verdict.answer]

    def _climb(self, start: Trial) -> None:
        allowed = min(self._spare(), _TRIALS_A_CLIMB)
        for outcome in self.ledger.run([partial(climb, start, self.seed)], allowed):
            self.summits.append(max([start, *outcome.trials], key=lambda trial: trial.envelope))
        self.summits.sort(key=lambda trial: -trial.envelope)


def _first_failures(trials: Iterable[Trial]) -> list[Trial]:
    """Return the trial of lowest degree for each kind of failure, and for each broken bound."""
    first: dict[tuple[Status, bool], Trial] = {}
    for trial in sorted(trials, key=lambda trial: trial.site.n):
        if trial.status in FINDINGS or trial.breaks:
            first.setdefault((trial.status, trial.breaks), trial)
    return list(first.values())


def _worst(trials: Iterable[Trial]) -> list[Trial]:
    """Return the trial with the largest error in each region, the largest first."""
    worst: dict[str, Trial] = {}
    for trial in sorted(trials, key=lambda trial: -trial.error):
        if trial.status is Status.OK:
            worst.setdefault(trial.site.region, trial)
    return list(worst.values())
