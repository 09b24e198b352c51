"""The enclosure itself, against exact rationals and Arb."""

import decimal
import random
from fractions import Fraction

import flint
import pytest
from scipy import special

from laguerre_lab.references.known import definition_named, family_names
from laguerre_lab.references.own_family import definition_of
from laguerre_lab.references.sweep import exact_state, sweep


def charlier(k, alpha):
    return -1 / alpha, (k + alpha) / alpha, k / alpha


def erratic(k, alpha):
    """Coefficients of any sign and size, zeros among them."""
    draw = random.Random(f"{k} {alpha}")
    sizes = [0, 1, 1, 1, 1, 1, 1, Fraction(1, 10**200), 10**40, 10**200 if alpha > 2 else 1]
    return [Fraction(draw.randint(-9, 9), draw.randint(1, 9)) * draw.choice(sizes) for _ in "abc"]


FAMILIES = [definition_named(name) for name in family_names()]
FAMILIES += [definition_of(each, each.__name__) for each in (charlier, erratic)]
every_family = pytest.mark.parametrize("family", FAMILIES, ids=lambda family: family.name)


def in_rationals(family, n, parameters, x):
    values = [Fraction(0), Fraction(1)]
    for k in range(n):
        a, b, c = family.recurrence.coefficients(k, parameters)
        values.append((a * x + b) * values[-1] - c * values[-2])
    return values[1:], values[:-1]


def shares_of_the_bound(family, degrees, parameters, x, precision):
    """Yield each error over its bound."""
    values, before = in_rationals(family, degrees[-1], parameters, x)
    states = sweep(family.recurrence, degrees, parameters, x, precision)
    for n, state in zip(degrees, states, strict=True):
        unit = Fraction(2) ** state.exponent
        for error, doubt in (
            (abs(state.value - values[n] / unit), state.value_doubt),
            (abs(state.second - before[n] / unit), state.second_doubt),
        ):
            assert error <= doubt, (n, parameters, x, precision)
            yield error / doubt if doubt else 0


@every_family
def test_the_bound_holds_at_low_precision_and_is_not_idle(family):
    draw, shares = random.Random(family.name), []
    for _ in range(60):
        sizes = [Fraction(draw.randint(1, 40), 7), Fraction(draw.uniform(-6, 6))]
        parameters = tuple(draw.choice(sizes) for _ in family.parameters)
        x = draw.choice([0, 1, -1, Fraction(1, 3), draw.uniform(-1, 1), draw.uniform(-40, 40)])
        degrees = sorted(draw.sample(range(70), 8))
        precision = draw.choice([2, 8, 24, 64])
        shares += shares_of_the_bound(family, degrees, parameters, Fraction(x), precision)
    assert max(shares) > 1 / 8  # so a bound that was 8 times too small would have failed


@every_family
@pytest.mark.parametrize("x", [5e-324, -1e-300, 1e30, 1e100, -1e300])
@pytest.mark.parametrize("size", [1e-300, 3, 1e300])
def test_the_bound_holds_at_the_ends_of_the_range(family, x, size):
    parameters = tuple(Fraction(size) for _ in family.parameters)
    assert max(shares_of_the_bound(family, [0, 1, 2, 9], parameters, Fraction(x), 40)) <= 1


def test_the_bound_holds_for_a_minimal_solution():
    family = definition_of(charlier, "charlier")
    for precision in (16, 300, 3000):  # at a mass point, rounding errors swamp the first two
        point = (Fraction(3, 2),), Fraction(3)
        assert max(shares_of_the_bound(family, [50, 300], *point, precision)) <= 1


def ball(number):
    return flint.arb(flint.fmpq(*Fraction(number).as_integer_ratio()))


#: The parameters, Arb's polynomial and SciPy's roots.
ELSEWHERE = {
    "laguerre": ([0.3], flint.arb.laguerre_l, special.roots_genlaguerre),
    "hermite": ([], flint.arb.hermite_h, special.roots_hermite),
    "legendre": ([], flint.arb.legendre_p, special.roots_legendre),
    "chebyshev": ([], flint.arb.chebyshev_t, special.roots_chebyt),
    "gegenbauer": ([-0.3], flint.arb.gegenbauer_c, special.roots_gegenbauer),
    "jacobi": ([2.5, -0.7], flint.arb.jacobi_p, special.roots_jacobi),
}


@pytest.mark.parametrize("name", family_names())
def test_arbs_ball_lies_in_the_enclosure_beside_roots_and_one_sweep_is_enough(name, monkeypatch):
    monkeypatch.setattr(flint.ctx, "prec", 4000)
    given, polynomial, roots = ELSEWHERE[name]
    recurrence, parameters = definition_named(name).recurrence, tuple(map(Fraction, given))
    for x in roots(300, *given)[0][[0, 1, 100, 299]]:
        (state,) = sweep(recurrence, [300], parameters, Fraction(x), 200)
        true = polynomial(ball(x), 300, *map(ball, given)) / flint.arb(2) ** state.exponent
        assert abs(true - state.value) < state.value_doubt
        # What the oracle allows for in its first sweep: a factor n^2, and 72 bits.
        assert state.value_doubt << (200 - 72) < abs(state.value) * 300**2


def test_the_users_decimal_context_does_not_matter():
    point = definition_named("hermite").recurrence, [20], (), Fraction(1e300), 64
    usual = sweep(*point)
    with decimal.localcontext(prec=2, Emax=9, traps=[decimal.Inexact]):
        assert sweep(*point) == usual


@every_family
def test_the_exact_state_is_exact_unless_it_is_too_dear(family):
    parameters, x = tuple(Fraction(3, 4) for _ in family.parameters), Fraction(5, 6)
    values, before = in_rationals(family, 12, parameters, x)
    state = exact_state(family.recurrence, 12, parameters, x, 10**5)
    assert (state.value, state.second) == (values[12] * state.divisor, before[12] * state.divisor)
    assert exact_state(family.recurrence, 12, parameters, x, 1) is None
