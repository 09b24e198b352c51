"""From the rows of both sides to a verdict, and to notes on what was not compared."""

from collections.abc import Iterator
from typing import NamedTuple

import pandas as pd

from laguerre_lab.harness.commands.check import new_failures, regressions
from laguerre_lab.harness.families.family import Family
from laguerre_lab.harness.measure.status import Status


class Verdict(NamedTuple):
    passed: bool
    table: pd.DataFrame
    notes: list[str]


def judge(
    before: pd.DataFrame, after: pd.DataFrame, family: Family, factor: float, *, same_target: bool
) -> Verdict:
    """Compare two sets of rows. `same_target` says that `before` is the target's own baseline."""
    pairs = regressions.pair_up(before, after)
    failures = new_failures.classify(pairs, family, same_target=same_target)
    table = regressions.compare(pairs, failures, family, factor)
    obstacles = []
    dropped = sorted(set(before["part"]) - set(after["part"]))
    if same_target and dropped:
        obstacles.append(f"The rule no longer gives: {', '.join(dropped)}.")
    if "worst" not in set(table["measure"]):
        obstacles.append("No point was measured on both sides, so nothing could be compared.")
    passed = not obstacles and not table["regressed"].any()
    return Verdict(passed, table, [*_blind_spots(pairs, failures, table, factor), *obstacles])


def _blind_spots(
    pairs: pd.DataFrame, failures: pd.Series, table: pd.DataFrame, factor: float
) -> Iterator[str]:
    if excused := (failures == new_failures.EXCUSED).sum():
        yield (
            f"{excused} new failures at the ends of the type's range do not count, since "
            "regrouping a product can cause them."
        )
    alone = pairs[(pairs["status"] == Status.OK) & (pairs["status_before"] != Status.OK)]
    if len(alone):
        yield (
            f"The other side gave no value at {len(alone):,} points, where the largest scaled "
            f"error is {alone['scaled_error'].max():.3g}."
        )
    pooled = table[table["region"].str.startswith(regressions.POOLED)]
    if len(pooled):
        yield (
            "Some regions have few points, so chance can explain more: their pooled typical "
            f"error may grow {pooled['allowed'].max():.3g} times, and one point's error passes "
            f"up to {factor:g}(n + 1)."
        )
