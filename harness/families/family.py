"""The record through which the rest of the harness knows a family of polynomials."""

import pkgutil
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol

from numpy.typing import NDArray

from laguerre_lab.algorithms.expression import Condition
from laguerre_lab.algorithms.expression_tree import Columns
from laguerre_lab.algorithms.rules.rule import Rule
from laguerre_lab.harness.families.convention import Conventions
from laguerre_lab.harness.formats.rows import BoundRow, ErrorRow
from laguerre_lab.harness.measure.estimate import Estimate
from laguerre_lab.harness.measure.size import Size
from laguerre_lab.harness.points.cast import Cast
from laguerre_lab.harness.points.domain import Domain
from laguerre_lab.harness.points.placer import Placer
from laguerre_lab.harness.points.region import Region
from laguerre_lab.harness.points.scale import Scale
from laguerre_lab.harness.points.site import Block, Point, Site
from laguerre_lab.harness.targets.caller import Caller
from laguerre_lab.harness.targets.calls import Faults
from laguerre_lab.harness.targets.target import Target
from laguerre_lab.references.oracle import Oracle, Truth
from laguerre_lab.references.rules import RuleOracle


class TargetRun(NamedTuple):
    """What was measured of one target on a block: a row for each site, and its faults."""

    caller: Caller
    rows: Sequence[ErrorRow]
    faults: Faults


class Theorems(Protocol):
    """Bounds on a recurrence's error, which a run checks beside measuring it."""

    def apply_to(self, target: Target) -> bool: ...

    def steps(self, block: Block) -> int:
        """Return about how many degrees checking the block goes through, one at a time."""

    def rows(self, block: Block, runs: Sequence[TargetRun]) -> Iterator[BoundRow]:
        """Yield the checks of each target on the block."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Family:
    name: str
    home: str  # "module:attribute", by which another process finds the same record

    # The truth.
    oracle: Oracle
    rule_oracle: RuleOracle
    #: (truth, n, x) to the size that `scaled_error` refers to.
    amplitude: Callable[[Truth, int, Any], Size]
    theorems: Mapping[str, Theorems]  # by the names that `study` knows them by
    #: (quantity, cast) to a quick estimate of the values at every degree up to its highest.
    screen: Callable[[str, Cast], Estimate]

    # Where to measure.
    regions: Sequence[Region]
    rule_regions: Sequence[Region]
    #: What the names mean of any other sets of sites that a run may hold.
    fixed_regions: Mapping[str, str]
    #: Where a formula is tried in high precision, up to each point's degree.
    formula_points: Sequence[Point]
    #: The ordinary ranges of the arguments that are floats, from which a domain is drawn.
    scales: Mapping[str, Scale]
    #: (dtype, seed, placer) to the ordinary points at which `check` looks for a small loss.
    value_lattice: Callable[[str, int, Placer], list[Site]]
    rule_lattice: Callable[[str, int, Placer], list[Site]]
    #: (dtype, seed, placer) to the casts in which it looks for gross faults.
    value_net: Callable[[str, int, Placer], list[Cast]]
    rule_net: Callable[[str, int, Placer], list[Cast]]
    #: What lies beyond the ordinary arguments. A verdict names those that it did not try.
    outskirts: Mapping[str, Condition]

    # How to judge.
    #: `check` compares with the first of these built-ins that computes the quantity.
    #: One written as "quantity/name" is a rival for that quantity alone.
    rivals: Sequence[str]
    #: Classes of alpha that a loss is apt to be confined to.
    slices: Mapping[str, Condition]
    #: (n, alpha, x) to an estimate of log |p_n| that does not dip at a root.
    log_size: Callable[[int, float, float], float]
    #: (n, alpha) to how far a product in the recurrence may exceed the value that it goes into.
    largest_coefficient: Callable[[Any, Any], Any]
    #: The other terms of the expression language to its term `roomy`.
    roomy: Callable[[Columns], NDArray[Any]]
    #: What code may be computing when its values are wrong throughout.
    conventions: Conventions

    #: (quantity, points, alpha, normalized, method) to the library's rule.
    library_rule: Callable[[str, int, float, bool, str], Rule]

    def __reduce__(self) -> tuple[Any, ...]:
        return pkgutil.resolve_name, (self.home,)

    def domain(self, where: str | None = None, max_degree: Any = None) -> Domain:
        """Return the domain that these options state, or refuse them."""
        return Domain(self.scales, self.roomy).narrowed(where, max_degree)

    def region_descriptions(self) -> dict[str, str]:
        """Return what each region holds that points can be drawn from."""
        return {region.name: region.description for region in (*self.regions, *self.rule_regions)}
