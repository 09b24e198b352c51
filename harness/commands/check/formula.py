"""The first step of `check`. It runs in the target's own process, so it imports little."""

from collections.abc import Callable
from typing import Any

from laguerre_lab.algorithms.quantities import Quantity
from laguerre_lab.algorithms.registry import Kind
from laguerre_lab.harness.blame.call import Subject
from laguerre_lab.harness.blame.formula import FormulaFinding, check_formula
from laguerre_lab.harness.families.family import Family
from laguerre_lab.harness.targets.caller import Caller
from laguerre_lab.harness.targets.calls import Answer
from laguerre_lab.harness.targets.target import Target

_EXTRA_SECONDS = 10  # it is many calls, in an arithmetic far slower than the one the timeout is for


def formula_of(target: Target, family: Family, timeout: float | None) -> FormulaFinding:
    if target.kind is not Kind.RECURRENCE:
        return FormulaFinding("not_checked", "a black box or a rule is judged in floats alone")
    with Caller(target, timeout and timeout + _EXTRA_SECONDS) as caller:
        finding, fault = caller.run(_call, target.quantity, family)
    if fault:
        return FormulaFinding("not_checked", f"it did not run in high precision ({fault.detail})")
    return finding


def _call(function: Callable[..., Any], quantity: Quantity, family: Family) -> Answer:
    return Answer(check_formula(Subject(function, Kind.RECURRENCE, quantity, family)), None)
