"""The built-ins for a user's family, p_{k+1} = (a x + b) p_k - c p_{k-1} with p_0 = 1."""

from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from itertools import count
from typing import Any, TypeAlias

import numpy as np

from laguerre_lab.algorithms.arithmetic import Number, Sequence, one_like
from laguerre_lab.algorithms.families import two_sided
from laguerre_lab.algorithms.families.constants import as_fraction, rounded, unit
from laguerre_lab.algorithms.families.limits import MAX_DENSE_POINTS, RULE_TYPES, rule_type
from laguerre_lab.algorithms.families.orthonormal import Row
from laguerre_lab.algorithms.families.records import bound, record
from laguerre_lab.algorithms.registry import Algorithm, largest_degree
from laguerre_lab.algorithms.rules.rule import Rule
from laguerre_lab.algorithms.sources import OURS

#: From k and the parameters to the exact (a, b, c).
Coefficients: TypeAlias = Callable[[int, tuple[Fraction, ...]], tuple[Fraction, Fraction, Fraction]]


def _coefficient(number: Fraction, one: Number) -> Number:
    """Round once: by a division if the type holds both its terms, since that can be traced."""
    if max(abs(number.numerator), number.denominator) <= largest_degree(one.dtype):
        return number.numerator * one / number.denominator
    return rounded(number, one.dtype)


def _rounded_coefficients(
    coefficients: Coefficients, parameters: list[Number], one: Number
) -> Iterator[Any]:
    """Yield (a, b, c) for k = 0, 1, ..., as arrays if the parameters are."""
    shape = np.broadcast_shapes(*map(np.shape, parameters))
    columns = [np.ravel(np.broadcast_to(parameter, shape)) for parameter in parameters]
    points = [tuple(map(as_fraction, point)) for point in zip(*columns, strict=True)] or [()]
    distinct = {point: place for place, point in enumerate(dict.fromkeys(points))}
    places = np.reshape([distinct[point] for point in points], shape)
    for k in count():
        table = [[_coefficient(term, one) for term in coefficients(k, point)] for point in distinct]
        yield table[0] if len(table) == 1 else np.array(table).T[:, places]


def standard(coefficients: Coefficients, *arguments: Number) -> Sequence:
    """Yield p_0, p_1, ... by the three-term recurrence, with each coefficient rounded once."""
    *parameters, x = arguments
    steps = _rounded_coefficients(coefficients, parameters, unit(x))
    previous = one_like(x)
    yield previous
    a, b, _ = next(steps)
    value = a * x + b
    yield value
    for a, b, c in steps:
        previous, value = value, (a * x + b) * value - c * previous
        yield value


def _matrix(exact: list[tuple[Fraction, Fraction, Fraction]], kind: Any) -> list[Row]:
    """Return the Jacobi matrix, or raise ValueError if no positive measure has it."""
    centers, beside = [], [kind(0)]
    for k, (a, b, c) in enumerate(exact):
        if a == 0:
            raise ValueError(f"there is no Gauss rule of over {k} points: a is 0 at k = {k}")
        centers.append(rounded(-b / a, kind))
        if k == 0:
            continue
        if (square := c / (a * exact[k - 1][0])) <= 0:
            raise ValueError(
                f"there is no Gauss rule of over {k} points: "
                f"c[k] / (a[k] a[k-1]) is not positive at k = {k}"
            )
        beside.append(np.sqrt(rounded(square, kind)))
    if not (np.all(np.isfinite([centers, beside])) and all(beside[1:])):
        raise NotImplementedError(f"the Jacobi matrix does not fit {np.dtype(kind).name}")
    return [Row(*row) for row in zip(beside, centers, [*beside[1:], kind(0)], strict=True)]


def newton_standard(
    coefficients: Coefficients, points: int, *parameters: Number, dtype: str = "float64"
) -> Rule:
    """Refine the eigenvalues by Newton's method, recurring from the first and last degrees."""
    kind = rule_type(points, dtype, MAX_DENSE_POINTS)
    point = tuple(as_fraction(kind(parameter)) for parameter in parameters)
    exact = [coefficients(k, point) for k in range(points)]
    with np.errstate(over="ignore", under="ignore"):
        matrix = _matrix(exact, kind)
    return two_sided.gauss(matrix)


def built_ins(coefficients: Coefficients, parameters: Iterable[str]) -> tuple[Algorithm, ...]:
    """Return the built-ins, given the parameters' names. They pickle if `coefficients` does."""
    recurrence = bound(standard, coefficients, names=[*parameters, "x"])
    rule = bound(newton_standard, coefficients)
    return (
        record("polynomial", "standard", recurrence, "the family's own coefficients"),
        record("gauss_normalized", "newton_standard", rule, OURS, RULE_TYPES),
    )
