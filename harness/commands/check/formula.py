"""The first step of `check`. It runs in the target's own process, so it imports little."""

from collections.abc import Callable, Sequence
from typing import Any

from laguerre_lab.algorithms.quantities import Quantity
from laguerre_lab.algorithms.registry import Kind
from laguerre_lab.harness.blame.call import Subject
from laguerre_lab.harness.blame.formula import FormulaFinding, Ladder, check_formula
from laguerre_lab.harness.families.family import Family
from laguerre_lab.harness.points.site import Point
from laguerre_lab.harness.targets.caller import Caller
from laguerre_lab.harness.targets.calls import Answer
from laguerre_lab.harness.targets.target import Target

_EXTRA_SECONDS = 10  # it is many calls, in an arithmetic far slower than the one the timeout is for


def formula_of(
    target: Target,
    family: Family,
    timeout: float | None,
    points: Sequence[Point] | None = None,
    degrees: Callable[[Point], Sequence[int]] | None = None,
    dtype: str = "float64",
) -> FormulaFinding:
    """Say whether the target would be right if nothing were rounded.

    `points` replace the family's, and `degrees` says which degrees up to a point's may be tried.
    `dtype` is the type under study, to which a black box may be fitted.
    """
    if target.kind not in (Kind.RECURRENCE, Kind.BLACK_BOX):
        return FormulaFinding("not_checked", "a rule is judged in floats alone")
    if target.compiled:
        return FormulaFinding("not_checked", "compiled code cannot run in high precision")
    ladders = []
    for point in family.formula_points if points is None else points:
        allowed = range(point.n + 1) if degrees is None else sorted(set(map(int, degrees(point))))
        if allowed:
            ladders.append(Ladder(allowed, point.alpha, point.x, point.beta))
    if not ladders:
        return FormulaFinding("not_checked", "there is no point at which to try it")
    with Caller(target, timeout and timeout + _EXTRA_SECONDS) as caller:
        finding, fault = caller.run(_call, target.kind, target.quantity, family, ladders, dtype)
    if fault:
        return FormulaFinding("not_checked", f"it did not run in high precision ({fault.detail})")
    return finding


def _call(
    function: Callable[..., Any],
    kind: Kind,
    quantity: Quantity,
    family: Family,
    ladders: Sequence[Ladder],
    dtype: str,
) -> Answer:
    subject = Subject(function, kind, quantity, family)
    return Answer(check_formula(subject, ladders, dtype), None)
