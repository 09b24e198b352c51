"""What a check compares: a target, and a rival, a baseline or nothing."""

from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

import pandas as pd

from laguerre_lab.algorithms.quantities import DEFAULT_QUANTITY, Quantity
from laguerre_lab.algorithms.registry import BUILT_IN, registered
from laguerre_lab.harness.arguments import checked_quantity
from laguerre_lab.harness.commands.check.recorded import Recorded, measured, refuse_misread
from laguerre_lab.harness.commands.check.records import Record, record_of
from laguerre_lab.harness.errors import InputError
from laguerre_lab.harness.families.family import Family
from laguerre_lab.harness.formats.baseline import Baseline, load_baseline
from laguerre_lab.harness.formats.point_file import PointFile
from laguerre_lab.harness.measure.requirement import Requirement
from laguerre_lab.harness.measure.shape import Shape, shape_of
from laguerre_lab.harness.points.domain import Domain
from laguerre_lab.harness.run.execution import Execution
from laguerre_lab.harness.run.run import Run
from laguerre_lab.harness.targets.resolver import Given, resolve
from laguerre_lab.harness.targets.target import Target

File: TypeAlias = str | PathLike[str]
Side: TypeAlias = Given | PathLike[str] | pd.DataFrame | Run


class Request(NamedTuple):
    """The sides as the user gave them. With nothing else to be held to, it gets a rival."""

    target: Side
    against: Side | None = None
    baseline: File | None = None
    saving: bool = False
    quantity: str | None = None
    kind: str | None = None
    dtype: str | None = None
    points: PointFile | None = None
    domain: Domain | None = None
    requirement: Requirement | None = None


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


def sides_of(request: Request, family: Family, execution: Execution) -> Sides:
    """Find the code, and measure the tables. Whichever says its quantity or dtype decides it."""
    stored = None if request.baseline is None else _baseline(request)
    own, rival = record_of(request.target), record_of(request.against)
    records = [record for record in (own, rival) if record]
    quantity, dtype = request.quantity, request.dtype
    if stored:
        quantity, dtype = stored.quantity.name, stored.dtype
    elif request.points:
        quantity = quantity or request.points.quantity
        dtype = dtype or request.points.dtype
    quantity = quantity or next(filter(None, (r.sole("quantity") for r in records)), None)
    records = [record.only("quantity", quantity) for record in records]
    dtype = dtype or next(filter(None, (record.sole("dtype") for record in records)), None)
    records = [record.only("dtype", dtype).only("algorithm", None) for record in records]

    code = None if own else _code(request.target, quantity, request.kind)
    computed = code.quantity if code else checked_quantity(quantity or DEFAULT_QUANTITY.name)
    domain = _domain(request, stored, family)
    shape = shape_of(computed, family, domain)
    recorded = [measured(r, computed, shape, dtype or "float64", execution) for r in records]
    mine = code or recorded[0]
    if rival or (own and request.saving):
        refuse_misread(recorded[-1], _unsaid(records[-1], request), family)

    sides = Sides(shape, mine, stored, "", request.requirement, request.saving)
    if stored:
        return replace(sides, other_name=str(request.baseline))
    if rival:
        return replace(sides, other=recorded[-1], other_name=rival.name)
    if request.against or not (request.saving or request.requirement):
        kind = request.kind if own and request.against else None  # said of the side that is code
        other = _code(request.against or _default_rival(computed, family), computed.name, kind)
        before = replace(other, label=f"{mine.label} (before)")
        sides = replace(sides, other=before, other_name=other.typed or other.label)
    if own or request.points:
        return sides
    drawn_in = domain.implying(target.domain for target in sides.code)
    return replace(sides, shape=shape_of(computed, family, drawn_in))


def _domain(request: Request, stored: Baseline | None, family: Family) -> Domain:
    """A baseline's holds. The options may repeat it, since a test both saves and checks."""
    asked = request.domain or family.domain()
    if stored is None:
        return asked
    kept = family.domain(stored.where, stored.max_degree)
    theirs = {name: str(value).replace(" ", "") for name, value in kept.describe().items()}
    if any(theirs.get(name) != str(v).replace(" ", "") for name, v in asked.describe().items()):
        scope = f"where {kept}" if kept.limited else "with no domain"
        raise InputError(
            f"the baseline {request.baseline} was saved {scope}; save another to change that"
        )
    return kept


def _code(given: Any, quantity: str | None, kind: str | None = None) -> Target:
    return resolve([given], quantity, kind)[0]


def _baseline(request: Request) -> Baseline:
    stored = load_baseline(Path(str(request.baseline)))
    other_quantity = request.quantity not in (None, stored.quantity.name)
    if other_quantity or request.dtype not in (None, stored.dtype):
        raise InputError(
            f"the baseline {request.baseline} is of the {stored.quantity} in {stored.dtype}"
        )
    return stored


def _unsaid(record: Record, request: Request) -> set[str]:
    asked: dict[str, Any] = {"quantity": request.quantity, "dtype": request.dtype}
    return {column for column, given in asked.items() if not (given or record.sole(column))}


def _default_rival(quantity: Quantity, family: Family) -> str:
    names = [entry.name for entry in registered(quantity.name) if entry.built_in]
    built_ins = {name.removeprefix(BUILT_IN): name for name in names}
    preferred = [rival.removeprefix(f"{quantity}/") for rival in family.rivals]
    for name in [*preferred, *built_ins]:
        if name in built_ins:
            return built_ins[name]
    raise InputError(f"no built-in computes the {quantity}; give --against, --baseline or --save")
