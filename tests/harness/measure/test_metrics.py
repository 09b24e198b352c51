import math
from dataclasses import replace
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from mpmath.libmp import from_float, from_rational
from rationals import exactly, explicit_sum

from laguerre_lab.harness import strategies, study
from laguerre_lab.harness.families.laguerre.record import LAGUERRE
from laguerre_lab.harness.measure.metrics import Reference, oracle_bits, rule_reference
from laguerre_lab.harness.measure.size import Size, hypot, size_of

LARGEST, TINY, EPS = Fraction(np.finfo(float).max), Fraction(1, 2**1074), Fraction(1, 2**52)


def reference(true, dtype="float64", part="weight"):
    return rule_reference(from_rational(*Fraction(true).as_integer_ratio(), 200, "n"), part, dtype)


def measure(true, value, dtype="float64", part="weight"):
    return reference(true, dtype, part).measure(np.dtype(dtype).type(value))


@given(point=strategies.points("oscillatory", max_degree=25), steps=st.integers(-1000, 1000))
def test_the_three_errors_follow_their_definitions(point, steps):
    n, alpha, x = point
    true, slope = explicit_sum(*point), explicit_sum(*point, derivative=1)
    value = np.float64(float(true) * (1 + steps * 2.0**-52))
    gap, h_squared = abs(exactly(value) - true), min(exactly(x) ** 2, exactly(x) / n)
    truth = LAGUERRE.oracle.truths([n], (exactly(alpha),), exactly(x), ["polynomial"], 140)[
        n, "polynomial"
    ]
    found = Reference.of(truth.value, LAGUERRE.amplitude(truth, n, alpha, x), "float64").measure(
        value
    )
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
    assert measure(0, 0) == (0, 0, 0, "ok", 0, pytest.approx(53 * math.log10(2)))
    assert measure(0, 3 * TINY)[:5] == (math.inf, 3, 3, "ok", 3 * TINY)


@pytest.mark.parametrize(("true", "scale"), [(0, 1), (2**-30, 1), (-0.75, 1), (1.5, 1.5), (-8, 8)])
def test_a_log_weight_is_scaled_by_at_least_one(true, scale):
    assert measure(true, true + 2.0**-40, part="log_weight").scaled_error == 2**12 / scale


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
        (TINY * 3 / 4, TINY, "ok"),
        (2**1024, np.inf, "out_of_range"),
        (TINY / 3, TINY, "out_of_range_wrong"),
        (TINY * 2 / 3, 0, "underflow"),
        (5 * TINY, 6 * TINY, "ok"),
        (1, np.nan, "not_a_number"),
        (1, -np.inf, "overflow"),
    ],
)
def test_the_status_at_the_edges_of_the_range(true, value, status):
    assert measure(true, float(value)).status == status


@pytest.mark.parametrize(
    ("true", "value", "abs_error", "digits"),
    [
        (1000, 1001, 1, 3),
        (-4, 4, 8, 0),
        (Fraction(1, 8), 0, 0.125, 0),
        (1, np.nan, math.inf, 0),
        (2**5000, 42, math.inf, 0),
        (LARGEST * 100 / 99, LARGEST, float(LARGEST / 99), 2),
        (LARGEST * 100 / 89, LARGEST, float(LARGEST * 11 / 89), 0),
        (LARGEST * 100 / 99, -LARGEST, math.inf, 0),
        (TINY / 2**500, 64 * TINY, 64 * 5e-324, 46 * math.log10(2)),
        (TINY / 4, 65 * TINY, 65 * 5e-324, 0),
        (TINY / 2**500, 1e-300, 1e-300, 0),
    ],
)
def test_the_absolute_error_and_the_right_digits(true, value, abs_error, digits):
    found = measure(true, float(value))
    assert (found.abs_error, found.digits) == pytest.approx((abs_error, digits), rel=1e-12, abs=0)


@pytest.mark.parametrize("value", [np.inf, -np.inf, np.nan])
def test_no_digits_are_counted_where_neither_value_nor_truth_is_a_finite_float(value):
    found = measure(2 * LARGEST, value)
    assert (found.abs_error, found.digits) == (None, None)


@pytest.mark.parametrize("exponent", [-(10**30), 10**30])
def test_a_truth_of_any_exponent_is_compared_with_a_finite_value(exponent):
    assert replace(reference(1), exponent=exponent).measure(np.float64(42)).digits == 0


@pytest.mark.parametrize(
    ("true", "given", "wrong"),
    [
        (2000, 2 * 10**13, True),
        (1000, 1101, True),
        (1000, 1099, False),
        (1, 65, False),
        (1, 66, True),
    ],
)
def test_a_subnormal_is_wrong_if_it_is_off_by_a_tenth_and_by_over_64_units(true, given, wrong):
    assert (measure(true * TINY, given * 5e-324).digits < 1) == wrong


def test_no_summary_hides_a_failure():
    run = study(lambda n, a, x: np.where(x > 2, np.nan, 1 - x), n=1, alpha=0, x=[0.5, 3])
    [row] = run.summary.iloc
    assert (row["failed"], row["worst_digits"], row["worst_ulp_error"]) == (1, 0, math.inf)
    assert run.errors["rel_error"].max() == math.inf


@pytest.mark.parametrize(
    ("true", "subnormal"),
    [
        (0, False),
        (TINY / 2, False),
        (TINY * 3 / 4, True),
        (2**52 * TINY - TINY / 4, True),
        (-(2**52) * TINY, False),
    ],
)
def test_subnormal_means_below_the_normal_floats_and_not_rounded_to_zero(true, subnormal):
    assert reference(true).subnormal is subnormal


@pytest.mark.parametrize(("true", "status"), [(2.0**-17, "underflow"), (2.0**-18, "ok")])
def test_zero_is_a_fair_answer_a_third_of_the_digits_below_the_amplitude(true, status):
    beside_root = Reference.of(from_float(true), size_of(1, 0), "float64")
    assert beside_root.measure(np.float64(0)).status == status


def test_a_true_zero_fits_every_type_whatever_its_exponent():
    assert replace(reference(0), exponent=-5000).measure(np.float64(0)).status == "ok"


def test_the_amplitude_survives_terms_of_wildly_different_size():
    assert hypot(Size(0.75, 5002), Size(0.5, 5003), Size(0.5, -9000)) == (0.625, 5003)


@pytest.mark.parametrize(
    ("true", "text"), [(Fraction(-1, 3), f"-3.{'3' * 39}e-1"), (25, f"2.5{'0' * 38}e+1"), (0, "0")]
)
def test_the_reference_is_stored_with_forty_digits(true, text):
    assert reference(true).text == text


@pytest.mark.parametrize("dtype", ["float16", "float64", "longdouble"])
def test_the_oracle_is_asked_for_those_digits_and_64_bits_beyond_the_type(dtype):
    assert oracle_bits(dtype) >= max(40 * math.log2(10), np.finfo(dtype).nmant + 1 + 64)
