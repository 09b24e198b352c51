"""Families as a user would write them."""

from fractions import Fraction


def charlier(k, alpha):
    return -1 / alpha, (k + alpha) / alpha, k / alpha


def laguerre(k, alpha):
    return Fraction(-1, k + 1), (2 * k + 1 + alpha) / (k + 1), (k + alpha) / (k + 1)


def shifted_legendre(k):
    return (4 * k + 2) / (k + 1), -(2 * k + 1) / (k + 1), k / (k + 1)


def krawtchouk(k, alpha):
    """It has degrees to 12, and needs 0 < alpha < 1."""
    up, down = alpha * (12 - k), (1 - alpha) * k
    return -1 / up, (up + down) / up, down / up


def careless_jacobi(k, a, b):
    """Its first step is 0/0 where a + b is 0 or -1."""
    s = 2 * k + a + b
    d = 2 * (k + 1) * (k + a + b + 1) * s
    return (
        (s + 1) * (s + 2) * s / d,
        (s + 1) * (a * a - b * b) / d,
        2 * (k + a) * (k + b) * (s + 2) / d,
    )


def fibonacci(k):
    """No weight makes these orthogonal."""
    return 1, 0, -1
