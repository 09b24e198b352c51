"""The error bounds themselves, against exact rational arithmetic.

Results are certified with bits to spare, so a bound that was too small could pass every test of
the results.
"""

from fractions import Fraction
from itertools import islice

import numba
import numpy as np
import pytest
from value_errors import mpf, precise

from laguerre_lab.algorithms import laguerre, laguerre_basis, laguerre_function
from laguerre_lab.algorithms.compensated import integers
from laguerre_lab.algorithms.compensated.compiled import sweeps
from laguerre_lab.algorithms.kernels import factors, lanes, recurrence, shears, weight

ALPHAS = [0.0, 0.1, -0.999999, -1.0, -7 + 1e-13, -50.5, 999.9]
POINTS = np.array(
    [
        0,
        1e-40,
        1e-9,
        1e-3,
        0.1,
        1.1,
        3,
        17.3,
        99.9,
        255.1,
        600.7,
        1e4 / 3,
        1e9 / 7,
        -0.3,
        -70.1,
        -1e6,
    ]
)


@numba.njit(error_model="numpy")
def record(n, alpha, points, in_triples, shared):
    memory = np.empty(recurrence.MEMORY)
    recurrence.begin(memory, lanes.broadcast(alpha), lanes.load(points, 0), np.inf)
    if in_triples:
        recurrence.advance_triples(memory, 0, n + 1, 0)
    else:
        recurrence.advance_pairs(memory, 0, n, n + 1, 0, shared)
    return memory[n % recurrence.GROUP * recurrence.RECORD :]


def exact(n, alpha, x):
    """Return n! L_n from the explicit sum, by Horner's rule."""
    alpha, x = Fraction(alpha), Fraction(x)
    total = coefficient = Fraction(1)
    for j in range(n, 0, -1):
        coefficient *= (alpha + j) * j / (n - j + 1)
        total = coefficient - x * total
    return total


@pytest.mark.parametrize("alpha", ALPHAS)
@pytest.mark.parametrize("n", [1, 2, 15, 16, 150])
def test_errors_of_pairs_and_triples_are_within_their_bounds(n, alpha):
    truths = [exact(n, alpha, x) for x in POINTS]
    for way in (False, True), (False, False), (True, False):
        unit = shears.TRIPLE_UNIT if way[0] else shears.PAIR_UNIT
        records = [record(n, alpha, x, *way) for x in POINTS.reshape(-1, lanes.WIDTH)]
        rows = np.hstack([found[: recurrence.RECORD].reshape(5, -1) for found in records])
        for true, (*parts, bound, power) in zip(truths, rows.T, strict=True):
            if np.isnan(bound):  # a refusal, fair only once the state has vanished
                assert true == 0
                continue
            error = sum(map(Fraction, parts)) - true / Fraction(2) ** int(power)
            assert error**2 <= Fraction(unit) ** 2 * Fraction(bound)


@pytest.mark.parametrize("alpha", ALPHAS)
def test_errors_of_integers_are_within_their_bound(alpha):
    for x in POINTS:
        balls = integers._recurrence(Fraction(alpha), Fraction(x), precision=20)
        p, pp, errors, power = next(islice(balls, 150, None))
        assert (p - exact(150, alpha, x) / Fraction(2) ** power) ** 2 <= errors * pp


@pytest.mark.parametrize("alpha", [-1 + 2.0**-53, 0.1, 30.5, 31.5, 1000.1, 2.0**24 - 0.7])
def test_factorials_and_norms_lie_in_their_balls(alpha):
    degrees = np.array([0.0, 1, 7, 30, 170, 10**5])
    factorials = factors.reciprocal_factorials(degrees)
    assert_within(factorials, [1 / precise.factorial(n) for n in degrees])
    squares = [precise.factorial(n) * precise.gamma(mpf(alpha) + n + 1) for n in degrees]
    norms = factors.reciprocal_norms(degrees, np.array([alpha]), factorials)
    assert_within(norms, [1 / precise.sqrt(square) for square in squares])


@pytest.mark.parametrize("alpha", [-0.999, 0.0, 0.1, 1001.3, 2.0**24 - 0.7])
def test_weights_lie_in_their_balls(alpha):
    x = np.concatenate([np.logspace(-320, 10, 150), np.linspace(0.7, 1.42, 150)])
    decays = [precise.exp(-mpf(point) / 2) for point in x]
    powers = [mpf(point) ** (mpf(alpha) / 2) for point in x]
    assert_within(weight.decays(x), decays)
    assert_within(weight.half_powers(np.array([alpha]), x, False), powers)
    assert_within(weight.half_powers(np.array([alpha]), x, True), np.multiply(decays, powers))


def assert_within(balls, truths):
    for (high, low, radius, power), true in zip(balls.T, truths, strict=True):
        assert (
            abs(mpf(high) + mpf(low) - precise.ldexp(true, -int(power))) <= radius < 2**-60 * high
        )


def test_bound_is_sharp_enough_for_ordinary_points_to_need_only_pairs(monkeypatch):
    monkeypatch.setattr(sweeps, "in_triples", lambda *_, **__: pytest.fail("pairs did not suffice"))
    x = np.linspace(0, 100, 1000)
    assert np.isfinite(laguerre(1000, 0.5, x)).all()
    assert np.isfinite(laguerre_function(1000, 0, 50 * x, derivative=1)).all()
    assert np.isfinite(laguerre_basis(100, 0, x + 0.01)).all()


def test_roots_and_extreme_x_need_only_triples(monkeypatch):
    monkeypatch.setattr(integers, "values", lambda *_: pytest.fail("triples did not suffice"))
    assert np.isfinite(laguerre_basis(5000, 5, 0.0)).all()  # many are ties
    roots = np.polynomial.laguerre.laggauss(100)[0]
    assert np.isfinite(laguerre(100, 0, roots)).all()
    assert not np.isnan(laguerre(10**5, 0.5, np.logspace(-300, 300, 32))).any()


def test_common_ties_and_exact_zeros_need_only_pairs(monkeypatch):
    monkeypatch.setattr(sweeps, "in_triples", lambda *_, **__: pytest.fail("pairs did not suffice"))
    x = np.random.default_rng(0).uniform(0, 1, 2000)
    assert np.isfinite(
        laguerre([[1], [2]], 0.5, x.astype(np.float32).astype(float) ** [[2], [1]])
    ).all()
    assert laguerre([1, 2], [99, 2], [100, 2]).tolist() == [0, 0]
    assert laguerre_function([1, 2], [99, 2], [100, 2], normalized=True).tolist() == [0, 0]
