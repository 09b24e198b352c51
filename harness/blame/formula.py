"""Is the formula right? Run a target in 60 digits at some points, and sum up the trials.

A recurrence gives every degree in one run. A black box takes a run for each, so it is tried at a
few. It may also be meant as an approximation, and then the errors in floats must say whether it is
good enough. It is wrong from the start only if one of its values has no right digit.
"""

import math
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from time import monotonic
from typing import Any, NamedTuple

from laguerre_lab.algorithms.registry import Kind
from laguerre_lab.harness.blame.call import Call, Subject, quiet_and_precise
from laguerre_lab.harness.blame.trial import Grade, Trial
from laguerre_lab.harness.points.site import Point

# Work is limited by counting operations, so that the verdict does not depend on the machine.
_OPERATIONS_IN_ALL = 200_000
_OPERATIONS_A_DEGREE = 200
_LEAST_OPERATIONS = 5_000
# Only a black box whose time goes into something other than traced arithmetic meets the clock.
_SECONDS, _SECONDS_AN_OPERATION = 5, 2e-4
_RUNGS = (0, 1, 2, 3, 4, 5, 8, 13, 34, 89, 233, 610)  # which of a ladder's degrees, and its last


@dataclass(frozen=True)
class FormulaFinding:
    """`verdict` is right, right_with_double_constants, approximate, wrong or not_checked.

    An approximate or wrong formula comes with a witness: the smallest degree found to show it.
    """

    verdict: str
    message: str
    n: int | None = None
    alpha: float | None = None
    x: float | None = None
    got: float | None = None
    expected: float | None = None
    beta: float | None = None

    def settled(self, passed: bool) -> "FormulaFinding":
        """Return the finding once floats are measured: a discrepancy is wrong if they failed."""
        if self.n is None:
            return self
        return replace(self, verdict="approximate" if passed else "wrong")


class Ladder(NamedTuple):
    """The parameters and x, and the increasing degrees at which a formula may be tried there."""

    degrees: Sequence[int]
    alpha: Any
    x: Any
    beta: Any = None


class _Graded(NamedTuple):
    grade: Grade
    n: int
    trial: Trial


class _Trials:
    """The trials of one subject, which share a budget."""

    def __init__(self, subject: Subject, dtype: str) -> None:
        self._subject, self._dtype = subject, dtype
        self._spent, self._seconds = 0, [0.0]
        self.graded: list[_Graded] = []

    def run(self, ladder: Ladder, degrees: Sequence[int], longest: int) -> _Graded:
        call = Call.at(
            self._subject, Point(degrees[-1], ladder.alpha, ladder.x, ladder.beta), self._dtype
        )
        limit = max(_OPERATIONS_A_DEGREE * longest, _LEAST_OPERATIONS)
        start = monotonic()
        trial = Trial(call, degrees, min(limit, _OPERATIONS_IN_ALL - self._spent))
        self._seconds.append(monotonic() - start)
        self._spent += len(trial.tape.nodes)
        self.graded.append(_Graded(*trial.worst(), trial))
        return self.graded[-1]

    def worst(self) -> _Graded:
        return max(self.graded, key=lambda entry: (entry.grade, -entry.n))

    def is_late(self) -> bool:
        usual = sum(self._seconds) - max(self._seconds)  # one call may import or compile
        return usual > _SECONDS + _SECONDS_AN_OPERATION * self._spent


def check_formula(
    subject: Subject, ladders: Sequence[Ladder] | None = None, dtype: str = "float64"
) -> FormulaFinding:
    """Say whether the subject would compute its quantity if nothing were rounded.

    Only a black box is tried in `dtype`, since it may be fitted to that type.
    """
    if ladders is None:
        ladders = [Ladder(range(n + 1), *place) for n, *place in subject.family.formula_points]
    is_recurrence = subject.kind is Kind.RECURRENCE
    trials = _Trials(subject, "float64" if is_recurrence else dtype)
    with quiet_and_precise():
        if is_recurrence:
            _sweep(trials, ladders)
        else:
            _climb(trials, ladders)
        worst = trials.worst()
        if worst.grade < Grade.UNDECIDED:
            return _agreement(worst.grade, [entry.trial for entry in trials.graded])
        return _disagreement(worst, is_recurrence or any(map(_is_gross, trials.graded)))


def _sweep(trials: _Trials, ladders: Sequence[Ladder]) -> None:
    """Run a recurrence at each point, and once it is wrong, only to lower degrees."""
    below = math.inf
    for ladder in ladders:
        if degrees := [n for n in ladder.degrees if n < below]:
            found = trials.run(ladder, degrees, ladder.degrees[-1])
            below = found.n if found.grade is Grade.WRONG else below


def _climb(trials: _Trials, ladders: Sequence[Ladder]) -> None:
    """Call a black box at the lowest degrees first, so that a costly one is checked that far."""
    rungs = [
        (ladder.degrees[place], k, place)
        for k, ladder in enumerate(ladders)
        for place in {*_RUNGS, len(ladder.degrees) - 1}
        if place < len(ladder.degrees)
    ]
    given_up, cleared, first_wrong = set(), dict.fromkeys(range(len(ladders)), 0), None
    for n, k, place in sorted(rungs):
        if k in given_up:
            continue
        found = trials.run(ladders[k], [n], n)
        if found.grade is Grade.WRONG:
            first_wrong = first_wrong or (ladders[k], ladders[k].degrees[cleared[k] : place])
        elif found.trial.failure and not found.trial.declined and n > 1:
            given_up.add(k)
        cleared[k] = place + 1
        if _is_gross(found):
            break
        if trials.is_late():
            found.trial.failure = found.trial.failure or "it is too slow to be tried further"
            break
    if first_wrong:
        ladder, skipped = first_wrong
        bisect_left(skipped, Grade.WRONG, key=lambda n: trials.run(ladder, [n], n).grade)


def _is_gross(found: _Graded) -> bool:
    return found.grade is Grade.WRONG and found.trial.has_no_right_digit(found.n)


def _disagreement(found: _Graded, is_final: bool) -> FormulaFinding:
    grade, n, trial = found
    got, expected = trial.got[n], trial.expected[n]
    evidence = (
        f"at n = {n}, {trial.where()} it gives {_text(got)} in high precision, and the true value "
        f"is {_text(expected)} (off by {_text(trial.residual(n), '.1e')})"
    )
    if grade is Grade.WRONG:
        numbers = {**trial.call.parameters, "x": trial.call.x, "got": got, "expected": expected}
        witness = {name: float(number) for name, number in numbers.items()}
        return FormulaFinding("wrong" if is_final else "approximate", evidence, n, **witness)
    doubt = "constants that lost digits, or code that relies on rounding, could explain that"
    return FormulaFinding("not_checked", f"{evidence}; but {doubt}")


def _text(number: Decimal, style: str = "") -> str:
    """Write a number as the double that it rounds to, unless it is beyond their range."""
    if not number or abs(number.adjusted()) < 300:
        return format(float(number), style)
    return format(number, style or ".16e")


def _agreement(grade: Grade, trials: list[Trial]) -> FormulaFinding:
    reached = {trial.where() for trial in trials if max(trial.got, default=0) >= 2}
    cut_short = [trial for trial in trials if trial.failure]
    # Where plain floats came into it, they may have been exact at the first degrees by luck.
    reached -= {trial.where() for trial in cut_short if trial.tape.escape}
    if not reached and not cut_short:
        return FormulaFinding("not_checked", "it was tried at no degree above 1")
    if not reached:
        first = min(cut_short, key=lambda trial: (trial.declined, trial.call.n < 2))
        return FormulaFinding("not_checked", f"it does not run in high precision ({first.failure})")
    highest = max(n for trial in trials for n in trial.got)
    scope = f"at {len(reached)} point{'s' * (len(reached) > 1)}, up to n = {highest:,}"
    if cut_short:
        first, count = cut_short[0], len({trial.where() for trial in cut_short})
        scope += f" ({count} not checked in full; at {first.where()}: {first.failure})"
    if grade is Grade.EXACT:
        return FormulaFinding("right", f"it agrees in high precision {scope}")
    if grade is Grade.CONSTANTS:
        apart = "constants that were rounded to floats"
    else:
        apart = "a constant or an approximation that matters no more than rounding does"
    return FormulaFinding(
        "right_with_double_constants", f"it agrees in high precision {scope}, apart from {apart}"
    )
