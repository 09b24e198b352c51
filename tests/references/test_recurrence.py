from fractions import Fraction
from itertools import islice

import pytest

from laguerre_lab.references.known import definition_named, family_names


@pytest.mark.parametrize("name", family_names())
@pytest.mark.parametrize("given", [(0, 0), (0.3, Fraction(1, 3)), (-7.25, -2)])
def test_the_tabulated_rows_are_the_coefficients(name, given):
    family = definition_named(name)
    parameters = tuple(map(Fraction, given[: len(family.parameters)]))
    for k, (*tops, divisor) in enumerate(islice(family.recurrence.integer_rows(parameters), 30)):
        assert divisor > 0
        assert k or tops[2] == 0
        found = tuple(Fraction(top, divisor) for top in tops)
        assert found == family.recurrence.coefficients(k, parameters)


def test_coefficients_are_at_hand_for_any_k():
    k = 2**200
    found = definition_named("legendre").recurrence.coefficients(k, ())
    assert found == (Fraction(2 * k + 1, k + 1), 0, Fraction(k, k + 1))


def test_a_row_that_divides_by_zero_says_so():
    with pytest.raises(ZeroDivisionError, match="the recurrence divides by zero"):
        definition_named("jacobi").recurrence.coefficients(2, (Fraction(-1), Fraction(-2)))
