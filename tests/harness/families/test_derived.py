"""What is derived from a family's coefficients, against what is known of it in closed form."""

import math
import pickle

import mpmath
import numpy as np
import own_families
import pytest
from hypothesis import given
from hypothesis import strategies as st

from laguerre_lab.harness import strategies, study
from laguerre_lab.harness.families.known import family_of
from laguerre_lab.harness.measure.shape import value_shape
from laguerre_lab.harness.points.cast import Cast
from laguerre_lab.references import true_value
from laguerre_lab.references.exact import exact
from laguerre_lab.references.known import family_names

OTHERS = family_names()[1:]


def log_amplitude(family, n, parameters, x):
    own, exactly = family_of(family), tuple(exact(number, "") for number in parameters)
    [truth] = own.oracle.truths([n], exactly, exact(x, ""), ["polynomial"], 140).values()
    fraction, exponent = own.amplitude(truth, n, *parameters, x)
    return math.log(fraction) + exponent * math.log(2)


def darboux(n, alpha, beta, x):
    """The envelope of Jacobi's polynomial, to a relative O(1/n)."""
    half = math.acos(x) / 2
    size = math.sin(half) ** (-alpha - 0.5) * math.cos(half) ** (-beta - 0.5)
    return math.log(size / math.sqrt(math.pi * n))


def plancherel_rotach(n, x):
    log_norm = (n * math.log(2) + math.lgamma(n + 1) + math.log(math.pi) / 2) / 2
    return log_norm + x * x / 2 + math.log(2 / math.pi) / 2 - math.log(2 * n + 1 - x * x) / 4


@pytest.mark.parametrize("x", [-0.9, -0.31, 0.0, 0.5, 0.77])
@pytest.mark.parametrize("n", [1000, 1001])
def test_among_the_roots_the_amplitude_is_the_asymptotic_envelope(n, x):
    near = pytest.approx(0, abs=0.01)  # the next terms are about 10/n
    assert log_amplitude("chebyshev", n, (), x) == near
    assert log_amplitude("legendre", n, (), x) - darboux(n, 0, 0, x) == near
    assert log_amplitude("jacobi", n, (2.5, -0.7), x) - darboux(n, 2.5, -0.7, x) == near
    assert log_amplitude("hermite", n, (), 40 * x) - plancherel_rotach(n, 40 * x) == near


@pytest.mark.parametrize("n", [0, 1, 7, 1000, 100_000])
def test_at_an_end_the_amplitude_is_the_value(n):
    # The envelope is asymptotic, and a scale of errors needs no more than two digits.
    assert log_amplitude("legendre", n, (), -1.0) == pytest.approx(0, abs=0.01)


def test_far_outside_the_roots_the_amplitude_is_the_value():
    value = true_value(30, None, 1e200, family="hermite")
    assert log_amplitude("hermite", 30, (), 1e200) == pytest.approx(float(mpmath.log(value)))


@pytest.mark.parametrize(
    ("family", "ends"),
    [
        *((name, [-1, 1]) for name in ("legendre", "chebyshev", "gegenbauer", "jacobi")),
        ("hermite", []),
        (own_families.laguerre, [0]),
        (own_families.shifted_legendre, [0, 1]),
        (own_families.charlier, []),
        (own_families.krawtchouk, []),
    ],
)
def test_the_ends_come_from_the_coefficients(family, ends):
    assert family_of(family).ends == ends


def test_a_users_parameters_are_drawn_where_the_polynomials_are_orthogonal():
    def ranges(function):
        scales = family_of(function).scales
        return [(scales[name].ordinary.low, scales[name].ordinary.high) for name in scales][:-1]

    [(low, high)] = ranges(own_families.charlier)
    assert 0 < low < 0.5 < 5 < high
    [(low, high)] = ranges(own_families.krawtchouk)
    assert 0 < low < 0.5 < high < 1
    [(low, _)] = ranges(own_families.laguerre)
    assert -1 < low < 0
    (least_a, _), (least_b, _) = ranges(own_families.careless_jacobi)
    assert least_a + least_b > 0


SATISFIED = {
    "near_lower_end": lambda n, x: -1 < x <= -0.9,
    "near_upper_end": lambda n, x: 0.9 <= x < 1,
    "near_zero": lambda n, x: 0 < abs(x) <= 0.1,
    "special_points": lambda n, x: x in (-1, 0, 1),
    "oscillatory": lambda n, x: abs(x) <= math.cos(math.pi / 2 / max(n, 2)) + 1e-15,
    # The roots of T_n are a step of pi / n apart in the angle.
    "outer_roots": lambda n, x: math.acos(abs(x)) <= 10.51 * math.pi / max(n, 4),
    "beside_root": lambda n, x: abs(math.cos(n * math.acos(x))) < 1e-15 * n * n,
    "outside": lambda n, x: abs(x) > 1,
}


@pytest.mark.parametrize("region", [region.name for region in family_of("chebyshev").regions])
@given(data=st.data())
def test_a_regions_points_are_what_it_says(region, data):
    n, alpha, x = data.draw(strategies.points(region, family="chebyshev"))
    assert alpha is None
    assert SATISFIED[region](n, x)


@pytest.mark.parametrize("family", [*OTHERS, own_families.laguerre, own_families.fibonacci])
def test_the_screens_errors_are_those_of_a_study(family):
    own, xs = family_of(family), np.array([-0.7, 0.0, 1e-5, 0.3, 1 - 1e-7])
    parameters = dict(zip(own.parameters, (2.5, -0.7), strict=False))
    for quantity in own.oracle.formulas:
        options = {"quantity": quantity, "family": family, "n": [1, 2, 30, 150], "jobs": 1}
        rows = study("standard", x=xs, **parameters, **options).errors.sort_values(["n", "x"])
        estimate = own.screen(quantity, Cast.ordinary("float64", parameters, [150], xs))
        values = np.zeros(estimate.value.shape)
        values[[1, 2, 30, 150]] = rows["value"].to_numpy().reshape(4, -1)
        screened = estimate.errors(values)[[1, 2, 30, 150]].ravel()
        # The estimate is rounded to double, and its own sweep errs by n^2 / 2048 at most.
        assert screened == pytest.approx(rows["scaled_error"].to_numpy(), rel=0.01, abs=12)


def test_the_screen_says_nothing_where_the_solution_is_minimal():
    cast = Cast.ordinary("float64", {"alpha": 1.5}, [100], [3, 3.5])
    at_a_mass_point, between = family_of(own_families.charlier).screen("polynomial", cast).value.T
    assert np.isnan(at_a_mass_point[[5, 100]]).tolist() == [False, True]
    assert np.isfinite(between).all()


def test_roomy_is_where_hermites_recurrence_neither_overflows_nor_starts_from_nothing():
    domain = family_of("hermite").domain("roomy")
    holds = domain.holds("float64", n=[200, 269, 2, 2], x=[0.5, 0.5, 30, 38])
    assert holds.tolist() == [True, False, True, False]


@pytest.mark.parametrize("family", [*family_names(), own_families.charlier])
def test_a_family_reaches_another_process_with_its_regions_and_its_net(family):
    shape = value_shape(family_of(family), family_of(family).domain("roomy"))
    again = pickle.loads(pickle.dumps(shape))
    assert again.family is shape.family
    assert len(again.space.regions) == len(shape.space.regions)
