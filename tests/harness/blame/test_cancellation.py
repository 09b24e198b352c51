import math
from fractions import Fraction
from itertools import accumulate

import pytest
import user_functions as functions
import user_recurrences as users
from built_ins import RECURRENCES
from subjects import attribute

from laguerre_lab.algorithms import fma
from laguerre_lab.algorithms.recurrences.standard import standard
from laguerre_lab.algorithms.registry import kind_of
from laguerre_lab.reports.explanation import explanation_text


def explained(function, *point, **meaning):
    return attribute(function, *point, kind=kind_of(function), **meaning)


@pytest.mark.parametrize("n", [20, 60])
@pytest.mark.parametrize("function", functions.SUMS)
def test_an_explicit_sum_cancels_by_its_largest_term_over_its_value(function, n):
    terms = [Fraction(math.comb(n, k) * (-n) ** k, math.factorial(k)) for k in range(n + 1)]
    found = explained(function, n, 0, n).cancellation
    # The nested form never has a term alone, but only the tails of the sum.
    formed = accumulate(reversed(terms)) if function is functions.horner else terms
    assert found.factor == pytest.approx(max(map(abs, formed)) / abs(sum(terms)), rel=1e-6)
    assert found.digits == pytest.approx(math.log10(found.factor))


def two_halves(n, alpha, x):
    even = odd = 0
    for k in range(n + 1):
        term = math.comb(n, k) / math.factorial(k) * x**k
        even, odd = even + term * (1 - k % 2), odd + term * (k % 2)
    return even - odd


def slope(n, alpha, x):
    difference = n * functions.loop(n, alpha, x) - (n + alpha) * functions.loop(n - 1, alpha, x)
    return difference / x


@pytest.mark.parametrize(
    ("function", "point", "quantity", "operation"),
    [
        (functions.by_binom, (20, 0, 20), "polynomial", "total + term"),
        (functions.kahan, (20, 0.3, 20), "polynomial", "total + addend"),
        (two_halves, (20, 0, 20), "polynomial", "even - odd"),
        (slope, (5, 0.3, 1e-9), "polynomial_derivative", "n * functions.loop(n, alpha, x) - "),
    ],
)
def test_the_operation_that_cancels_is_named(function, point, quantity, operation):
    found = explained(function, *point, quantity=quantity)
    assert found.cancellation.operation.startswith(operation)
    assert "The cause is cancellation" in explanation_text(found)
    assert "Largest contribution" not in explanation_text(found)


def half_compensated(n, alpha, x):
    previous, value, previous_error, error = 0, x**0, 0, 0
    for k in range(n):
        factor, lag = 2 * k + alpha + 1 - x, k + alpha
        lost = fma(factor, value, -factor * value) + factor * error - lag * previous_error
        previous, value = value, (factor * value - lag * previous) / (k + 1)
        previous_error, error = error, lost / (k + 1)
    return value + error


@pytest.mark.parametrize(
    ("function", "point"),
    [
        (standard, (1000, 0, 1e-3)),  # a small x is absorbed
        (standard, (1000, 0, 1.445e-3)),  # the same, beside a root
        (standard, (2, 0, 2 - 2**0.5)),  # the problem's own condition
        (standard, (400, 0, 1600)),  # overflow
        (users.float32_call, (100, 0.3, 1.7)),
        (half_compensated, (500, 0, 1e-3)),
        (functions.compensated, (200, 0.3, 1e-3)),
        (functions.by_binom, (20, 0.3, -20)),  # all its terms are positive
        (lambda n, alpha, x: functions.by_binom(n, alpha + 1, x), (20, 0, 20)),  # a wrong formula
    ],
)
def test_it_is_not_named_where_it_is_not_the_cause(function, point):
    found = explained(function, *point)
    assert found.cancellation is None
    assert "cancel" not in explanation_text(found).replace("test_cancellation", "")


@pytest.mark.parametrize("entry", RECURRENCES)
def test_exact_numbers_cancel_without_loss(entry):
    found = attribute(entry.function, 158, -0.99, 2.4e-4, quantity=entry.quantity.name)
    assert found.cancellation is None or "alpha + 1" not in found.cancellation.operation
