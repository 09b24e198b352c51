"""Laguerre's polynomials, as the harness knows them."""

import math
import pkgutil

import numpy as np

from laguerre_lab.algorithms.expression import Condition, Expression
from laguerre_lab.algorithms.rules.quadrature import named_rule
from laguerre_lab.algorithms.rules.rule import RULE_PARTS, Rule
from laguerre_lab.algorithms.terms import POINT_TERMS
from laguerre_lab.harness.families.family import Family, Origin
from laguerre_lab.harness.families.laguerre import lattice, net, regions, sizes
from laguerre_lab.harness.families.laguerre.conventions import CONVENTIONS
from laguerre_lab.harness.families.laguerre.screen import CENTRE, screen
from laguerre_lab.harness.paper import fixed_points
from laguerre_lab.harness.paper.linear.rows import LinearTheorem
from laguerre_lab.harness.paper.theorems.bounds import RoundOffTheorems
from laguerre_lab.harness.points import reach
from laguerre_lab.harness.points.region import Interval
from laguerre_lab.harness.points.site import Point
from laguerre_lab.harness.targets.roster import LIBRARY
from laguerre_lab.references.laguerre import definition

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
    "α < 0": "alpha < 0",
    "α < −0.9": "alpha < -0.9",
    "0 < α ≤ 10": "0 < alpha <= 10",
    "α > 10": "alpha > 10",
    "α = 0": "alpha == 0",
    # A multiple of 1/1024 adds to k exactly, and small faults show best there.
    "α a round number": "alpha * 1024 % 1 == 0",
}
_OUTSKIRTS = {"x < 0": "x < 0", "α ≤ −1": "alpha <= -1"}


def _conditions(texts: dict[str, str]) -> dict[str, Condition]:
    return {name: Condition(text, POINT_TERMS) for name, text in texts.items()}


def _quick_rule(quantity: str, points: int, alpha: float) -> Rule:
    """Return the rule by the first method that reaches it, or else a rule of NaN."""
    for method in ("auto", "newton_modified"):
        try:
            return named_rule(quantity, points, float(alpha), False, method)
        except ValueError:
            continue
    return Rule(*np.full((len(RULE_PARTS), points), np.nan))


LAGUERRE = Family(
    origin=Origin(pkgutil.resolve_name, (f"{__name__}:LAGUERRE",), "laguerre"),
    definition=definition.LAGUERRE,
    amplitude=sizes.amplitude,
    node_scale=lambda points, alpha: 0.0,  # every node can have all its digits
    theorems={"paper": RoundOffTheorems(), "linear": LinearTheorem()},
    screen=screen,
    quick_rule=_quick_rule,
    decay=lambda x: x,
    regions=regions.REGIONS,
    rule_regions=regions.RULE_REGIONS,
    fixed_regions={**fixed_points.DESCRIPTIONS, reach.STATED: reach.DESCRIPTION},
    formula_points=_FORMULA_POINTS,
    scales=regions.SCALES,
    support=Interval(0, math.inf, with_low=True),
    centre=CENTRE,
    lattice=lattice.LATTICE,
    net=net.NET,
    outskirts=_conditions(_OUTSKIRTS),
    roster=LIBRARY,
    rivals=("function/adaptive", "modified", "newton_modified"),  # the paper's best
    slices=_conditions(_SLICES),
    distances={"x": Expression("x")},
    exact_at_zero=False,
    log_size=sizes.log_size,
    largest_coefficient=sizes.largest_coefficient,
    roomy=sizes.roomy,
    conventions=CONVENTIONS,
    library_rule=named_rule,
)
