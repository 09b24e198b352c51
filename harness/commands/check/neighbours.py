"""Whether a value depends on what else is in its array.

The same points are asked for in order, in a long shuffled array with repeats, and one at a time.
Rescaling a whole array at once may fairly move the last digits, so that alone is only noted.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from random import Random
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from laguerre_lab.algorithms.quantities import Quantity
from laguerre_lab.harness.commands.check.finding import NEIGHBOURS, Finding, severity
from laguerre_lab.harness.commands.check.regressions import DEFAULT_FACTOR, leniency, luck
from laguerre_lab.harness.formats.rows import ErrorRow
from laguerre_lab.harness.formats.run_folder import Result
from laguerre_lab.harness.measure.block_truth import BlockTruth
from laguerre_lab.harness.measure.standing import SOUND
from laguerre_lab.harness.measure.status import NOT_MEASURED, Status
from laguerre_lab.harness.points.site import Block, Column, Site, parameters_of
from laguerre_lab.harness.points.strata import shuffled
from laguerre_lab.harness.run.part import calling, strikes_of
from laguerre_lab.harness.targets.caller import Caller
from laguerre_lab.harness.targets.calls import Answer, Fault
from laguerre_lab.harness.targets.pair import alike, extremes, same_numbers
from laguerre_lab.harness.targets.target import Target

#: For the calls up to each degree: how many points, and the length of the long array that repeats
#: them. A prime length leaves every unrolled loop a tail.
_SIZES = {10: (24, 10_007), 100: (24, 1031), 500: (12, 1031), 10**6: (4, 1031)}
_LEAST_LUCK = 8  # the worst errors of one call differ by chance more than those of a region


class Call(NamedTuple):
    column: Column
    xs: NDArray[Any]  # distinct and in order
    length: int


class Outcome(NamedTuple):
    """What one call showed."""

    long: bool  # a long array was tried
    finding: Finding | None = None
    same_bits: bool = True


class _Way(NamedTuple):
    """One way of asking, and its answers. `at` says which of the call's points each is for."""

    name: str
    at: NDArray[np.intp]
    values: NDArray[Any]
    fault: Fault | None = None


class _TooSlow(Exception):
    """An array timed out. That is no fault in a target that takes its points one by one."""


def chosen_calls(sites: Sequence[Site]) -> list[Call]:
    """Choose for each length the calls with the most points: the plainest, and another."""
    points: dict[Column, set[Any]] = {}
    for site in sites:
        points.setdefault(site.column, set()).add(site.at)
    calls, below = [], -1
    for highest, (count, length) in _SIZES.items():
        columns = [column for column in points if below < column.n <= highest]
        most = max((min(len(points[column]), count) for column in columns), default=0)
        columns = [column for column in columns if 2 * len(points[column]) > most]
        plainest = sorted(
            columns, key=lambda column: (sum(map(abs, parameters_of(column))), -column.n)
        )[:1]
        highest_degree = sorted(columns, key=lambda column: (-column.n, parameters_of(column)))[:1]
        for column in dict.fromkeys([*plainest, *highest_degree]):
            xs = sorted(points[column])
            calls.append(Call(column, np.array(xs[:: -(-len(xs) // count)]), length))
        below = highest
    return calls


@dataclass(frozen=True)
class Rearranging:
    """A part."""

    calls: Sequence[Call]
    target: Target
    truth: Callable[[Block, Sequence[Quantity]], BlockTruth]
    factor: float
    timeout: float | None

    def __call__(self, skipped: list[str]) -> Result:
        outcomes = []
        with calling([self.target], self.timeout, skipped) as callers:
            for call in self.calls:
                try:
                    outcomes.append(self._outcome(callers[0], call))
                except _TooSlow:
                    outcomes.append(Outcome(long=False))
                    break
        return Result({}, strikes_of(callers, skipped), skipped, found=outcomes)

    def _outcome(self, caller: Caller, call: Call) -> Outcome:
        if not (ways := list(_ways(caller, call))):
            # Two points tell a target with a small buffer from one that takes no arrays.
            fewer = call._replace(xs=call.xs[:2])
            return self._outcome(caller, fewer) if len(call.xs) > 2 else Outcome(long=False)
        long = any(len(way.at) == call.length for way in ways)
        if all(same_numbers(ways[0].values[way.at], way.values) for way in ways):
            return Outcome(long)
        sites = [call.column.site(x) for x in call.xs]
        truth = self.truth(Block.of(sites, range(len(sites)), steps=0), [self.target.quantity])
        return Outcome(long, self._judge(truth, ways, call), same_bits=False)

    def _judge(self, truth: BlockTruth, ways: Sequence[_Way], call: Call) -> Finding | None:
        """Hold each way's worst error to the best way's, at the points where some way is finite."""
        rows = [self._worst_rows(truth, way) for way in ways]
        errors = np.array([[severity(row) for row in own] for own in rows])
        least = errors.min(axis=0)
        # Where the best way has few digits or none, chance decides what the others have.
        telling = np.flatnonzero(least * float(np.finfo(call.column.dtype).eps) < SOUND)
        if not len(telling):
            return None
        chance = DEFAULT_FACTOR * max(luck(len(telling), call.column.n), _LEAST_LUCK)
        limit = chance * leniency(self.factor) * max(errors[:, telling].max(axis=1).min(), 0.5)
        way, point = divmod(int(errors[:, telling].argmax()), len(telling))
        row = rows[way][telling[point]]
        return Finding(row, ways[way].name, NEIGHBOURS) if severity(row) > limit else None

    def _worst_rows(self, truth: BlockTruth, way: _Way) -> list[ErrorRow]:
        """Return for each point the worst of its answers. That is an extreme one, or a NaN."""
        worst = []
        for point in range(way.at.max() + 1):
            answers = way.values[way.at == point]
            rows = [truth.row(self.target, point, "", v) for v in extremes(answers)]
            row = max(rows, key=severity)
            if way.fault and row.status is Status.NOT_A_NUMBER:
                row = truth.row(self.target, point, "", answers[0], way.fault)
            elif row.status is Status.OUT_OF_RANGE_WRONG and row.digits is None:
                row = replace(row, status=Status.OUT_OF_RANGE)  # inf or NaN: either says no value
            worst.append(row)
        return worst


def _ways(caller: Caller, call: Call) -> Iterator[_Way]:
    """Yield nothing for a target that takes no array here, since it never has a neighbour."""
    n, xs, every = call.column.n, call.xs, np.arange(len(call.xs))
    values, fault = _at_once(caller, call, xs)
    if fault:
        return
    yield _Way("in order", every, values)

    at = np.array(shuffled(Random(n), np.resize(every, call.length).tolist()))
    values, fault = _at_once(caller, call, xs[at])
    declines_arrays = fault and (fault.status in NOT_MEASURED or len(xs) == 1)
    if not declines_arrays:
        given = np.full_like(xs[at], np.nan) if fault else values
        yield _Way(f"among {call.length:,} shuffled", at, given, fault)

    alone = [
        caller.numbers(parameters_of(call.column), np.array([n]), xs[k : k + 1]) for k in every
    ]
    fault = next((fault for answer in alone for fault in answer.faults.values()), None)
    yield _Way("alone", every, np.concatenate(alike(*(a.values for a in alone))), fault)


def _at_once(caller: Caller, call: Call, xs: NDArray[Any]) -> Answer:
    answer = caller.at_once(parameters_of(call.column), call.column.n, xs)
    if answer.fault and answer.fault.status is Status.TIMEOUT:
        raise _TooSlow
    return answer
