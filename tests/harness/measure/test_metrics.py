import math
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from mpmath.libmp import from_rational
from rationals import exactly, explicit_sum

from laguerre_lab.harness import strategies, study
from laguerre_lab.harness.families.laguerre.record import LAGUERRE
from laguerre_lab.harness.measure.metrics import Reference, rule_reference

LARGEST, TINY, EPS = Fraction(np.finfo(float).max), Fraction(1, 2**1074), Fraction(1, 2**52)


def measure(true, value, dtype="float64", part="weight"):
    raw = from_rational(*Fraction(true).as_integer_ratio(), 200, "n")
    return rule_reference(raw, part, dtype).measure(np.dtype(dtype).type(value))


@given(point=strategies.points("oscillatory", max_degree=25), steps=st.integers(-1000, 1000))
def test_the_three_errors_follow_their_definitions(point, steps):
    n, alpha, x = point
    true, slope = explicit_sum(*point), explicit_sum(*point, derivative=1)
    value = np.float64(float(true) * (1 + steps * 2.0**-52))
    gap, h_squared = abs(exactly(value) - true), min(exactly(x) ** 2, exactly(x) / n)
    truth = LAGUERRE.oracle.truths([n], exactly(alpha), exactly(x), ["polynomial"], 140)[
        n, "polynomial"
    ]
    found = Reference.of(truth.value, LAGUERRE.amplitude(truth, n, x), "float64").measure(value)
    expected = (
        gap / abs(true),
        gap / Fraction(math.ulp(true)),
        gap / EPS / math.sqrt(true**2 + h_squared * slope**2),
    )
    assert found[:3] == pytest.approx(list(map(float, expected)), rel=1e-12, abs=1e-20)


@pytest.mark.parametrize(
    ("quantity", "order", "weighted"),
    [("function", 0, 1), ("polynomial_derivative", 1, 0), ("function_derivative", 1, 1)],
)
def test_the_scale_uses_the_slope_of_the_quantity_itself(quantity, order, weighted):
    [row] = study(lambda n, a, x: 0 * x + 1, quantity=quantity, n=9, alpha=0.5, x=4).errors.iloc
    with mpmath.workdps(30):
        curve = mpmath.diffs(
            lambda x: mpmath.laguerre(9, 0.5, x) / mpmath.exp(weighted * x / 2), 4, 2
        )
        true, slope = list(curve)[order : order + 2]
        expected = abs(1 - true) * 2**52 / mpmath.sqrt(true**2 + 4 / 9 * slope**2)
    assert row["scaled_error"] == pytest.approx(float(expected), rel=1e-12)


def test_the_reference_is_not_rounded_to_double_first():
    assert measure(Fraction(1, 3), 1 / 3).ulp_error == pytest.approx(1 / 3)


@pytest.mark.parametrize(("dtype", "bits"), [("float16", 11), ("float32", 24), ("float64", 53)])
def test_an_ulp_belongs_to_the_type_and_to_the_true_value(dtype, bits):
    assert measure(1, 1 + 2.0 ** (1 - bits), dtype).ulp_error == 1
    assert measure(1, 1 - 2.0**-bits, dtype).ulp_error == 0.5
    assert measure(1 - Fraction(1, 2**bits), 1, dtype).ulp_error == 1


def test_errors_at_a_true_zero():
    assert measure(0, 0) == (0, 0, 0, "ok")
    assert measure(0, 3 * TINY) == (math.inf, 3, 3, "ok")


def test_a_log_weight_is_scaled_by_at_least_one():
    assert measure(2**-30, 2**-30 + EPS, part="log_weight").scaled_error == 1


@pytest.mark.parametrize(
    ("true", "value", "status"),
    [
        (LARGEST, LARGEST, "ok"),
        (LARGEST + 2**969, np.inf, "overflow"),  # a quarter of an ulp over still rounds down
        (LARGEST + 2**970, np.inf, "out_of_range"),
        (-2 * LARGEST, -np.inf, "out_of_range"),
        (-2 * LARGEST, np.inf, "out_of_range_wrong"),
        (2 * LARGEST, np.nan, "out_of_range_wrong"),
        (TINY / 2, 0, "out_of_range"),
        (TINY / 3, TINY, "out_of_range_wrong"),
        (TINY * 2 / 3, 0, "underflow"),
        (5 * TINY, 6 * TINY, "ok"),
        (1, np.nan, "not_a_number"),
        (1, -np.inf, "overflow"),
    ],
)
def test_the_status_at_the_edges_of_the_range(true, value, status):
    assert measure(true, float(value)).status == status


def test_no_summary_hides_a_failure():
    run = study(lambda n, a, x: np.where(x > 2, np.nan, 1 - x), n=1, alpha=0, x=[0.5, 3])
    [row] = run.summary.iloc
    assert (row["failed"], row["worst_digits"], row["worst_ulp_error"]) == (1, 0, math.inf)
    assert run.errors["rel_error"].max() == math.inf
