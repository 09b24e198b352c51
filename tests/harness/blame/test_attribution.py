import json
import math
import pickle
from fractions import Fraction
from functools import partial
from itertools import count, islice

import mpmath
import numpy as np
import pytest
import scipy.special
import user_functions as functions
import user_recurrences as users
from built_ins import RECURRENCES
from hypothesis import given
from hypothesis import strategies as st
from subjects import attribute

from laguerre_lab.algorithms import fma
from laguerre_lab.algorithms.recurrences.adaptive import adaptive
from laguerre_lab.algorithms.recurrences.modified import modified
from laguerre_lab.algorithms.recurrences.standard import standard, standard_function
from laguerre_lab.algorithms.registry import kind_of
from laguerre_lab.harness import InputError, explain
from laguerre_lab.harness.blame import attribution


def assert_explained(found):
    assert found.same_bits
    assert found.first_order, found.reason
    assert found.lines["contribution"].sum() == pytest.approx(found.error, rel=0.01, abs=0)
    assert found.lines["bound"].sum() == pytest.approx(found.bound, rel=1e-12, abs=0)
    assert abs(found.error) <= found.bound


def exact_laguerre(n, alpha, x):
    alpha, x = Fraction(alpha), Fraction(x)
    return sum(
        math.prod((alpha + k + j) / j for j in range(1, n - k + 1)) * (-x) ** k / math.factorial(k)
        for k in range(n + 1)
    )


def test_standard_recurrence_loses_a_small_x_in_its_coefficient():
    found = attribute(standard, 1000, 0, 1e-3)
    assert_explained(found)
    worst = found.lines.iloc[0]
    assert worst["operation"] == "2 * k + alpha + 1 - x"
    assert worst["source"] == "factor = 2 * k + alpha + 1 - x"
    with open(worst["file"], encoding="utf-8") as file:
        assert file.readlines()[worst["line"] - 1].strip() == worst["source"]
    # At alpha = 0 only the subtraction rounds, and the line's error is known in rationals.
    assert worst["operation_contribution"] == worst["contribution"]
    assert worst["contribution"] / found.error > 0.9
    assert found.excess > 1000 > attribute(modified, 1000, 0, 1e-3).excess


def test_error_and_reference_agree_with_rational_arithmetic():
    found = attribute(standard, 30, 0.3, 1.7)
    value = next(islice(standard(np.float64(0.3), np.array([1.7])), 30, None))[0]
    truth = exact_laguerre(30, 0.3, 1.7)
    assert found.value == value
    assert found.error == float(Fraction(value) - truth)
    assert abs(Fraction(found.reference) / truth - 1) < 1e-39


def test_each_line_gets_its_own_rounding_times_its_derivative():
    def first_degree(n, alpha, x):
        shifted = 1 + alpha
        tripled = shifted * 3
        return tripled / 3 - x if n else x**0

    lines = attribute(first_degree, 1, 0.35, 0.7, kind="black_box").lines.set_index("source")
    shifted = 1 + 0.35
    expected = {
        "shifted = 1 + alpha": Fraction(shifted) - 1 - Fraction(0.35),
        "tripled = shifted * 3": (Fraction(shifted * 3) - 3 * Fraction(shifted)) / 3,
    }
    for source, contribution in expected.items():
        assert lines.loc[source, "contribution"] == float(contribution) != 0
        assert lines.loc[source, "bound"] == pytest.approx(shifted * 2**-53, rel=1e-15, abs=0)


def test_condition_numbers_are_the_problem_s_own():
    n, alpha, x = 12, 0.3, 1.7
    with mpmath.workdps(40):
        value = mpmath.laguerre(n, alpha, x)
        by_x = abs(x * mpmath.laguerre(n - 1, mpmath.mpf(alpha) + 1, x) / value)
        by_alpha = abs(alpha * mpmath.diff(lambda a: mpmath.laguerre(n, a, x), alpha) / value)
    for function in (standard, users.float32_call):
        found = attribute(function, n, alpha, x)
        assert found.condition_x == pytest.approx(float(by_x), rel=1e-14)
        assert found.condition_alpha == pytest.approx(float(by_alpha), rel=1e-14)


def test_buildup_gives_the_true_error_at_each_degree_and_ends_at_the_totals():
    found = attribute(standard, 30, 0.3, 1.7)
    assert list(found.buildup["degree"]) == [1, 2, 5, 10, 20, 30]
    for row in found.buildup.itertuples():
        assert row.error == float(Fraction(row.value) - exact_laguerre(row.degree, 0.3, 1.7))
    assert found.buildup["bound"].is_monotonic_increasing
    assert found.buildup["bound"].iloc[-1] == found.bound


@pytest.mark.parametrize("entry", RECURRENCES)
def test_every_built_in_recurrence_is_explained(entry):
    assert_explained(attribute(entry.function, 60, 0.3, 150.1, quantity=entry.quantity.name))


@pytest.mark.parametrize("x", [0.013, 7.3])
@pytest.mark.parametrize("name", users.RIGHT)
def test_what_users_write_is_explained(name, x):
    function, quantity = users.RIGHT[name]
    assert_explained(attribute(function, 40, 0.3, x, quantity=quantity))


@pytest.mark.parametrize("dtype", ["float16", "float32", "longdouble"])
@pytest.mark.parametrize("function", [modified, users.reciprocal])
def test_other_types_are_explained(function, dtype):
    found = attribute(function, 12, 0.3, 1.7, dtype=dtype)
    assert_explained(found)
    assert type(found.value) is np.dtype(dtype).type
    # A dozen steps cost well under 1000 eps, of the type or else of a Python constant.
    assert found.bound < 1000 * max(float(np.finfo(dtype).eps), 2**-52 * (function is not modified))


@given(
    function=st.sampled_from([standard, modified]),
    n=st.integers(0, 80),
    alpha=st.floats(-0.99, 5),
    x=st.floats(0, 100),
)
def test_the_running_bound_holds(function, n, alpha, x):
    found = attribute(function, n, alpha, x)
    assert abs(found.error) <= found.bound


@pytest.mark.parametrize("function", [users.float32_astype, users.float32_call])
def test_a_step_in_float32_takes_the_blame(function):
    worst = attribute(function, 100, 0.3, 1.7).lines.iloc[0]
    assert "float32" in worst["operation"]


def test_a_rounded_constant_is_named_with_its_exact_error():
    def third(n, alpha, x):
        return (1 + alpha - x) * 3 * (1 / 3)

    found = attribute(third, 1, 0, 0.5, kind="black_box")
    # The constant's error is undone by the product's rounding, so the result is exact.
    assert found.error == 0
    assert found.first_order
    assert found.lines["contribution"].sum() == pytest.approx(0, abs=1e-30)
    worst = attribute(users.float32_constant, 100, 0.3, 1.7).lines.iloc[0]
    assert "constant" in worst["operation"]
    assert "np.float32(k + 1)" in worst["source"]


def test_a_python_black_box_with_a_work_array_is_traced():
    def table(n, alpha, x):
        values = np.empty((n + 2, *x.shape))
        values[0], values[1] = 1, 1 + alpha - x
        for k in range(1, n):
            factor = 2 * k + alpha + 1 - x
            values[k + 1] = (factor * values[k] - (k + alpha) * values[k - 1]) / (k + 1)
        return values[n]

    found, same = (
        attribute(table, 50, 0.3, 1e-3, kind="black_box"),
        attribute(standard, 50, 0.3, 1e-3),
    )
    assert_explained(found)
    assert (found.error, found.bound) == (same.error, same.bound)
    assert list(found.buildup["error"]) == list(same.buildup["error"])


def scipy_wrapper(n, alpha, x):
    return 1 * scipy.special.eval_genlaguerre(n, alpha, x) + 0 * x


@pytest.mark.parametrize("function", [scipy.special.eval_genlaguerre, scipy_wrapper])
def test_compiled_code_is_refused_by_name(function):
    with pytest.raises(InputError, match=r"cannot trace.*eval_genlaguerre"):
        attribute(function, 50, 0.3, 1.7, kind="black_box")


def test_a_number_that_leaves_the_trace_is_reported_and_no_line_is_blamed_for_it():
    def cube_root(alpha, x):
        return users.plain(alpha, x, weight=np.cbrt(np.exp(-1.5 * x)))

    found = attribute(cube_root, 1, 0.3, 301.1, quantity="function")
    assert not found.first_order
    assert "cbrt" in found.reason
    assert not found.lines["operation"].str.contains("constant").any()


def flipping(n, alpha, x):
    return x * 0 if (1 + alpha) - x == 0 else 1 + alpha - x


def squared_noise(n, alpha, x):
    noise = (1 + x) - 1 - x
    return (1 + alpha - x) + 1e30 * noise**2


def wrong_sign(alpha, x):
    return users.plain(alpha, x, start=alpha + x)


@pytest.mark.parametrize(
    ("function", "point", "quantity", "reason"),
    [
        (standard, (400, 0, 1600), "polynomial", "overflow in"),
        (standard_function, (400, 0, 1600), "function", "underflow in `np.exp(-x / 2)`"),
        (adaptive, (64, 0, 1972), "function", "underflow in"),
        (wrong_sign, (10, 0.3, 1.7), "polynomial", "formula"),
        (flipping, (1, 0.1, 1.1), "polynomial", "branch flips"),
        (squared_noise, (1, 0, 0.1), "polynomial", "too large"),
    ],
)
def test_it_says_why_first_order_does_not_apply(function, point, quantity, reason):
    found = attribute(function, *point, quantity=quantity, kind=kind_of(function))
    assert not found.first_order
    assert reason in found.reason


def test_a_run_that_does_not_repeat_is_not_trusted():
    calls = count()

    def drifting(alpha, x):
        return users.plain(alpha, x, weight=1 + next(calls) * 2**-52)

    found = attribute(drifting, 0, 0.3, 1.7)
    assert not found.same_bits
    assert not found.first_order


@pytest.mark.parametrize("x", [1.7, 1600])
def test_json_is_valid_and_the_result_pickles(x):
    found = pickle.loads(pickle.dumps(attribute(standard, 400, 0, x)))
    content = json.loads(found.to_json(), parse_constant=pytest.fail)
    assert content["error"] == (found.error if x < 2 else None)
    assert content["bound"] == (found.bound if x < 2 else None)
    assert len(content["lines"]) == len(found.lines)
    assert all(
        {"line", "source", "contribution", "bound"} <= line.keys() for line in content["lines"]
    )


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"n": 50_001}, "n must be an integer from 0 to 50,000"),
        ({"n": 2.5}, "n must be"),
        ({"x": math.nan}, "x must be finite"),
        ({"x": 1e6, "dtype": "float16"}, "within ±65504 in float16"),
        ({"dtype": "int8"}, "dtype must be"),
        ({"target": "taylor"}, "is a rule"),
        ({"target": lambda alpha, x: iter([x])}, "stops after 1"),
        ({"target": lambda alpha, x: 1 / 0}, "ZeroDivisionError"),
    ],
)
def test_bad_input_is_named(changes, message):
    with pytest.raises(InputError, match=message):
        explain(**{"target": standard, "n": 5, "alpha": 0, "x": 1} | changes)


def test_the_tape_has_a_limit(monkeypatch):
    monkeypatch.setattr(attribution, "MAX_OPERATIONS", 100)
    with pytest.raises(InputError, match="more than 100 operations"):
        attribute(standard, 100, 0, 1)


@pytest.mark.parametrize(("function", "quantity"), functions.EXACT)
def test_a_plain_function_is_explained_however_it_is_written(function, quantity):
    found = attribute(function, 12, 0.3, 7.3, quantity=quantity, kind="black_box")
    assert_explained(found)
    assert set(found.lines["file"]) == {functions.__file__}


def test_a_result_that_went_through_text_is_refused():
    with pytest.raises(InputError, match="not computed from the numbers"):
        attribute(functions.through_text, 12, 0.3, 7.3, kind="black_box")


FUSED = [fma, math.fma] if hasattr(math, "fma") else [fma]  # it came with Python 3.13


@pytest.mark.parametrize("fused", FUSED)
def test_a_fused_step_is_one_rounding_on_its_own_line(fused):
    def second_degree(n, alpha, x):
        half = x / 2 - 2  # exact at this x
        return fused(half, x, 1)

    found = attribute(second_degree, 2, 0, 3.3, kind="black_box")
    [line] = found.lines[found.lines["contribution"] != 0].itertuples()
    assert line.operation == "fused(half, x, 1)"
    assert line.contribution == float(Fraction(found.value) - exact_laguerre(2, 0, 3.3))
    assert line.bound == pytest.approx(abs(found.value) * 2**-53, rel=1e-15, abs=0)


@pytest.mark.parametrize("fused", FUSED)
def test_a_compensated_recurrence_is_left_with_its_last_rounding(fused):
    found = attribute(partial(functions.compensated, fma=fused), 200, 0.3, 1e-3)
    assert_explained(found)
    assert found.lines["operation"][0] == "value + error"
    assert found.bound == pytest.approx(abs(found.value) * 2**-53, rel=1e-6, abs=0)


@pytest.mark.parametrize("dtype", ["float32", "float64"])
@pytest.mark.parametrize("function", [functions.pairs, functions.pair_by_math])
def test_a_pair_is_explained_beyond_the_range(function, dtype):
    found = attribute(function, 300, 0, 5000, dtype, kind=kind_of(function))
    assert_explained(found)
    unit = Fraction(2) ** found.exponent
    assert unit > 2**1024
    assert found.error == float(Fraction(float(found.value)) - exact_laguerre(300, 0, 5000) / unit)


def test_a_pair_in_range_is_explained_as_its_value_is():
    found, same = attribute(functions.pairs, 30, 0.3, 1.7), attribute(standard, 30, 0.3, 1.7)
    assert (found.exponent, found.value, found.error) == (0, same.value, same.error)
