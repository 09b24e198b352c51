import math
import pickle
from itertools import islice

import numpy as np
import pytest
import scipy.special
import user_functions as functions
import user_recurrences as users
from built_ins import RECURRENCES
from subjects import check_formula, subject
from user_functions import loop
from user_recurrences import plain, step_of, stepping

from laguerre_lab.algorithms import laguerre
from laguerre_lab.harness.blame import formula
from laguerre_lab.harness.blame.formula import Ladder

ROUNDED_CONSTANTS = {
    "reciprocal",
    "twice_rounded_constant",
    "cancelled_constant",
    "square_roots",
    "constant_by_logarithms",
    "float32_constant",
    "guarded",
}


@pytest.mark.parametrize("entry", RECURRENCES)
def test_every_built_in_recurrence_is_right(entry):
    finding = check_formula(entry.function, quantity=entry.quantity.name, kind="recurrence")
    assert finding.verdict == "right"
    assert "up to n = 1,200" in finding.message


@pytest.mark.parametrize("name", users.RIGHT)
def test_a_right_formula_passes_however_it_is_written(name):
    function, quantity = users.RIGHT[name]
    finding = check_formula(function, quantity=quantity)
    expected = "right_with_double_constants" if name in ROUNDED_CONSTANTS else "right"
    assert finding.verdict == expected, finding.message
    assert "at 13 points" in finding.message


def shifted(by):
    return stepping(
        lambda k, a, x, value, step: ((k + a + by(k, a, x)) * step - x * value) / (k + 1)
    )


WRONG = {
    "first value": (lambda a, x: plain(a, x, weight=2), 0),
    "L_1": (lambda a, x: plain(a, x, start=-x), 1),
    "sign": (stepping(lambda k, a, x, v, step: ((k + a) * step + x * v) / (k + 1)), 2),
    "sign among constants": (
        stepping(lambda k, a, x, v, s: ((k - a) * s - x * v) * (1 / (k + 1))),
        2,
    ),
    "sign in float32": (stepping(lambda *state: np.float32(-step_of(*state))), 2),
    "factor off by 1e-13": (stepping(lambda *state: step_of(*state) * (1 + 1e-13)), 2),
    "term off by 1e-13": (shifted(lambda k, a, x: 1e-13), 2),
    "only for negative alpha": (shifted(lambda k, a, x: 1e-13 * (a < 0)), 2),
    "only for small x": (shifted(lambda k, a, x: np.where(x < 1e-6, 1e-13, 0)), 2),
    "only at high degree": (shifted(lambda k, a, x: 1e-3 * (k >= 500)), 501),
    "late, among constants": (
        stepping(lambda k, a, x, v, s: ((k + a + (k >= 700)) * s - x * v) * (1 / (k + 1))),
        701,
    ),
    "at a single degree": (
        lambda a, x: (v * (1 + (k == 777)) * 3 * (1 / 3) for k, v in enumerate(plain(a, x))),
        777,
    ),
}


@pytest.mark.parametrize("name", WRONG)
def test_a_wrong_formula_is_caught_at_the_first_degree_it_spoils(name):
    function, n = WRONG[name]
    finding = pickle.loads(pickle.dumps(check_formula(function)))
    assert (finding.verdict, finding.n) == ("wrong", n), finding.message
    assert f"n = {n}," in finding.message
    # SciPy is good to about 1e-12 here, and a float32 step to 1e-7.
    expected = scipy.special.eval_genlaguerre(n, finding.alpha, finding.x)
    assert finding.expected == pytest.approx(expected, rel=1e-10)
    got = next(islice(function(np.float64(finding.alpha), np.array([finding.x])), n, None))
    assert finding.got == pytest.approx(got[0], rel=1e-6)
    assert finding.got != finding.expected


def test_the_polynomial_is_not_the_function():
    assert check_formula(plain, quantity="function").n == 0


def test_a_target_is_judged_on_its_own_domain():
    def only_alpha_zero(alpha, x, **options):
        if alpha != 0:
            raise NotImplementedError("alpha = 0 only")
        return islice(plain(alpha, x, **options), 100)

    finding = check_formula(only_alpha_zero)
    assert finding.verdict == "right"
    assert "up to n = 99" in finding.message
    assert "NotImplementedError: alpha = 0 only" in finding.message
    assert check_formula(lambda a, x: only_alpha_zero(a, x, start=x)).verdict == "wrong"


def test_a_nan_in_a_corner_is_mentioned_but_is_no_wrong_formula():
    finding = check_formula(shifted(lambda k, a, x: np.where(x < 1e-6, np.nan, 0)))
    assert finding.verdict == "right"
    assert "NaN" in finding.message


def needs_its_rounding(alpha, x):
    lost = ((x + 2.0**80) - 2.0**80) != 0  # false in double, true in high precision
    return plain(alpha, x, weight=np.where(lost, 2, 1))


@pytest.mark.parametrize(
    ("function", "reason"),
    [
        (lambda a, x: 1 / 0, "ZeroDivisionError"),
        (lambda a, x: plain(a, x, weight=np.nan), "NaN"),
        (lambda a, x: plain(a, x, weight=np.cbrt(x)), "cbrt"),
        (lambda a, x: (scipy.special.eval_genlaguerre(n, a, x) for n in range(9)), "genlaguerre"),
        (needs_its_rounding, "relies on rounding"),
    ],
)
def test_what_cannot_be_decided_is_not_checked(function, reason):
    finding = check_formula(function)
    assert finding.verdict == "not_checked"
    assert reason in finding.message


def of_black_box(function, ladders=None, dtype="float64", quantity="polynomial"):
    return formula.check_formula(subject(function, quantity, "black_box"), ladders, dtype)


LOW = [Ladder(range(14), 0.3, 1.7), Ladder(range(14), 0, 41.3)]


@pytest.mark.parametrize(("function", "quantity"), functions.EXACT)
def test_a_plain_function_is_right_however_it_is_written_and_its_negative_wrong(function, quantity):
    finding = of_black_box(function, LOW, quantity=quantity)
    assert finding.verdict == "right", finding.message
    assert "at 2 points, up to n = 13" in finding.message
    if function is not functions.pair_by_math:
        finding = of_black_box(lambda *point: -function(*point), LOW, quantity=quantity)
        assert (finding.verdict, finding.n) == ("wrong", 0)


@pytest.mark.parametrize(
    ("function", "verdict", "reach"),
    [
        (loop, "right", "at 13 points, up to n = 1,200"),
        (functions.cut_series, "right_with_double_constants", "approximation"),
        (functions.own_gamma, "right_with_double_constants", "up to n = 1,200"),
        (functions.recursive, "right", "too many operations"),
        (functions.quadratic, "right", "too many operations"),
        (functions.by_binom, "right", "OverflowError"),
        (functions.by_polyval, "right", "constants overflows"),
        (functions.through_floats, "not_checked", "cbrt"),
        (functions.through_mpmath, "not_checked", "cannot create mpf"),
        (functions.through_text, "not_checked", "not computed from"),
        (functions.through_the_library, "not_checked", "the library's laguerre"),
        (laguerre, "not_checked", "the library's laguerre"),
        (lambda n, alpha, x: exit(), "not_checked", "SystemExit"),
    ],
)
def test_a_right_function_is_checked_as_far_as_it_can_be_and_never_wrong(function, verdict, reach):
    finding = of_black_box(function)
    assert finding.verdict == verdict, finding.message
    assert reach in finding.message


def test_a_constant_that_underflows_is_no_wrong_formula():
    def explicit(n, alpha, x):
        return sum(math.comb(n, k) / math.factorial(k) * (-x) ** k for k in range(n + 1))

    finding = of_black_box(explicit, [Ladder([20, 600], 0, 411.3)])
    assert finding.verdict == "right_with_double_constants"
    assert "underflows" in finding.message


@pytest.mark.parametrize("first", [2, 7, 100, 1200])
def test_a_wrong_function_is_caught_at_the_first_degree_it_spoils(first):
    finding = of_black_box(
        lambda n, alpha, x: loop(n - (n >= first), alpha, x * (1 + (n >= first)))
    )
    assert (finding.verdict, finding.n) == ("wrong", first)


def test_an_approximation_is_wrong_only_once_it_fails_in_floats():
    finding = of_black_box(lambda n, alpha, x: loop(n, alpha, x) * (1 + 1e-9 * (n > 6)), LOW)
    assert (finding.verdict, finding.n) == ("approximate", 7)
    assert finding.settled(passed=True) == finding
    assert finding.settled(passed=False).verdict == "wrong"


def test_a_function_may_be_fitted_to_single_precision():
    def fitted(n, alpha, x):
        return np.where(x > 400, 0, loop(n, alpha, x) * np.exp(-x / 2) * (1 + 2.0**-26))

    ladders = [*LOW, Ladder(range(9), 0, 603.7)]
    assert of_black_box(fitted, ladders, quantity="function").verdict == "wrong"
    assert of_black_box(fitted, LOW, "float32", "function").verdict.startswith("right")
    assert of_black_box(fitted, ladders, "float32", "function").verdict != "wrong"


def test_a_function_is_tried_beyond_the_degrees_that_it_declines():
    def high_only(n, alpha, x, sign=1):
        if n < 50:
            raise NotImplementedError("n >= 50 only")
        return sign * loop(n, alpha, x)

    ladders = [Ladder(range(91), 0.3, 1.7)]
    assert of_black_box(high_only, ladders).verdict == "right"
    assert of_black_box(lambda *point: high_only(*point, sign=-1), ladders).n == 50


def test_a_slow_function_is_not_waited_for(monkeypatch):
    calls = []

    def slow(n, alpha, x):
        calls.append(n)
        return loop(n, alpha, x)

    monkeypatch.setattr(formula, "monotonic", lambda: len(calls) / 10)
    assert "too slow" in of_black_box(slow).message
    assert max(calls) < 10


def test_the_target_s_own_cache_keeps_none_of_our_numbers():
    def remembering(n, alpha, x, memory={}):  # noqa: B006
        return memory.setdefault(n, np.ones(1)) * loop(n, alpha, x)

    assert of_black_box(remembering, LOW).verdict == "right"
    assert type(remembering(3, 0.0, np.ones(1))) is np.ndarray


def test_an_error_free_product_does_not_spoil_the_formula():
    assert check_formula(functions.compensated).message.endswith("13 points, up to n = 1,200")


def test_pairs_are_checked_beyond_the_range_of_the_type():
    def doubled(alpha, x):
        return ((m, e + (e > 3300)) for m, e in functions.pairs(alpha, x))

    far = [Ladder(range(1001), 0, 5000)]
    assert formula.check_formula(subject(functions.pairs), far).verdict == "right"
    assert of_black_box(functions.pair_by_math, far).verdict == "right"
    finding = formula.check_formula(subject(doubled), far)
    assert finding.verdict == "wrong"
    assert "e+993 (off by" in finding.message  # 2**3300 is 2.5e993
