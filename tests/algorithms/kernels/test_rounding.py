"""Correct rounding where it is hardest, against Python's exact fractions."""

from fractions import Fraction
from math import comb

import numba
import numpy as np
import pytest

from laguerre_lab.algorithms import laguerre, laguerre_basis, laguerre_function
from laguerre_lab.algorithms.compensated import integers
from laguerre_lab.algorithms.compensated.request import Request
from laguerre_lab.algorithms.kernels import lanes, rounding


@numba.njit(error_model="numpy")
def rounded(high, low, radius, power):
    out, spread = np.empty(lanes.WIDTH), lanes.broadcast
    result, _ = rounding.rounded((spread(high), spread(low), spread(radius), spread(power)))
    lanes.store(out, 0, result)
    return out[0]


def exact(n, alpha, x):
    alpha, x = Fraction(alpha), Fraction(x)
    before, value = 0, Fraction(1)
    for k in range(n):
        before, value = value, ((2 * k + 1 + alpha - x) * value - (k + alpha) * before) / (k + 1)
    return value


@pytest.mark.parametrize("power", [0, 900, -1021, -1022, -1023, -1024, -1072, -1074, -1075, -1080])
@pytest.mark.parametrize("high", [1.0, 1.5, 1 + 2.0**-52, 1 + 3 * 2.0**-52, 2 - 2.0**-52, -1.25])
def test_a_ball_is_rounded_just_if_its_ends_agree(high, power):
    radius = 2.0**-90
    for low in 0.0, 2.0**-80, -(2.0**-80), 2.0**-53 - 2.0**-80, 2.0**-53:
        middle, scale = Fraction(high) + Fraction(low), Fraction(2) ** power
        one, other = (float((middle + side * Fraction(radius)) * scale) for side in (-1, 1))
        result = rounded(high, low, radius, float(power))
        if one != other:
            assert np.isnan(result)
        elif low != 2.0**-53:  # a first rounding that is in doubt is refused, whatever the second
            assert result == one
            assert np.signbit(result) == (high < 0)


@pytest.mark.parametrize("n", [1, 2, 3, 4, 9])
def test_short_arguments_whose_values_are_often_ties(n):
    random, bits = np.random.default_rng(n), 54 // n
    x = 3 * random.integers(0, 2 ** (bits - 1), 1500) / 2.0**bits
    for alpha in 0, 0.5, 3:
        assert laguerre(n, alpha, x).tolist() == [float(exact(n, alpha, point)) for point in x]


def test_binomial_coefficients_at_zero_round_to_even():
    expected = [float(comb(k + 5, k)) for k in range(6001)]
    assert sum(abs(int(v) - comb(k + 5, k)) == 1 for k, v in enumerate(expected)) > 100
    assert laguerre_basis(6000, 5, 0.0).tolist() == expected
    assert laguerre(np.arange(6001), 5, 0).tolist() == expected


@pytest.mark.parametrize("alpha", [2.0**-53, 3 * 2.0**-53])
@pytest.mark.parametrize("x", [0.0, 2.0**-90, -(2.0**-90), 1e-60, -1e-60, 5e-324, -5e-324])
def test_the_least_x_breaks_a_tie(alpha, x):
    """1 + alpha is halfway, and both L_1 and the function fall as x rises."""
    expected = float(1 + Fraction(alpha) - Fraction(x))
    assert laguerre(1, alpha, x) == laguerre_function(1, alpha, x) == expected
    assert integers.values([1], alpha, x, Request(weighted=True), np.float64) == [expected]


def test_one_breaks_a_tie_among_the_largest_doubles():
    assert laguerre(1, 2.0**947, -(2.0**1000)) == 2.0**1000 + 2.0**948


@pytest.mark.parametrize(("n", "alpha"), [(1, 0.6), (1, 0.9), (31, -0.5), (2, 2.0**-26)])
def test_ties_at_and_beside_zero_need_no_integers(n, alpha, monkeypatch):
    at_zero = exact(n, alpha, 0)
    assert abs(at_zero - Fraction(float(at_zero))) * 2 == np.spacing(float(at_zero))
    monkeypatch.setattr(integers, "values", lambda *_: pytest.fail("the kernels did not suffice"))
    sizes = np.logspace(-320, -15, 120)
    x = np.concatenate([[0.0], sizes, -sizes])
    assert laguerre(n, alpha, x).tolist() == [float(exact(n, alpha, point)) for point in x]
    slopes = [float(-exact(n, alpha, point)) for point in x]
    if Fraction(alpha - 1) == Fraction(alpha) - 1 and alpha > 0:
        assert laguerre(n + 1, alpha - 1, x, derivative=1).tolist() == slopes
