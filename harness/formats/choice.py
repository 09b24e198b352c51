"""Choosing one algorithm, quantity or dtype from a table or a run that may hold several."""

from collections.abc import Sequence
from typing import Any

from laguerre_lab.harness.errors import InputError, first_few

_MOST_LISTED = 12


def rows_of(labels: Sequence[Any], wanted: str | None, column: str, source: str) -> list[int]:
    """Return the rows with the wanted label. Without one, all rows must have the same.

    A label of None says nothing, so its row is taken to be what is wanted.
    """
    held = list(dict.fromkeys(labels))
    if wanted is None and len(held) > 1:
        how = f"{source}:{held[0]}" if column == "algorithm" else f"--{column} {held[0]}"
        raise InputError(
            f"{source} holds more than one {column}: {first_few(held, _MOST_LISTED)}; "
            f"choose one, as in {how}"
        )
    rows = [row for row, label in enumerate(labels) if wanted is None or label in (None, wanted)]
    if not rows:
        only = f"the {column}" if len(held) == 1 else f"no such {column}: it has"
        raise InputError(f"{source} holds {only} {first_few(held, _MOST_LISTED)}, not {wanted}")
    return rows
