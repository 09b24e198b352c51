"""Right formulas, written in the many ways that people write them, and a sloppy one."""

import math
from functools import partial
from itertools import count
from math import exp

import numpy as np
from scipy.special import gammaln


def step_of(k, alpha, x, value, step):
    return ((k + alpha) * step - x * value) / (k + 1)


def plain(alpha, x, advance=step_of, weight=1, start=None):
    value, step = x**0 * weight, (alpha - x if start is None else start) * weight
    for k in count(1):
        yield value
        value = value + step
        step = advance(k, alpha, x, value, step)


def stepping(advance):
    """Make a recurrence from a rule for the next difference."""
    return partial(plain, advance=advance)


@stepping
def reciprocal(k, alpha, x, value, step):
    return ((k + alpha) * step - x * value) * (1 / (k + 1))


@stepping
def twice_rounded_constant(k, alpha, x, value, step):
    return (1 - 1 / (k + 1)) * step + (alpha * step - x * value) / (k + 1)


@stepping
def cancelled_constant(k, alpha, x, value, step):
    return ((k + alpha) * step - x * value) * (1 - k / (k + 1))


@stepping
def square_roots(k, alpha, x, value, step):
    return ((k + alpha) * step - x * value) / np.sqrt(k + 1) / math.sqrt(k + 1)


@stepping
def constant_by_logarithms(k, alpha, x, value, step):
    return ((k + alpha) * step - x * value) * math.exp(-math.log(k + 1))


@stepping
def float32_constant(k, alpha, x, value, step):
    return ((k + alpha) * step - x * value) * (np.float32(1) / np.float32(k + 1))


@stepping
def float32_astype(k, alpha, x, value, step):
    return step_of(k, alpha, x, value, step).astype(np.float32).astype(x.dtype)


@stepping
def float32_call(k, alpha, x, value, step):
    return np.float64(np.float32(step_of(k, alpha, x, value, step)))


@stepping
def guarded(k, alpha, x, value, step):
    return step_of(k, alpha, x, value, step) + 1e-30


@stepping
def branches(k, alpha, x, value, step):
    if x > 1 and np.all(np.isfinite(value)) and not np.any(np.isnan(step)):
        return step_of(k, alpha, x, value, step)
    return np.where(
        value > 0, (k + alpha) * step - x * abs(value), (k + alpha) * step + x * abs(value)
    ) / (k + 1)


@stepping
def roundabout(k, alpha, x, value, step):
    point = np.sqrt(x) ** 2 if k % 2 else np.expm1(np.log1p(x))
    size = np.maximum(value, -value) - np.minimum(0, np.floor(x))
    return ((k + alpha) * step - point * np.sign(value) * size) / (k + 1)


def in_place_with_masks(alpha, x):
    x = np.asarray(x, dtype=float)
    value, step = np.ones_like(x), np.full_like(x, alpha)
    step -= x
    for k in count(1):
        yield value.copy()
        value += step
        small = x < 1
        work = np.zeros(x.shape, dtype=x.dtype)
        work[small] = x[small] * value[small]
        np.multiply(x, value, out=work, where=~small)
        step *= x.dtype.type(k) + x.dtype.type(alpha)
        step -= work
        step /= k + 1


def rescaled(alpha, x):
    value, step, scale = np.ones(x.shape), alpha - x, np.zeros(x.shape, dtype=int)
    for k in count(1):
        yield np.ldexp(value, scale)
        value, exponent = np.frexp(value + step)
        step, scale = step_of(k, alpha, x, value, np.ldexp(step, -exponent)), scale + exponent


def stacked(alpha, x):
    import numpy

    state = numpy.array([x**0, alpha - x])
    for k in count(1):
        yield state[0]
        value = state.sum(axis=0)
        state = numpy.stack([value, step_of(k, alpha, x, value, state[1])])


def scalars_only(alpha, x):
    alpha, x = float(alpha), float(x)
    previous, value = 0.0, 1.0
    for k in count():
        yield value
        previous, value = (
            value,
            ((2 * k + 1 + alpha - x) * value - (k + alpha) * previous) / (k + 1),
        )


def numpy_weight(alpha, x):
    return plain(alpha, x, weight=np.exp(-x / 2))


def math_weight(alpha, x):
    return plain(alpha, x, weight=math.exp(-x / 4) * exp(-0.25 * x))


def orthonormal(alpha, x):
    previous, value = 0, np.exp(-x / 2 - gammaln(alpha + 1) / 2)
    for k in count():
        yield value * np.exp((gammaln(k + alpha + 1) - math.lgamma(k + 1)) / 2)
        following = (2 * k + alpha + 1 - x) * value - np.sqrt(k * (k + alpha)) * previous
        previous, value = value, following / np.sqrt((k + 1) * (k + alpha + 1))


POLYNOMIALS = [
    "plain",
    "reciprocal",
    "twice_rounded_constant",
    "cancelled_constant",
    "square_roots",
    "constant_by_logarithms",
    "float32_constant",
    "float32_astype",
    "float32_call",
    "guarded",
    "branches",
    "roundabout",
    "in_place_with_masks",
    "rescaled",
    "stacked",
    "scalars_only",
]
FUNCTIONS = ["numpy_weight", "math_weight", "orthonormal"]
#: name: (recurrence, quantity)
RIGHT = {name: (globals()[name], "polynomial") for name in POLYNOMIALS} | {
    name: (globals()[name], "function") for name in FUNCTIONS
}


def sloppy_by(error):
    """Make the standard recurrence with that relative error in every step."""

    def sloppy(alpha, x):
        previous, value = 1, 1 + alpha - x
        yield previous
        for k in count(1):
            yield value
            following = ((2 * k + alpha + 1 - x) * value - (k + alpha) * previous) / (k + 1)
            previous, value = value, following * (1 + error)

    return sloppy
