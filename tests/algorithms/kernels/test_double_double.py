import operator
from fractions import Fraction

import mpmath
import numba
import numpy as np
import pytest

from laguerre_lab.algorithms.kernels import double_double as dd

precise = mpmath.mp.clone()
precise.prec = 300
FEW = 16 * 2.0**-106  # what the error bound of the compensated method allows an operation
two_product, sqrt = numba.njit(dd.two_product), numba.njit(dd.sqrt)


def pairs(seed, decades):
    random = np.random.default_rng(seed)
    high = random.choice([-1, 1], 300) * 10 ** random.uniform(*decades, 300)
    return list(zip(high, np.spacing(high) * random.uniform(-0.5, 0.5, 300), strict=True))


def exact(pair):
    return Fraction(pair[0]) + Fraction(pair[1])


def test_sums_and_products_lose_nothing():
    for (a, _), (b, _) in zip(pairs(1, (-20, 20)), pairs(2, (-20, 20)), strict=True):
        assert exact(dd.two_sum(a, b)) == Fraction(a) + Fraction(b)
        assert exact(two_product(a, b)) == Fraction(a) * Fraction(b)


@pytest.mark.parametrize(
    ("ours", "truth"),
    [
        (dd.add, operator.add),
        (dd.subtract, operator.sub),
        (dd.multiply, operator.mul),
        (dd.divide, operator.truediv),
    ],
)
def test_arithmetic_keeps_102_bits_even_under_cancellation(ours, truth):
    ours = numba.njit(ours)
    for a, other in zip(pairs(3, (-3, 3)), pairs(4, (-3, 3)), strict=True):
        for b in other, (-a[0], a[1] / 3), (a[0], a[1] / 3):
            assert abs(exact(ours(a, b)) / truth(exact(a), exact(b)) - 1) < FEW


def test_sqrt_keeps_102_bits():
    for high, low in pairs(6, (-250, 300)) + pairs(7, (-1, 1)):
        a = abs(high), low
        root = precise.sqrt(precise.fsum(a))
        assert abs(precise.fsum(sqrt(a)) / root - 1) < FEW
