"""A row of `errors.csv`."""

from typing import Any, NamedTuple

from laguerre_lab.harness.grids.blocks import Block
from laguerre_lab.harness.grids.float_text import format_float
from laguerre_lab.harness.measuring.metrics import Reference, unmeasured
from laguerre_lab.harness.targets.calls import Fault
from laguerre_lab.harness.targets.target import Target


class ErrorRow(NamedTuple):
    """Floats of the type under study are held as text, which is exact for every type."""

    algorithm: str
    quantity: str
    dtype: str
    region: str
    n: int
    alpha: str
    x: str | None
    node_index: int | None  # the column `index`, a name that tuples have taken
    part: str | None
    value: str | None
    reference: str | None
    rel_error: float | None
    ulp_error: float | None
    scaled_error: float | None
    status: str
    subnormal: int  # the true value is
    detail: str | None


def error_row(
    target: Target,
    block: Block,
    place: tuple[int, str, str | None, int | None, str | None],
    value: Any,
    reference: Reference | None,
    fault: Fault | None,
) -> ErrorRow:
    """Return the row for a value, or for the fault that came in its place."""
    if fault or reference is None:
        errors = unmeasured(fault.status if fault else "undecided")
    else:
        errors = reference.measure(value)
    return ErrorRow(
        target.label,
        target.quantity,
        block.dtype,
        block.region,
        *place,
        None if fault else format_float(value),
        reference.text if reference else None,
        *errors,
        int(bool(reference and reference.subnormal)),
        fault.detail if fault else None,
    )
