"""A run's roundings, summed over each line of the target's source."""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

import pandas as pd

from laguerre_lab.harness.blame.diagnosis import Account
from laguerre_lab.harness.blame.roundings import Rounding, total
from laguerre_lab.harness.blame.source import Source, source_at
from laguerre_lab.harness.blame.tape import Tape

_POOLED = Source("", 0, "(constants rounded in plain Python)", "")


class _Share(NamedTuple):
    operation: str
    contribution: Decimal
    bound: Decimal


class _Line(NamedTuple):
    file: str
    line: int
    source: str
    contribution: float
    bound: float
    operation: str  # the one that contributes most
    operation_contribution: float


def line_table(tape: Tape, account: Account, unit: Decimal) -> pd.DataFrame:
    """Return a row for each line that rounds, largest |contribution| first, in that unit."""
    operations, pooled = _by_operation(tape, account.roundings), _pooled(tape, account)
    by_line = defaultdict(list)
    for source in operations | pooled:
        contribution, bound = total(operations.get(source, []) + pooled.get(source, []))
        share = _Share(source.operation, contribution / unit, bound / unit)
        by_line[source.file, source.line, source.text].append(share)
    lines = []
    for (file, number, text), shares in by_line.items():
        largest = max(shares, key=lambda share: (abs(share.contribution), share.bound))
        lines.append(
            _Line(
                file=file,
                line=number,
                source=text,
                contribution=float(sum(share.contribution for share in shares)),
                bound=float(sum(share.bound for share in shares)),
                operation=largest.operation,
                operation_contribution=float(largest.contribution),
            )
        )
    lines.sort(key=lambda line: (-abs(line.contribution), -line.bound))
    return pd.DataFrame(lines, columns=list(_Line._fields))


def _pooled(tape: Tape, account: Account) -> dict[Source, list[Rounding]]:
    """Give one source to the constants whose errors are known only in sum."""
    sources = list(_by_operation(tape, account.pooled))
    if not sources:
        return {}
    if len({(source.file, source.line) for source in sources}) > 1:
        return {_POOLED: account.pooled}
    text = sources[0].operation if len(sources) == 1 else "constants rounded in plain Python"
    return {sources[0]._replace(operation=text): account.pooled}


def _by_operation(tape: Tape, roundings: Sequence[Rounding]) -> dict[Source, list[Rounding]]:
    by_place = defaultdict(list)
    for rounding in roundings:
        name, _, _, (code, offset) = tape.nodes[rounding.node]
        by_place[id(code), offset, name == "constant"].append(rounding)  # code hashes slowly
    by_source: dict[Source, list[Rounding]] = defaultdict(list)
    for (_, _, is_constant), group in by_place.items():
        source = source_at(tape.place_of(group[0].node))
        if is_constant:
            text = f"a constant rounded in plain Python, in {source.operation or 'this line'}"
            source = source._replace(operation=text)
        by_source[source] += group
    return dict(by_source)
