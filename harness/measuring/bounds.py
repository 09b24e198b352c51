"""Checking the theorems on one block, for each polynomial recurrence."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from laguerre_lab.harness.grids.blocks import Block
from laguerre_lab.harness.grids.float_text import format_float
from laguerre_lab.harness.targets.caller import Caller, Values
from laguerre_lab.harness.targets.target import Target
from laguerre_lab.harness.theorems import checking
from laguerre_lab.harness.theorems.checking import ADVERSARIES, Bound, PointChecker


def is_polynomial_recurrence(target: Target) -> bool:
    return (target.quantity, target.kind) == ("polynomial", "recurrence")


def bound_rows(
    block: Block, runs: Sequence[tuple[Caller, Values]], *, adversaries: bool
) -> Iterator[tuple[Any, ...]]:
    """Yield the rows of `bounds.csv`, given what each recurrence gave at the block's points."""
    covered: dict[Any, list[int]] = {}  # x -> its rows inside the hypotheses
    for row, (n, x) in enumerate(zip(block.n.tolist(), block.at, strict=True)):
        if checking.inside(n, block.alpha, x):
            covered.setdefault(x, []).append(row)
        else:
            for caller, _ in runs:
                outside = checking.unchecked(_kinds(caller.target), "outside")
                yield from _placed(caller.target.label, block, x, {n: outside})
    sequences = [_sequences(caller, given, block, covered) for caller, given in runs]
    for x, rows in covered.items():
        checker = PointChecker(block.n[rows].tolist(), block.alpha, x)
        for (caller, _), values in zip(runs, sequences, strict=True):
            bounds = checker.run(values[x], _kinds(caller.target))
            yield from _placed(caller.target.label, block, x, bounds)
        for name, sizes in ADVERSARIES.items() if adversaries else ():
            yield from _placed(name, block, x, checker.adversary(*sizes))


def _kinds(target: Target) -> tuple[str, ...]:
    return checking.kinds_of_zeta(target.built_in and target.label in checking.ON_DIFFERENCES)


def _sequences(
    caller: Caller, given: Values, block: Block, covered: dict[Any, list[int]]
) -> dict[Any, Any]:
    """Return L_0, L_1, ... at each x, as far as the target has already gone without a fault."""
    lengths = [
        max((int(block.n[row]) + 1 for row in rows if row not in given.faults), default=0)
        for rows in covered.values()
    ]
    if not any(lengths):
        return dict.fromkeys(covered, block.at[:0])
    n = np.concatenate([np.arange(length) for length in lengths])
    values = caller.values(block.alpha, n, np.repeat(np.array(list(covered)), lengths)).values
    return dict(zip(covered, np.split(values, np.cumsum(lengths)[:-1]), strict=True))


def _placed(
    algorithm: str, block: Block, x: Any, bounds: dict[int, list[Bound]]
) -> Iterator[tuple[Any, ...]]:
    point = format_float(block.alpha), format_float(x)
    for n, rows in bounds.items():
        for check, zeta, verdict, eta, observed, bound, ratio, *more in rows:
            yield (
                check, zeta, algorithm, block.dtype, n, *point,
                eta, observed, bound, ratio, verdict, *more,
            )  # fmt: skip
