from dataclasses import replace
from decimal import Decimal

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from printed_theorems import printed_bounds, run_of
from rationals import exactly, explicit_sum

from laguerre_lab.harness import strategies, study
from laguerre_lab.harness.paper.theorems import checker, statements
from laguerre_lab.harness.paper.theorems.checker import Checker, Subject
from laguerre_lab.harness.paper.theorems.rough import Layout


def rows_at(n, alpha, x, values=None):
    values = run_of(n, alpha, x) if values is None else values
    layout = Layout.of(np.array([n]), np.float64(alpha), np.array([x], float))
    subject = Subject("run", ["measured", "worst_case"], values)
    return list(Checker(layout, "float64").rows([subject]))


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


@pytest.mark.parametrize("dtype", ["float16", "float32", "float64", "longdouble"])
def test_doubles_agree_with_high_precision_far_inside_their_margin(monkeypatch, dtype):
    def rows():
        grid = {"n": [2, 3, 40, 400], "alpha": [-0.999, 0, 0.3, 1.2], "dtype": dtype}
        xs = [1e-200, 1e-40, 2.0**-30, 3e-7, 0.01, 0.5, 2.4]
        return study("standard", "modified", x=xs, bounds="paper", jobs=1, **grid).bounds

    fast = rows()
    monkeypatch.setattr(checker, "MARGIN", np.inf)
    precise = rows()
    assert fast["verdict"].tolist() == precise["verdict"].tolist()
    assert {"held", "violated"} <= set(fast["verdict"])
    for column in ("ratio", "bound", "e1", "zeta_max"):
        floor = 1e-12 if column == "ratio" else 0
        np.testing.assert_allclose(fast[column], precise[column], rtol=1e-9, atol=floor)


@pytest.mark.parametrize(("shift", "verdict"), [("1e-20", "held"), ("-1e-20", "violated")])
def test_a_bound_nearer_than_doubles_resolve_is_decided_rightly(monkeypatch, shift, verdict):
    error = abs(exactly(run_of(30, 0.1, 0.09)[30]) - explicit_sum(30, 0.1, 0.09))
    line = Decimal(error.numerator) / error.denominator * (1 + Decimal(shift))

    def bound(branch, terms):
        return line if isinstance(terms.e1, Decimal) else float(line) + 0 * terms.e1

    monkeypatch.setattr(statements, "THEOREMS", (replace(statements.THEOREMS[1], bound=bound),))
    assert [row.verdict for row in rows_at(30, 0.1, 0.09) if row.zeta == "measured"] == [verdict]
