"""The few rows of errors on which conventions are tried."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from laguerre_lab.harness.families.convention import Case
from laguerre_lab.harness.formats.float_text import parse_float, read_numeral
from laguerre_lab.harness.measure.status import Status
from laguerre_lab.harness.measure.wide_text import number_of
from laguerre_lab.references.exact import exact

HIGHEST_DEGREE = 5000  # a sweep of the oracle then takes some milliseconds

_FEW_DIGITS = 4  # or half of the type's, if that is less
# At α = 0, near x = 0 or at even degrees, a convention may well give the right value.
_THROUGHOUT = 0.2
_LOW_DEGREES = 8  # distinct ones
_STARTING_DEGREES = 2  # code often writes these out, and has them right whatever follows
_BESIDE_ROOT = 1000  # times below its amplitude
_POOL, _RANKED = 20_000, 120


class Witness(NamedTuple):
    case: Case
    value: Any
    reference: Any
    written: int  # the digits of the value. A round number matches a convention too easily


class Witnesses(NamedTuple):
    """Each list has its most telling rows first."""

    plain: list[Witness]  # wrong, at the lowest degrees, where even sloppy code is accurate
    wrong: list[Witness]  # at any degree
    right: list[Witness]


def wrong_throughout(rows: pd.DataFrame) -> bool:
    """Say whether many of the values are wrong, or many of one part of a rule."""
    wrong, right = _wrong_and_right(rows)
    shares = wrong[wrong | right].groupby(rows["part"]).mean()
    return bool((shares > _THROUGHOUT).any())


def witnesses_among(rows: pd.DataFrame, context: Any) -> Witnesses:
    """Choose from rows whose numbers are text. They become numbers of the mpmath context."""
    wrong, right = _wrong_and_right(rows)
    cheap, eps = rows["n"] <= HIGHEST_DEGREE, float(np.finfo(rows["dtype"].iloc[0]).eps)
    failing = _shuffled(rows[wrong & cheap], eps)
    first = failing["n"].to_numpy().min(initial=_STARTING_DEGREES)
    passing = _shuffled(rows[right & cheap & (rows["n"] >= first)], eps)
    degrees = np.unique(failing["n"][failing["extreme"] == failing["extreme"].min()])
    low = failing.assign(height=failing["n"].clip(lower=degrees[:_LOW_DEGREES].max(initial=0)))
    return Witnesses(*(list(_ranked(pool, context)) for pool in (low, failing, passing)))


def _wrong_and_right(rows: pd.DataFrame) -> tuple[pd.Series, pd.Series]:
    """Sort the rows that have a finite value. One that printing explains is undecided."""
    few = min(_FEW_DIGITS, np.finfo(rows["dtype"].iloc[0]).precision / 2)
    valued = rows["status"].isin([Status.OK, Status.OUT_OF_RANGE_WRONG]) & rows["digits"].notna()
    wrong = valued & (rows["digits"] < few)
    return wrong, (valued & ~wrong) | rows["status"].isin([Status.UNDECIDED])


def _shuffled(rows: pd.DataFrame, eps: float) -> pd.DataFrame:
    """Return them in an order that favours no region, and mark those of extreme arguments."""
    rows = rows.sample(min(len(rows), _POOL), random_state=0)
    alpha, beta, x = (pd.to_numeric(rows[name], errors="coerce") for name in ("alpha", "beta", "x"))
    moderate = x.abs().between(0.05, 50)
    moderate &= alpha.fillna(0).between(-0.9, 30) & beta.fillna(0).between(-0.9, 30)
    # Beside a root even right code has no relative accuracy, so the value tells no convention.
    relative, scaled = (rows[name].astype(float) for name in ("rel_error", "scaled_error"))
    moderate &= ~(relative > _BESIDE_ROOT * eps * scaled)
    return rows.assign(extreme=~moderate, height=0).reset_index(drop=True)


def _ranked(rows: pd.DataFrame, context: Any) -> Iterator[Witness]:
    """Among equals, go round the degrees, the values of alpha and the parts."""
    equals = ["extreme", "height"]
    turn = sum(rows.groupby([*equals, name, "part"]).cumcount() for name in ("n", "alpha"))
    for row in rows.assign(turn=turn).sort_values([*equals, "turn"])[:_RANKED].to_dict("records"):
        value, true = (read_numeral(row[name] or "nan") for name in ("value", "reference"))
        if isinstance(value, float) or isinstance(true, float) or not value.mantissa:
            continue
        given, asked = (context.make_mpf(number_of(numeral)) for numeral in (value, true))
        yield Witness(_case(row), given, asked, written=len(str(value.mantissa).rstrip("0")))


def _case(row: dict[Any, Any]) -> Case:
    def argument(name: str) -> Any:
        return exact(parse_float(row[name], row["dtype"]), name) if row[name] else None

    at = int(row["index"]) if row["part"] else argument("x")
    return Case(
        row["quantity"], int(row["n"]), argument("alpha"), at, row["part"], argument("beta")
    )
