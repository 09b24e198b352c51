"""Holding an algorithm to its documented accuracy."""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from laguerre_lab.algorithms.accuracy import Accuracy
from laguerre_lab.algorithms.expression import Condition, Expression
from laguerre_lab.harness.families.family import Family
from laguerre_lab.harness.measure.status import WITH_ERRORS, Status
from laguerre_lab.harness.measure.terms import terms_of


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
    if not applies.any():
        return Audit("untested", "no point of this run lies where it applies")
    rows = errors[applies]
    shares = _shares(promise, rows, limit.evaluate(terms)[applies])
    worst = rows.iloc[shares.argmax()].to_dict()
    found = f"{worst[promise.metric]:.3g}" if worst["status"] == Status.OK else worst["status"]
    broken = int((shares > 1).sum())
    count = f"{broken:,} broken of {len(rows):,}" if broken else f"{len(rows):,}"
    evidence = (
        f"{count} rows; the worst is {found}, {shares.max():.3g} of the limit, "
        f"in {worst['dtype']} at n = {worst['n']}, α = {worst['alpha']}, x = {worst['x']}"
    )
    return Audit("broken" if broken else "kept", evidence, worst)


def _shares(promise: Accuracy, rows: pd.DataFrame, limits: NDArray[Any]) -> NDArray[Any]:
    """Return the share of its limit that each row uses. It is infinite where there is no value."""
    errors, status = rows[promise.metric].to_numpy(float), rows["status"]
    with np.errstate(all="ignore"):
        shares = np.where(limits > 0, errors / limits, np.inf)
    shares[(errors == 0) & (limits == 0)] = 0
    shares[np.isnan(shares) | ~status.isin(WITH_ERRORS).to_numpy()] = np.inf
    excused = [Status.OUT_OF_RANGE]
    if not promise.right_out_of_range:
        excused.append(Status.OUT_OF_RANGE_WRONG)
    return np.where(status.isin(excused), 0, shares)
