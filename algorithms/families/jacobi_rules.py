"""The Gauss rule of a Jacobi weight.

An end node is about 1/n² from its end, and its weight depends on that distance. A float x holds
the distance only to n² roundings, so the better method takes the distance as its unknown.
"""

from fractions import Fraction
from itertools import islice

from laguerre_lab.algorithms.arithmetic import Number
from laguerre_lab.algorithms.families import newton
from laguerre_lab.algorithms.families.constants import rounded
from laguerre_lab.algorithms.families.ends import is_near_one
from laguerre_lab.algorithms.families.jacobi_weight import (
    DifferenceRow,
    Weight,
    difference_rows,
    rows,
)
from laguerre_lab.algorithms.rules.limits import MAX_ALPHA
from laguerre_lab.algorithms.rules.rule import Rule

_MASS_BITS = 160  # beyond the widest long double, after the loss in Gamma at MAX_ALPHA


def _difference_step(
    row: DifferenceRow, y: Number, step: Number, value: Number
) -> tuple[Number, Number]:
    step = row.lower * step - y * value
    step[1] -= value[0]
    step /= row.above
    return step, row.whole * value + (row.growth * value + step)


def _from_end(points: int, weight: Weight, guesses: Number, end: int) -> newton.Zeros:
    """Return the zeros near the end 1 or -1."""
    steps = list(islice(difference_rows(weight if end == 1 else weight.reflected()), points))
    distances = (1 - end * guesses).astype(weight.alpha.dtype)
    zeros, _ = newton.refined(_difference_step, steps, distances)
    return zeros._replace(nodes=end * (1 - zeros.nodes))


def _mass(weight: Weight) -> tuple[Number, int]:
    """Return the weight's integral, rounded once, as a mantissa and a power of 2."""
    import mpmath

    with mpmath.workprec(_MASS_BITS):
        ratios = weight.alpha_1.as_integer_ratio(), weight.beta_1.as_integer_ratio()
        p, q = (mpmath.mpf(numerator) / denominator for numerator, denominator in ratios)
        _, digits, exponent, bits = (2 ** (p + q - 1) * mpmath.beta(p, q))._mpf_
    return rounded(Fraction(int(digits), 2**bits), weight.alpha.dtype), exponent + bits


def gauss(points: int, weight: Weight, *, from_ends: bool, normalized: bool) -> Rule:
    """Return the rule in the weight's type. `from_ends` takes differences near 1 and -1."""
    if (largest := max(weight.alpha, weight.beta)) > MAX_ALPHA:
        raise NotImplementedError(
            f"an exponent of the weight is {largest}, and the limit is {MAX_ALPHA:,}"
        )
    matrix = list(islice(rows(weight), points))
    guesses = newton.eigenvalues(matrix)
    if symmetric := weight.alpha == weight.beta:
        guesses = newton.upper_half(guesses)
    left, right = is_near_one(-guesses) & from_ends, is_near_one(guesses) & from_ends
    pieces = []
    if left.any():
        pieces.append(_from_end(points, weight, guesses[left], -1))
    if (middle := guesses[~left & ~right].astype(weight.alpha.dtype)).size:
        pieces.append(newton.refined(newton.three_term_step, matrix, middle)[0])
    if right.any():
        pieces.append(_from_end(points, weight, guesses[right], 1))
    zeros = newton.joined(pieces)
    if symmetric:
        zeros = newton.mirrored(zeros, points)
    return newton.rule_of(zeros) if normalized else newton.rule_of(zeros, *_mass(weight))
