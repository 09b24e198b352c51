"""A bound that the user requires, and how each row stands to it.

The condition alone decides whether a row breaks it. The ratio says by how much: it is the left side
over the right in `ulp_error <= 2`, the larger of two that `and` joins, and the lesser for `or`.
"""

import operator
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from laguerre_lab.algorithms.expression import Condition
from laguerre_lab.algorithms.expression_tree import Columns, Node
from laguerre_lab.algorithms.terms import OUTCOME_TERMS, ROW_TERMS
from laguerre_lab.harness.arguments import checked_condition
from laguerre_lab.harness.errors import InputError
from laguerre_lab.harness.measure.status import (
    FAILURES,
    LEAST_DIGITS,
    NOT_MEASURED,
    WITH_ERRORS,
    Status,
)
from laguerre_lab.harness.points.domain import Domain

_OUTCOMES = frozenset(term.name for term in OUTCOME_TERMS)
_ERRORS = _OUTCOMES - {"status"}
_STATUSES = tuple(status.value for status in Status)
_TERMS = tuple(replace(t, choices=_STATUSES) if t.name == "status" else t for t in ROW_TERMS)
_IS_UPPER_BOUND = {operator.le: True, operator.lt: True, operator.ge: False, operator.gt: False}
_JUST_OVER = np.nextafter(1.0, 2.0)


class Standings(NamedTuple):
    """An entry for each row. Of the rows that it covers, only some have an error to hold to it."""

    ratio: NDArray[np.float64]  # above 1 where it is broken, and infinite where there is no value
    judged: NDArray[np.bool_]
    undecided: NDArray[np.bool_]
    off_range: NDArray[np.bool_]  # the true value does not fit the type, and it missed ±inf or 0


@dataclass(frozen=True)
class Requirement:
    condition: Condition

    @classmethod
    def of(cls, text: str | None, domain: Domain) -> "Requirement | None":
        if text is None:
            return None
        condition = checked_condition(text, "require", domain.among(_TERMS))
        if not condition.tree.names & _OUTCOMES:
            raise InputError(
                f"require: {condition.text!r} bounds no error, as 'ulp_error <= 2' does; "
                "to state a domain, use --where"
            )
        return cls(condition)

    def __str__(self) -> str:
        return self.condition.text

    @property
    def errors(self) -> list[str]:
        """The measures of error that it bounds, the first one named first."""
        return sorted(self.condition.tree.names & _ERRORS, key=self.condition.text.find)

    @np.errstate(all="ignore")
    def standings(self, terms: Columns) -> Standings:
        status = np.asarray(terms["status"], object)
        measured = _among(status, WITH_ERRORS)
        missed = status == Status.OUT_OF_RANGE_WRONG
        failed = ~measured & (_among(status, FAILURES) | missed & (terms["digits"] < LEAST_DIGITS))

        def ratio(node: Node, wanted: bool) -> Any:
            if not node.names & _ERRORS:
                return np.where(node.evaluate(terms) == wanted, 0.0, np.inf)
            return np.where(measured, _ratio(node, wanted, terms), np.where(failed, np.inf, 0.0))

        def holds_anyway(node: Node, wanted: bool) -> Any:
            return False if node.names & _OUTCOMES else node.evaluate(terms) == wanted

        tree = self.condition.tree
        covered = np.logical_not(tree.fold(holds_anyway, np.logical_and, np.logical_or))
        ratios = np.where(_among(status, NOT_MEASURED), 0, tree.fold(ratio, np.maximum, np.minimum))
        judged = covered & (measured | failed | (ratios > 1))
        undecided = covered & _among(status, (Status.UNDECIDED, Status.SKIPPED))
        return Standings(ratios, judged, undecided, covered & missed & ~judged)


def _among(status: NDArray[Any], chosen: tuple[Status, ...]) -> NDArray[np.bool_]:
    return np.isin(status, [one.value for one in chosen])


def _ratio(node: Node, wanted: bool, terms: Columns) -> Any:
    holds = node.evaluate(terms) == wanted
    if node.function not in _IS_UPPER_BOUND:
        return np.where(holds, 0.0, np.inf)
    less, more = (side.evaluate(terms) for side in node.operands)
    if _IS_UPPER_BOUND[node.function] != wanted:
        less, more = more, less
    plain = np.where((less >= 0) & (more > 0), less / more, np.nan)
    ratio = np.where(np.isnan(plain), np.where(holds, 0.0, np.inf), plain)
    return np.where(holds, np.minimum(ratio, 1), np.maximum(ratio, _JUST_OVER))
