import math
from decimal import Decimal
from fractions import Fraction
from itertools import count, islice, product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from rationals import exactly, explicit_sum

from laguerre_lab.algorithms.recurrences.standard import standard
from laguerre_lab.harness import strategies, study
from laguerre_lab.harness.theorems import residuals
from laguerre_lab.harness.theorems.checking import PointChecker
from laguerre_lab.harness.theorems.eta import Etas
from laguerre_lab.harness.theorems.statements import THEOREMS
from laguerre_lab.harness.theorems.worst_case import WorstCase

ENERGY, SHARP, SIMPLE = THEOREMS


def propagate(alpha, x, e1, zetas):
    """Return the final error and energy of the paper's error recurrence."""
    before, error = 0, e1
    for k, zeta in enumerate(zetas, start=1):
        following = ((2 * k + alpha + 1 - x) * error - (k + alpha) * before) / (k + 1)
        before, error = error, following + zeta
    return error, x * error**2 + (len(zetas) + 1 + alpha) * (error - before) ** 2


def printed_bounds(degree, alpha, x, eta, e1, zeta):
    """Return the three bounds as the paper prints them, with its gamma functions."""
    n, first, gamma = degree - 1, (1 + alpha + x) * e1**2, math.gamma
    if 1 - 2 * alpha - x - eta >= -1e-15:
        cubic = (n + 1) * (n + 2) * (2 * n + 3)
        energy = first + cubic / (6 * eta) * zeta**2
        factor = 2 + 2 * math.sqrt((n + 2) ** 3 / 3)
    else:
        base = 3 - alpha - x - eta
        beta = gamma(n + 2 + alpha) * gamma(base) / gamma(2 + alpha) / gamma(n + base)
        energy = beta * first + ((n - 3) * (n + 1) ** 2 + 29 * beta) / eta * zeta**2
        factor = 2 * beta**0.5 + (5.5 * beta**0.5 + n**0.5 * (n + 1)) / eta**0.5
    return {
        "energy": energy,
        "pointwise_sharp": math.sqrt(energy / x),
        "pointwise_simple": factor * max(e1, zeta) / math.sqrt(x),
    }


def run_of(n, alpha, x):
    return np.array(list(islice(standard(np.float64(alpha), np.float64(x)), n + 1)))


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


def test_measured_residuals_are_those_of_the_error_recurrence():
    alpha, x, values = Fraction(0.3), Fraction(0.7), run_of(12, 0.3, 0.7)
    e = [exactly(value) - explicit_sum(k, alpha, x) for k, value in enumerate(values)]
    zetas = [e[1]] + [
        e[k + 1] - ((2 * k + alpha + 1 - x) * e[k] - (k + alpha) * e[k - 1]) / (k + 1)
        for k in range(1, 12)
    ]
    found = residuals.measured(values, alpha, x)
    assert list(map(float, found)) == pytest.approx(
        [float(abs(z)) for z in zetas], rel=1e-14, abs=0
    )


@pytest.mark.parametrize(
    ("alpha", "x"), [("0", "0.01"), ("-0.9", "2.5"), ("1", "0.4"), ("0", "2.4")]
)
@pytest.mark.parametrize(("e1", "zeta"), [(1, 1), (0, 1), (30, 1)])
def test_the_worst_case_is_the_largest_over_all_signs(alpha, x, e1, zeta):
    every = [
        propagate(float(alpha), float(x), e1, signs) for signs in product((-zeta, zeta), repeat=9)
    ]
    worst, sizes = WorstCase(10, Decimal(alpha), Decimal(x)), (Decimal(e1), Decimal(zeta))
    assert float(worst.error(*sizes)) == pytest.approx(max(abs(e) for e, _ in every), rel=1e-12)
    assert float(worst.energy(*sizes)) == pytest.approx(max(e for _, e in every), rel=1e-12)


@given(point=strategies.points("theorem", max_degree=60), seed=st.integers(0, 100))
def test_the_theorems_hold_for_any_sequence_however_wrong(point, seed):
    values = np.random.default_rng(seed).normal(size=point.n + 1)
    values[0] = 1
    verdicts = {row.verdict for row in rows_at(*point, values) if row.check == "energy"}
    assert verdicts == {"held"}
    assert "violated" not in {row.verdict for row in rows_at(*point, values)}


@pytest.mark.parametrize(("alpha", "x"), [(0, 0.5), (0.5, 1.1), (-0.5, 1.0), (1, 0.01)])
@pytest.mark.parametrize(("e1", "zeta"), [(1, 1), (1, 0.001), (0, 1)])
def test_no_admissible_eta_gives_a_smaller_bound(alpha, x, e1, zeta):
    etas = Etas(ENERGY, Fraction(alpha), Fraction(x))
    least = etas.least(39, e1, zeta)
    scan = [eta for eta in np.geomspace(1e-4, 3, 500) if etas.branch(eta)]
    found, *others = (
        printed_bounds(40, alpha, x, eta, e1, zeta)["energy"] for eta in [least, *scan]
    )
    assert etas.branch(least)
    assert found <= min(others) * (1 + 1e-6)


@pytest.mark.parametrize(
    ("theorem", "point", "branch"),
    [
        (ENERGY, ("0", "3/4", "1/4"), 1),
        (ENERGY, ("0", "0.751", "1/4"), 2),
        (ENERGY, ("0", "9/4", "1/4"), None),
        (ENERGY, ("-0.1", "1", "1/4"), None),
        (ENERGY, ("0", "0", "1/4"), None),
        (ENERGY, ("-1", "1", "1/4"), None),
        (SHARP, ("1/4", "0.249", "1/4"), 1),
        (SHARP, ("0", "1/4", "1/4"), None),
        (SIMPLE, ("0", "0.1", "1/2"), None),
        (SIMPLE, ("0", "9/4", "1/4"), 2),
    ],
)
def test_the_hypotheses_are_decided_exactly(theorem, point, branch):
    assert theorem.branch(*map(Fraction, point)) == branch


def test_a_point_outside_the_hypotheses_is_never_held():
    points = [(5, 0, -1), (5, 0, 0), (5, 0, 2.5), (5, 1.25, 0.1), (5, -1, 0.1), (1, 0, 0.1)]
    bounds = study("standard", points=points).bounds
    assert len(bounds.drop_duplicates(["n", "alpha", "x"])) == len(points)
    assert set(bounds["verdict"]) == {"outside"}


def test_a_run_that_failed_is_undecided():
    values = run_of(9, 0, 0.1)
    values[4] = np.nan
    assert {row.verdict for row in rows_at(9, 0, 0.1, values)} == {"undecided"}


def test_a_sloppy_recurrence_keeps_the_theorem_and_breaks_the_rounding_model():
    def sloppy(alpha, x):
        previous, value = 1, 1 + alpha - x
        yield previous
        for k in count(1):
            yield value
            following = ((2 * k + alpha + 1 - x) * value - (k + alpha) * previous) / (k + 1)
            previous, value = value, following * (1 + 1e-10)

    bounds = study(sloppy, "standard", n=100, alpha=0, x=0.01).bounds
    violated = bounds[bounds["verdict"] == "violated"]
    assert set(zip(violated["algorithm"], violated["zeta"], strict=True)) == {
        ("sloppy", "a_priori")
    }


def test_the_witness_against_the_estimate_for_the_modified_recurrence():
    bounds = study("modified", n=128, alpha=0, x=2.0**-30).bounds
    sharp = bounds.query("check == 'pointwise_sharp' and eta == 0.25").set_index("zeta")
    witness = sharp.loc["a_priori_delta"]
    assert f"{witness['observed']:.1e} {witness['bound']:.1e}" == "3.5e-15 1.7e-17"
    assert sharp.index[sharp["verdict"] != "held"].tolist() == ["a_priori_delta"]
