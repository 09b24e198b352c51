"""The error estimate, against adaptive quadrature of the distance to a known solution."""

import numpy as np
import pytest
from elliptic_problems import FAST_WAVE, POISSON, PROBLEMS, ROUNDING_LEVEL, quietly

from laguerre_lab.algorithms import expand

pytestmark = pytest.mark.filterwarnings("error")

ALL = PROBLEMS | POISSON | {"fast wave": FAST_WAVE}


def assert_estimated(problem, u):
    error = problem.relative_error(u)
    if error > ROUNDING_LEVEL:
        assert error / 10 <= u.error_estimate <= 10 * error
    else:
        assert u.error_estimate <= 10 * ROUNDING_LEVEL


@pytest.mark.parametrize("name", ALL)
def test_the_estimate_is_within_ten_times_the_error(name):
    problem = ALL[name]
    with quietly():
        assert_estimated(problem, problem.solve(48))
    assert_estimated(problem, problem.expand(24, 1.0))


@pytest.mark.parametrize("name", ["u1, length 1", "box load", "Poisson, u2"])
@pytest.mark.parametrize(
    ("n", "beta", "options"),
    [
        (1, 1.0, {}),
        (40, 4.0, {"m": 10}),
        (10, 4.0, {"m": 200, "nodes": "radau"}),
        (32, 1e-4, {}),
        (32, 1e6, {"nodes": "radau"}),
        (600, 4.0, {}),
    ],
)
def test_the_estimate_holds_however_poor_the_options(name, n, beta, options):
    assert_estimated(ALL[name], ALL[name].solve(n, beta, **options))


@pytest.mark.parametrize("n", [0, 5, 30])
def test_the_estimate_for_an_exponential_is_the_one_that_parseval_gives(n):
    # exp(-3x) has the coefficients 2^-(k+1) at beta = 2.
    series, exact = expand(lambda x: np.exp(-3 * x), n, beta=2.0), 0.5 ** np.arange(1, 200)
    gap = np.pad(series.coefficients, (0, exact.size - n - 1)) - exact
    error = np.linalg.norm(gap) / np.linalg.norm(exact)
    assert series.error_estimate == pytest.approx(error, rel=0.01)  # two digits
