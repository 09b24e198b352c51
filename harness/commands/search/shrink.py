"""Shrinking a finding to a witness with a low degree and few digits."""

from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np

from laguerre_lab.harness.commands.search.terrain import Terrain
from laguerre_lab.harness.commands.search.trial import Bench, Stop, Trial
from laguerre_lab.harness.points.site import Site


def shrink(trial: Trial, bench: Bench) -> Site:
    """Return a shorter witness of the same failure, or of at least half the error."""
    site = trial.site
    enough = min(trial.error / 2, 1 / float(np.finfo(site.dtype).eps))  # 1/eps is every digit
    shorter: list[Any] = [partial(_shorter_parameters, name) for name in bench.terrain.least]
    with suppress(Stop):
        for simpler in (_lower_degrees, *shorter, _shorter_places, _lower_degrees):
            for found in map(bench.visit, simpler(bench.terrain, site)):
                alike = found.status == trial.status and found.breaks >= trial.breaks
                if alike and found.error >= enough:
                    site = found.site
                    break
    return site


def _lower_degrees(terrain: Terrain, site: Site) -> Iterator[Site]:
    space = terrain.shape.space
    rounded = {int(float(f"{site.n * share:.2g}")) for share in np.geomspace(0.01, 1, 14)}
    for n in sorted({0, 1, 2, 3} | rounded):
        if space.least_degree <= n < site.n:
            yield space.at_degree(site, n)


def _shorter_parameters(name: str, terrain: Terrain, site: Site) -> Iterator[Site]:
    own, least = getattr(site, name), terrain.least[name]
    for number in [own.dtype.type(terrain.plainest[name]), *_roundings(own)]:
        if number == own:
            return
        # Rounding must not carry it across its limit, into another problem.
        if (number > least) == (own > least):
            yield site._replace(**{name: number})


def _shorter_places(terrain: Terrain, site: Site) -> Iterator[Site]:
    for at in _roundings(site.at):
        if at == site.at:
            return
        yield site._replace(at=at)


def _roundings(number: Any) -> list[Any]:
    """Return a float rounded to 1, 2, ... digits. An integer is as short as it can be."""
    if isinstance(number, int):
        return []
    texts = [np.format_float_scientific(number, digits) for digits in range(16)]
    with np.errstate(all="ignore"):
        return [short for short in map(number.dtype.type, texts) if np.isfinite(short)]
