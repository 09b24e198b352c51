"""Jacobi's polynomials, as the harness knows them."""

from laguerre_lab.algorithms.families.jacobi import BUILT_INS
from laguerre_lab.harness.families.derived.record import Sketch
from laguerre_lab.harness.families.derived.span import Span
from laguerre_lab.references.families.jacobi import DEFINITION

_EITHER = Span(-0.9, 5, rounds=(0, 0.5, -0.5, 1, 2), limit=-1, largest=100)

FAMILY = Sketch(
    DEFINITION,
    BUILT_INS,
    "the Jacobi polynomial P",
    "(1 − x)^α·(1 + x)^β",
    {"alpha": _EITHER, "beta": _EITHER},
).built_in(__name__)
