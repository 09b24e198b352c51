"""Mutants and harmless rewritings of the modified recurrence."""

from itertools import count

import numpy as np

from laguerre_lab.algorithms.quantities import DEFAULT_QUANTITY
from laguerre_lab.algorithms.recurrences.modified import modified
from laguerre_lab.harness.benchmarks.calibration.sides import Quick
from laguerre_lab.harness.commands.check.pairs import pair_up
from laguerre_lab.harness.commands.check.survey import Survey
from laguerre_lab.harness.commands.check.verdict import judge
from laguerre_lab.harness.families.laguerre.record import LAGUERRE
from laguerre_lab.harness.measure.shape import value_shape
from laguerre_lab.harness.points.axes import Axes


def plain_start(alpha, x):
    return 1 + alpha - x, alpha - x


def plain_step(k, alpha, x, step, value):
    return ((k + alpha) * step - x * value) / (k + 1)


def variant(name, advance=plain_step, start=plain_start):
    def recurrence(alpha, x):
        yield 1 + 0 * x
        value, step = start(alpha, x)
        for k in count(1):
            yield value
            step = advance(k, alpha, x, step, value)
            value = value + step

    recurrence.__name__ = name
    return recurrence


def off_where(condition, *, relative):
    def advance(k, alpha, x, step, value):
        exact = k + alpha
        wrong = exact * (1 + 1e-13) if relative else exact + 1e-13
        return (np.where(condition(k, alpha, x), wrong, exact) * step - x * value) / (k + 1)

    return advance


def one_step_in_float32(k, alpha, x, step, value):
    step = plain_step(k, alpha, x, step, value)
    return step.astype(np.float32).astype(np.float64) if k == 7 else step


def nan_in_a_corner(k, alpha, x, step, value):
    corner = (k > 100) & (alpha < -0.5) & (x < 1e-4)
    return np.where(corner, np.nan, plain_step(k, alpha, x, step, value))


WRONG_FORMULAS = [
    variant("wrong_sign", lambda k, a, x, d, v: ((k + a) * d + x * v) / (k + 1)),
    variant("wrong_l1", start=lambda a, x: (1 - x, a - x)),
]
CONDITIONS = {
    "everywhere": lambda k, alpha, x: k > 0,
    "alpha_negative": lambda k, alpha, x: alpha < 0,
    "n_over_500": lambda k, alpha, x: k > 500,
    "x_tiny": lambda k, alpha, x: x < 1e-6,
}
LOSSY = [
    *(
        variant(f"{kind}_{name}", off_where(condition, relative=kind == "relative"))
        for kind in ("relative", "absolute")
        for name, condition in CONDITIONS.items()
    ),
    # Distributing is not regrouping: at k = 1, d + alpha d cancels as alpha nears -1.
    variant("distributed", lambda k, a, x, d, v: (k * d + a * d - v * x) / (k + 1)),
    variant("float32_step", one_step_in_float32),
    variant("nan_corner", nan_in_a_corner),
]
HARMLESS = [
    variant("termwise", lambda k, a, x, d, v: (k + a) / (k + 1) * d - x / (k + 1) * v),
    variant("reciprocal", lambda k, a, x, d, v: ((k + a) * d - x * v) * (1 / (k + 1))),
    variant("divided_apart", lambda k, a, x, d, v: (k + a) * d / (k + 1) - x * v / (k + 1)),
    variant("divided_first", lambda k, a, x, d, v: (k + a) * (d / (k + 1)) - x * (v / (k + 1))),
    variant("mixed", lambda k, a, x, d, v: (a + k) / (k + 1) * d - v * x / (1 + k)),
]


def accuracy_verdicts(variants, seed):
    """Return the comparisons of each variant with `modified` on one draw, by the quick route."""
    shape = value_shape(LAGUERRE)
    sample = Survey(shape, Survey.drawn(shape, Axes.of(seed=seed)).sites, casts=[])
    quick = Quick(sample, DEFAULT_QUANTITY)
    before, *after = (quick.side(f)[1].rows for f in (modified, *variants))
    return {
        f.__name__: judge(pair_up(before, rows), LAGUERRE, 4, same_target=False)
        for f, rows in zip(variants, after, strict=True)
    }
