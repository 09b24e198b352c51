"""The reference rule, against closed forms, exactness, the value oracle and wrong guesses."""

from fractions import Fraction

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from rule_errors import PARTS, precise, true_parts

from laguerre_lab.references import Undecided, true_rule, true_value
from laguerre_lab.references.exact import exact
from laguerre_lab.references.laguerre import roots, rules, sturm


def close(value, truth, bits=192):
    return abs(precise.mpf(value) - truth) <= precise.ldexp(abs(truth), -bits)


@pytest.mark.parametrize("quantity", ["gauss", "radau"])
@given(points=st.integers(1, 12), alpha=st.floats(-1, 1000, exclude_min=True))
def test_rule_integrates_every_monomial_it_should(quantity, points, alpha):
    parts = true_parts(true_rule(points, alpha, quantity=quantity))
    for degree in range(2 * points - (quantity == "radau")):
        total = precise.fdot(parts["weights"], [x**degree for x in parts["nodes"]])
        # Positive terms, each with at most 24 factors that are right to 192 bits.
        assert close(total, precise.gamma(precise.mpf(alpha) + degree + 1), 187)


@pytest.mark.parametrize("plain", ["gauss", "radau"])
@given(points=st.integers(1, 8), alpha=st.floats(-1, 1e6, exclude_min=True))
def test_normalized_rule_has_the_moments_of_the_gamma_distribution(plain, points, alpha):
    parts = true_parts(true_rule(points, alpha, quantity=f"{plain}_normalized"))
    for degree in range(2 * points - (plain == "radau")):
        total = precise.fdot(parts["weights"], [x**degree for x in parts["nodes"]])
        assert close(total, precise.rf(precise.mpf(alpha) + 1, degree), 187)  # as above
    for x, weight, scaled, log in zip(*parts.values(), strict=True):
        assert close(scaled, weight * precise.exp(x), 170)  # x has 20 bits before the point
        assert abs(log - precise.ln(weight)) <= precise.ldexp(max(abs(log), 1), -190)


@pytest.mark.parametrize("alpha", [0, Fraction(1, 3), -1 + Fraction(1, 10**80), 10**6])
def test_two_point_rules_have_their_closed_forms_to_a_thousand_digits(alpha):
    wide = mpmath.MPContext()
    wide.prec = 4000
    rise = wide.mpf((alpha + 1).numerator) / (alpha + 1).denominator
    mass, root = wide.gamma(rise), wide.sqrt(rise + 1)
    nodes = [rise + 1 - root, rise + 1 + root]
    weights = [mass * (root + 1) / (2 * root), mass * (root - 1) / (2 * root)]
    at_zero = mass / (rise + 1)
    for quantity, x, w in (
        ("gauss", nodes, weights),
        ("radau", [wide.zero, rise + 1], [at_zero, mass - at_zero]),
    ):
        rule = true_rule(2, alpha, quantity=quantity, bits=3400)
        scaled = [weight * wide.exp(node) for node, weight in zip(x, w, strict=True)]
        for part, truths in zip(PARTS, (x, w, scaled, map(wide.ln, w)), strict=True):
            for value, truth in zip(getattr(rule, part), truths, strict=True):
                scale = max(abs(truth), part == "log_weights")
                assert abs(truth - value) <= wide.ldexp(scale, -3400)


@pytest.mark.parametrize("quantity", ["gauss", "radau"])
def test_log_of_a_single_weight_can_judge_ulps_however_small(quantity):
    def log_weight(alpha):
        return true_rule(1, alpha, quantity=quantity).log_weights[0]

    assert log_weight(0) == log_weight(1) == 0
    for alpha in (1e-70, -1e-300):  # log Gamma(1 + alpha) = -gamma alpha + O(alpha^2)
        assert close(log_weight(alpha), -precise.euler * alpha)


def test_radau_adds_one_to_alpha_exactly():
    node = true_rule(2, 2.0**-100, quantity="radau").nodes[1]
    assert close(node, 2 + precise.mpf(2) ** -100)


@pytest.mark.parametrize(("points", "alpha"), [(300, -1 + 2.0**-53), (5000, 0.3), (700, 1000)])
def test_value_oracle_changes_sign_at_each_node_and_gives_its_weight(points, alpha):
    rule = true_rule(points, alpha, indices=[0, 1, points // 2, points - 1])
    for index, node, weight in zip(rule.indices, rule.nodes, rule.weights, strict=True):
        x, width = exact(node, "x"), Fraction(1, 2**192)
        left, right = (true_value(points, alpha, x * (1 + s * width), bits=8) for s in (-1, 1))
        assert (left > 0, right > 0) == (index % 2 == 0, index % 2 == 1)
        # The paper's formula, which magnifies the node's error up to n^2 / (alpha + 1) times.
        previous, top = precise.mpf(true_value(points - 1, alpha, x)), precise.mpf(alpha) + points
        constant = precise.gamma(top) / (top * precise.factorial(points))
        assert close(weight, constant * node / previous**2, 120)


def test_chosen_nodes_are_those_of_the_whole_rule_in_the_order_given():
    whole, chosen = true_rule(60, 0.5), true_rule(60, 0.5, indices=[59, 0, 59])
    assert (whole.indices, chosen.indices) == (tuple(range(60)), (59, 0, 59))
    for part in PARTS:
        for value, index in zip(getattr(chosen, part), chosen.indices, strict=True):
            assert close(value, precise.mpf(getattr(whole, part)[index]), 191)
    assert true_rule(60, indices=[]).nodes == ()


def test_first_node_of_a_large_rule_follows_the_bessel_zero():
    nu, zero = 4 * 10**5 + 2, precise.besseljzero(0, 1)
    expansion = zero**2 / nu * (1 + (zero**2 - 2) / (3 * nu**2))  # the next term is 1/nu^4
    assert close(true_rule(10**5, indices=[0]).nodes[0], expansion, 70)


@pytest.mark.parametrize("chosen", [[7], None])
def test_a_guess_at_the_wrong_root_is_caught(monkeypatch, chosen):
    def next_root(n, alpha, indices):
        return sturm.guesses(n, alpha, [j + (j == 7) for j in indices])

    monkeypatch.setattr(rules, "guesses", next_root)
    with pytest.raises(Undecided, match="index of root 7"):
        true_rule(40, indices=chosen)


def test_a_poor_guess_is_improved(monkeypatch):
    monkeypatch.setattr(rules, "guesses", lambda *_: [3.9])
    assert close(true_rule(2, indices=[1]).nodes[0], 2 + precise.sqrt(2))


def test_a_sweep_with_a_wide_bound_certifies_nothing(monkeypatch):
    sweep = roots.rounded_sweep

    def doubtful(*arguments):
        return [state._replace(value_doubt=abs(state.second) >> 100) for state in sweep(*arguments)]

    monkeypatch.setattr(roots, "rounded_sweep", doubtful)
    with pytest.raises(Undecided, match="cannot certify"):
        true_rule(10)


def test_global_precision_is_neither_read_nor_changed():
    with mpmath.workprec(10):
        node = true_rule(2).nodes[0]
        assert mpmath.mp.prec == 10
    assert close(node, 2 - precise.sqrt(2))


@pytest.mark.parametrize(
    ("arguments", "error", "word"),
    [
        ({"points": 0}, ValueError, "points"),
        ({"points": 2.5}, ValueError, "points"),
        ({"points": 10**7}, ValueError, "indices"),
        ({"alpha": -1}, ValueError, "alpha"),
        ({"alpha": np.nan}, ValueError, "alpha"),
        ({"alpha": "0"}, TypeError, "alpha"),
        ({"alpha": 1e300}, Undecided, "alpha"),
        ({"indices": [5]}, ValueError, "indices"),
        ({"indices": 2}, TypeError, "indices"),
        ({"quantity": "lobatto"}, ValueError, "quantity"),
        ({"bits": 0}, ValueError, "bits"),
    ],
)
def test_bad_arguments_are_named(arguments, error, word):
    with pytest.raises(error, match=word):
        true_rule(**{"points": 5} | arguments)
