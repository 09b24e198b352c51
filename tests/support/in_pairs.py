"""The tutorial's recurrence with its scale kept apart, so that nothing overflows."""

from itertools import count, islice

import numpy as np


def scaled(alpha, x):
    yield 1
    value, step, exponent = 1 + alpha - x, alpha - x, 0
    for k in count(1):
        power = np.frexp(abs(value) + abs(step))[1]
        value, step, exponent = np.ldexp(value, -power), np.ldexp(step, -power), exponent + power
        yield value, exponent
        step = ((k + alpha) * step - x * value) / (k + 1)
        value = value + step


def changed(change):
    """Return it with change(n, alpha, x, mantissa, exponent) for each pair."""

    def recurrence(alpha, x):
        for n, result in enumerate(scaled(alpha, x)):
            yield change(n, alpha, x, *result) if n else result

    return recurrence


def at_degree(n, alpha, x):
    return next(islice(scaled(alpha, x), n, None)) if n else (np.ones_like(x), 0)
