import math

import numpy as np
import pytest

from laguerre_lab.algorithms import Expansion, expand, solve_elliptic_legendre
from laguerre_lab.harness.families.laguerre.solution_errors import solution_errors

ZERO = Expansion([0.0])
DIGITS = 1e-5  # the quadrature's stated tolerance


@pytest.mark.parametrize(
    ("exact", "squared_norm"),
    [
        (lambda x: np.exp(-1e6 * x), 5e-7),
        (lambda x: np.exp(-1e-6 * x), 5e5),
        (lambda x: 1 / (1 + x), 1),
        (lambda x: np.sin(40 * x) * np.exp(-x), 400 / 1601),
        (lambda x: np.sin(x) / x, np.pi / 2),
        (lambda x: (np.sin(x) / x) ** 2, np.pi / 3),
        (lambda x: np.exp(-((x - 30) ** 2)), math.sqrt(math.pi / 2)),
        (lambda x: x**20 * np.exp(-x), math.factorial(40) / 2**41),
        (lambda x: np.exp(-1 / x) / x**10, math.factorial(18) / 2**19),
        (lambda x: 1 / math.cosh(x), 1),
        (lambda x: 0, 0),
    ],
)
def test_the_norm_covers_the_whole_half_line(exact, squared_norm):
    assert solution_errors(ZERO, exact).l2 == pytest.approx(math.sqrt(squared_norm), rel=DIGITS)


@pytest.mark.parametrize("height", [1, 1e-8])
@pytest.mark.parametrize(
    ("centre", "width"), [(0.0123, 1e-5), (5.4321, 0.003), (123.4, 0.1), (3217, 1), (54321, 1)]
)
def test_a_narrow_bump_is_found_before_between_and_beyond_the_nodes(centre, width, height):
    def bump(x):
        return height * np.exp(-(((x - centre) / width) ** 2))

    errors = solution_errors(
        Expansion([1.0] + [0.0] * 20),
        lambda x: np.exp(-x / 2) + bump(x),
        lambda x: -np.exp(-x / 2) / 2 - 2 * (x - centre) / width**2 * bump(x),
    )
    l2 = height * math.sqrt(width * math.sqrt(math.pi / 2))  # Gauss's integral
    expected = (l2, math.hypot(l2, l2 / width))
    assert (errors.l2, errors.h1) == pytest.approx(expected, rel=DIGITS, abs=0)


@pytest.mark.parametrize("size", [1e-200, 1e200])
def test_sizes_whose_squares_are_out_of_range(size):
    errors = solution_errors(ZERO, lambda x: size * np.exp(-x / 2))
    assert (errors.l2 / size, errors.discrete / size) == pytest.approx((1, 1), rel=DIGITS)


def test_norms_of_a_long_series_are_parsevals():
    series = Expansion(np.random.default_rng(0).normal(size=400), beta=0.3)
    l2, slope = (np.linalg.norm(s.coefficients) / 0.3**0.5 for s in (series, series.derivative()))
    errors = solution_errors(series, np.zeros_like, np.zeros_like, nodes="radau")
    expected = (l2, math.hypot(l2, slope), l2)
    assert (errors.l2, errors.h1, errors.discrete) == pytest.approx(expected, rel=DIGITS)


def test_norms_of_a_mapped_legendre_series():
    series = solve_elliptic_legendre(lambda x: 1 / (1 + x) - 2 / (1 + x) ** 3, gamma=1, n=6, u0=1)
    errors = solution_errors(series, np.zeros_like, np.zeros_like)  # of 1 / (1 + x)
    assert (errors.l2, errors.h1, errors.discrete) == pytest.approx((1, (4 / 3) ** 0.5, 1))


def test_the_discrete_norm_is_blind_to_the_error_of_an_interpolant():
    def exact(x):
        return (1 + x) ** -2.0

    errors = solution_errors(expand(exact, 20), exact)
    assert errors.discrete < 1e-14
    assert errors.l2 > (3 * 121**3) ** -0.5  # the norm past x = 120, where the series is negligible
    assert errors.h1 is None


def test_an_error_of_pure_rounding_noise_is_reported_as_that():
    def exact(x):
        return np.sin(20 * x) * np.exp(-x)

    assert 0 < solution_errors(expand(exact, 900, beta=40), exact).l2 < 1e-13


@pytest.mark.parametrize(
    ("message", "arguments"),
    [
        ("^approximation ", (np.sin, np.sin)),
        ("^exact ", (ZERO, [1.0])),
        ("^exact ", (ZERO, lambda x: np.where(x > 9, np.nan, 1.0))),
        ("^derivative ", (ZERO, np.zeros_like, 0.0)),
        ("decays too slowly", (ZERO, lambda x: (1 + x) ** -0.5)),
        ("not settled", (ZERO, lambda x: np.sin(1e9 * x) * np.exp(-x))),
    ],
)
def test_what_cannot_be_measured_is_refused(message, arguments):
    with pytest.raises((TypeError, ValueError), match=message):
        solution_errors(*arguments)
