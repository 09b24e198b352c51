"""The shape of a quantity, values or a rule: how its sites are drawn, and how they are measured."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

from laguerre_lab.algorithms.quantities import Gives, Quantity
from laguerre_lab.algorithms.rules.rule import RULE_PARTS
from laguerre_lab.harness.errors import InputError
from laguerre_lab.harness.families.family import Family
from laguerre_lab.harness.measure.block_truth import BlockTruth
from laguerre_lab.harness.measure.sheets import RuleSheet, Sheet, ValueSheet
from laguerre_lab.harness.measure.true_nodes import TrueNodes
from laguerre_lab.harness.measure.true_values import TrueValues
from laguerre_lab.harness.points.cast import Cast
from laguerre_lab.harness.points.domain import Domain
from laguerre_lab.harness.points.node_space import NodeSpace
from laguerre_lab.harness.points.placer import Placer
from laguerre_lab.harness.points.sample import Density
from laguerre_lab.harness.points.site import Block, Site
from laguerre_lab.harness.points.space import Space
from laguerre_lab.harness.points.value_space import ValueSpace
from laguerre_lab.harness.targets.calls import NEEDED_PARTS


class Effort(NamedTuple):
    """How far `search` goes, unless told otherwise."""

    max_degree: int
    examples: int  # the budget of trials
    edge_probes: int  # bisections in each region for the last degree that fits the type


@dataclass(frozen=True, kw_only=True)
class Shape:
    family: Family
    gives: Gives
    space: Space
    truth: Callable[[Block, Sequence[Quantity]], BlockTruth]
    parts: Sequence[str] = ()  # what a target may give at a site, if that is more than one value
    needed_parts: Sequence[str] = ()
    #: Many columns with few sites each: sites that share them are not independent evidence.
    check_density: Density
    #: (dtype, seed, placer) to the ordinary sites and the casts that `check` adds to the regions.
    draw_lattice: Callable[[str, int, Placer], list[Site]]
    draw_net: Callable[[str, int, Placer], list[Cast]]
    #: Sites to the casts that hold whatever else the same calls give.
    casts_around: Callable[[Sequence[Site]], list[Cast]]
    sheet: Callable[[Quantity, Cast], Sheet]
    takes_arrays: bool  # of places, so that one value can depend on another
    search_effort: Effort

    @property
    def rows_a_site(self) -> int:
        """Return the most rows that one target makes at one site."""
        return max(len(self.parts), 1)

    def lattice(self, dtype: str, seed: int) -> list[Site]:
        return self.draw_lattice(dtype, seed, self._placer(dtype, "lattice", seed))

    def net(self, dtype: str, seed: int) -> list[Cast]:
        return self.draw_net(dtype, seed, self._placer(dtype, "net", seed))

    def _placer(self, dtype: str, *key: Any) -> Placer:
        return Placer(self.space.reach(dtype, self.check_density.max_degree), *key)


def value_shape(family: Family, domain: Domain | None = None) -> Shape:
    domain = domain or family.domain()
    return Shape(
        family=family,
        gives=Gives.VALUES,
        space=ValueSpace(family.regions, domain=domain, family=family.name),
        truth=partial(TrueValues, family),
        check_density=Density(2000, 16, 3),
        search_effort=Effort(max_degree=1000, examples=6000, edge_probes=8),
        draw_lattice=family.lattice.of_values,
        draw_net=family.net.of_values,
        casts_around=_no_casts,
        sheet=partial(ValueSheet, family, domain),
        takes_arrays=True,
    )


def rule_shape(family: Family, domain: Domain | None = None) -> Shape:
    domain = (domain or family.domain()).without(
        "x", f"a rule has only {' and '.join(['n', *family.parameters])}"
    )
    return Shape(
        family=family,
        gives=Gives.RULE,
        space=NodeSpace(family.rule_regions, family.least, domain=domain, family=family.name),
        truth=partial(TrueNodes, family),
        parts=list(RULE_PARTS),
        needed_parts=NEEDED_PARTS,
        check_density=Density(1000, 12, 2),
        search_effort=Effort(max_degree=200, examples=1200, edge_probes=0),
        draw_lattice=family.lattice.of_rules,
        draw_net=family.net.of_rules,
        casts_around=_whole_rules,
        sheet=partial(RuleSheet, family),
        takes_arrays=False,
    )


def _no_casts(sites: Sequence[Site]) -> list[Cast]:
    return []


def _whole_rules(sites: Sequence[Site]) -> list[Cast]:
    return list(dict.fromkeys(Cast(s.region, s.dtype, s.alpha, (s.n,), beta=s.beta) for s in sites))


_SHAPES = {Gives.VALUES: value_shape, Gives.RULE: rule_shape}


def shape_of(quantity: Quantity, family: Family, domain: Domain | None = None) -> Shape:
    """Return the quantity's shape, or refuse a quantity whose truth the family does not know."""
    refuse_unknown(quantity, family)
    return _SHAPES[quantity.gives](family, domain)


def refuse_unknown(quantity: Quantity, family: Family) -> None:
    known = [*family.oracle.formulas, *family.rule_oracle.formulas]
    if quantity.name not in known:
        raise InputError(
            f"the oracle does not know the {quantity} of the {family.name} family; "
            f"it offers {', '.join(known)}"
        )
