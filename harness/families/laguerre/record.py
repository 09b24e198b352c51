"""Laguerre's polynomials, as the harness knows them."""

from laguerre_lab.algorithms.expression import Condition
from laguerre_lab.algorithms.rules.quadrature import named_rule
from laguerre_lab.algorithms.terms import POINT_TERMS
from laguerre_lab.harness.families.family import Family
from laguerre_lab.harness.families.laguerre import regions, sizes
from laguerre_lab.harness.paper import fixed_points
from laguerre_lab.harness.paper.theorems.bounds import RoundOffTheorems
from laguerre_lab.harness.points.site import Point
from laguerre_lab.references.laguerre.rules import RULE_ORACLE
from laguerre_lab.references.laguerre.values import ORACLE

# Plain points come first, as they make the clearest witnesses. All have alpha > -1, x > 0 and
# values that fit a double: beyond that, it is a target's range that is tried and not its formula.
_FORMULA_POINTS = (
    Point(24, 0.0, 0.7),
    Point(24, 0.3, 1.7),
    Point(24, -0.6, 0.21),
    Point(24, 2.0, 9.3),
    Point(24, 11.5, 0.013),
    Point(24, 0.0, 3e-8),
    Point(24, -0.4, 2e-12),
    Point(24, 1.0, 41.3),
    Point(24, -0.9, 143.1),
    Point(24, 0.0, 603.7),
    Point(1200, 0.0, 0.013),
    Point(1024, -0.3, 411.3),
    Point(200, 1.7, 5.3),
)

_SLICES = {
    "α < 0": Condition("alpha < 0", POINT_TERMS),
    # A multiple of 1/1024 adds to k exactly, and small faults show best there.
    "α a round number": Condition("alpha * 1024 % 1 == 0", POINT_TERMS),
    "x < 1e-6": Condition("x < 1e-6", POINT_TERMS),
}

LAGUERRE = Family(
    name="laguerre",
    home=f"{__name__}:LAGUERRE",
    oracle=ORACLE,
    rule_oracle=RULE_ORACLE,
    amplitude=sizes.amplitude,
    theorems=RoundOffTheorems(),
    regions=regions.REGIONS,
    rule_regions=regions.RULE_REGIONS,
    fixed_regions=fixed_points.DESCRIPTIONS,
    formula_points=_FORMULA_POINTS,
    rivals=("adaptive", "modified", "newton_modified"),  # the paper's best
    slices=_SLICES,
    log_size=sizes.log_size,
    largest_coefficient=sizes.largest_coefficient,
    roomy=sizes.roomy,
    library_rule=named_rule,
)
