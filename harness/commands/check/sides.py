"""What a check compares: a target, and a rival, a baseline or nothing."""

from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from laguerre_lab.algorithms.quantities import DEFAULT_QUANTITY, Quantity
from laguerre_lab.algorithms.registry import BUILT_IN
from laguerre_lab.harness.arguments import checked_quantity
from laguerre_lab.harness.commands.check.found import Found
from laguerre_lab.harness.commands.check.recorded import Recorded, measured, refuse_misread
from laguerre_lab.harness.commands.check.records import Record
from laguerre_lab.harness.commands.targets import targets_of
from laguerre_lab.harness.errors import InputError
from laguerre_lab.harness.families.family import Family
from laguerre_lab.harness.formats.baseline import Baseline
from laguerre_lab.harness.measure.requirement import Requirement
from laguerre_lab.harness.measure.shape import Shape, shape_of
from laguerre_lab.harness.points.domain import Domain
from laguerre_lab.harness.run.execution import Execution
from laguerre_lab.harness.targets.target import Target


class Terms(NamedTuple):
    """The options that say what is compared. With nothing else to be held to, it gets a rival."""

    saving: bool
    quantity: str | None
    kind: str | None
    dtype: str | None
    domain: Domain
    requirement: Requirement | None


@dataclass(frozen=True)
class Sides:
    shape: Shape
    mine: Target | Recorded
    other: Target | Recorded | Baseline | None
    other_name: str = ""
    requirement: Requirement | None = None
    saving: bool = False

    @property
    def code(self) -> list[Target]:
        """The sides that are run."""
        return [side for side in (self.mine, self.other) if isinstance(side, Target)]

    @property
    def recorded(self) -> list[Recorded]:
        return [side for side in (self.mine, self.other) if isinstance(side, Recorded)]

    @property
    def baseline(self) -> Baseline | None:
        """The other side, if it is a saved baseline, and so the target's own past."""
        return None if isinstance(self.other, Target | Recorded) else self.other

    @property
    def notes(self) -> list[str]:
        stored = [side for side in (self.mine, self.other) if isinstance(side, Baseline)]
        return list(dict.fromkeys(note for side in stored for note in side.notes))


def sides_of(found: Found, terms: Terms, execution: Execution) -> Sides:
    """Find the code, and measure the tables. Whichever says its quantity or dtype decides it."""
    request, family, stored = found.request, found.family, found.stored
    own, rival = found.own, found.rival
    if stored:
        _refuse_other(stored, terms, request.baseline)
    records = [record for record in (own, rival) if record]
    quantity, dtype = terms.quantity, terms.dtype
    if stored:
        quantity, dtype = stored.quantity.name, stored.dtype
    elif found.points:
        quantity = quantity or found.points.quantity
        dtype = dtype or found.points.dtype
    quantity = quantity or next(filter(None, (r.sole("quantity") for r in records)), None)
    records = [record.only("quantity", quantity) for record in records]
    dtype = dtype or next(filter(None, (record.sole("dtype") for record in records)), None)
    records = [record.only("dtype", dtype).only("algorithm", None) for record in records]

    target: Any = request.target
    code = None if own else targets_of([target], quantity, terms.kind, family)[0]
    computed = code.quantity if code else checked_quantity(quantity or DEFAULT_QUANTITY.name)
    domain = _domain(terms.domain, found)
    shape = shape_of(computed, family, domain)
    recorded = [measured(r, computed, shape, dtype or "float64", execution) for r in records]
    mine = code or recorded[0]
    if rival or (own and terms.saving):
        refuse_misread(recorded[-1], _unsaid(records[-1], terms), family)

    sides = Sides(shape, mine, stored, "", terms.requirement, terms.saving)
    if stored:
        return replace(sides, other_name=str(request.baseline))
    if rival:
        return replace(sides, other=recorded[-1], other_name=rival.name)
    if request.against or not (terms.saving or terms.requirement):
        kind = terms.kind if own and request.against else None  # said of the side that is code
        given: Any = request.against or _default_rival(computed, family)
        [other] = targets_of([given], computed.name, kind, family)
        before = replace(other, label=f"{mine.label} (before)")
        sides = replace(sides, other=before, other_name=other.typed or other.label)
    if own or found.points:
        return sides
    drawn_in = domain.implying(target.domain for target in sides.code)
    return replace(sides, shape=shape_of(computed, family, drawn_in))


def _domain(asked: Domain, found: Found) -> Domain:
    """A baseline's holds. The options may repeat it, since a test both saves and checks."""
    if (stored := found.stored) is None:
        return asked
    kept = found.family.domain(stored.where, stored.max_degree)
    theirs = {name: str(value).replace(" ", "") for name, value in kept.describe().items()}
    if any(theirs.get(name) != str(v).replace(" ", "") for name, v in asked.describe().items()):
        scope = f"where {kept}" if kept.limited else "with no domain"
        raise InputError(
            f"the baseline {found.request.baseline} was saved {scope}; save another to change that"
        )
    return kept


def _refuse_other(stored: Baseline, terms: Terms, path: Any) -> None:
    other_quantity = terms.quantity not in (None, stored.quantity.name)
    if other_quantity or terms.dtype not in (None, stored.dtype):
        raise InputError(f"the baseline {path} is of the {stored.quantity} in {stored.dtype}")


def _unsaid(record: Record, terms: Terms) -> set[str]:
    asked: dict[str, Any] = {"quantity": terms.quantity, "dtype": terms.dtype}
    return {column for column, given in asked.items() if not (given or record.sole(column))}


def _default_rival(quantity: Quantity, family: Family) -> str:
    names = [
        entry.name
        for entry in family.roster.entries()
        if entry.built_in and entry.quantity == quantity
    ]
    built_ins = {name.removeprefix(BUILT_IN): name for name in names}
    preferred = [rival.removeprefix(f"{quantity}/") for rival in family.rivals]
    for name in [*preferred, *built_ins]:
        if name in built_ins:
            return built_ins[name]
    raise InputError(f"no built-in computes the {quantity}; give --against, --baseline or --save")
