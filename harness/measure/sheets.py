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
from laguerre_lab.harness.measure.metrics import least_amplitude
from laguerre_lab.harness.measure.status import Status
from laguerre_lab.harness.points.cast import Cast
from laguerre_lab.harness.points.domain import Domain
from laguerre_lab.harness.points.site import Site, exact_parameters, named_parameters, parameters_of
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

    def points(self, cells: NDArray[np.bool_]) -> dict[str, Any]:
        """Return the number of these cells, as `count`, and the arguments that occur in them."""

    def arguments(self, cells: NDArray[np.intp]) -> dict[str, Any]:
        """Return the terms that say where these cells are, given their flat positions."""


class ValueSheet:
    """A row for each degree, and a column for each x. Only what is in the domain counts."""

    def __init__(self, family: Family, domain: Domain, quantity: Quantity, cast: Cast) -> None:
        self._cast, self._domain = cast, domain
        self.estimate = family.screen(quantity.name, cast)
        parameters, defines = exact_parameters(cast), family.oracle.defines
        self._defined = [defines(quantity.name, 0, parameters, exact(x, "x")) for x in cast.xs]

    def fill(self, caller: Caller) -> Filled:
        cast, shape = self._cast, self.estimate.value.shape
        every_degree = caller.target.kind is Kind.RECURRENCE
        degrees, width = np.arange(shape[0]) if every_degree else np.array(cast.degrees), shape[1]
        given, faults = caller.table(parameters_of(cast), degrees, np.array(cast.xs))
        values, asked = np.full(shape, np.nan, cast.dtype), np.zeros(shape, bool)
        values, asked[degrees] = put(values, degrees, given.reshape(-1, width)), True
        starts = (degrees * width).tolist()
        by_cell = {starts[k // width] + k % width: fault for k, fault in faults.items()}
        # A recurrence cannot skip the lower degrees, even if they lie outside.
        n = np.arange(shape[0])[:, np.newaxis]
        asked &= (
            self._domain.holds(cast.dtype, n=n, x=cast.xs, **named_parameters(cast)) & self._defined
        )
        return Filled(values, asked, {k: fault for k, fault in by_cell.items() if asked.flat[k]})

    def place(self, row: int, column: int) -> tuple[Site, str]:
        return self._cast.site(row, self._cast.xs[column]), ""

    def points(self, cells: NDArray[np.bool_]) -> dict[str, Any]:
        degrees, xs = np.flatnonzero(cells.any(axis=1)), np.array(self._cast.xs)[cells.any(axis=0)]
        return {"count": int(cells.sum()), "n": degrees, "x": xs, **named_parameters(self._cast)}

    def arguments(self, cells: NDArray[np.intp]) -> dict[str, Any]:
        n, columns = np.divmod(cells, len(self._cast.xs))
        x = np.array(self._cast.xs, float)[columns]
        return _shared(self._cast) | {"n": n.astype(float), "x": x, "index": np.nan, "part": ""}


class RuleSheet:
    """A row for each node, and a column for each part. A quick rule is the estimate."""

    def __init__(self, family: Family, quantity: Quantity, cast: Cast) -> None:
        self._cast, self._points = cast, cast.degrees[0]
        rule = family.quick_rule(quantity.name, self._points, *parameters_of(cast))
        self._nodes, self.estimate = rule.nodes.astype(float), _rule_estimate(rule, family, cast)

    def fill(self, caller: Caller) -> Filled:
        shape = self._points, len(RULE_PARTS)
        values, asked = np.full(shape, np.nan, self._cast.dtype), np.zeros(shape, bool)
        parts, fault = caller.rule(self._points, parameters_of(self._cast), self._cast.dtype)
        if any(len(given) != self._points for given in parts.values()):
            fault = Fault(Status.BAD_RULE, f"it did not give {self._points} nodes and weights")
        if fault:
            return Filled(values, ~asked, dict.fromkeys(range(values.size), fault))
        for column, part in enumerate(RULE_PARTS):
            if part in parts:
                values[:, column], asked[:, column] = parts[part], True
        return Filled(values, asked, {})

    def place(self, row: int, column: int) -> tuple[Site, str]:
        return self._cast.site(self._points, row), [*RULE_PARTS][column]

    def points(self, cells: NDArray[np.bool_]) -> dict[str, Any]:
        return {"count": int(cells.sum()), "n": self._points, **named_parameters(self._cast)}

    def arguments(self, cells: NDArray[np.intp]) -> dict[str, Any]:
        index, columns = np.divmod(cells, len(RULE_PARTS))
        place = {"index": index.astype(float), "part": np.array([*RULE_PARTS])[columns]}
        return (
            _shared(self._cast) | place | {"n": np.float64(self._points), "x": self._nodes[index]}
        )


def _shared(cast: Cast) -> dict[str, Any]:
    parameters = {name: np.float64(number) for name, number in named_parameters(cast).items()}
    return {"region": cast.region, "dtype": cast.dtype, **parameters}


@np.errstate(all="ignore")
def _rule_estimate(rule: Rule, family: Family, cast: Cast) -> Estimate:
    """Take a weight that does not fit a double from its logarithm."""
    value = np.column_stack([getattr(rule, name) for name in RULE_PARTS.values()])
    logs = {
        "weight": rule.log_weights,
        "scaled_weight": rule.log_weights + family.decay(rule.nodes),
    }
    node_scale = family.node_scale(len(value), *parameters_of(cast))
    exponent, amplitude = np.zeros(value.shape, np.int64), abs(value)
    for column, part in enumerate(RULE_PARTS):
        if part in logs:
            bits = logs[part] / math.log(2)
            far = abs(bits) > 1000
            exponent[far, column] = bits[far]
            value[far, column] = np.exp2(bits[far] - exponent[far, column])
            amplitude[:, column] = value[:, column]
        amplitude[:, column] = np.maximum(amplitude[:, column], least_amplitude(part, node_scale))
    crowded = np.log2(PEAK * amplitude) + exponent > np.finfo(cast.dtype).maxexp
    return Estimate.of(value, amplitude, exponent, crowded, cast.dtype)
