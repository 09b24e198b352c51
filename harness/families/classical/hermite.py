"""The physicists' Hermite polynomials, as the harness knows them."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from laguerre_lab.algorithms.families.hermite import BUILT_INS
from laguerre_lab.algorithms.quantities import Gives
from laguerre_lab.harness.families.convention import Case, Convention, Lookup, for_weights
from laguerre_lab.harness.families.derived.record import Sketch
from laguerre_lab.harness.families.derived.regions import Piece, between, points_of
from laguerre_lab.harness.points.region import Info, Region
from laguerre_lab.references.families.hermite import DEFINITION


def _probabilists(true: Lookup, case: Case) -> Any:
    """Return He_n(x) = 2^(-n/2) H_n(x / sqrt 2), or its rule, which is sqrt 2 times ours."""
    if case.part:
        return true(case) * (
            1 if (case.quantity, case.part) == ("gauss_normalized", "weight") else math.sqrt(2)
        )
    value = true(case._replace(at=case.at * Fraction(math.sqrt(0.5))))
    return value / value.context.sqrt(2) ** case.n


def _underflow_edge(n: int, parameters: Sequence[Any], info: Info) -> list[Piece]:
    sizes = np.log(np.array([info.smallest_normal, info.smallest_subnormal], np.longdouble))
    low, high = np.sqrt(-2 * (sizes.astype(float) + np.array([4, -4])))
    return [between(low, high), between(-low, -high)]


_CONVENTIONS = (
    Convention(
        "{} as probabilists have it, for the weight e^(−x²/2)",
        "scale x by √2: H_n(x) is 2^(n/2)·He_n(√2·x), and nodes and weights are √2 times smaller",
        _probabilists,
        of=["polynomial", "gauss", "gauss_normalized"],
    ),
    Convention(
        "{}, but with each weight times e^(x²)",
        "multiply each weight by e^(−x²)",
        for_weights("scaled_weight"),
        of=Gives.RULE,
    ),
)
_EDGE = Region(
    "underflow_edge", "e^(−x²/2) is barely normal", points_of(_underflow_edge), {}, pieces=2
)

FAMILY = Sketch(
    DEFINITION,
    BUILT_INS,
    "the Hermite polynomial H",
    "e^(−x²)",
    conventions=_CONVENTIONS,
    regions=[_EDGE],
    decay=np.square,
).built_in(__name__)
