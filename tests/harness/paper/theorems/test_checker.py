import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from printed_theorems import printed_bounds, run_of
from rationals import exactly, explicit_sum

from laguerre_lab.harness import strategies
from laguerre_lab.harness.paper.theorems.checker import PointChecker


def rows_at(n, alpha, x, values=None):
    values = run_of(n, alpha, x) if values is None else values
    checker = PointChecker([n], np.float64(alpha), np.float64(x))
    return checker.run(values, ["measured", "worst_case"])[n]


@pytest.mark.parametrize(("alpha", "x", "branch"), [(0.1, 0.09, 1), (0.5, 1.1, 2)])
def test_a_row_holds_the_true_error_and_the_printed_bound(alpha, x, branch):
    values = run_of(30, alpha, x)
    error, before = (exactly(values[k]) - explicit_sum(k, alpha, x) for k in (30, 29))
    energy = x * error**2 + (30 + alpha) * (error - before) ** 2
    rows = [r for r in rows_at(30, alpha, x) if (r.zeta, r.eta_rule) == ("measured", "paper")]
    assert [row.branch for row in rows] == [branch] * 3
    for row in rows:
        printed = printed_bounds(30, alpha, x, 0.25, row.e1, row.zeta_max)[row.check]
        observed = energy if row.check == "energy" else abs(error)
        assert (row.observed / observed, row.bound / printed) == pytest.approx((1, 1), rel=1e-12)


@given(point=strategies.points("theorem", max_degree=60), seed=st.integers(0, 100))
def test_the_theorems_hold_for_any_sequence_however_wrong(point, seed):
    values = np.random.default_rng(seed).normal(size=point.n + 1)
    values[0] = 1
    verdicts = {row.verdict for row in rows_at(*point, values) if row.check == "energy"}
    assert verdicts == {"held"}
    assert "violated" not in {row.verdict for row in rows_at(*point, values)}


def test_a_run_that_failed_is_undecided():
    values = run_of(9, 0, 0.1)
    values[4] = np.nan
    assert {row.verdict for row in rows_at(9, 0, 0.1, values)} == {"undecided"}
