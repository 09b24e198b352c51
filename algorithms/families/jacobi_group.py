"""The normalized values and the rules of any family that has a Jacobi weight.

All of them follow from the weight. So a family gives one function, from a 1 of the working type
and its parameters to its `Weight`.
"""

from collections.abc import Callable
from functools import partial
from inspect import signature
from typing import TypeAlias

import numpy as np

from laguerre_lab.algorithms.arithmetic import Number, Sequence, one_like
from laguerre_lab.algorithms.families import jacobi_rules
from laguerre_lab.algorithms.families.constants import unit
from laguerre_lab.algorithms.families.ends import toward_ends
from laguerre_lab.algorithms.families.jacobi_mass import inverse_root_of_mass
from laguerre_lab.algorithms.families.jacobi_weight import Weight, differences, rows
from laguerre_lab.algorithms.families.limits import RULE_TYPES, rule_type
from laguerre_lab.algorithms.families.orthonormal import three_term
from laguerre_lab.algorithms.families.records import CLASSICAL, DIFFERENCES, bound, record
from laguerre_lab.algorithms.registry import Algorithm
from laguerre_lab.algorithms.rules.rule import Rule
from laguerre_lab.algorithms.sources import OURS

WeightOf: TypeAlias = Callable[..., Weight]
Start: TypeAlias = Callable[[Weight, Number], Number]


def _constant(weight: Weight, x: Number) -> Number:
    return np.ldexp(*inverse_root_of_mass(weight.alpha_1, weight.beta_1)) * one_like(x)


def _root_of_weight(weight: Weight, x: Number) -> Number:
    """Return the orthonormal function of degree 0, or 0 if it is subnormal.

    Every degree would inherit the digits that a subnormal start lacks.
    """
    # Fourth roots, because one factor can leave the range where the product does not.
    with np.errstate(divide="ignore"):
        root = np.power(1 - x, weight.alpha / 4) * np.power(1 + x, weight.beta / 4)
    root, shift = np.frexp(root)
    factor, power = inverse_root_of_mass(weight.alpha_1, weight.beta_1)
    start = np.ldexp(root * root * factor, 2 * shift + power)
    return start * (start >= np.finfo(start.dtype).smallest_normal)


def _signed(weight: Weight, values: Sequence) -> Sequence:
    yield next(values)
    for value in values:
        yield weight.sign * value


def standard(weight_of: WeightOf, start_of: Start, *arguments: Number) -> Sequence:
    """Yield the normalized values by the symmetric three-term recurrence."""
    *parameters, x = arguments
    weight = weight_of(unit(x), *parameters)
    return _signed(weight, three_term(rows(weight), x, start_of(weight, x)))


def modified(weight_of: WeightOf, start_of: Start, *arguments: Number) -> Sequence:
    """Yield the normalized values by differences near each end, and plainly in the middle."""
    *parameters, x = arguments
    weight = weight_of(unit(x), *parameters)
    start = start_of(weight, x)
    direct = partial(differences, weight, start)
    reflected = partial(differences, weight.reflected(), start)
    return _signed(weight, toward_ends(x, three_term(rows(weight), x, start), direct, reflected))


def _weight_in(dtype: str, weight_of: WeightOf, points: int, *parameters: Number) -> Weight:
    kind = rule_type(points, dtype)
    return weight_of(kind(1), *map(kind, parameters))


def newton_standard(
    weight_of: WeightOf, normalized: bool, points: int, *parameters: Number, dtype: str = "float64"
) -> Rule:
    """Refine the eigenvalues by Newton's method in x, through the three-term recurrence."""
    weight = _weight_in(dtype, weight_of, points, *parameters)
    return jacobi_rules.gauss(points, weight, from_ends=False, normalized=normalized)


def newton_modified(
    weight_of: WeightOf, normalized: bool, points: int, *parameters: Number, dtype: str = "float64"
) -> Rule:
    """Refine the eigenvalues in their distance to the nearer end, through differences."""
    weight = _weight_in(dtype, weight_of, points, *parameters)
    return jacobi_rules.gauss(points, weight, from_ends=True, normalized=normalized)


def from_weight(weight_of: WeightOf) -> list[Algorithm]:
    """Return a family's built-ins for every quantity but the polynomial itself."""
    _, *names = signature(weight_of).parameters
    records = []
    for quantity, start in ("polynomial_normalized", _constant), ("orthonormal", _root_of_weight):
        for recurrence, source in (standard, CLASSICAL), (modified, DIFFERENCES):
            function = bound(recurrence, weight_of, start, names=[*names, "x"])
            records.append(record(quantity, recurrence.__name__, function, source))
    for quantity, normalized in ("gauss", False), ("gauss_normalized", True):
        for rule in newton_standard, newton_modified:
            function = bound(rule, weight_of, normalized, names=names)
            records.append(record(quantity, rule.__name__, function, OURS, RULE_TYPES))
    return records
