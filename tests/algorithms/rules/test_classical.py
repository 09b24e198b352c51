"""The paper's rules, and what every registered rule must do."""

import numpy as np
import pandas as pd
import pytest
from rule_errors import PARTS, precise, relative_errors, true_parts

from laguerre_lab.algorithms import Rule, gauss
from laguerre_lab.algorithms.quantities import Gives, quantity_names
from laguerre_lab.algorithms.registry import registered
from laguerre_lab.references import true_rule

CASES = [
    pytest.param(entry, dtype, id=f"{entry.quantity.name}-{entry.name}-{dtype}")
    for quantity in quantity_names(Gives.RULE)
    for entry in registered(quantity)
    for dtype in entry.dtypes
    if entry.built_in and entry.name != "taylor"  # which has a file of its own
]
SIZES = [(1, 0), (2, 0), (17, 0), (140, 0), (9, -0.99999), (20, 7.3), (39, 44.8), (500, 800)]


def errors_table(entry, points, alpha):
    found = entry.function(points, alpha)
    columns = vars(found) if isinstance(found, Rule) else dict(zip(PARTS, found, strict=False))
    indices = sorted({0, min(1, points - 1), points // 2, points - 1})
    truth = true_parts(true_rule(points, alpha, quantity=entry.quantity.name, indices=indices))
    limits = np.finfo(alpha)
    for part, values in columns.items():
        assert (values.dtype, values.shape) == (alpha.dtype, (points,))
        for value, x, r in zip(values[indices], truth["nodes"], truth[part], strict=True):
            error = relative_errors([value], [r])[0] if np.isfinite(value) else np.inf
            if part == "log_weights":
                error *= float(min(abs(r), 1) or 1)
            yield {
                "n": points,
                "alpha": float(alpha),
                "dtype": alpha.dtype.type.__name__,
                "x": float(x),
                "part": part.removesuffix("s"),
                "normal": limits.minexp < precise.frexp(r)[1] <= limits.maxexp,
                "scaled_error": error / float(limits.eps),
            }


@pytest.mark.parametrize(("entry", "dtype"), CASES)
def test_rule_keeps_its_type_and_its_documented_accuracy(entry, dtype):
    sizes = [(points, alpha) for points, alpha in SIZES if alpha == 0 or entry.name != "numpy"]
    table = pd.DataFrame(
        row for n, alpha in sizes for row in errors_table(entry, n, np.dtype(dtype).type(alpha))
    )
    assert entry.accuracy
    for promise in entry.accuracy:
        rows = table.query(promise.where)
        assert len(rows)
        assert (rows[promise.metric] <= rows.eval(promise.limit)).all(), promise


@pytest.mark.parametrize("alpha", [0, 1])
def test_newton_modified_at_a_thousand_points(alpha):
    rule, truth = gauss(1000, alpha, method="newton_modified"), true_rule(1000, alpha, bits=64)
    assert relative_errors(rule.nodes, truth.nodes).max() < 1e-14
    assert relative_errors(rule.scaled_weights, truth.scaled_weights).max() < 1e-11


def test_modified_recurrence_gains_digits_at_the_first_nodes():
    truth = true_rule(257, indices=range(10)).nodes
    standard, modified = (
        relative_errors(gauss(257, method=method).nodes[:10], truth).max()
        for method in ("newton_standard", "newton_modified")
    )
    assert standard > 30 * modified  # the paper reports two digits


def test_standard_recurrence_shows_its_overflow():
    assert np.isnan(gauss(500, method="newton_standard").nodes[-1])
