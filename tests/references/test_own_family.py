"""A user's recurrence: how it is called, and what is said when it is wrong."""

from decimal import Decimal
from fractions import Fraction
from functools import partial
from math import comb, factorial

import mpmath
import numpy as np
import pytest
from rationals import exactly

from laguerre_lab.references import true_rule, true_value
from laguerre_lab.references.own_family import definition_of


def charlier(k, alpha):
    return -1 / alpha, (k + alpha) / alpha, k / alpha


@pytest.mark.parametrize(("n", "alpha"), [(7, Fraction(1, 3)), (1000, Fraction(1.7))])
def test_charlier_is_its_explicit_sum_at_a_mass_point(n, alpha):
    true = sum(comb(n, k) * comb(3, k) * factorial(k) * (-1 / alpha) ** k for k in range(4))
    assert abs(exactly(true_value(n, alpha, 3, family=charlier)) - true) <= abs(true) / 2**192


def test_a_zero_at_a_high_degree_is_proved():
    assert true_value(500, 500, 1, family=charlier) == 0  # C_n(1) = 1 - n / alpha


def test_a_quotient_of_ks_is_exact():
    found = true_value(3, None, 0.5, family=lambda k: ((2 * k + 1) / (k + 1), 0, k / (k + 1)))
    assert found == -0.4375


@pytest.mark.parametrize(
    "table", [[(2, 1, float("nan")), (1, 0, 3)], np.array([[2, 1, 9], [1, 0, 3]])]
)
def test_a_finite_table_is_indexed_by_k_and_never_beyond_the_degree(table):
    for x, true in ((2, 7), (1, 0)):
        assert true_value(2, None, x, family=lambda k: table[k]) == true
    rule = true_rule(2, family=lambda k: table[k], quantity="gauss_normalized")
    assert rule.nodes == (-1.5, 1)


def test_numpy_integers_do_not_overflow():
    assert true_value(2, None, 2**40, family=lambda k: (np.int64(2**62), 0, 0)) == 2**204


@pytest.mark.parametrize(
    ("function", "names", "true"),
    [
        (lambda k: (1, 2, 0), [], (1, 2)),
        (lambda k, beta, alpha: (alpha, beta, 0), ["alpha", "beta"], (5, 7)),
        (lambda k, β, α: (α, β, 0), ["alpha", "beta"], (5, 7)),
        (lambda k, p, q, /: (p, q, 0), ["alpha", "beta"], (5, 7)),
        (lambda k, other, *, alpha=1: (alpha, other, 0), ["alpha", "beta"], (5, 7)),
        (lambda k, scale=3, beta=0, /: (scale, beta, 0), ["beta"], (3, 7)),
        (lambda k, rate, scale=3, *more, **options: (rate, scale, 0), ["alpha"], (5, 3)),
        (partial(lambda k, rate, size: (rate, size, 0), size=4), ["alpha"], (5, 4)),
    ],
)
def test_parameters_are_taken_by_name_and_then_by_position(function, names, true):
    family = definition_of(function, "mine")
    assert family.parameters == dict.fromkeys(names)
    parameters = tuple(Fraction({"alpha": 5, "beta": 7}[name]) for name in names)
    assert family.recurrence.coefficients(0, parameters) == (*true, 0)


class Refusal(Exception):
    pass


@pytest.mark.parametrize(
    ("function", "words"),
    [
        (lambda: 0, "no argument for k"),
        (lambda k, p, q, r: 0, r"3 parameters \(p, q, r\)"),
        (lambda k, alpha, α: 0, "name the same parameter"),
    ],
)
def test_a_signature_that_does_not_fit_is_refused(function, words):
    with pytest.raises(Refusal, match=f"the family mine must be .*{words}"):
        definition_of(function, "mine", Refusal)


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        (lambda: (2.0, 0, 1), "returns the float 2.0 for a, which is not exact"),
        (lambda: (2, np.float32(0.5), 1), "returns the float32 0.5 for b, which is not exact"),
        (lambda: (2, 0, mpmath.mpf(1)), "returns the mpf 1.0 for c, which is not exact"),
        (lambda: (2, 0, Decimal(1)), "returns the Decimal 1 for c, which is not exact"),
        (lambda: (2, "0", 1), "returns '0' for b, which is not a number"),
        (lambda: (2, 0), r"returns \(2, 0\), not three numbers"),
        (lambda: None, "returns None, not three numbers"),
        (lambda: 1 / Fraction(0), "divides by zero"),
        (lambda: [][0], "raises IndexError: list index out of range"),
        (lambda: int("two\nlines"), "raises ValueError"),
    ],
)
def test_a_fault_is_told_in_one_line_with_its_k(fault, words):
    family = definition_of(lambda k, alpha: fault() if k == 7 else (2, 0, 1), "mine", Refusal)
    point = (Fraction(0.1),), Fraction(1, 3), ["polynomial"], 64
    assert family.oracle.truths([7], *point)
    with pytest.raises(Refusal, match=f"^at k = 7, alpha = 0.1, the family mine {words}.*$"):
        family.oracle.truths([8], *point)


def test_rows_are_remembered_for_each_set_of_parameters():
    calls = []

    def counted(k, alpha):
        calls.append(k)
        return charlier(k, alpha)

    oracle = definition_of(counted, "counted").oracle
    for alpha, x in ((1, 0.5), (2, 0.5), (1, 0.75)):
        oracle.truths([10], (Fraction(alpha),), Fraction(x), ["polynomial"], 64)
    assert calls == [*range(10), *range(10)]
