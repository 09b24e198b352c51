"""Running a search's tasks, here or in workers, and keeping the account of their trials.

A task is told its allowance before it starts, sees no other task's trials, and is entered in the
order in which it was set. So neither the number of jobs nor their speed can change the account.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, field
from functools import partial
from time import monotonic
from typing import Any, NamedTuple

from laguerre_lab.harness.commands.search.trial import Bench, Problem, Stop, Trial
from laguerre_lab.harness.points.site import Site
from laguerre_lab.harness.run.workers import Workers, open_workers
from laguerre_lab.harness.targets.caller import Caller
from laguerre_lab.harness.targets.code import Local

Task = Callable[[Bench], Any]

_TRIALS_A_JOB = 300  # fewer do not repay the start of a process
_OWED = 3  # trials that are made however short the time, so that there is a result


class Outcome(NamedTuple):
    answer: Any  # what the task returned, or None if it was stopped
    trials: list[Trial]
    strikes: float  # the share of our patience that the target used up in this task
    late: bool


class _Order(NamedTuple):
    task: Task
    allowance: int
    deadline: float
    strikes: float
    owed: int = 0


class _Runner:
    """Runs one task after another, and keeps the target's process between them."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.caller = Caller(problem.target, problem.timeout)

    def __call__(self, order: _Order) -> Outcome:
        self.caller.strikes = order.strikes
        bench = Bench(self.problem, self.caller, order.allowance, order.deadline, order.owed)
        answer = None
        with suppress(Stop):
            answer = order.task(bench)
        strikes = self.caller.strikes - order.strikes
        if strikes:  # a run of timeouts must not carry over to whichever task comes next
            self.close()
            self.caller = Caller(self.problem.target, self.problem.timeout)
        return Outcome(answer, list(bench.trials.values()), strikes, bench.late)

    def close(self) -> None:
        self.caller.close()


_in_worker: list[_Runner] = []  # a worker serves one search, and ends with it


def _run_in_worker(problem: Problem, order: _Order, skipped: list[str]) -> Any:
    if not _in_worker:
        _in_worker.append(_Runner(problem))
    return _in_worker[0](order)


@dataclass
class Ledger:
    problem: Problem
    budget: int
    seconds: float | None
    _runner: _Runner
    _workers: Workers | None
    trials: dict[Site, Trial] = field(default_factory=dict)
    spent: int = 0
    late: bool = False
    _strikes: float = 0.0
    _started: float = field(default_factory=monotonic)

    @property
    def left(self) -> int:
        return self.budget - self.spent

    @property
    def given_up(self) -> bool:
        return self._strikes >= 1

    def run(self, tasks: Sequence[Task], trials: int, *, time_share: float = 0.9) -> list[Outcome]:
        """Share so many trials among the tasks, which end by this share of the time limit.

        The outcomes are those of the first tasks: all, unless trials or patience ran out.
        """
        if self.given_up or not tasks:
            return []
        deadline = self._started + time_share * (self.seconds or math.inf)
        each, extra = divmod(min(trials, self.left), len(tasks))
        orders = [
            _Order(task, each + (k < extra), deadline, self._strikes)
            for k, task in enumerate(tasks)
        ]
        if not self.trials:
            orders[0] = orders[0]._replace(owed=_OWED)
        outcomes = []
        for outcome in self._outcomes([order for order in orders if order.allowance > 0]):
            outcomes.append(outcome)
            self.trials.update({trial.site: trial for trial in outcome.trials})
            self.spent += len(outcome.trials)
            self.late |= outcome.late
            self._strikes += outcome.strikes
            if self.given_up:
                break
        return outcomes

    def _outcomes(self, orders: Sequence[_Order]) -> Iterator[Outcome]:
        if self._workers is None:
            return map(self._runner, orders)
        parts = [partial(_run_in_worker, self.problem, order) for order in orders]
        futures: list[Any] = [self._workers.submit(part, []) for part in parts]
        return (future.result() for future in futures)


@contextmanager
def open_ledger(
    problem: Problem, budget: int, seconds: float | None, jobs: int
) -> Iterator[Ledger]:
    jobs = min(jobs, math.ceil(budget / _TRIALS_A_JOB))
    alone = jobs == 1 or isinstance(problem.target.code, Local)
    with ExitStack() as stack:
        runner = _Runner(problem)
        stack.callback(runner.close)
        workers = None if alone else stack.enter_context(open_workers(jobs, None))
        yield Ledger(problem, budget, seconds, runner, workers)
