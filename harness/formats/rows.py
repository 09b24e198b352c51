"""The stored schema: a type for the rows of each table, whose fields are its columns.

A new column goes last, with a default. A file that lacks such a column still opens: the reader
derives it if `derived_columns.py` says how, and fills in the default if not.
"""

from dataclasses import dataclass
from typing import Annotated, Any, Self, TypeAlias

from laguerre_lab.harness.measure.status import Status

#: A float of the row's own `dtype`, as the text of `format_float`, which is exact for every type.
#: A scored `value` that is beyond the type's range is kept as the file had it.
Exact: TypeAlias = Annotated[str | None, "exact"]
#: A number to 40 digits. It stays text, since it may not fit a double.
Digits: TypeAlias = Annotated[str | None, "digits"]
#: The family of whatever names none. A parameter that a family lacks is an empty cell.
USUAL_FAMILY = "laguerre"


@dataclass(frozen=True, kw_only=True)
class PointRow:
    region: str
    dtype: str
    n: int
    alpha: Exact
    x: Exact
    family: str = USUAL_FAMILY
    beta: Exact = None


@dataclass(frozen=True, kw_only=True)
class NodeRow:
    region: str
    dtype: str
    n: int
    alpha: Exact
    index: int | None
    family: str = USUAL_FAMILY
    beta: Exact = None


@dataclass(slots=True, kw_only=True)  # a frozen one takes several times as long to make
class ErrorRow:
    algorithm: str
    quantity: str
    dtype: str
    region: str
    n: int
    alpha: Exact
    x: Exact
    index: int | None
    part: str | None
    value: Exact
    reference: Digits
    rel_error: float | None
    ulp_error: float | None
    scaled_error: float | None
    status: Status
    subnormal: bool = False  # the true value is
    detail: str | None = None
    abs_error: float | None = None
    digits: float | None = None  # how many are right
    family: str = USUAL_FAMILY
    beta: Exact = None


@dataclass(slots=True, kw_only=True)
class BoundRow:
    check: str
    zeta: str
    algorithm: str
    dtype: str
    n: int
    alpha: Exact
    x: Exact
    eta: float | None
    observed: float | None
    bound: float | None
    ratio: float | None
    verdict: str
    branch: int | None = None
    eta_rule: str | None = None
    e1: float | None = None
    zeta_max: float | None = None

    @classmethod
    def blank(cls, check: str, zeta: str, verdict: str, **place: Any) -> Self:
        """Return a row with no numbers, given its algorithm, dtype, n, alpha and x."""
        numbers: dict[str, Any] = {"eta": None, "observed": None, "bound": None, "ratio": None}
        return cls(check=check, zeta=zeta, verdict=verdict, **place, **numbers)


@dataclass(frozen=True, kw_only=True)
class FaultRow:
    algorithm: str
    quantity: str
    dtype: str
    n: int
    alpha: Exact
    x: Exact
    status: Status
    detail: str
    traceback: str = ""
    beta: Exact = None


@dataclass(frozen=True, kw_only=True)
class ClaimRow:
    claim: str
    verdict: str
    expected: str
    paper_says: str
    measured: str
    section: str = ""


@dataclass(frozen=True)
class CheckRow:
    gate: str
    subject: str
    passed: bool
    detail: str = ""


@dataclass(frozen=True, kw_only=True)
class GrowthRow:
    series: str
    n: int
    error: float
    fitted_power: float
    predicted_power: float
    attained: bool
    dtype: str = "float64"
    power_error: float | None = None  # the standard error of a study's fit


@dataclass(frozen=True, kw_only=True)
class RunningRow:
    algorithm: str
    n: int
    alpha: Exact
    x: Exact
    observed: float
    bound: float
    ratio: float
    verdict: str


@dataclass(frozen=True, kw_only=True)
class BlameRow:
    algorithm: str
    n: int
    alpha: Exact
    x: Exact
    error: float
    source: str
    operation: str
    contribution: float
    bound: float


@dataclass(frozen=True, kw_only=True)
class FigureRow:
    figure: int
    panel: str
    series: str
    x: float
    y: float


#: The table of each name is the file `name.csv`.
TABLES: dict[str, type] = {
    "points": PointRow,
    "nodes": NodeRow,
    "errors": ErrorRow,
    "bounds": BoundRow,
    "faults": FaultRow,
    "claims": ClaimRow,
    "checks": CheckRow,
    "growth": GrowthRow,
    "running": RunningRow,
    "blame": BlameRow,
    "paper_figures": FigureRow,
}
