"""A family's default rival, and those of its rewritings that round differently."""

from collections.abc import Callable
from functools import cache, partial
from itertools import islice
from typing import Any

import numpy as np

from laguerre_lab.algorithms.quantities import Gives, Quantity
from laguerre_lab.algorithms.registry import Algorithm
from laguerre_lab.harness.benchmarks.calibration.regroupings import REGROUPINGS, regrouped
from laguerre_lab.harness.benchmarks.calibration.rewritings import ORIGINAL, RIVALS, STEPS
from laguerre_lab.harness.families.family import Family
from laguerre_lab.harness.families.laguerre.record import LAGUERRE

_PROBED_DEGREE = 30


def rival_of(family: Family, quantity: Quantity) -> Algorithm:
    entries = [entry for entry in family.roster.entries() if entry.built_in]
    ours = {entry.name: entry for entry in entries if entry.quantity == quantity}
    return next(ours[name] for name in family.rivals if name in ours)


@cache
def variants_of(family: Family, quantity: Quantity) -> dict[str, Callable[..., Any]]:
    """Return the original first."""
    if family is LAGUERRE:
        return {name: partial(RIVALS[quantity.name], step) for name, step in STEPS.items()}
    original = rival_of(family, quantity).function
    variants = {ORIGINAL: original} | {name: regrouped(original, name) for name in REGROUPINGS}
    distinct: dict[bytes, str] = {}
    for name, variant in variants.items():
        distinct.setdefault(probe(variant, family, quantity).tobytes(), name)
    return {name: variants[name] for name in distinct.values()}


def probe(variant: Callable[..., Any], family: Family, quantity: Quantity) -> Any:
    """Return some weights or values, at parameters that are not round."""
    parameters = np.array([0.3, 1.7])[: len(family.parameters)]
    if quantity.gives is Gives.RULE:
        return variant(_PROBED_DEGREE, *parameters).weights
    ordinary = family.scales["x"].ordinary
    x = family.scales["x"].spread(np.linspace(0.01, 0.99, 40), ordinary)
    return next(islice(variant(*parameters, x), _PROBED_DEGREE, None))
