"""First derivatives: the paper's two recurrences, and Szegő's shift in alpha as their rival."""

from itertools import pairwise

from laguerre_lab.algorithms.arithmetic import Number, Sequence, one_like
from laguerre_lab.algorithms.recurrences.error_limits import DIFFERENCES_SLOPE, THREE_TERM_SLOPE
from laguerre_lab.algorithms.recurrences.modified import modified, modified_function
from laguerre_lab.algorithms.recurrences.standard import standard, standard_function
from laguerre_lab.algorithms.registry import algorithm
from laguerre_lab.algorithms.sources import HUANG_YU, SZEGO


def _polynomial_slopes(x: Number, polynomials: Sequence) -> Sequence:
    slope = 0 * one_like(x)
    for value in polynomials:
        yield slope
        slope = slope - value  # section 2.1


def _function_slopes(functions: Sequence) -> Sequence:
    for k, (value, following) in enumerate(pairwise(functions)):
        if k == 0:
            slope = -value / 2
            yield slope
        slope = slope - value / 2 - following / 2  # section 2.2
        yield slope


@algorithm(
    quantity="polynomial_derivative", name="standard", source=HUANG_YU, accuracy=THREE_TERM_SLOPE
)
def standard_derivative(alpha: Number, x: Number) -> Sequence:
    """Yield L_k' = -(L_0 + ... + L_{k-1}), over the standard recurrence."""
    return _polynomial_slopes(x, standard(alpha, x))


@algorithm(
    quantity="polynomial_derivative", name="modified", source=HUANG_YU, accuracy=DIFFERENCES_SLOPE
)
def modified_derivative(alpha: Number, x: Number) -> Sequence:
    """Yield L_k' = -(L_0 + ... + L_{k-1}), over the modified recurrence."""
    return _polynomial_slopes(x, modified(alpha, x))


@algorithm(quantity="polynomial_derivative", source=SZEGO, accuracy=DIFFERENCES_SLOPE)
def szego_shift(alpha: Number, x: Number) -> Sequence:
    """Yield L_k' = -L_{k-1}^(alpha+1), by the modified recurrence."""
    yield 0 * one_like(x)
    for value in modified(alpha + 1, x):
        yield -value


@algorithm(
    quantity="function_derivative", name="standard", source=HUANG_YU, accuracy=THREE_TERM_SLOPE
)
def standard_function_derivative(alpha: Number, x: Number) -> Sequence:
    """Yield the slopes of exp(-x/2) L_k by the paper's sum, over the standard recurrence."""
    return _function_slopes(standard_function(alpha, x))


@algorithm(
    quantity="function_derivative", name="modified", source=HUANG_YU, accuracy=DIFFERENCES_SLOPE
)
def modified_function_derivative(alpha: Number, x: Number) -> Sequence:
    """Yield the slopes of exp(-x/2) L_k by the paper's sum, over the modified recurrence."""
    return _function_slopes(modified_function(alpha, x))


@algorithm(
    quantity="function_derivative", name="szego_shift", source=SZEGO, accuracy=DIFFERENCES_SLOPE
)
def szego_shift_function(alpha: Number, x: Number) -> Sequence:
    """Yield the slopes of exp(-x/2) L_k as -exp(-x/2) (L_{k-1}^(alpha+1) + L_k / 2)."""
    shifted, higher = 0, modified_function(alpha + 1, x)
    for value in modified_function(alpha, x):
        yield -shifted - value / 2
        shifted = next(higher)
