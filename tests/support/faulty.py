"""Right code with one fault put in, as a recurrence and as a black box."""

from itertools import count

import numpy as np

from laguerre_lab.algorithms import gauss, laguerre

EPS = 2.0**-52


def tutorial(alpha, x):
    yield 1 + 0 * x
    value, step = 1 + alpha - x, alpha - x
    for k in count(1):
        yield value
        step = (k + alpha) / (k + 1) * step - x / (k + 1) * value
        value = value + step


def recurrence(change):
    """Return the tutorial's recurrence, with change(n, alpha, x, value) for each value."""

    def changed(alpha, x):
        for n, value in enumerate(tutorial(alpha, x)):
            yield change(n, alpha, x, value)

    return changed


def black_box(change):
    """Return the same of the correctly rounded polynomial."""
    return lambda n, alpha, x: change(n, alpha, x, laguerre(n, alpha, x))


def times(factor, condition):
    return lambda n, alpha, x, value: np.where(condition(n, alpha, x), value * factor, value)


def rule(change):
    """Return the Gauss rule, after change(points, alpha, nodes, weights) has altered it."""

    def changed(points, alpha):
        nodes, weights = gauss(points, alpha)
        change(points, alpha, nodes, weights)
        return nodes, weights

    return changed


def local(function, quantity="polynomial"):
    """Return a target that runs in this process, which is quicker."""
    from laguerre_lab.algorithms.quantities import Gives, quantity_named
    from laguerre_lab.algorithms.registry import Kind, kind_of
    from laguerre_lab.harness.targets.code import Local
    from laguerre_lab.harness.targets.target import Target

    computed = quantity_named(quantity)
    kind = Kind.RULE if computed.gives is Gives.RULE else kind_of(function)
    return Target("mine", computed, kind, Local(function))
