"""The net that `check` casts for gross faults: the arguments that people use, and all between.

Code goes wrong at special values, and in ranges that have a branch of their own. So each axis has
its round numbers and a draw from every short stretch. The product of all three would be too dear:
each alpha gets the commonest x and a share of the rest, and a few alphas get everything.
"""

from collections.abc import Iterator
from itertools import chain, count, islice
from random import Random

import numpy as np

from laguerre_lab.harness.families.laguerre.regions import least_x
from laguerre_lab.harness.points.cast import Cast
from laguerre_lab.harness.points.placer import Placer
from laguerre_lab.harness.points.strata import (
    dealt,
    even_strata,
    log_strata,
    shuffled,
    whole_strata,
)

_HIGHEST, _HIGHEST_RULE = 2000, 1000
_ROUND_DEGREES = (
    *(170, 171, 250, 750),  # 171! is the first factorial that overflows
    *range(100, _HIGHEST + 1, 100),
    *(2**k + step for k in range(7, 11) for step in (-1, 0, 1)),
)
_SMALL_HALVES = tuple(k / 2 for k in range(-1, 41))
_ROUND_ALPHAS = (
    *_SMALL_HALVES,
    *range(21, 65),
    *(k / 10 for k in range(-9, 10)),
    *(-0.99, -0.75, -0.25, 0.01, 0.25, 1 / 3, 0.75),
    *(70, 80, 90, 100, 128, 150, 170, 171, 200, 256, 500, 512, 1000),
)
_ROUND_XS = (
    *range(101),
    *(k / 2 for k in range(1, 40, 2)),
    *(k / 10 for k in range(1, 10)),
    *(150, *range(200, 1000, 100), 750, 1500, 2000, 3000, 4000, 5000),
    *(2.0**k for k in range(-52, 15)),
    *(float(f"1e{k}") for k in range(-16, 6)),
)
_COMMONEST_XS = (0, 0.5, 1, 2, 10)
#: Whole and half alphas that go to the highest degree, besides 0.
_ALPHAS_TO_THE_TOP = (-0.5, 0.5, 1, 1.5, 2, 3, 4, 5, 10, 19, 19.5, 100)


def value_net(dtype: str, seed: int, placer: Placer) -> list[Cast]:
    chance, least = Random(f"net {seed}"), least_x(np.finfo(dtype))
    rounds, between = dealt(chance, sorted(set(_ROUND_XS))), _endless_xs(chance, least)
    low_degrees, high_degrees = dealt(chance, range(11, 129)), dealt(chance, _degrees(chance))

    def cast(alpha: float, degrees: list[int], share: int) -> Cast:
        shared = [*islice(rounds, share), *islice(between, share)]
        return Cast.ordinary(
            dtype, alpha, degrees, [*_COMMONEST_XS, abs(alpha), alpha + 1, *shared]
        )

    casts = [
        Cast.ordinary(dtype, 0, [3, 40, 300, _HIGHEST], _ROUND_XS),
        cast(0, [*range(129), *_degrees(chance), *_higher(chance, _HIGHEST, placer)], share=1),
    ]
    for alpha in _ALPHAS_TO_THE_TOP:
        casts.append(cast(alpha, [*islice(high_degrees, 5), placer.highest], share=8))
    for k, alpha in enumerate(_alphas(chance, dtype)):
        degrees = [0, 1, 2, 3 + k % 8, *islice(low_degrees, 2)]
        if alpha in _SMALL_HALVES:  # a branch for these may well use factorials
            degrees += whole_strata(chance, 172, 260, 1)
        casts.append(cast(alpha, degrees, share=8))
    return _placed(casts, placer)


def rule_net(dtype: str, seed: int, placer: Placer) -> list[Cast]:
    chance = Random(f"net {seed}")
    large = [n for n in _ROUND_DEGREES if n <= _HIGHEST_RULE]
    large += whole_strata(chance, 129, _HIGHEST_RULE, 16)
    large += [*_higher(chance, _HIGHEST_RULE, placer), placer.highest]
    rules = [(0.0, n) for n in [*range(1, 129), *large]]
    small, middling = dealt(chance, range(1, 11)), dealt(chance, range(11, 129))
    for alpha in _alphas(chance, dtype):
        rules += [(alpha, next(small)), (alpha, next(middling))]
    return _placed([Cast.ordinary(dtype, alpha, [n]) for alpha, n in rules], placer)


def _placed(casts: list[Cast], placer: Placer) -> list[Cast]:
    return list(dict.fromkeys(moved for cast in casts for moved in placer.casts(cast)))


def _higher(chance: Random, usual: int, placer: Placer) -> list[int]:
    """Return degrees above the usual ones, if the domain goes there."""
    return whole_strata(chance, usual + 1, placer.highest, 16) if placer.highest > usual else []


def _alphas(chance: Random, dtype: str) -> list[float]:
    drawn = [
        *even_strata(chance, -0.99, 1, 20),
        *even_strata(chance, 1, 20, 38),
        *log_strata(chance, 20, 1000, 32),
    ]
    distinct = {np.dtype(dtype).type(a): a for a in [*_ROUND_ALPHAS, *map(_short, drawn)]}
    return shuffled(chance, list(distinct.values()))


def _degrees(chance: Random) -> list[int]:
    """Return degrees above 128: the round ones, and one from every 24."""
    return [*_ROUND_DEGREES, *whole_strata(chance, 129, _HIGHEST, 78)]


def _endless_xs(chance: Random, least: float) -> Iterator[float]:
    """Yield one x from every 2% between 0.1 and 8,000 and every 30% below, again and again."""
    rounds = (
        shuffled(chance, [*log_strata(chance, least, 0.1, 95), *log_strata(chance, 0.1, 8000, 570)])
        for _ in count()
    )
    return map(_short, chain.from_iterable(rounds))


def _short(number: float) -> float:
    """Keep four digits, so that a baseline stays small. In binary the number is still not round."""
    return float(f"{number:.4g}")
