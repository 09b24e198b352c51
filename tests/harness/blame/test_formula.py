import pickle
from itertools import islice

import numpy as np
import pytest
import scipy.special
import user_recurrences as users
from built_ins import RECURRENCES
from subjects import check_formula
from user_recurrences import plain, step_of, stepping

ROUNDED_CONSTANTS = {
    "reciprocal",
    "twice_rounded_constant",
    "cancelled_constant",
    "square_roots",
    "constant_by_logarithms",
    "float32_constant",
    "guarded",
    "orthonormal",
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
