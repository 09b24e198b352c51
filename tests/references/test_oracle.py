from dataclasses import replace
from fractions import Fraction
from itertools import product

import flint
import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from mpmath.libmp import from_int
from rationals import exactly, explicit_sum

from laguerre_lab.algorithms.quantities import Gives, quantity_names
from laguerre_lab.harness import strategies
from laguerre_lab.references import Undecided, oracle, true_rule, true_value
from laguerre_lab.references.laguerre.values import ORACLE

BITS = 140


def certified(found, true, bits=BITS):
    return abs(exactly(found) - true) <= abs(true) / 2**bits


def ball(number):
    if hasattr(number, "_mpf_"):  # exp(-x/2) can be far too small for a fraction
        sign, mantissa, exponent, _ = number._mpf_
        return (-1) ** sign * int(mantissa) * flint.arb(2) ** int(exponent)
    value = exactly(number)
    return flint.arb(flint.fmpq(value.numerator, value.denominator))


def root_of_norm(n, alpha):
    return ((n + alpha + 1).gamma() / flint.arb.fac_ui(n)).sqrt()


def slope(n, alpha, x):
    return -x.laguerre_l(n - 1, alpha + 1) if n else flint.arb(0)


def function(n, alpha, x):
    return x.laguerre_l(n, alpha) * (-x / 2).exp()


def orthonormal(n, alpha, x):
    power = flint.arb(alpha == 0) if x == 0 else x ** (alpha / 2)
    return power * function(n, alpha, x) / root_of_norm(n, alpha)


#: Each quantity in Arb. One that is missing here fails the tests.
IN_ARB = {
    "polynomial": lambda n, alpha, x: x.laguerre_l(n, alpha),
    "function": function,
    "polynomial_derivative": slope,
    "function_derivative": lambda n, alpha, x: (
        slope(n, alpha, x) * (-x / 2).exp() - function(n, alpha, x) / 2
    ),
    "polynomial_normalized": lambda n, alpha, x: x.laguerre_l(n, alpha) / root_of_norm(n, alpha),
    "function_normalized": lambda n, alpha, x: function(n, alpha, x) / root_of_norm(n, alpha),
    "orthonormal": orthonormal,
}


def is_defined(quantity, alpha, x):
    if quantity == "orthonormal":
        return alpha > -1 and (x > 0 or (x == 0 and alpha >= 0))
    return alpha > -1 or not quantity.endswith("normalized")


def enclosure(n, alpha, x, quantity):
    """Return Arb's ball around the quantity, at a precision that makes it narrow."""
    for precision in (2**power for power in range(9, 18)):
        flint.ctx.prec = precision
        found = IN_ARB[quantity](n, ball(alpha), ball(x))
        if found.is_zero() or found.rel_accuracy_bits() > BITS + 20:
            return found
    raise AssertionError("Arb could not decide")


@pytest.mark.parametrize("region", strategies.REGIONS)
@given(data=st.data())
def test_it_is_the_explicit_sum_in_rationals(region, data):
    n, alpha, x = data.draw(strategies.points(region, max_degree=30))
    for order, quantity in enumerate(("polynomial", "polynomial_derivative")):
        found = true_value(n, alpha, x, quantity=quantity, bits=BITS)
        assert certified(found, explicit_sum(n, alpha, x, order))


def assert_in_arbs_ball(point, quantity):
    if not is_defined(quantity, *point[1:]):
        with pytest.raises(ValueError, match=f"the {quantity} is not defined"):
            true_value(*point, quantity=quantity)
        return
    true = enclosure(*point, quantity)
    found = ball(true_value(*point, quantity=quantity, bits=BITS))
    assert abs(found - true) <= abs(true) / 2**BITS


@pytest.mark.parametrize("quantity", quantity_names(Gives.VALUES))
@given(point=strategies.points(min_degree=30, max_degree=2000))
def test_it_lies_in_arbs_ball(quantity, point):
    assert_in_arbs_ball(point, quantity)


@pytest.mark.parametrize("quantity", quantity_names(Gives.VALUES))
def test_it_lies_in_arbs_ball_at_the_edges(quantity):
    alphas = (-2.5, -1, -1 + 2.0**-53, -0.5, 0, 1e-300, Fraction(1, 3), 2, 1e30)
    for point in product((0, 3), alphas, (-1.5, 0, 5e-324, 0.7, 1e30)):
        assert_in_arbs_ball(point, quantity)


@pytest.mark.parametrize("alpha", [-0.75, 0, 2.5, 300])
def test_the_normalized_quantities_are_orthonormal_under_exact_quadrature(alpha):
    rule = true_rule(6, alpha)
    with mpmath.workprec(200):
        scaled = zip(rule.nodes, rule.scaled_weights, strict=True)
        for quantity, weights in {
            "polynomial_normalized": rule.weights,
            "function_normalized": rule.scaled_weights,
            "orthonormal": [weight / x**alpha for x, weight in scaled],
        }.items():
            rows = [
                [true_value(n, alpha, x, quantity=quantity) for x in rule.nodes] for n in range(6)
            ]
            values = mpmath.matrix(rows)
            gram = values * mpmath.diag(list(weights)) * values.T
            assert mpmath.norm(gram - mpmath.eye(6)) < 2**-BITS


@pytest.mark.parametrize(
    "point", [(1000, 0.5, 12.3), (4000, 0, 1e-9), (4000, -0.75, 15000.5), (2000, -999.5, 300.0)]
)
def test_it_agrees_with_mpmaths_hypergeometric_series(point):
    with mpmath.workprec(BITS + 40):
        true = exactly(mpmath.laguerre(*point))
    assert certified(true_value(*point, bits=BITS), true)


@pytest.mark.parametrize("dtype", [np.float16, np.float32, np.longdouble])
def test_arguments_are_the_very_floats_given(dtype):
    alpha, x = dtype(1) / dtype(3), dtype(1) / dtype(10)
    assert certified(true_value(9, alpha, x), explicit_sum(9, alpha, x), 192)


@pytest.mark.parametrize(
    ("point", "quantity"),
    [
        ((1, 0, 1), "polynomial"),
        ((2, 2, 2), "function"),
        ((1, 99, 100), "polynomial"),
        ((100_000, -3, 0), "polynomial"),
        ((0, 0.5, 2), "polynomial_derivative"),
        ((1, 0, 3), "function_derivative"),
    ],
)
def test_an_exact_zero_is_zero(point, quantity):
    assert true_value(*point, quantity=quantity) == 0


def test_a_tiny_value_is_not_taken_for_zero():
    assert certified(true_value(1, 1e-200, 1), Fraction(1e-200))


def test_precision_rises_beside_a_root():
    with mpmath.workprec(900):
        x = 2 - mpmath.sqrt(2)  # L_2 is about 2^-900 here
    assert certified(true_value(2, 0, x), explicit_sum(2, 0, x), 192)


@pytest.mark.parametrize("x", [0.3, 1e9, 1e250])
def test_laguerres_companion_is_x_times_the_slope(x):
    names = ["polynomial", "polynomial_derivative"]
    found = ORACLE.truths([7], (Fraction(0.3),), Fraction(x), names, 64)
    for order, name in enumerate(names, start=1):
        companion = mpmath.mp.make_mpf(found[7, name].companion)
        assert certified(companion, Fraction(x) * explicit_sum(7, 0.3, x, order), 52)


def test_what_cannot_be_certified_is_undecided(monkeypatch):
    monkeypatch.setattr(oracle, "WORK_LIMIT", 2000 * 300)  # one sweep, where hundreds of bits go
    assert true_value(2000, 0.5, 300.0, bits=BITS) != 0
    with pytest.raises(Undecided, match="cannot certify"):
        true_value(2000, -999.5, 300.0, bits=BITS)


def test_the_users_precision_is_neither_used_nor_changed():
    with mpmath.workprec(7):
        found = true_value(20, 0.1, 0.3)
        assert mpmath.mp.prec == 7
    assert certified(found, explicit_sum(20, 0.1, 0.3), 192)


@pytest.mark.parametrize(
    ("arguments", "options", "name"),
    [
        ((-1, 0, 1), {}, "n"),
        ((10**12, 0, 1), {}, "n"),
        ((1, np.nan, 1), {}, "alpha"),
        ((1, 0, "1"), {}, "x"),
        ((1, 0, 1), {"quantity": "gauss"}, "quantity"),
        ((1, 0, 1), {"bits": 0}, "bits"),
    ],
)
def test_a_bad_argument_is_named(arguments, options, name):
    with pytest.raises((ValueError, TypeError), match=f"^{name} must"):
        true_value(*arguments, **options)


def test_a_quantity_without_mathematics_is_refused():
    with pytest.raises(ValueError, match="not 'function_unknown'"):
        ORACLE.truths([2], (Fraction(0),), Fraction(3), ["polynomial", "function_unknown"], 64)


def test_a_factor_enters_the_value_and_its_slope_and_may_be_undefined():
    def cube_above_degree_1(n, alpha, x, bits):
        return oracle.Factor(from_int(int(x) ** 3), Fraction(3)) if n > 1 else None

    cubed = oracle.Formula(of_value=2, of_slope=4, factor=cube_above_degree_1)
    found = replace(ORACLE, formulas={"q": cubed}).truths(
        [1, 2], (Fraction(0),), Fraction(5), ["q"], 64
    )
    # L + 2 L' is x^2/2 - 3 at degree 2. Times x^3, that is x^5/2 - 3 x^3.
    assert list(found) == [(2, "q")]
    assert list(map(mpmath.mpf, found[2, "q"])) == [5**5 / 2 - 3 * 5**3, 5 * 5**5 / 2 - 9 * 5**3]
