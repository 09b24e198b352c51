"""Which convention, if any, explains values that are wrong throughout.

A convention is accepted if it gives nearly all the plainest of the wrong values, with more digits
in all than chance could, and if no right value speaks against it. Wrong values at high degrees may
just be sloppy, so they only choose between conventions that are accepted.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, partial
from typing import Any, NamedTuple

import mpmath
import numpy as np
import pandas as pd

from laguerre_lab.algorithms.quantities import QUANTITIES, Quantity, quantity_named
from laguerre_lab.algorithms.rules.rule import RULE_PARTS
from laguerre_lab.harness.families.convention import Case, Convention, Lookup, Undefined
from laguerre_lab.harness.families.family import Family
from laguerre_lab.harness.measure.conventions import AS_IT_IS, GENERAL
from laguerre_lab.harness.measure.witnesses import (
    HIGHEST_DEGREE,
    Witness,
    Witnesses,
    witnesses_among,
    wrong_throughout,
)
from laguerre_lab.references.definition import Definition
from laguerre_lab.references.known import definition_named, family_names

_BITS = 64
_NEAR, _NEAR_IN_ULPS = 1e-3, 32  # a table may have 6 digits, in its arguments too
_CLEARLY = 30  # times nearer to one number than to another
_MOST_ROWS, _MOST_STEPS = 16, 2000  # of each list of witnesses, for one candidate
_SHARE_UNEXPLAINED = 0.2  # some lie beside a root
_BEYOND_CHANCE = 10  # digits


class Candidate(NamedTuple):
    convention: Convention
    quantity: str
    definition: Definition  # of its family, which may be another than was asked for


def recognised(rows: pd.DataFrame, family: Family) -> Candidate | None:
    """Return what explains most of one algorithm's rows, and among equals the plainest."""
    if rows.empty:
        return None
    finest = min(rows["dtype"].unique(), key=lambda name: np.finfo(name).eps)
    rows = rows[rows["dtype"] == finest].reset_index(drop=True)
    if not wrong_throughout(rows):
        return None
    context = mpmath.MPContext()
    context.prec = _BITS
    near = max(_NEAR, _NEAR_IN_ULPS * float(np.finfo(finest).eps))
    witnesses, asked = witnesses_among(rows, context), quantity_named(rows["quantity"].iloc[0])
    for definition, candidates in _by_family(asked, family):
        trial = _Trial(witnesses, _lookup(definition, context), near)
        if accepted := list(filter(trial.accepts, candidates)):
            return max(accepted, key=trial.explained)
    return None


def _by_family(asked: Quantity, family: Family) -> Iterator[tuple[Definition, Iterable[Candidate]]]:
    """Yield the family's own conventions, and then each family that the rows could be of."""
    yield family.definition, _candidates(asked, family)
    for other in map(definition_named, family_names()):
        has_it = asked.name in {*other.oracle.formulas, *other.rule_oracle.formulas}
        if has_it and other.name != family.name and set(other.parameters) <= set(family.parameters):
            yield other, [Candidate(AS_IT_IS, asked.name, other)]


def _candidates(asked: Quantity, family: Family) -> Iterator[Candidate]:
    known = {*family.oracle.formulas, *family.rule_oracle.formulas}
    alike = [q.name for q in QUANTITIES if q.gives is asked.gives and q.name in known]
    alike.sort(key=lambda name: name != asked.name)
    for convention in (*GENERAL, *family.conventions.own):
        for name in alike:
            of = convention.of
            applies = name in of if isinstance(of, Sequence) else of in (None, asked.gives)
            applies &= set(convention.needs) <= set(family.parameters)
            if applies and (convention, name) != (AS_IT_IS, asked.name):
                yield Candidate(convention, name, family.definition)


def _lookup(family: Definition, context: Any) -> Lookup:
    @cache
    def values(n: int, parameters: Any, x: Any) -> Any:
        return family.oracle.truths([n], parameters, x, list(family.oracle.formulas), _BITS)

    @cache
    def node(quantity: str, n: int, parameters: Any, index: int) -> Any:
        return family.rule_oracle.rule(quantity, n, parameters, [index], _BITS)

    def true(case: Case) -> Any:
        quantity, n, _, at, part, _ = case
        parameters = tuple(getattr(case, name) for name in family.parameters)
        if not 0 <= n <= HIGHEST_DEGREE + 1:
            raise Undefined
        try:
            if part:
                return context.mpf(getattr(node(quantity, n, parameters, at), RULE_PARTS[part])[0])
            return context.make_mpf(values(n, parameters, at)[n, quantity].value)
        except (KeyError, ValueError):  # there is no such value, or no such rule
            raise Undefined from None

    return true


@dataclass(frozen=True)
class _Trial:
    witnesses: Witnesses
    true: Lookup
    near: float  # the relative distance within which two numbers agree

    def accepts(self, candidate: Candidate) -> bool:
        digits, tried, missed = {}, 0, 0
        for witness, theirs, ours in self._distances(candidate, self.witnesses.plain):
            tried += 1
            if self._sides_with(theirs, ours):
                agreeing = -float(np.log10(max(theirs, 1e-17)))
                digits[abs(witness.value)] = min(agreeing, witness.written)
            else:
                missed += 1
            if missed > _SHARE_UNEXPLAINED * _MOST_ROWS:
                return False
        if missed > _SHARE_UNEXPLAINED * tried or sum(digits.values()) < _BEYOND_CHANCE:
            return False
        right = self._distances(candidate, self.witnesses.right)
        return not any(self._sides_with(o, t) and t > self.near for _, t, o in right)

    def explained(self, candidate: Candidate) -> int:
        lists = map(partial(self._distances, candidate), self.witnesses[:2])
        return sum(self._sides_with(theirs, ours) for own in lists for _, theirs, ours in own)

    def _sides_with(self, distance: float, other: float) -> bool:
        return distance <= self.near and _CLEARLY * distance <= other

    def _distances(
        self, candidate: Candidate, witnesses: Sequence[Witness]
    ) -> Iterator[tuple[Witness, float, float]]:
        """Yield how far each value is from the candidate's, and from what was asked for."""
        steps, rows = 0, 0
        for witness in witnesses:
            case = witness.case._replace(quantity=candidate.quantity)
            try:
                theirs = candidate.convention.value(self.true, case)
            except ArithmeticError:
                continue
            yield witness, _distance(witness, theirs), _distance(witness, witness.reference)
            steps, rows = steps + case.n, rows + 1
            if rows == _MOST_ROWS or steps > _MOST_STEPS:
                return


def _distance(witness: Witness, number: Any) -> float:
    return float(abs(number / witness.value - 1))
