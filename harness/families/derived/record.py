"""A whole `Family`, from its definition, its built-ins and a few words."""

import pkgutil
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np

from laguerre_lab.algorithms.registry import Algorithm
from laguerre_lab.algorithms.rules.rule import RULE_PARTS, Rule
from laguerre_lab.harness import limits
from laguerre_lab.harness.families.convention import Convention, Conventions
from laguerre_lab.harness.families.derived import amplitude, classes, plain_points, regions, sizes
from laguerre_lab.harness.families.derived.coefficients import coefficients, exactly
from laguerre_lab.harness.families.derived.conventions import conventions_of, meanings_of
from laguerre_lab.harness.families.derived.draws import Draws
from laguerre_lab.harness.families.derived.ends import support_of
from laguerre_lab.harness.families.derived.line import Line
from laguerre_lab.harness.families.derived.screen import screen
from laguerre_lab.harness.families.derived.span import Span
from laguerre_lab.harness.families.family import Family, Origin
from laguerre_lab.harness.points import reach
from laguerre_lab.harness.points.region import Region, closed
from laguerre_lab.harness.points.scale import Scale
from laguerre_lab.harness.targets.names import Arguments
from laguerre_lab.harness.targets.roster import Roster
from laguerre_lab.references.definition import Definition

#: Our own built-ins, the best first.
_RIVALS = ("adaptive", "modified", "standard", "newton_modified", "newton_standard")
_USUAL_DEGREE = 2000


@dataclass(frozen=True)
class Sketch:
    """What cannot be derived from the coefficients."""

    definition: Definition
    built_ins: Sequence[Algorithm]
    polynomial: str  # in words, as in "the Legendre polynomial P"
    weight: str | None = None
    spans: Mapping[str, Span] = field(default_factory=dict)  # of its parameters
    conventions: Sequence[Convention] = ()
    regions: Sequence[Region] = ()  # besides those of any family
    #: Nodes to the logarithm of what a scaled weight is over the plain one.
    decay: Callable[[Any], Any] = np.zeros_like
    highest: int = limits.MAX_DEGREE  # degree, if the family is finite

    def built_in(self, module: str) -> Family:
        """Return the family that is to be the module's `FAMILY`."""
        return self.family(
            Origin(pkgutil.resolve_name, (f"{module}:FAMILY",), self.definition.name)
        )

    def family(self, origin: Origin) -> Family:
        definition, recurrence, spans = self.definition, self.definition.recurrence, self.spans
        firsts, seconds = ([span.rounds[k] for span in spans.values()] for k in (0, -1))
        leading = coefficients(recurrence, exactly(firsts), min(7, self.highest))
        symmetric = not leading.b.any()
        exact_at_zero = symmetric and not spans and bool((leading.c[1:] == 1).all())
        line = Line(definition, support_of(recurrence, [firsts, seconds]), symmetric, origin)
        draws = Draws(line, spans)
        low_roots = line.stretch(min(7, self.highest), firsts)
        centre = Fraction(sum(low_roots) / 2).limit_denominator(8)
        stretch = closed(*line.stretch(min(_USUAL_DEGREE, self.highest), firsts))
        offered = {*definition.oracle.formulas, *definition.rule_oracle.formulas}
        meanings = meanings_of(self.polynomial, self.weight)
        rules = tuple(definition.rule_oracle.formulas)[:1]
        arguments = Arguments(definition.name, tuple(spans), False, tuple(firsts), low_roots, rules)
        return Family(
            origin=origin,
            definition=definition,
            amplitude=partial(amplitude.amplitude, recurrence),
            node_scale=partial(amplitude.node_scale, recurrence, line.support),
            theorems={},
            screen=partial(screen, definition, centre),
            quick_rule=partial(_quick_rule, self.built_ins),
            decay=self.decay,
            regions=[*regions.regions_of(line, spans), *self.regions],
            rule_regions=regions.rule_regions_of(line, spans),
            fixed_regions={reach.STATED: reach.DESCRIPTION},
            formula_points=plain_points.formula_points(draws, self.highest),
            scales={
                **{name: span.scale for name, span in spans.items()},
                "x": Scale(stretch, grain=(low_roots[1] - low_roots[0]) / 2, origin=float(centre)),
            },
            support=line.support,
            centre=centre,
            lattice=draws.lattice(),
            net=draws.net(),
            outskirts=classes.outskirts_of(line, spans),
            roster=Roster(arguments, self.built_ins),
            rivals=_RIVALS,
            slices=classes.slices_of(line, spans),
            distances=classes.distances_of(line, exact_at_zero),
            exact_at_zero=exact_at_zero,
            log_size=partial(sizes.log_size, recurrence),
            largest_coefficient=sizes.largest_coefficient,
            roomy=partial(sizes.roomy, definition),
            conventions=Conventions(
                [*self.conventions, *conventions_of(line)],
                {name: words for name, words in meanings.items() if name in offered},
                plain_points.convention_points(draws, self.highest),
            ),
            library_rule=None,
        )


@np.errstate(all="ignore")
def _quick_rule(
    built_ins: Sequence[Algorithm], quantity: str, points: int, *parameters: Any
) -> Rule:
    """Return our best rule in long double, or one of NaN where it does not reach."""
    ours = {entry.name: entry for entry in built_ins if entry.quantity.name == quantity}
    best = next(ours[name] for name in _RIVALS if name in ours)
    try:
        return best.function(points, *map(np.longdouble, parameters), dtype="longdouble")
    except (NotImplementedError, ValueError):
        return Rule(*np.full((len(RULE_PARTS), points), np.nan))
