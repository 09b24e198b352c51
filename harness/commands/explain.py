"""`explain`: which line loses the digits?"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import pandas as pd

from laguerre_lab.algorithms.quantities import Gives, Quantity
from laguerre_lab.algorithms.registry import Kind
from laguerre_lab.harness import limits
from laguerre_lab.harness.arguments import checked_quantity
from laguerre_lab.harness.blame.attribution import attribute
from laguerre_lab.harness.blame.call import Subject
from laguerre_lab.harness.blame.explanation import Explanation
from laguerre_lab.harness.commands.hints import hint_from_calls
from laguerre_lab.harness.commands.targets import targets_of
from laguerre_lab.harness.errors import InputError
from laguerre_lab.harness.families.family import Family
from laguerre_lab.harness.families.known import GivenFamily, family_of
from laguerre_lab.harness.measure.shape import Shape, shape_of
from laguerre_lab.harness.measure.summary import is_wrong
from laguerre_lab.harness.points.axes import Axes
from laguerre_lab.harness.points.site import Point, Site
from laguerre_lab.harness.targets.caller import Caller
from laguerre_lab.harness.targets.calls import Answer, Fault
from laguerre_lab.harness.targets.code import Named
from laguerre_lab.harness.targets.pair import Pair
from laguerre_lab.harness.targets.resolver import Given
from laguerre_lab.harness.targets.target import Target
from laguerre_lab.reports.escapes import printable
from laguerre_lab.reports.explanation import explanation_text


@dataclass(frozen=True, eq=False)
class JudgedExplanation(Explanation):
    """An explanation, and whether a study would call its value `wrong`: no digit is right."""

    wrong: bool
    hint: str | None = None  # the convention that explains a wrong value, and what mends it

    def __str__(self) -> str:
        return printable(explanation_text(self, self.wrong, self.hint).rstrip(), lines=True)


def explain(
    target: Given,
    n: Any,
    alpha: Any = None,
    x: Any = None,
    *,
    quantity: str | None = None,
    kind: str | None = None,
    dtype: Any = None,
    timeout: float | None = None,
    family: GivenFamily = None,
    beta: Any = None,
) -> JudgedExplanation:
    """Share out the error of one computed value among the algorithm's own source lines.

    If operation i rounds its result r_i by δ_i, the error of the value v is Σ δ_i·∂v/∂r_i to first
    order. Each term is found by tracing the run, and is credited to its line.

    Arguments:
        target: An algorithm written in Python, as in `study`.
        n, alpha, x: The point. x is required, and so is alpha if the family has it.
        quantity, kind: What the target computes and how it is called, as in `study`.
        dtype: One float type; by default float64.
        timeout: The seconds that one call may take, as in `study`.
        family: The polynomials, as in `study`.
        beta: The second parameter, required if the family has it.

    Returns:
        An explanation, which prints as a report. It has the `value`, its `error`, a first-order
        `bound`, and the table `lines`, with the largest contribution first.

    Limits:
        Compiled code and quadrature rules cannot be traced. If the terms do not sum to the error
        within 1%, `first_order` is False and `reason` says why.

    Example:
        >>> from laguerre_lab.harness import explain
        >>> explain("standard", 1000, 0, 1e-3).lines["operation"].iloc[0]
        '2 * k + alpha + 1 - x'
    """
    limits.check_timeout(timeout)
    own = family_of(family)
    own.refuse_foreign(alpha=alpha, beta=beta)
    axes = Axes.of(n=n, alpha=alpha, beta=beta, x=x, dtype=dtype)
    needed = ["n", *own.parameters, "x"]
    if len(axes.dtypes) > 1 or any(len(getattr(axes, name) or ()) != 1 for name in needed):
        raise InputError(f"explain takes one value each of {', '.join(needed)} and dtype")
    [chosen] = targets_of([target], quantity, kind, own)
    if chosen.quantity.gives is not Gives.VALUES:
        raise InputError(f"{chosen.label} is a rule; explain traces polynomials and functions")
    if chosen.compiled:
        raise InputError(
            f"{chosen.label} is compiled code, and explain can follow only arithmetic written in "
            "Python; `check`, `study` and `search` can measure it"
        )
    shape = shape_of(chosen.quantity, own)
    [site] = shape.space.sites(axes, 1)
    explanation, fault = traced(chosen, shape.family, site, timeout)
    if fault:
        raise InputError(f"{chosen.label} cannot be traced here: {fault.detail}")
    wrong = _has_wrong_value(explanation, shape, site)
    hint = hint_from_calls(chosen, shape, [site], timeout) if wrong else None
    return JudgedExplanation(**vars(explanation), wrong=wrong, hint=hint)


def traced(
    target: Target, family: Family, site: Site, timeout: float | None
) -> tuple[Any, Fault | None]:
    """Return the target's `Explanation` at the site, or the fault that came in its place."""
    with Caller(target, timeout) as caller:
        return caller.run(_call, target.kind, target.quantity, family, site)


def _has_wrong_value(found: Explanation, shape: Shape, site: Site) -> bool:
    """Say whether a study would call the explained value wrong."""
    quantity = checked_quantity(found.quantity)
    [block] = shape.space.blocks([site])
    target = Target("", quantity, Kind.FILE, Named(quantity.name, ""))
    value = Pair(found.value, found.exponent) if found.exponent else found.value
    row = shape.truth(block, [quantity]).row(target, 0, "", value)
    return bool(is_wrong(pd.DataFrame([row]).astype({"digits": float})).item())


def _call(
    function: Callable[..., Any], kind: Kind, quantity: Quantity, family: Family, site: Site
) -> Answer:
    subject = Subject(function, kind, quantity, family)
    return Answer(
        attribute(subject, Point(site.n, site.alpha, site.at, site.beta), site.dtype), None
    )
