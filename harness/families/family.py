"""The record through which the rest of the harness knows a family of polynomials."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple, Protocol

from numpy.typing import NDArray

from laguerre_lab.algorithms.expression import Condition, Expression
from laguerre_lab.algorithms.expression_tree import Columns
from laguerre_lab.algorithms.rules.rule import Rule
from laguerre_lab.harness.errors import InputError
from laguerre_lab.harness.families.convention import Conventions
from laguerre_lab.harness.formats.rows import BoundRow, ErrorRow
from laguerre_lab.harness.measure.estimate import Estimate
from laguerre_lab.harness.measure.size import Size
from laguerre_lab.harness.points.cast import Cast
from laguerre_lab.harness.points.domain import Domain
from laguerre_lab.harness.points.lattice import Lattice
from laguerre_lab.harness.points.net import Net
from laguerre_lab.harness.points.region import Interval, Region
from laguerre_lab.harness.points.scale import Scale
from laguerre_lab.harness.points.site import Block, Point
from laguerre_lab.harness.targets.caller import Caller
from laguerre_lab.harness.targets.calls import Faults
from laguerre_lab.harness.targets.roster import Roster
from laguerre_lab.harness.targets.target import Target
from laguerre_lab.references.definition import Definition
from laguerre_lab.references.oracle import Oracle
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


class Origin(NamedTuple):
    """How another process, or a later command, comes by the same family."""

    make: Callable[..., Any]
    arguments: tuple[Any, ...]
    typed: str | None  # after `--family`, if it can be named there
    #: Of a user's family: a digest of some coefficients, since its name proves nothing.
    fingerprint: str | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class Family:
    """`*parameters` stands for those that it has: alpha, beta, both or neither."""

    origin: Origin

    # The truth.
    definition: Definition
    #: (truth, n, *parameters, x) to the size that `scaled_error` refers to.
    amplitude: Callable[..., Size]
    #: (points, *parameters) to the least size that a node's `scaled_error` refers to.
    node_scale: Callable[..., float]
    theorems: Mapping[str, Theorems]  # by the names that `study` knows them by
    #: (quantity, cast) to a quick estimate of the values at every degree up to its highest.
    screen: Callable[[str, Cast], Estimate]
    #: (quantity, points, *parameters) to a quick estimate of a rule.
    quick_rule: Callable[..., Rule]
    #: Nodes to the logarithm of what a scaled weight is over the plain one.
    decay: Callable[[Any], Any]

    # Where to measure.
    regions: Sequence[Region]
    rule_regions: Sequence[Region]
    #: What the names mean of any other sets of sites that a run may hold.
    fixed_regions: Mapping[str, str]
    #: Where a formula is tried in high precision, up to each point's degree.
    formula_points: Sequence[Point]
    #: The ordinary ranges of the arguments that are floats, from which a domain is drawn.
    scales: Mapping[str, Scale]
    support: Interval  # of the weight
    centre: Fraction  # an x well inside it
    lattice: Lattice
    net: Net
    #: What lies beyond the ordinary arguments. A verdict names those that it did not try.
    outskirts: Mapping[str, Condition]

    # How to judge.
    roster: Roster
    #: `check` compares with the first of these built-ins that computes the quantity.
    #: One written as "quantity/name" is a rival for that quantity alone.
    rivals: Sequence[str]
    #: Classes of points that a loss is apt to be confined to, and distances to a decade of which.
    slices: Mapping[str, Condition]
    distances: Mapping[str, Expression]
    exact_at_zero: bool  # whether the recurrence only changes signs there, as Chebyshev's does
    #: (n, *parameters, x) to an estimate of log |p_n| that does not dip at a root.
    log_size: Callable[..., float]
    #: (n, *parameters) to how far a product in the recurrence may exceed the value it goes into.
    largest_coefficient: Callable[..., Any]
    #: The other terms of the expression language to its term `roomy`.
    roomy: Callable[[Columns], NDArray[Any]]
    #: What code may be computing when its values are wrong throughout.
    conventions: Conventions

    #: (quantity, points, *parameters, normalized, method) to the library's rule, if it has one.
    library_rule: Callable[..., Rule] | None

    def __reduce__(self) -> tuple[Any, ...]:
        return self.origin.make, self.origin.arguments

    @property
    def name(self) -> str:
        return self.definition.name

    @property
    def parameters(self) -> tuple[str, ...]:
        return tuple(self.definition.parameters)

    @property
    def least(self) -> dict[str, float]:
        """The limit of each parameter above which the weight has an integral, if it is known."""
        limits = self.definition.parameters.items()
        return {name: float(limit) for name, limit in limits if limit is not None}

    @property
    def ends(self) -> list[float]:
        """Those of the support that are finite."""
        return [end for end in (self.support.low, self.support.high) if math.isfinite(end)]

    @property
    def may_have_mass_points(self) -> bool:
        """Nothing rules them out unless the weight is known, as `orthonormal` needs it to be."""
        return "orthonormal" not in self.oracle.formulas

    @property
    def oracle(self) -> Oracle:
        return self.definition.oracle

    @property
    def rule_oracle(self) -> RuleOracle:
        return self.definition.rule_oracle

    def domain(self, where: str | None = None, max_degree: Any = None, beta: Any = None) -> Domain:
        """Return the domain that these options state, or refuse them."""
        self.refuse_foreign(beta=beta)
        return Domain(self.scales, self._has_room).narrowed(where, max_degree, beta)

    def _has_room(self, terms: Columns) -> NDArray[Any]:
        """As a method, it reaches another process with the record."""
        return self.roomy(terms)

    def refuse_foreign(self, **parameters: Any) -> None:
        """Refuse a value for a parameter that it lacks."""
        for name, value in parameters.items():
            if value is not None and name not in self.parameters:
                raise InputError(f"the {self.name} family has no {name}")

    def region_descriptions(self) -> dict[str, str]:
        """Return what each region holds that points can be drawn from."""
        return {region.name: region.description for region in (*self.regions, *self.rule_regions)}

    def describe(self) -> dict[str, Any]:
        """Return its entry in `run.json`."""
        return {
            "name": self.name,
            "typed": self.origin.typed,
            "fingerprint": self.origin.fingerprint,
            "quantities": dict(self.conventions.meanings),
            "ends": self.ends,
        }
