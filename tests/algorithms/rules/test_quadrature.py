"""`gauss` and `radau` as users call them, with inputs on which other libraries fail."""

import math

import numpy as np
import pytest
from rule_errors import precise

from laguerre_lab.algorithms import gauss, radau
from laguerre_lab.references import true_rule

OURS = ["auto", "eigenvalue", "newton_standard", "newton_modified"]


@pytest.mark.parametrize(
    ("points", "alpha", "part", "index", "digits"),
    [
        (364, 1, "nodes", 0, "0.01005616736366307187911484"),
        (364, 1, "weights", 0, "1.681445995601699563452222e-4"),
        (200, 1, "nodes", 199, "769.7845580509572068605683"),
        (200, 1, "weights", 199, "1.104148705256859716e-330"),
        (200, 0, "scaled_weights", 199, "29.47615809012518755906285"),
        (27, 0, "weights", 25, "9.209310916917907681818856e-35"),
        (39, 44.8, "nodes", 0, "11.21034677206633024068855"),
        (39, 44.8, "weights", 0, "3.923070472594547282392301e42"),
        (5, 0, "nodes", 4, "12.64080084427578265943322"),
    ],
)
def test_known_hard_values(points, alpha, part, index, digits):
    assert getattr(gauss(points, alpha), part)[index] == float(digits)
    (reference,) = getattr(true_rule(points, alpha, indices=[index]), part)
    assert abs(precise.mpf(reference) / precise.mpf(digits) - 1) < 1e-18  # 19 digits or more


def test_rule_for_a_gamma_distribution_of_shape_2500():
    x, w = gauss(8, 2499, normalized=True)
    assert (x[0], w[0]) == (2302.89343788928254, 1.69905977062635011e-4)


def test_weight_below_the_doubles_keeps_its_logarithm():
    assert gauss(200, 1).log_weights[-1] == float(precise.ln("1.104148705256859716e-330"))


def test_scaled_weights_integrate_a_function_with_its_own_decay():
    rule = gauss(200)
    total = math.fsum(rule.scaled_weights * np.sin(rule.nodes) * np.exp(-rule.nodes))
    assert total == pytest.approx(0.5, abs=4 * 2.0**-52)  # a few roundings a term; their mass is 1


@pytest.mark.parametrize(
    ("rule", "method"),
    [(gauss, "scipy")] + [(rule, method) for rule in (gauss, radau) for method in OURS],
)
def test_normalized_rule_gives_the_moments_of_the_gamma_distribution(rule, method):
    found = rule(6, 2.5, normalized=True, method=method)
    x, w = found
    tolerance = 1e-12  # the loosest documented accuracy at this size
    assert [w.sum(), w @ x, w @ x**2] == pytest.approx([1, 3.5, 3.5 * 4.5], rel=tolerance)
    assert found.scaled_weights == pytest.approx(w * np.exp(x), rel=tolerance, abs=0)
    assert found.log_weights == pytest.approx(np.log(w), rel=tolerance)


@pytest.mark.parametrize("rule", [gauss, radau])
@pytest.mark.parametrize("method", OURS)
def test_normalized_weights_fit_where_plain_ones_overflow(rule, method):
    assert np.isposinf(rule(8, 500, method=method).weights[-1])
    total = rule(8, 500, normalized=True, method=method).weights.sum()
    assert total == pytest.approx(1, rel=1e-9)  # the eigenvalues' documented 16 alpha^2 eps


@pytest.mark.parametrize("method", OURS)
def test_weights_that_are_truly_beyond_the_doubles_keep_their_logarithms(method):
    rule = gauss(3, 1e4, method=method)
    assert np.isposinf(rule.weights).all()
    # They sum to Gamma(alpha + 1). The tolerance is the eigenvalues' 16 alpha^2 eps.
    assert np.logaddexp.reduce(rule.log_weights) == pytest.approx(math.lgamma(1e4 + 1), abs=4e-7)


def test_normalized_scaled_weights_fit_where_the_plain_scaled_ones_overflow():
    found = gauss(3, 160, normalized=True, method="scipy").scaled_weights
    truth = true_rule(3, 160, quantity="gauss_normalized").scaled_weights
    # The logarithms, of size under 1,000, are rounded a few times.
    assert found == pytest.approx(list(map(float, truth)), rel=4000 * 2.0**-52)


def test_numbers_of_any_type_give_the_same_rule():
    assert np.array_equal(gauss(7.0, np.float32(0.5)).weights, gauss(np.int8(7), 0.5).weights)


@pytest.mark.parametrize(
    ("arguments", "error", "word"),
    [
        ({"points": 0}, ValueError, "points"),
        ({"points": 2.5}, ValueError, "points"),
        ({"points": 10**7 + 1}, ValueError, "points"),
        ({"points": [3, 4]}, TypeError, "points"),
        ({"alpha": -1}, ValueError, "alpha"),
        ({"alpha": np.nan}, ValueError, "alpha"),
        ({"alpha": np.inf}, ValueError, "alpha"),
        ({"alpha": 100_000.5}, ValueError, "alpha"),
        ({"alpha": [0, 1]}, TypeError, "alpha"),
        ({"alpha": 1j}, TypeError, "alpha"),
        ({"method": "tailor"}, ValueError, "taylor"),
        ({"method": "numpy", "alpha": 1}, ValueError, "alpha"),
        ({"method": "numpy", "points": 4001}, ValueError, "points"),
        ({"method": "scipy", "points": 10**6}, ValueError, "points"),
        ({"method": "eigenvalue", "points": 10**6}, ValueError, "points"),
        ({"method": "newton_modified", "alpha": 1e300}, ValueError, "alpha"),
    ],
)
def test_bad_arguments_are_named(arguments, error, word):
    with pytest.raises(error, match=word):
        gauss(**{"points": 5} | arguments)


@pytest.mark.parametrize(
    ("rule", "points", "alpha", "method"),
    [
        (gauss, 50_000, 0, "eigenvalue"),
        (radau, 20_001, 1e5, "newton_modified"),
        (gauss, 20_001, 0, "scipy"),
        (gauss, 4001, 0, "numpy"),
        (gauss, 5, 0.5, "numpy"),
    ],
)
@pytest.mark.parametrize("normalized", [False, True])
def test_a_refusal_names_a_method_that_applies(rule, points, alpha, method, normalized):
    with pytest.raises(ValueError, match=f"^method '{method}' .* default method, 'taylor'$"):
        rule(points, alpha, method=method, normalized=normalized)
    assert rule(points, alpha, method="taylor", normalized=normalized).nodes.size == points


@pytest.mark.parametrize("method", ["auto", "eigenvalue", "numpy"])
def test_a_refusal_says_so_if_no_method_applies(method):
    with pytest.raises(ValueError, match="No built-in method goes past alpha = 100,000"):
        gauss(5, 100_001, method=method)


def test_log_weights_serve_where_scaled_weights_overflow():
    rule = gauss(2000, 100)
    assert np.isfinite(rule.weights).all()
    assert np.isposinf(rule.scaled_weights).any()
    # The integrand is exp(-x/2), and the exponent's roundings are each at most eps/2 of 1,000.
    total = math.fsum(np.exp(rule.log_weights + rule.nodes / 2))
    assert total == pytest.approx(2.0**101 * math.factorial(100), rel=1000 * 2.0**-52)


def test_a_rule_indexes_as_scipys_pair_does():
    rule = gauss(1, 2)
    assert (rule[0].tolist(), rule[1].tolist()) == ([3], [2])
