"""The truth at a block's sites, which turns what any target gives there into rows."""

from typing import Any, NamedTuple, Protocol

from laguerre_lab.harness.formats.float_text import format_float
from laguerre_lab.harness.formats.rows import ErrorRow
from laguerre_lab.harness.measure.metrics import Reference, unmeasured
from laguerre_lab.harness.measure.status import Status
from laguerre_lab.harness.measure.unfit import Unfit
from laguerre_lab.harness.measure.wide_text import pair_text
from laguerre_lab.harness.targets.caller import Caller
from laguerre_lab.harness.targets.calls import Fault, Faults
from laguerre_lab.harness.targets.pair import Pair, unpacked
from laguerre_lab.harness.targets.target import Target


class Measured(NamedTuple):
    """A target's rows, and its faults by the position of their row."""

    rows: list[ErrorRow]
    faults: Faults


class BlockTruth(Protocol):
    """It is made from the family, a block and some quantities. Every target then shares it."""

    def measure(self, caller: Caller) -> Measured:
        """Call the target on the whole block."""

    def row(
        self, target: Target, position: int, part: str, value: Any, fault: Fault | None = None
    ) -> ErrorRow:
        """Return the row for a value or a fault that came from elsewhere, at one of the sites."""


class Place(NamedTuple):
    """The cells of a row that say where it was measured."""

    dtype: str
    region: str
    n: int
    parameters: dict[str, Any]  # the cells alpha and beta
    family: str
    x: str | None
    node: int | None = None
    part: str | None = None


def error_row(
    target: Target, place: Place, value: Any, reference: Reference | None, fault: Fault | None
) -> ErrorRow:
    """Return the row for a value, or for the fault that came in its place."""
    value = unpacked(value)
    if fault:
        errors = unmeasured(fault.status)
    elif reference is None:
        errors = unmeasured(Status.UNDECIDED)
    else:
        errors = reference.measure(value)
    return ErrorRow(
        algorithm=target.label,
        quantity=target.quantity.name,
        dtype=place.dtype,
        region=place.region,
        n=place.n,
        alpha=place.parameters["alpha"],
        x=place.x,
        index=place.node,
        part=place.part,
        value=None if fault else _text(value, place.dtype),
        reference=reference.text if reference else None,
        rel_error=errors.rel_error,
        ulp_error=errors.ulp_error,
        scaled_error=errors.scaled_error,
        status=errors.status,
        subnormal=reference is not None and reference.subnormal and not isinstance(value, Pair),
        detail=fault.detail if fault else None,
        abs_error=errors.abs_error,
        digits=errors.digits,
        family=place.family,
        beta=place.parameters["beta"],
    )


def _text(value: Any, dtype: str) -> str:
    if isinstance(value, Pair):
        return pair_text(value, dtype)
    return value.text if isinstance(value, Unfit) else format_float(value)
