"""Gegenbauer's polynomials, as the harness knows them."""

from laguerre_lab.algorithms.families.gegenbauer import BUILT_INS
from laguerre_lab.harness.families.derived.record import Sketch
from laguerre_lab.harness.families.derived.span import Span
from laguerre_lab.references.families.gegenbauer import DEFINITION

# At 0 every polynomial but the first vanishes.
_ALPHA = Span(-0.4, 5, rounds=(1, 0.5, 1.5, 2), limit=-0.5, largest=100, shuns_zero=True)

FAMILY = Sketch(
    DEFINITION, BUILT_INS, "the Gegenbauer polynomial C", "(1 − x²)^(α − ½)", {"alpha": _ALPHA}
).built_in(__name__)
