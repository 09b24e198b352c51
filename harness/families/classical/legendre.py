"""Legendre's polynomials, as the harness knows them."""

from laguerre_lab.algorithms.families.legendre import BUILT_INS
from laguerre_lab.harness.families.derived.record import Sketch
from laguerre_lab.references.families.legendre import DEFINITION

FAMILY = Sketch(DEFINITION, BUILT_INS, "the Legendre polynomial P", weight="1").built_in(__name__)
