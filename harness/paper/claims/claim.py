"""What a claim is: evidence that we compute, and a verdict derived from that evidence alone."""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from typing import Any, Generic, Literal, NamedTuple, TypeVar

import numpy as np
import pandas as pd

Verdict = Literal["confirmed", "corrected", "refuted", "not_run"]
Holds = bool | np.bool
Evidence = TypeVar("Evidence")


class Finding(NamedTuple):
    """A verdict, and what was measured, in a sentence or two of plain text."""

    verdict: Verdict
    measured: str


def verdict_from(*, as_printed: Holds, once_corrected: Holds = False) -> Verdict:
    """Return the verdict on a statement that held as printed, after a stated fix, or not at all."""
    if as_printed:
        return "confirmed"
    return "corrected" if once_corrected else "refuted"


@dataclass(frozen=True)
class Claim(Generic[Evidence]):
    """One statement of the paper. `expected` is only ever compared with the verdict.

    `correction` goes with the expected verdict. For a corrected claim it is the statement that
    the judge tests as `once_corrected`, and for a refuted one it is what is true instead.
    """

    name: str
    section: str
    paper_says: str
    expected: Verdict
    measure: Callable[[], Evidence]
    judge: Callable[[Evidence], Finding]
    costly: bool = False  # the quick profile lists it as not run
    _: KW_ONLY
    title: str  # the paper's statement in at most nine words, to stand in a list
    correction: str = ""
    evidence: str = ""  # the anchor of what shows it in the report


@dataclass(frozen=True)
class FigureData:
    """The curves of one of the paper's figures: a table of `panel`, `series`, `x` and `y`."""

    number: int
    measure: Callable[[], pd.DataFrame]


@dataclass(frozen=True)
class Topic:
    """Claims and figures that share costly evidence, and so run in one process."""

    name: str
    claims: tuple[Claim[Any], ...]
    figures: tuple[FigureData, ...] = ()
