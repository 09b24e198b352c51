"""One run of a target in 60 digits, graded against the oracle.

A right formula need not agree to 60 digits. Its constants may have been rounded in plain Python,
as 1/(k+1) is, and it may add a tiny guard or cut a series short. So a residual is set against
two first-order bounds from the run's own adjoints, which stay meaningful at a root and grow with
any amplification: R, what rounding every operation to double (or to a narrower type under study)
could do, and C, what one rounding of every constant could do.

    residual <= 1e-20 R               right
    residual <= 2 R + 4 C             right, with double constants
    residual >  4 R + 16 (n + 1) C    wrong, if a plain run is off as well
    in between                        not decided

The factor n + 1 allows for constants that lost digits by cancellation, like 1 - k/(k+1). A NaN or
an exception is no evidence either way, and nor is a value that passed through plain floats.
"""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from enum import IntEnum
from functools import cache
from typing import NamedTuple

import numpy as np

from laguerre_lab.algorithms.registry import Kind
from laguerre_lab.harness.blame import constants
from laguerre_lab.harness.blame.adjoints import adjoints
from laguerre_lab.harness.blame.call import Call, one_line, value_of
from laguerre_lab.harness.blame.operations import TWO, ZERO, from_raw, to_decimal
from laguerre_lab.harness.blame.source import mention_escape
from laguerre_lab.harness.blame.tape import PreciseTape, TapeFull
from laguerre_lab.harness.blame.traced import Traced
from laguerre_lab.harness.measure.status import LEAST_DIGITS
from laguerre_lab.harness.targets.pair import Pair

_EXACT, _AS_GOOD_AS_EXACT = Decimal("1e-40"), Decimal("1e-20")


class Grade(IntEnum):
    EXACT = 0
    CONSTANTS = 1
    APPROXIMATE = 2
    UNDECIDED = 3
    WRONG = 4


class _PreciseRun(NamedTuple):
    call: Call
    tape: PreciseTape
    results: dict[int, int]  # the node of each degree
    failure: str = ""
    declined: bool = False


class Trial:
    """The precise run at one point, as far as it got, beside the true values."""

    def __init__(self, call: Call, degrees: Sequence[int], limit: int) -> None:
        run = _precise_run(call, limit)
        if run.failure and len(run.tape.nodes) < limit:
            on_a_scalar = _precise_run(replace(call, as_array=False), limit)
            if len(on_a_scalar.results) > len(run.results) or on_a_scalar.declined:
                run = on_a_scalar
        self.call, self.tape, self.results, self.failure, self.declined = run
        got = {n: self.tape.values[self.results[n]] for n in degrees if n in self.results}
        self._truths = call.subject.truths(got, *call.exact_point())
        self.expected = {n: from_raw(truth.value) for n, truth in self._truths.items()}
        self.got = {n: got[n] for n in sorted(self.expected) if got[n].is_finite()}
        if len(self.got) < len(degrees) and not self.failure:
            self.failure = (
                "it stops early" if len(got) < len(degrees) else "it gives NaN or infinity"
            )
        self._drop_what_is_no_evidence()
        self.grade = cache(self._grade)

    def _drop_what_is_no_evidence(self) -> None:
        nodes, escape = self.tape.nodes, self.tape.escape
        if not escape and all(map(self._agrees, self.got)):
            return
        leaves = [i for i, node in enumerate(nodes) if not node[2] and i not in self.tape.inputs]
        traced = self.tape.made_from(self.tape.inputs)
        rounded = self.tape.made_from({i for i in leaves if nodes[i][0] == "constant"})
        spoilt = self.tape.made_from({i for i in leaves if constants.is_out_of_range(nodes[i][1])})
        for n in list(self.got):
            result, agrees = self.results[n], self._agrees(n)
            given = n > 0 and not traced[result]
            if escape and (given or not agrees):
                self.failure = f"its numbers go into {mention_escape(escape)}"
            elif given and rounded[result] and not agrees:
                # Text, or a cache, takes a number off the tape and leaves no mark.
                self.failure = "its result is not computed from the numbers that it was given"
            elif spoilt[result] and not agrees:
                self.failure = "one of its constants overflows or underflows"
            else:
                continue
            del self.got[n]

    def residual(self, n: int) -> Decimal:
        return abs(self.got[n] - self.expected[n])

    def has_no_right_digit(self, n: int) -> bool:
        call, amplitude = self.call, self.call.subject.family.amplitude
        fraction, exponent = amplitude(self._truths[n], n, *call.parameters.values(), call.x)
        return self.residual(n) > Decimal(fraction * 10**-LEAST_DIGITS) * TWO**exponent

    def worst(self) -> tuple[Grade, int]:
        """Return the worst grade and the first degree found with it."""
        suspects = [n for n in self.got if not self._agrees(n)]
        if not suspects:
            return Grade.EXACT, 0
        # A grade costs a sweep, so only the first few, a thinning sample and the largest get one.
        sample = {*suspects[:8], *(suspects[2**i] for i in range((len(suspects) - 1).bit_length()))}
        sample |= {suspects[-1], max(suspects, key=self._relative_residual)}
        cleared = -1
        for n in sorted(sample):
            if self.grade(n) is Grade.WRONG:
                between = [degree for degree in suspects if cleared < degree <= n]
                return Grade.WRONG, between[bisect_left(between, Grade.WRONG, key=self.grade)]
            cleared = n
        n = max(sorted(sample), key=self.grade)
        return self.grade(n), n

    def where(self) -> str:
        return ", ".join(
            f"{k} = {v!s}" for k, v in (self.call.parameters | {"x": self.call.x}).items()
        )

    def _agrees(self, n: int) -> bool:
        return self.residual(n) <= _EXACT * abs(self.expected[n])

    def _relative_residual(self, n: int) -> Decimal:
        return self.residual(n) / max(abs(self.expected.get(k, ZERO)) for k in (n - 1, n, n + 1))

    def _grade(self, n: int) -> Grade:
        nodes, values = self.tape.nodes, self.tape.values
        sizes, by_constants = abs(self.expected[n]), ZERO
        for index, weight in enumerate(adjoints(nodes, values, self.results[n])):
            name, value, operands, _ = nodes[index]
            if weight and operands:
                sizes += abs(weight * values[index])
            elif weight and name == "constant":
                by_constants += abs(weight) * constants.uncertainty(value)
        in_double = constants.unit_roundoff(float)
        by_rounding = sizes * max(in_double, constants.unit_roundoff(self.call.x.dtype))
        residual = self.residual(n)
        if not (by_rounding + by_constants).is_finite():
            return Grade.UNDECIDED
        if residual <= _AS_GOOD_AS_EXACT * sizes * in_double:
            return Grade.EXACT
        if residual <= constants.ROUNDINGS * by_constants:
            return Grade.CONSTANTS
        if residual <= 2 * by_rounding + constants.ROUNDINGS * by_constants:
            return Grade.APPROXIMATE
        if residual <= 4 * by_rounding + 16 * (n + 1) * by_constants:
            return Grade.UNDECIDED
        return Grade.WRONG if self._plain_run_is_off(n) else Grade.UNDECIDED

    def _plain_run_is_off(self, n: int) -> bool:
        """Guard against code that needs its roundings, or that gives up beyond its type's range."""
        try:
            _, (*_, result) = replace(self.call, n=n).accepted()
        except (Exception, SystemExit, TapeFull):
            return False
        error, limits = abs(value_of(result) - self.expected[n]), np.finfo(self.call.x.dtype)
        in_range = error > to_decimal(limits.tiny) and abs(self.expected[n]) < to_decimal(
            limits.max
        )
        return error > self.residual(n) / 2 and (in_range or isinstance(result, Pair))


def _precise_run(call: Call, limit: int) -> _PreciseRun:
    tape, results = PreciseTape(limit, Traced), {}
    first = 0 if call.subject.kind is Kind.RECURRENCE else call.n
    try:
        for n, result in enumerate(call.taped(tape), first):
            results[n] = result
    except TapeFull:
        return _PreciseRun(call, tape, results, "it takes too many operations")
    except (Exception, SystemExit) as error:
        declined = isinstance(error, NotImplementedError)
        return _PreciseRun(call, tape, results, one_line(error), declined)
    return _PreciseRun(call, tape, results)
