"""Getting every value that a target can give, whatever it does at the points where it fails."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from laguerre_lab.algorithms.registry import Kind, largest_degree
from laguerre_lab.harness.measure.status import Status
from laguerre_lab.harness.targets import calls
from laguerre_lab.harness.targets.calls import Answer, Fault, Faults
from laguerre_lab.harness.targets.child import Child, ChildLost
from laguerre_lab.harness.targets.code import Local
from laguerre_lab.harness.targets.journal import Journal
from laguerre_lab.harness.targets.pair import holds_pairs, put, rounded
from laguerre_lab.harness.targets.target import IMPORT_TIMEOUT, Target

DEFAULT_TIMEOUT = 30.0

# A target is given up on after this many points, in all. A crash costs a restart, a timeout more.
_PATIENCE = {Status.TIMEOUT: 8, Status.CRASH: 32}
_TIMEOUTS_IN_A_ROW = 3
_MOST_IN_TURN = 256
_MOST_STAGES = 16
_GIVEN_UP = Fault(Status.SKIPPED, Status.SKIPPED.meaning)

_loaded: list[Callable[..., Any]] = []  # in a child: the one function that it serves


class _NotLoaded(Exception):
    """Loading a target gave this fault."""


class Values(NamedTuple):
    """A value for each point, and the faults by the index of their point."""

    values: NDArray[Any]
    faults: Faults


@dataclass
class _Gathered:
    """What has come in so far. The array is replaced when the first pair does."""

    values: NDArray[Any]
    faults: Faults

    def add(self, rows: NDArray[Any], values: Any) -> None:
        if len(values):
            self.values = put(self.values, rows[: len(values)], values)


@dataclass
class Caller:
    """Calls one target. A user's code runs in a child process, which is replaced if it dies.

    `parameters` is always the tuple of those that the family has.
    """

    target: Target
    timeout: float | None = None
    strikes: float = 0.0  # the share of our patience that it has used up
    journal: Journal | None = None
    _in_a_row: int = 0
    _child: Child | None = None
    _function: Callable[..., Any] | None = None

    def values(self, parameters: Any, n: NDArray[Any], x: NDArray[Any]) -> Values:
        """Return the target's values at the points (n, x), as floats of the type."""
        given, faults = self.numbers(parameters, n, x)
        return Values(rounded(given) if holds_pairs(given) else given, faults)

    def numbers(self, parameters: Any, n: NDArray[Any], x: NDArray[Any]) -> Values:
        """Return the same as it was given, with any (mantissa, exponent) as a record."""
        result = _Gathered(np.full_like(x, np.nan), {})
        rows = np.argsort(n, kind="stable")
        for row in rows[n[rows] > self._largest_degree(x.dtype)].tolist():
            result.faults[row] = self._unsupported(x.dtype)
        rows = rows[: len(rows) - len(result.faults)]
        one_sweep = self.target.kind is Kind.RECURRENCE and len(rows) > 0
        batches = [rows] if one_sweep else _groups(n[rows], rows)
        for batch in batches:
            single = bool(np.all(x[batch] == x[batch[0]]))
            left, fault = (batch, None) if single else self._try(result, parameters, n, x, batch)
            # A fault may belong to one point, or to arrays as such: ask for each point alone.
            points = _spread_out(_groups(x[left], left))
            if fault and fault.status not in _PATIENCE:
                points = self._in_turn(result, parameters, n, x, points)
            for point in points:
                self._alone(result, parameters, n, x, point, fault)
        return Values(result.values, result.faults)

    def table(self, parameters: Any, degrees: NDArray[Any], x: NDArray[Any]) -> Values:
        """Return the numbers at every x, for one of the increasing degrees after another."""
        if self.target.kind is Kind.RECURRENCE and degrees[-1] <= self._largest_degree(x.dtype):
            rows, fault = self.run(calls.call_sweep, parameters, degrees, x)
            if not fault:
                return Values(rows.ravel(), {})
        return self.numbers(parameters, np.repeat(degrees, len(x)), np.tile(x, len(degrees)))

    def at_once(self, parameters: Any, n: int, x: NDArray[Any]) -> Answer:
        """Return the numbers of one degree from a single call, which gets x as it stands."""
        if n > self._largest_degree(x.dtype):
            return Answer((), self._unsupported(x.dtype))
        call = calls.call_sweep if self.target.kind is Kind.RECURRENCE else calls.call_black_box
        values, fault = self.run(call, parameters, np.array([n]), x)
        return Answer(np.ravel(values), fault)

    def rule(self, points: int, parameters: Any, dtype: str) -> Answer:
        """Return the parts of the target's rule."""
        if points > self._largest_degree(np.dtype(dtype)):
            return Answer({}, self._unsupported(np.dtype(dtype)))
        answer = self.run(calls.call_rule, points, parameters, dtype, self.target.takes_dtype)
        self._count(answer.fault)
        return answer

    def run(self, call: Callable[..., Answer], *arguments: Any) -> Answer:
        """Return call(function, *arguments), run where the target lives."""
        if self.strikes >= 1:
            return Answer((), _GIVEN_UP)
        ask = partial(self._ask, call, *arguments)
        try:
            if self.journal and not self.target.built_in:
                return self.journal.answer(self.target.key, ask)
            answer = ask()
        except _NotLoaded as failure:
            self.strikes += 1 / _PATIENCE[Status.CRASH]
            return Answer((), failure.args[0])
        if self.target.built_in and answer.fault and answer.fault.detail.startswith("MemoryError"):
            raise MemoryError(answer.fault.detail)  # which says nothing of the algorithm
        return answer

    def _ask(self, call: Callable[..., Answer], *arguments: Any) -> Answer:
        trusted = self.target.built_in and self.timeout is None
        if trusted or isinstance(self.target.code, Local):
            self._function = self._function or self.target.load()
            return call(self._function, *arguments)
        timeout = self.timeout or DEFAULT_TIMEOUT
        try:
            if self._child is None:
                self._child = Child()
                if fault := self._child.call(_load, self.target, timeout=IMPORT_TIMEOUT):
                    self.close()
                    raise _NotLoaded(fault)
            return self._child.call(_run_loaded, call, arguments, timeout=timeout)
        except ChildLost as lost:
            self._child = None
            return Answer((), Fault(lost.status, lost.message, lost.traceback))

    def close(self) -> None:
        if self._child is not None:
            self._child.close()
            self._child = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @property
    def _call(self) -> calls.Call:
        return (
            calls.call_recurrence if self.target.kind is Kind.RECURRENCE else calls.call_black_box
        )

    def _try(
        self, result: _Gathered, parameters: Any, n: Any, x: Any, rows: Any, *, alone: bool = False
    ) -> tuple[NDArray[Any], Fault | None]:
        """Fill in what one call gives. Return the rows that are left, and the reason."""
        call = partial(calls.call_alone, self._call) if alone else self._call
        values, fault = self.run(call, parameters, n[rows], x[rows])
        result.add(rows, values)
        return rows[len(values) :], fault

    def _in_turn(
        self, result: _Gathered, parameters: Any, n: Any, x: Any, points: list[NDArray[Any]]
    ) -> list[NDArray[Any]]:
        """Ask for many points with each message, and return those left if it hangs or dies."""
        while points:
            rows = np.concatenate(points[:_MOST_IN_TURN])
            sizes = [len(point) for point in points[:_MOST_IN_TURN]]
            answers, _ = self.run(
                calls.call_in_turn, self._call, parameters, n[rows], x[rows], sizes
            )
            if not answers:
                break
            for point, (values, fault) in zip(points, answers, strict=False):
                result.add(point, values)
                self._count(fault)
                if fault:
                    result.faults.update(dict.fromkeys(point[len(values) :].tolist(), fault))
            points = points[len(answers) :]
        return points

    def _alone(
        self, result: _Gathered, parameters: Any, n: Any, x: Any, rows: Any, earlier: Fault | None
    ) -> None:
        # A process that dies takes the lower degrees with it, so then ask for them in stages.
        careful = earlier is not None and earlier.status in _PATIENCE
        waiting = _stages(n[rows], rows) if careful else [rows]
        while waiting:
            batch = waiting.pop(0)
            left, fault = self._try(result, parameters, n, x, batch, alone=True)
            if fault and fault.status in _PATIENCE and n[left[0]] < n[left[-1]]:
                waiting = _stages(n[left], left) + waiting
                continue
            self._count(fault)
            if fault:
                result.faults.update(
                    dict.fromkeys(np.concatenate([left, *waiting]).tolist(), fault)
                )
                return

    def _count(self, fault: Fault | None) -> None:
        status = fault.status if fault else Status.OK
        self._in_a_row = self._in_a_row + 1 if status is Status.TIMEOUT else 0
        if status in _PATIENCE:
            self.strikes += 1 if self._in_a_row >= _TIMEOUTS_IN_A_ROW else 1 / _PATIENCE[status]

    def _largest_degree(self, dtype: np.dtype[Any]) -> int:
        supported = any(dtype == np.dtype(name) for name in self.target.dtypes)
        return min(largest_degree(dtype), 2**62) if supported else -1

    def _unsupported(self, dtype: np.dtype[Any]) -> Fault:
        if self._largest_degree(dtype) < 0:
            return Fault(Status.UNSUPPORTED, f"it computes only in {', '.join(self.target.dtypes)}")
        return Fault(Status.UNSUPPORTED, f"{dtype} cannot count past {largest_degree(dtype):,}")


def _groups(keys: NDArray[Any], rows: NDArray[Any]) -> list[NDArray[Any]]:
    """Split the rows by key, keeping their order within each group."""
    order = np.argsort(keys, kind="stable")
    starts = np.unique(keys[order], return_index=True)[1]
    return np.split(rows[order], starts[1:]) if len(rows) else []


def _stages(degrees: NDArray[Any], rows: NDArray[Any]) -> list[NDArray[Any]]:
    """Split the rows by degree, or if there are many, by runs of degrees."""
    distinct, rank = np.unique(degrees, return_inverse=True)
    return _groups(rank * min(_MOST_STAGES, len(distinct)) // len(distinct), rows)


def _spread_out(groups: list[NDArray[Any]]) -> list[NDArray[Any]]:
    """Reorder so that neighbours, which tend to fail together, do not follow one another."""
    golden = (5**0.5 - 1) / 2
    return [groups[k] for k in sorted(range(len(groups)), key=lambda k: k * golden % 1)]


def _load(target: Target) -> Fault | None:
    try:
        _loaded[:] = [target.load()]
    except BaseException as error:
        return calls.fault_from(error)
    return None


def _run_loaded(call: Callable[..., Answer], arguments: tuple[Any, ...]) -> Answer:
    try:
        return call(_loaded[0], *arguments)
    except KeyboardInterrupt:  # no terminal reaches a child, so the target raised it
        return Answer((), Fault(Status.ERROR, "KeyboardInterrupt"))
