"""Plain functions of (n, alpha, x), written in the many ways that people write them."""

import math
from fractions import Fraction
from functools import lru_cache
from itertools import count

import mpmath
import numpy as np
from numpy.polynomial import polynomial
from scipy import special
from scipy.special import binom, comb, factorial, gammaln, poch

from laguerre_lab.algorithms import fma, laguerre


def loop(n, alpha, x):
    previous, value = 0 * x, x**0
    for k in range(n):
        factor = 2 * k + alpha + 1 - x
        previous, value = value, (factor * value - (k + alpha) * previous) / (k + 1)
    return value


def scalars_only(n, alpha, x):
    if x < 0:
        raise ValueError("x must not be negative")
    return loop(n, float(alpha), float(x))


def one_by_one(n, alpha, x):
    values = np.empty_like(x)
    for k, point in enumerate(x.ravel().tolist()):
        values.flat[k] = loop(n, alpha, point)
    return values


@np.vectorize
def vectorized(n, alpha, x):
    return loop(n, alpha, x) * math.exp(x / 1000) / math.exp(x / 1000)


def vectorized_inside(n, alpha, x):
    return np.vectorize(lambda point: scalars_only(n, alpha, point), otypes=[float])(x)


def recursive(n, alpha, x, again=None):
    if n < 2:
        return 1 + n * (alpha - x)
    value, previous = ((again or recursive)(k, alpha, x) for k in (n - 1, n - 2))
    return ((2 * n - 1 + alpha - x) * value - (n - 1 + alpha) * previous) / n


@lru_cache
def cached(n, alpha, x):
    return recursive(n, float(alpha), x, lambda k, _, x: cached(k, alpha, x))


def quadratic(n, alpha, x):
    values = [x**0]
    for k in range(1, n + 1):  # from x L' = -x (L_0 + ... + L_{k-1})
        values.append(((k + alpha) * values[-1] - x * sum(values)) / k)
    return values[n]


def with_fma(n, alpha, x):
    previous, value = 0, x**0
    for k in range(n):
        following = fma(2 * k + alpha + 1 - x, value, -(k + alpha) * previous)
        previous, value = value, following / (k + 1)
    return value


def by_binom(n, alpha, x):
    total = 0
    for k in range(n + 1):
        term = (-1) ** k * binom(n + alpha, n - k) * x**k / math.factorial(k)
        total = total + term
    return total


def by_gamma(n, alpha, x):
    top = math.gamma(n + alpha + 1)
    terms = [
        top / special.gamma(k + alpha + 1) / factorial(n - k) * special.rgamma(k + 1) * (-x) ** k
        for k in range(n + 1)
    ]
    return sum(terms)


def by_logarithms(n, alpha, x):
    total = 0
    for k in range(n + 1):
        size = gammaln(n + alpha + 1) - math.lgamma(k + alpha + 1) - math.lgamma(n - k + 1)
        total += (-1) ** k * np.exp(size - gammaln(k + 1) + special.xlogy(k, x))
    return total


def by_poch(n, alpha, x):
    terms = [comb(n, k) * poch(alpha + k + 1, n - k) * (-x) ** k for k in range(n + 1)]
    return np.sum(terms, axis=0) / special.factorial(n, exact=True)


def by_fsum(n, alpha, x):
    def term(k):
        rising = math.prod([alpha + j for j in range(k + 1, n + 1)], start=x**0)
        return float(rising) * Fraction(math.comb(n, k), math.factorial(n)) * (-x) ** k

    return math.fsum(map(term, range(n + 1)))


def by_python_floats(n, alpha, x):
    return sum(float(c) * (-float(x)) ** k for k, c in enumerate(abs(_coefficients(n, alpha))))


def _coefficients(n, alpha):
    k = np.arange(n + 1)
    return (-1) ** k * binom(n + alpha, n - k) / factorial(k)


def by_matrix(n, alpha, x):
    return np.power.outer(x, np.arange(n + 1)) @ _coefficients(n, alpha)


def by_polyval(n, alpha, x):
    return np.polyval(_coefficients(n, alpha)[::-1], x)


def by_polynomial(n, alpha, x):
    return polynomial.polyval(x, _coefficients(n, alpha))


def by_cumprod(n, alpha, x):
    k = np.arange(1, n + 1)
    terms = np.cumprod(np.outer(x, (k - n - 1) / (k + alpha) / k), axis=1)
    return np.prod((k + alpha) / k) * (1 + (terms.cumsum(axis=1)[:, -1] if n else 0 * x))


def horner(n, alpha, x):
    value = x**0
    for k in range(n, 0, -1):
        value = 1 - (n - k + 1) * x / (k * (k + alpha)) * value
    return binom(n + alpha, n) * value


def kahan(n, alpha, x):
    total, lost, term = 0, 0, binom(n + alpha, n) * x**0
    for k in range(n + 1):
        addend = term - lost
        rounded = total + addend
        lost, total = (rounded - total) - addend, rounded
        term = term * (k - n) * x / ((k + 1) * (k + 1 + alpha))
    return total


def cut_series(n, alpha, x):
    total = term = x**0
    for k in range(n):
        term = term * (k - n) * x / ((k + 1) * (k + 1 + alpha))
        total = total + term
        if np.all(abs(term) < 1e-17 * abs(total)):
            break
    return total * binom(n + alpha, n)


def _stirling(z):
    """Return log Gamma(z) to about 1e-15, from a series with decimal constants."""
    shift = math.prod(z + k for k in range(12))
    z = z + 12
    series = (1 / 12, -1 / 360, 1 / 1260, -1 / 1680, 1 / 1188, -691 / 360360)
    tail = sum(c / z ** (2 * k + 1) for k, c in enumerate(series))
    return (z - 0.5) * np.log(z) - z + 0.9189385332046728 + tail - np.log(shift)


def own_gamma(n, alpha, x):
    return loop(n, alpha, x) * np.exp(_stirling(alpha + 2) - _stirling(alpha + 1)) / (alpha + 1)


def through_mpmath(n, alpha, x):
    return float(mpmath.laguerre(n, mpmath.mpf(float(alpha)), mpmath.mpf(float(x))))


def through_text(n, alpha, x):
    return float(mpmath.laguerre(n, mpmath.mpf(f"{alpha:.17g}"), mpmath.mpf(f"{x:.17g}")))


def through_floats(n, alpha, x):
    return loop(n, alpha, np.cbrt(x) * x ** (2 / 3))


def through_the_library(n, alpha, x):
    return laguerre(n, alpha, x) + 0 * x


def _two_sum(a, b):
    total = a + b
    part = total - a
    return total, (a - (total - part)) + (b - part)


def compensated(alpha, x, fma=fma):
    """Yield the standard recurrence, with its rounding errors carried in a second one."""
    previous, value, previous_error, error = 0 * x, x**0, 0 * x, 0 * x
    for k in count():
        yield value + error
        lag, lag_error = _two_sum(k, alpha)
        factor, shift_error = _two_sum(lag, k + 1)
        factor, factor_error = _two_sum(factor, -x)
        first, second = factor * value, lag * previous
        following, lost = _two_sum(first, -second)
        lost += fma(factor, value, -first) - fma(lag, previous, -second)
        lost += (lag_error + shift_error + factor_error) * value - lag_error * previous
        quotient = following / (k + 1)
        lost += fma(-quotient, k + 1, following) + factor * error - lag * previous_error
        previous, value, previous_error, error = value, quotient, error, lost / (k + 1)


def pairs(alpha, x):
    previous, value, exponent = 0 * x, x**0, np.zeros(x.shape, int)
    for k in count():
        yield value, exponent
        following = ((2 * k + alpha + 1 - x) * value - (k + alpha) * previous) / (k + 1)
        following, shift = np.frexp(following)
        previous, value, exponent = np.ldexp(value, -shift), following, exponent + shift


def pair_by_math(n, alpha, x):
    previous, value, exponent = 0.0, 1.0, 0
    for k in range(n):
        following = ((2 * k + alpha + 1 - x) * value - (k + alpha) * previous) / (k + 1)
        following, shift = math.frexp(following)
        previous, value, exponent = math.ldexp(value, -shift), following, exponent + shift
    return value, exponent


def _normalized(n, alpha, x, value, sqrt):
    previous = 0
    for k in range(n):
        following = (2 * k + alpha + 1 - x) * value - sqrt(k * (k + alpha)) * previous
        previous, value = value, following / sqrt((k + 1) * (k + alpha + 1))
    return value


def normalized_by_math(n, alpha, x):
    return _normalized(n, alpha, x, 1 / math.sqrt(math.gamma(alpha + 1)), math.sqrt)


def normalized_at_the_end(n, alpha, x):
    return loop(n, alpha, x) * np.exp((math.lgamma(n + 1) - gammaln(n + alpha + 1) - x) / 2)


def orthonormal_by_numpy(n, alpha, x):
    start = x ** (alpha / 2) * np.exp(-x / 2) / np.sqrt(special.gamma(alpha + 1))
    return _normalized(n, alpha, x, start, np.sqrt)


def orthonormal_by_logarithms(n, alpha, x):
    start = math.exp(0.5 * (alpha * math.log(x) - x - math.lgamma(alpha + 1)))
    return _normalized(n, alpha, x, start, lambda square: square**0.5)


RECURRENT = [loop, scalars_only, one_by_one, vectorized, recursive, cached, quadratic]
RECURRENT += [vectorized_inside, with_fma, pair_by_math]
SUMS = [by_binom, by_gamma, by_logarithms, by_poch, by_fsum, by_matrix, by_polyval]
SUMS += [by_python_floats, by_polynomial, by_cumprod, horner, kahan]
#: (function, quantity)
EXACT = [(function, "polynomial") for function in RECURRENT + SUMS] + [
    (normalized_by_math, "polynomial_normalized"),
    (normalized_at_the_end, "function_normalized"),
    (orthonormal_by_numpy, "orthonormal"),
    (orthonormal_by_logarithms, "orthonormal"),
]
