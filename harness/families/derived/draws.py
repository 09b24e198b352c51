"""What any family draws for the lattice and the net of `check`."""

from bisect import bisect
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import cycle, islice, product
from random import Random
from typing import Any

import numpy as np

from laguerre_lab.harness.families.derived.line import Line
from laguerre_lab.harness.families.derived.sizes import log_size
from laguerre_lab.harness.families.derived.span import Span
from laguerre_lab.harness.points.cast import Cast
from laguerre_lab.harness.points.lattice import Lattice
from laguerre_lab.harness.points.net import Net, short
from laguerre_lab.harness.points.placer import Placer
from laguerre_lab.harness.points.region import Info, least_gap
from laguerre_lab.harness.points.site import Parameters, Site
from laguerre_lab.harness.points.strata import even_strata, log_strata, shuffled, whole_strata

_ROUND_SETS, _OTHER_SETS = 8, 24
_TO_THE_TOP = 12
_LEAST_CASTS = 120
_LOW_DEGREE = 100  # where the roots spread without end, those of the highest are far from these
_FAR_XS = (100, 120, 150, 200, 300, 500, 1000, 3000, 1e4, 1e5, 1e6)  # for the lowest degrees
_FITTING_DEGREES = 192  # so that one degree in 25 is met several times


@dataclass(frozen=True)
class _FittingLattice(Lattice):
    """If the polynomial overflows early, as Hermite's does, more points go where it fits."""

    last_to_fit: Callable[[Info, int], int]  # of the degrees up to the one given

    def of_values(self, dtype: str, seed: int, placer: Placer) -> list[Site]:
        sites, info = super().of_values(dtype, seed, placer), np.finfo(dtype)
        top = self.last_to_fit(info, placer.highest)
        if top == placer.highest:
            return sites
        chance = Random(f"fitting lattice {seed}")
        sets = self.parameter_sets(chance, info)
        drawn = set(whole_strata(chance, top // 4, top, _FITTING_DEGREES))
        degrees = shuffled(chance, sorted(drawn))
        for k, parameters in enumerate(sets[: len(degrees)]):
            xs = self.xs(chance, info, parameters, top)
            for cast in placer.casts(Cast.ordinary(dtype, parameters, degrees[k :: len(sets)], xs)):
                sites += [cast.site(n, x) for n, x in product(cast.degrees, cast.xs)]
        return list(dict.fromkeys(sites))


@dataclass(frozen=True)
class Draws:
    line: Line
    spans: Mapping[str, Span]

    @property
    def plainest(self) -> Parameters:
        return {name: span.rounds[0] for name, span in self.spans.items()}

    def round_sets(self, count: int) -> list[Parameters]:
        """Return the plainest first, and then others with no two neighbours alike."""
        every = list(product(*(span.rounds for span in self.spans.values())))
        mixed = [every[0], *shuffled(Random(0), every[1:])]
        return [self._named(numbers) for numbers in islice(cycle(mixed), count)]

    def lattice(self) -> Lattice:
        return _FittingLattice(self._lattice_sets, self._lattice_xs, _indices, self._last_to_fit)

    def net(self) -> Net:
        return Net(
            plainest=self.plainest,
            to_the_top=self.round_sets(_TO_THE_TOP),
            parameter_sets=self._net_sets,
            commonest_xs=self._commonest_xs,
            round_xs=self._round_xs,
            other_xs=self._other_xs,
        )

    def _named(self, numbers: Sequence[Any]) -> Parameters:
        return dict(zip(self.spans, numbers, strict=True))

    def _lattice_sets(self, chance: Random, info: Info) -> list[Parameters]:
        lists = [shuffled(chance, s.strata(chance, info, _OTHER_SETS)) for s in self.spans.values()]
        others = [self._named([own[k] for own in lists]) for k in range(_OTHER_SETS)]
        return [*self.round_sets(_ROUND_SETS), *others]

    def _lattice_xs(self, chance: Random, info: Info, given: Parameters, highest: int) -> list[Any]:
        """Each decade of the distance from a landmark gets some two dozen x in all."""
        line = self.line
        xs = [end.beside(u, info) for end in line.ends for u in even_strata(chance, 0, 1, 8)]
        # Near 0 there are half as many again, since only the even degrees show a loss there.
        for u in even_strata(chance, 0, 1, 12) if line.around_zero else ():
            xs.append(line.around_zero[chance.random() < 0.5].beside(u, info))
        for n in [highest] if line.bounded else [min(_LOW_DEGREE, highest), highest]:
            xs += even_strata(chance, *line.stretch(n, list(given.values())), 8)
        return xs

    def _last_to_fit(self, info: Info, highest: int) -> int:
        """Return the last degree at which the plainest polynomial fits, amid its first roots."""
        parameters = list(self.plainest.values())
        x = sum(self.line.stretch(min(_LOW_DEGREE, highest), parameters)) / 2

        def overflows(n: int) -> bool:
            size = log_size(self.line.definition.recurrence, n, *parameters, x)
            return size > info.maxexp * np.log(2)

        if not overflows(highest):
            return highest
        return bisect(range(1, highest), False, key=overflows)

    def _net_sets(self, chance: Random, dtype: str) -> list[Parameters]:
        spans = list(self.spans.values())
        lists = [shuffled(chance, span.every_stretch(chance)) for span in spans]
        count = max([_LEAST_CASTS, *map(len, lists)])
        sets = [tuple(own[k % len(own)] for own in lists) for k in range(count)]
        if len(spans) == 2:
            # Code is apt to divide by their difference, or by their sum plus 0 or 1.
            sets += product(*(span.rounds for span in spans))
            firsts = (0.25, -0.25, 0.75, -0.75, 3, 20)
            tied = [(alpha, beta) for alpha in firsts for beta in (alpha, -alpha, -1 - alpha)]
            sets += [pair for pair in tied if all(map(Span.holds, spans, pair))]
        return list(map(self._named, shuffled(chance, sets)))

    def _commonest_xs(self, given: Parameters) -> list[float]:
        numbers = [0, 0.5, 1, -0.5, -1, 2, *(end.at for end in self.line.ends)]
        return [x for x in numbers if x in self.line.support]

    def _round_xs(self, highest: int) -> list[float]:
        low, high = self.line.stretch(highest, list(self.plainest.values()))
        sizes = [*range(101), *range(200, 5001, 100), *(k / 20 for k in range(1, 40))]
        steps = [*(2.0**-k for k in range(1, 53)), *(float(f"1e-{k}") for k in range(1, 17))]
        xs = [side * size for side in (1, -1) for size in sizes]
        marks = [*self.line.ends, *self.line.around_zero]
        xs += [float(mark.off_by(step, np.finfo(float))) for mark in marks for step in steps]
        far = [side * size for side in (1, -1) for size in _FAR_XS]
        return [*(x for x in xs if low <= x <= high), *filter(self.line.support.holds, far)]

    def _other_xs(self, chance: Random, info: Info, highest: int) -> list[float]:
        """Return one x from every 30% of the way to each landmark, and 400 across the roots."""
        line, xs = self.line, list[float]()
        for mark in (*line.ends, *line.around_zero):
            distances = log_strata(chance, least_gap(info) * mark.unit, mark.unit / 10, 95)
            xs += [float(mark.off_by(short(gap), np.finfo(float))) for gap in distances]
        for n in (min(_LOW_DEGREE, highest), highest):
            stretch = line.stretch(n, list(self.plainest.values()))
            xs += map(short, even_strata(chance, *stretch, 200))
        return [x for x in xs if x in line.support]


def _indices(chance: Random, points: int) -> list[int]:
    """Take both ends too, where the weights are hardest."""
    return sorted({0, points - 1, *whole_strata(chance, 0, points - 1, 14)})
