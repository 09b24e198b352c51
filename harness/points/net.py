"""The net that `check` casts for gross faults: the arguments that people use, and all between.

Code goes wrong at special values, and in ranges that have a branch of their own. So each axis has
its round numbers and a draw from every short stretch. The product of all would be too dear: each
set of parameters gets the commonest x and a share of the rest, and a few sets get everything.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import chain, count, islice
from random import Random

import numpy as np

from laguerre_lab.harness.points.cast import Cast
from laguerre_lab.harness.points.placer import Placer
from laguerre_lab.harness.points.region import Info
from laguerre_lab.harness.points.site import Parameters
from laguerre_lab.harness.points.strata import dealt, shuffled, whole_strata

_HIGHEST, _HIGHEST_RULE = 2000, 1000
_ROUND_DEGREES = (
    *(170, 171, 250, 750),  # 171! is the first factorial that overflows
    *range(100, _HIGHEST + 1, 100),
    *(2**k + step for k in range(7, 11) for step in (-1, 0, 1)),
)


@dataclass(frozen=True, kw_only=True)
class Net:
    """What a family draws for it."""

    plainest: Parameters  # it gets every degree, and every round x
    to_the_top: Sequence[Parameters]  # a dozen more that go to the highest degree
    parameter_sets: Callable[[Random, str], list[Parameters]]  # some two hundred, for a type
    commonest_xs: Callable[[Parameters], Sequence[float]]
    round_xs: Callable[[int], Sequence[float]]  # for the highest degree
    #: (chance, the type's info, the highest degree) to one x from every short stretch.
    other_xs: Callable[[Random, Info, int], Sequence[float]]

    def of_values(self, dtype: str, seed: int, placer: Placer) -> list[Cast]:
        chance, info, highest = Random(f"net {seed}"), np.finfo(dtype), placer.highest
        rounds = dealt(chance, sorted(set(self.round_xs(highest))))
        between = chain.from_iterable(
            shuffled(chance, self.other_xs(chance, info, highest)) for _ in count()
        )
        low_degrees, high_degrees = dealt(chance, range(11, 129)), dealt(chance, _degrees(chance))

        def cast(parameters: Parameters, degrees: list[int], share: int) -> Cast:
            xs = [*self.commonest_xs(parameters), *islice(rounds, share), *islice(between, share)]
            return Cast.ordinary(dtype, parameters, degrees, xs)

        every_degree = [*range(129), *_degrees(chance), *_higher(chance, _HIGHEST, placer)]
        casts = [
            Cast.ordinary(dtype, self.plainest, [3, 40, 300, _HIGHEST], self.round_xs(highest)),
            cast(self.plainest, every_degree, share=1),
        ]
        for parameters in self.to_the_top:
            casts.append(cast(parameters, [*islice(high_degrees, 5), highest], share=8))
        for k, parameters in enumerate(self.parameter_sets(chance, dtype)):
            degrees = [0, 1, 2, 3 + k % 8, *islice(low_degrees, 2)]
            if all(map(_is_a_small_half, parameters.values())):
                degrees += whole_strata(chance, 172, 260, 1)
            casts.append(cast(parameters, degrees, share=8))
        return _placed(casts, placer)

    def of_rules(self, dtype: str, seed: int, placer: Placer) -> list[Cast]:
        chance = Random(f"net {seed}")
        large = [n for n in _ROUND_DEGREES if n <= _HIGHEST_RULE]
        large += whole_strata(chance, 129, _HIGHEST_RULE, 16)
        large += [*_higher(chance, _HIGHEST_RULE, placer), placer.highest]
        rules = [(self.plainest, n) for n in [*range(1, 129), *large]]
        small, middling = dealt(chance, range(1, 11)), dealt(chance, range(11, 129))
        for parameters in self.parameter_sets(chance, dtype):
            rules += [(parameters, next(small)), (parameters, next(middling))]
        return _placed([Cast.ordinary(dtype, parameters, [n]) for parameters, n in rules], placer)


def short(number: float) -> float:
    """Keep four digits, so that a baseline stays small. In binary the number is still not round."""
    return float(f"{number:.4g}")


def _is_a_small_half(number: float) -> bool:
    """A branch for these may well use factorials."""
    return -1 < number <= 20 and number % 0.5 == 0


def _placed(casts: list[Cast], placer: Placer) -> list[Cast]:
    return list(dict.fromkeys(moved for cast in casts for moved in placer.casts(cast)))


def _higher(chance: Random, usual: int, placer: Placer) -> list[int]:
    """Return degrees above the usual ones, if the domain goes there."""
    return whole_strata(chance, usual + 1, placer.highest, 16) if placer.highest > usual else []


def _degrees(chance: Random) -> list[int]:
    """Return degrees above 128: the round ones, and one from every 24."""
    return [*_ROUND_DEGREES, *whole_strata(chance, 129, _HIGHEST, 78)]
