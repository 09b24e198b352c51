"""Holding an algorithm to its documented accuracy."""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from laguerre_lab.algorithms.accuracy import Accuracy
from laguerre_lab.algorithms.expression import Condition, Expression
from laguerre_lab.harness.families.family import Family
from laguerre_lab.harness.measure.status import OUT_OF_RANGE, Status
from laguerre_lab.harness.measure.terms import terms_of
from laguerre_lab.harness.targets.names import SYMBOLS


@dataclass(frozen=True)
class Audit:
    """Whether a promise was kept, and the row that uses the largest share of its limit."""

    verdict: Literal["kept", "broken", "untested"]
    evidence: str
    worst: dict[str, Any] | None = None


def audit(promise: Accuracy, errors: pd.DataFrame, family: Family) -> Audit:
    """Judge one algorithm's rows, whose alpha and x are text."""
    limit, where = Expression(str(promise.limit)), Condition(str(promise.where))
    terms = terms_of(errors, family)
    applies = where.evaluate(terms) & (terms["status"] != Status.UNSUPPORTED)
    excused = errors["status"].isin(_excused(promise)).to_numpy()
    if not (applies & ~excused).any():
        return Audit("untested", "no point of this run lies where it applies")
    rows = errors[applies]
    shares = _shares(rows, promise.metric, limit.evaluate(terms)[applies])
    shares[excused[applies]] = 0
    worst = rows.iloc[shares.argmax()].to_dict()
    found = f"{worst[promise.metric]:.3g}" if worst["status"] == Status.OK else worst["status"]
    broken = int((shares > 1).sum())
    count = f"{broken:,} broken of {len(rows):,}" if broken else f"{len(rows):,}"
    parameters = "".join(f"{SYMBOLS[name]} = {worst[name]}, " for name in family.parameters)
    evidence = (
        f"{count} rows; the worst is {found}, {shares.max():.3g} of the limit, "
        f"in {worst['dtype']} at n = {worst['n']}, {parameters}x = {worst['x']}"
    )
    return Audit("broken" if broken else "kept", evidence, worst)


def _excused(promise: Accuracy) -> tuple[Status, ...]:
    """Return the statuses of rows that the promise says nothing about."""
    return () if promise.right_out_of_range else OUT_OF_RANGE


def _shares(rows: pd.DataFrame, metric: str, limits: NDArray[Any]) -> NDArray[Any]:
    """Return the share of its limit that each row uses. It is infinite where there is no value."""
    errors = rows[metric].to_numpy(float)  # infinite for a failure, and NaN if not measured
    with np.errstate(all="ignore"):
        shares = np.where(limits > 0, errors / limits, np.inf)
    shares[np.isnan(shares)] = np.inf
    shares[(errors == 0) & (limits == 0)] = 0
    return np.where(rows["status"] == Status.OUT_OF_RANGE, 0, shares)
