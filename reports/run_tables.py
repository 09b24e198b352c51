"""What a report is drawn from."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pandas as pd

from laguerre_lab.reports.bound_digest import Bounds
from laguerre_lab.reports.glossary import QUANTITIES
from laguerre_lab.reports.x_axis import XAxis


@dataclass(frozen=True, eq=False, kw_only=True)
class RunTables:
    """A run's tables. In `errors`, `faults` and `bounds`, alpha and x are exact text.

    A status is only ever printed here. What it counts as is in five further columns of `errors`:
    `measured`, `failed`, `out_of_range`, `out_of_range_wrong` and `not_measured`. Of the failures,
    `wrong` marks the finite values with no right digit; of those not measured, `undecided` marks
    what is no fault of the target's. In a large run only the rows that `ranking.py` picks are sure
    to have their `value` and `reference`. `claims` also has `title`, `correction` and `evidence`.
    """

    info: dict[str, Any]
    errors: pd.DataFrame
    summary: pd.DataFrame  # of `errors`, by quantity, dtype, region and algorithm
    bounds: Bounds
    faults: pd.DataFrame
    claims: pd.DataFrame
    checks: pd.DataFrame
    growth: pd.DataFrame
    running: pd.DataFrame
    blame: pd.DataFrame
    paper_figures: pd.DataFrame
    status_meanings: Mapping[str, str]
    rule_quantities: Collection[str]

    @cached_property
    def main_dtype(self) -> str:
        """The type that the pictures and the advice are about."""
        dtypes = list(self.errors["dtype"].unique())
        return "float64" if "float64" in dtypes else dtypes[0]

    @cached_property
    def _positions(self) -> dict[Any, Any]:
        return self.errors.groupby(["quantity", "dtype"], sort=False).indices

    def rows_of(self, quantity: str, dtype: str | None = None) -> pd.DataFrame:
        """Return the quantity's errors in one type, by default the main one."""
        return self.errors.iloc[self._positions.get((quantity, dtype or self.main_dtype), [])]

    def dtypes_of(self, quantity: str) -> list[str]:
        """Return the types in which it was measured, the main one first."""
        dtypes = [dtype for measured, dtype in self._positions if measured == quantity]
        return sorted(dtypes, key=lambda dtype: dtype != self.main_dtype)

    @cached_property
    def quantities(self) -> list[str]:
        """Those that the run has, the plainest first."""
        return sorted(self.errors["quantity"].unique(), key=lambda q: [*QUANTITIES, q].index(q))

    @property
    def x_axis(self) -> XAxis:
        return XAxis.of_run(self.info)

    def is_minor(self, quantity: str) -> bool:
        """Say whether a printed report may leave it to the page."""
        return quantity not in (self.quantities[0], "function", "gauss")

    @property
    def passed(self) -> bool:
        """Whether it is a `verify` whose record and every check say so."""
        return bool(self.info.get("passed")) and bool((self.checks["passed"] != 0).all())
