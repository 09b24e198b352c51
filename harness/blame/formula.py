"""Is the formula right? Run a recurrence in 60 digits and compare it with the oracle.

A right formula need not agree to 60 digits. Its constants may have been rounded in plain Python,
as 1/(k+1) is, and it may add a tiny guard or cut a series short. So a residual is set against
two first-order bounds from the run's own adjoints, which stay meaningful at a root and grow with
any amplification: R, what rounding every operation to double could do, and C, what one rounding
of every constant could do.

    residual <= 1e-20 R               right
    residual <= 2 R + 4 C             right, with double constants
    residual >  4 R + 16 (n + 1) C    wrong, if a plain run in double is off as well
    in between                        not decided

The factor n + 1 allows for constants that lost digits by cancellation, like 1 - k/(k+1). A NaN or
an exception is no evidence either way.
"""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from enum import IntEnum
from functools import cache
from typing import NamedTuple

import numpy as np

from laguerre_lab.harness.blame import constants
from laguerre_lab.harness.blame.adjoints import adjoints
from laguerre_lab.harness.blame.call import Call, Subject, one_line, quiet_and_precise
from laguerre_lab.harness.blame.operations import ZERO, from_raw, to_decimal
from laguerre_lab.harness.blame.source import mention_escape
from laguerre_lab.harness.blame.tape import PreciseTape, TapeFull
from laguerre_lab.harness.blame.traced import Traced

# Work is limited by counting operations, so that the verdict does not depend on the machine.
_OPERATIONS_IN_ALL = 120_000
_OPERATIONS_A_DEGREE = 200
_EXACT, _AS_GOOD_AS_EXACT = Decimal("1e-40"), Decimal("1e-20")


@dataclass(frozen=True)
class FormulaFinding:
    """`verdict` is right, right_with_double_constants, wrong or not_checked.

    A wrong formula comes with a witness: the smallest degree found to show it.
    """

    verdict: str
    message: str
    n: int | None = None
    alpha: float | None = None
    x: float | None = None
    got: float | None = None
    expected: float | None = None


class Ladder(NamedTuple):
    """One alpha and x, and the increasing degrees at which a formula may be tried there."""

    degrees: Sequence[int]
    alpha: float
    x: float


class _Grade(IntEnum):
    EXACT = 0
    CONSTANTS = 1
    APPROXIMATE = 2
    UNDECIDED = 3
    WRONG = 4


class _PreciseRun(NamedTuple):
    call: Call
    tape: PreciseTape
    results: list[int]
    failure: str = ""


class _Trial:
    """The precise run at one point, as far as it got, beside the true values."""

    def __init__(self, call: Call, degrees: Sequence[int], limit: int) -> None:
        run = _precise_run(call, limit)
        if run.failure and len(run.tape.nodes) < limit:
            on_a_scalar = _precise_run(replace(call, as_array=False), limit)
            if len(on_a_scalar.results) > len(run.results):
                run = on_a_scalar
        self.call, self.tape, self.results, self.failure = run
        got = {n: self.tape.values[result] for n, result in enumerate(self.results)}
        truths = call.subject.truths(got.keys() & degrees, *call.exact_point())
        self.expected = {n: from_raw(truth.value) for n, truth in truths.items()}
        self.got = {n: got[n] for n in sorted(self.expected) if got[n].is_finite()}
        if len(self.got) < len(degrees) and not self.failure:
            self.failure = "it stops early" if len(got) <= call.n else "it gives NaN or infinity"
        self.grade = cache(self._grade)

    def residual(self, n: int) -> Decimal:
        return abs(self.got[n] - self.expected[n])

    def worst(self) -> tuple[_Grade, int]:
        """Return the worst grade and the first degree found with it."""
        suspects = [n for n in self.got if self.residual(n) > _EXACT * abs(self.expected[n])]
        if not suspects:
            return _Grade.EXACT, 0
        # A grade costs a sweep, so only the first few, a thinning sample and the largest get one.
        sample = {*suspects[:8], *(suspects[2**i] for i in range((len(suspects) - 1).bit_length()))}
        sample |= {suspects[-1], max(suspects, key=self._relative_residual)}
        cleared = -1
        for n in sorted(sample):
            if self.grade(n) is _Grade.WRONG:
                between = [degree for degree in suspects if cleared < degree <= n]
                return _Grade.WRONG, between[bisect_left(between, _Grade.WRONG, key=self.grade)]
            cleared = n
        n = max(sorted(sample), key=self.grade)
        return self.grade(n), n

    def _relative_residual(self, n: int) -> Decimal:
        return self.residual(n) / max(abs(self.expected.get(k, ZERO)) for k in (n - 1, n, n + 1))

    def _grade(self, n: int) -> _Grade:
        nodes, values = self.tape.nodes, self.tape.values
        sizes, by_constants = abs(self.expected[n]), ZERO
        for index, weight in enumerate(adjoints(nodes, values, self.results[n])):
            name, value, operands, _ = nodes[index]
            if weight and operands:
                sizes += abs(weight * values[index])
            elif weight and name == "constant":
                by_constants += abs(weight) * constants.uncertainty(value)
        residual, by_rounding = self.residual(n), sizes * constants.unit_roundoff(float)
        if not (by_rounding + by_constants).is_finite():
            return _Grade.UNDECIDED
        if residual <= _AS_GOOD_AS_EXACT * by_rounding:
            return _Grade.EXACT
        if residual <= constants.ROUNDINGS * by_constants:
            return _Grade.CONSTANTS
        if residual <= 2 * by_rounding + constants.ROUNDINGS * by_constants:
            return _Grade.APPROXIMATE
        if residual <= 4 * by_rounding + 16 * (n + 1) * by_constants or self.tape.escape:
            return _Grade.UNDECIDED
        return _Grade.WRONG if self._plain_run_is_off(n) else _Grade.UNDECIDED

    def _plain_run_is_off(self, n: int) -> bool:
        """Guard against code that needs its roundings, such as (y + 2**52) - 2**52."""
        try:
            value = list(replace(self.call, n=n).plain())[n]
        except Exception:
            return False
        return abs(to_decimal(value) - self.expected[n]) > self.residual(n) / 2

    def where(self) -> str:
        return f"alpha = {self.call.alpha}, x = {self.call.x}"


def _precise_run(call: Call, limit: int) -> _PreciseRun:
    tape, results = PreciseTape(limit, Traced), []
    try:
        for result in call.taped(tape):
            results.append(result)
    except TapeFull:
        return _PreciseRun(call, tape, results, "it takes too many operations")
    except Exception as error:
        return _PreciseRun(call, tape, results, one_line(error))
    return _PreciseRun(call, tape, results)


def check_formula(subject: Subject, ladders: Sequence[Ladder] | None = None) -> FormulaFinding:
    """Say whether a recurrence would compute its quantity if nothing were rounded."""
    if ladders is None:
        ladders = [Ladder(range(n + 1), a, x) for n, a, x in subject.family.formula_points]
    with quiet_and_precise():
        graded: list[tuple[_Grade, int, _Trial]] = []
        budget, highest = _OPERATIONS_IN_ALL, max(ladder.degrees[-1] for ladder in ladders)
        for degrees, alpha, x in ladders:
            if not (wanted := [n for n in degrees if n <= highest]):
                continue
            call = Call(subject, wanted[-1], np.float64(alpha), np.float64(x))
            trial = _Trial(call, wanted, min(budget, _OPERATIONS_A_DEGREE * max(degrees[-1], 24)))
            budget -= len(trial.tape.nodes)
            grade, degree = trial.worst()
            graded.append((grade, degree, trial))
            if grade is _Grade.WRONG:
                highest = degree - 1
        grade, degree, trial = max(graded, key=lambda entry: (entry[0], -entry[1]))
        if grade >= _Grade.UNDECIDED:
            return _disagreement(grade, degree, trial)
        return _agreement(grade, [trial for _, _, trial in graded])


def _disagreement(grade: _Grade, n: int, trial: _Trial) -> FormulaFinding:
    got, expected = float(trial.got[n]), float(trial.expected[n])
    evidence = (
        f"at n = {n}, {trial.where()} it gives {got!r} in high precision, and the true value is "
        f"{expected!r} (off by {float(trial.residual(n)):.1e})"
    )
    if grade is _Grade.WRONG:
        alpha, x = float(trial.call.alpha), float(trial.call.x)
        return FormulaFinding("wrong", evidence, n, alpha, x, got, expected)
    if trial.tape.escape:
        doubt = f"precision is lost in {mention_escape(trial.tape.escape)}"
    else:
        doubt = "constants that lost digits, or code that relies on rounding, could explain that"
    return FormulaFinding("not_checked", f"{evidence}; but {doubt}")


def _agreement(grade: _Grade, trials: list[_Trial]) -> FormulaFinding:
    reached = [max(trial.got) for trial in trials if max(trial.got, default=0) >= 2]
    cut_short = [trial for trial in trials if trial.failure]
    if not reached and not cut_short:
        return FormulaFinding("not_checked", "no degree above 1 may be tried")
    if not reached:
        reason = f"at {cut_short[0].where()}: {cut_short[0].failure}"
        return FormulaFinding("not_checked", f"it does not run on precise numbers; {reason}")
    scope = f"at {len(reached)} points, up to n = {max(reached):,}"
    if cut_short:
        first = cut_short[0]
        scope += f" ({len(cut_short)} not checked in full; at {first.where()}: {first.failure})"
    if grade is _Grade.EXACT:
        return FormulaFinding("right", f"it agrees in high precision {scope}")
    if grade is _Grade.CONSTANTS:
        apart = "constants that were rounded to floats"
    else:
        apart = "a constant or an approximation that matters no more than rounding to double"
    return FormulaFinding(
        "right_with_double_constants", f"it agrees in high precision {scope}, apart from {apart}"
    )
