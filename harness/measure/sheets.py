"""A cast laid out as a matrix: an estimate of the truth, and what any target gives for it."""

import math
from typing import Any, NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from laguerre_lab.algorithms.quantities import Quantity
from laguerre_lab.algorithms.registry import Kind
from laguerre_lab.algorithms.rules.rule import RULE_PARTS, Rule
from laguerre_lab.harness.families.family import Family
from laguerre_lab.harness.measure.estimate import PEAK, Estimate
from laguerre_lab.harness.measure.status import Status
from laguerre_lab.harness.points.cast import Cast
from laguerre_lab.harness.points.domain import Domain
from laguerre_lab.harness.points.site import Site
from laguerre_lab.harness.targets.caller import Caller
from laguerre_lab.harness.targets.calls import Fault, Faults
from laguerre_lab.harness.targets.pair import put
from laguerre_lab.references.exact import exact


class Filled(NamedTuple):
    """What a target gave, where it was asked, and its faults by their flat position."""

    values: NDArray[Any]
    asked: NDArray[np.bool_]
    faults: Faults


class Sheet(Protocol):
    """It is made from the family, a quantity and a cast. Its rows count degrees, or nodes."""

    estimate: Estimate

    def fill(self, caller: Caller) -> Filled: ...

    def place(self, row: int, column: int) -> tuple[Site, str]:
        """Return a cell's site, and its part."""

    def points(self, cells: NDArray[np.bool_]) -> tuple[int, Any, Any, Any]:
        """Return the number of these cells, and the n, alpha and x that occur in them."""

    def arguments(self, cells: NDArray[np.intp]) -> dict[str, Any]:
        """Return the terms that say where these cells are, given their flat positions."""


class ValueSheet:
    """A row for each degree, and a column for each x. Only what is in the domain counts."""

    def __init__(self, family: Family, domain: Domain, quantity: Quantity, cast: Cast) -> None:
        self._cast, self._domain = cast, domain
        self.estimate = family.screen(quantity.name, cast)
        alpha, defines = exact(cast.alpha, "alpha"), family.oracle.defines
        self._defined = [defines(quantity.name, 0, alpha, exact(x, "x")) for x in cast.xs]

    def fill(self, caller: Caller) -> Filled:
        cast, shape = self._cast, self.estimate.value.shape
        every_degree = caller.target.kind is Kind.RECURRENCE
        degrees, width = np.arange(shape[0]) if every_degree else np.array(cast.degrees), shape[1]
        given, faults = caller.table(cast.alpha, degrees, np.array(cast.xs))
        values, asked = np.full(shape, np.nan, cast.dtype), np.zeros(shape, bool)
        values, asked[degrees] = put(values, degrees, given.reshape(-1, width)), True
        starts = (degrees * width).tolist()
        by_cell = {starts[k // width] + k % width: fault for k, fault in faults.items()}
        # A recurrence cannot skip the lower degrees, even if they lie outside.
        n = np.arange(shape[0])[:, np.newaxis]
        asked &= self._domain.holds(cast.dtype, n=n, alpha=cast.alpha, x=cast.xs) & self._defined
        return Filled(values, asked, {k: fault for k, fault in by_cell.items() if asked.flat[k]})

    def place(self, row: int, column: int) -> tuple[Site, str]:
        cast = self._cast
        return Site(cast.region, cast.dtype, row, cast.alpha, cast.xs[column]), ""

    def points(self, cells: NDArray[np.bool_]) -> tuple[int, Any, Any, Any]:
        degrees, xs = np.flatnonzero(cells.any(axis=1)), np.array(self._cast.xs)[cells.any(axis=0)]
        return int(cells.sum()), degrees, [self._cast.alpha], xs

    def arguments(self, cells: NDArray[np.intp]) -> dict[str, Any]:
        n, columns = np.divmod(cells, len(self._cast.xs))
        x = np.array(self._cast.xs, float)[columns]
        return _shared(self._cast) | {"n": n.astype(float), "x": x, "index": np.nan, "part": ""}


class RuleSheet:
    """A row for each node, and a column for each part. The library's rule is the estimate."""

    def __init__(self, family: Family, quantity: Quantity, cast: Cast) -> None:
        self._cast, self._points = cast, cast.degrees[0]
        rule = _library_rule(family, quantity, self._points, float(cast.alpha))
        self._nodes, self.estimate = rule.nodes, _rule_estimate(rule, cast.dtype)

    def fill(self, caller: Caller) -> Filled:
        shape = self._points, len(RULE_PARTS)
        values, asked = np.full(shape, np.nan, self._cast.dtype), np.zeros(shape, bool)
        parts, fault = caller.rule(self._points, self._cast.alpha)
        if any(len(given) != self._points for given in parts.values()):
            fault = Fault(Status.BAD_RULE, f"it did not give {self._points} nodes and weights")
        if fault:
            return Filled(values, ~asked, dict.fromkeys(range(values.size), fault))
        for column, part in enumerate(RULE_PARTS):
            if part in parts:
                values[:, column], asked[:, column] = parts[part], True
        return Filled(values, asked, {})

    def place(self, row: int, column: int) -> tuple[Site, str]:
        cast = self._cast
        return Site(cast.region, cast.dtype, self._points, cast.alpha, row), [*RULE_PARTS][column]

    def points(self, cells: NDArray[np.bool_]) -> tuple[int, Any, Any, Any]:
        return int(cells.sum()), [self._points], [self._cast.alpha], []

    def arguments(self, cells: NDArray[np.intp]) -> dict[str, Any]:
        index, columns = np.divmod(cells, len(RULE_PARTS))
        place = {"index": index.astype(float), "part": np.array([*RULE_PARTS])[columns]}
        return (
            _shared(self._cast) | place | {"n": np.float64(self._points), "x": self._nodes[index]}
        )


def _shared(cast: Cast) -> dict[str, Any]:
    return {"region": cast.region, "dtype": cast.dtype, "alpha": np.float64(cast.alpha)}


def _library_rule(family: Family, quantity: Quantity, points: int, alpha: float) -> Rule:
    """Return the rule by the first method that reaches it, or else a rule of NaN."""
    for method in ("auto", *family.rivals):
        try:
            return family.library_rule(quantity.name, points, alpha, False, method)
        except ValueError:
            continue
    return Rule(*np.full((len(RULE_PARTS), points), np.nan))


@np.errstate(all="ignore")
def _rule_estimate(rule: Rule, dtype: str) -> Estimate:
    """Take a weight that does not fit a double from its logarithm."""
    value = np.column_stack([getattr(rule, name) for name in RULE_PARTS.values()])
    logs = {"weight": rule.log_weights, "scaled_weight": rule.log_weights + rule.nodes}
    exponent, amplitude = np.zeros(value.shape, np.int64), abs(value)
    for column, part in enumerate(RULE_PARTS):
        if part in logs:
            bits = logs[part] / math.log(2)
            far = abs(bits) > 1000
            exponent[far, column] = bits[far]
            value[far, column] = np.exp2(bits[far] - exponent[far, column])
            amplitude[:, column] = value[:, column]
        if part == "log_weight":
            amplitude[:, column] = np.maximum(amplitude[:, column], 1)
    crowded = np.log2(PEAK * amplitude) + exponent > np.finfo(dtype).maxexp
    return Estimate.of(value, amplitude, exponent, crowded, dtype)
