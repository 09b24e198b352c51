"""Each built-in family's values, against Arb and by orthonormality."""

import math
import pickle
from fractions import Fraction

import mpmath
import pytest
from flint import arb, ctx, fmpq
from rationals import exactly

from laguerre_lab.references import true_rule, true_value
from laguerre_lab.references.known import definition_named, family_names

BITS = 140
QUANTITIES = ("polynomial", "polynomial_normalized", "orthonormal")
CASES = [("hermite", ()), ("legendre", ()), ("chebyshev", ())]
CASES += [("gegenbauer", (alpha,)) for alpha in (-0.5 + 2.0**-54, -0.3, 1e-300, 1.5, 1000.1)]
CASES += [
    ("jacobi", pair)
    for pair in ((2.5, -0.7), (0.3, -0.3), (-0.25, -0.75), (-1 + 2.0**-53, -0.9), (1000, 0))
]
every_case = pytest.mark.parametrize(("name", "parameters"), CASES)


def options(name, parameters):
    alpha, beta = (*parameters, None, None)[:2]
    return {"family": name, "alpha": alpha, "beta": beta}


def value(name, parameters, n, x, quantity="polynomial"):
    return true_value(n, x=x, quantity=quantity, bits=BITS, **options(name, parameters))


def ball(number):
    if hasattr(number, "_mpf_"):  # it can be far too small for a fraction
        sign, mantissa, exponent, _ = number._mpf_
        return (-1) ** sign * int(mantissa) * arb(2) ** int(exponent)
    return arb(fmpq(*Fraction(number).as_integer_ratio()))


def jacobis_norm(n, alpha, beta):
    above = 2 ** (alpha + beta + 1) * (n + alpha + 1).gamma() * (n + beta + 1).gamma()
    rising = (n + alpha + beta + 1) / (2 * n + alpha + beta + 1) if n else 1
    return above * rising / ((n + alpha + beta + 2).gamma() * arb.fac_ui(n))


def in_arb(name, parameters, n, x):
    """Return the polynomial, its squared norm and the weight. Jacobi's give those of his group."""
    if name == "hermite":
        return x.hermite_h(n), arb.pi().sqrt() * 2**n * arb.fac_ui(n), (-x * x).exp()
    polynomial, alpha, beta = {
        "legendre": lambda: (arb.legendre_p, arb(0), arb(0)),
        "chebyshev": lambda: (arb.chebyshev_t, arb(-0.5), arb(-0.5)),
        "gegenbauer": lambda: (arb.gegenbauer_c, parameters[0] - 0.5, parameters[0] - 0.5),
        "jacobi": lambda: (arb.jacobi_p, *parameters),
    }[name]()
    ratio = polynomial(arb(1), n, *parameters) / arb(1).jacobi_p(n, alpha, beta)
    weight = (1 - x) ** alpha * (1 + x) ** beta
    return polynomial(x, n, *parameters), ratio**2 * jacobis_norm(n, alpha, beta), weight


def test_every_family_is_among_the_cases():
    assert {name for name, _ in CASES} | {"laguerre"} == set(family_names())


@every_case
@pytest.mark.parametrize("n", [0, 1, 2, 201])
def test_each_quantity_lies_in_arbs_ball(name, parameters, n, monkeypatch):
    monkeypatch.setattr(ctx, "prec", 4000)
    beside_a_root = float(
        true_rule(n + 2 * (n < 2), indices=[0], **options(name, parameters)).nodes[0]
    )
    for x in (1e-300, -0.6, 1 - 2.0**-53, max(beside_a_root, -1 + 2.0**-53), 30.5, -1e300):
        plain, square, weight = in_arb(name, list(map(ball, parameters)), n, ball(x))
        truths = [plain, plain / square.sqrt(), plain * (weight / square).sqrt()]
        inside = name == "hermite" or abs(x) < 1
        for quantity, true in zip(QUANTITIES[: 2 + inside], truths, strict=False):
            found = ball(value(name, parameters, n, x, quantity))
            assert abs(found - true) <= abs(true) / 2**BITS, (x, quantity)


@every_case
def test_normalized_polynomials_are_orthonormal_under_exact_quadrature(name, parameters):
    rule = true_rule(5, **options(name, parameters))
    with mpmath.workprec(200):
        rows = [
            [value(name, parameters, n, x, QUANTITIES[1]) for x in rule.nodes] for n in range(5)
        ]
        values = mpmath.matrix(rows)
        gram = values * mpmath.diag(list(rule.weights)) * values.T
        # An entry errs by two values' errors, and the norm of 25 such is 5 times that.
        assert mpmath.mnorm(gram - mpmath.eye(5), "f") < 10 * 2**-BITS


@every_case
@pytest.mark.parametrize("x", [0, 1e-300, 0.3, 1e300])
def test_the_companion_has_the_degree_before_in_the_place_of_the_polynomial(name, parameters, x):
    point = tuple(map(Fraction, parameters)), Fraction(x)
    found = definition_named(name).oracle.truths(range(41), *point, QUANTITIES[:2], BITS)
    truths = {key: [exactly(mpmath.mp.make_mpf(r)) for r in pair] for key, pair in found.items()}
    assert truths[0, "polynomial"] == [1, 0]
    for n in (1, 2, 39, 40):
        (plain, companion), before = truths[n, "polynomial"], truths[n - 1, "polynomial"][0]
        assert abs(companion - before) <= abs(before) / 2**52
        normalized, companion = truths[n, "polynomial_normalized"]
        assert abs(companion * plain - before * normalized) <= abs(before * normalized) / 2**52


@pytest.mark.parametrize(
    ("name", "parameters", "n", "x", "quantity"),
    [
        ("hermite", (), 100_001, 0, "polynomial"),
        ("jacobi", (0.3, 0.3), 10_001, 0, "polynomial_normalized"),
        ("gegenbauer", (0,), 100_000, 0.3, "polynomial"),
        ("gegenbauer", (1,), 3002, 0.5, "polynomial"),  # sin(3003 pi / 3)
        ("jacobi", (1, 0), 1, Fraction(-1, 3), "polynomial"),
        ("jacobi", (-2, 0.5), 50, 1, "polynomial"),
        ("jacobi", (2, -0.5), 5, 1, "orthonormal"),
    ],
)
def test_an_exact_zero_is_zero(name, parameters, n, x, quantity):
    assert value(name, parameters, n, x, quantity) == 0


def test_jacobi_has_values_where_it_has_no_weight(monkeypatch):
    monkeypatch.setattr(ctx, "prec", 1000)
    true = ball(0.3).jacobi_p(20, ball(-7.25), ball(-3))
    assert abs(ball(value("jacobi", (-7.25, -3), 20, 0.3)) - true) <= abs(true) / 2**BITS


def test_a_weight_without_a_singularity_holds_at_its_end():
    assert float(value("legendre", (), 4, -1, "orthonormal")) == math.sqrt(4.5)


@pytest.mark.parametrize(
    ("name", "parameters", "x", "quantity"),
    [
        ("legendre", (), 1.5, "orthonormal"),
        ("chebyshev", (), -1, "orthonormal"),
        ("jacobi", (-0.5, 2), 1, "orthonormal"),
        ("jacobi", (0, -1), 0.5, "polynomial_normalized"),
        ("jacobi", (-0.75, -1.25), 0.5, "polynomial"),
        ("jacobi", (1, -4), 0.5, "polynomial"),
        ("gegenbauer", (0,), 0.5, "polynomial_normalized"),
        ("gegenbauer", (-0.5,), 0.5, "orthonormal"),
    ],
)
def test_what_is_not_defined_is_refused(name, parameters, x, quantity):
    with pytest.raises(ValueError, match=f"the {quantity} is not defined"):
        value(name, parameters, 3, x, quantity)
    point = tuple(map(Fraction, parameters)), Fraction(x)
    assert math.isnan(definition_named(name).oracle.log_factor(quantity, 3, *point))


@pytest.mark.parametrize("name", family_names())
def test_a_definition_can_be_sent_to_another_process(name):
    family = definition_named(name)
    point = [3], (Fraction(1),) * len(family.parameters), Fraction(1, 3), QUANTITIES, 64
    assert pickle.loads(pickle.dumps(family)).oracle.truths(*point) == family.oracle.truths(*point)
