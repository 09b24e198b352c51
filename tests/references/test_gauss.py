"""The rule of any recurrence, against moments, closed forms, Arb and wrong guesses."""

from fractions import Fraction

import flint
import mpmath
import pytest

from laguerre_lab.references import Undecided, bracket, true_rule
from laguerre_lab.references.jacobi_matrix import JacobiMatrix

PARTS = ("nodes", "weights", "scaled_weights", "log_weights")
NEAR_MINUS_ONE = -1 + 2.0**-53

precise = mpmath.MPContext()
precise.prec = 4000


def close(value, truth, bits=192):
    return abs(precise.mpf(value) - truth) <= precise.ldexp(abs(truth), -bits)


def own_rule(points, family, alpha=None, **options):
    return true_rule(points, alpha, family=family, quantity="gauss_normalized", **options)


def moment(rule, function):
    return precise.fdot(rule.weights, [function(precise.mpf(x)) for x in rule.nodes])


@pytest.mark.parametrize("points", [1, 2, 7])
@pytest.mark.parametrize(
    ("family", "alpha", "beta", "exponents"),
    [
        ("legendre", None, None, (0, 0)),
        ("chebyshev", None, None, (-0.5, -0.5)),
        ("gegenbauer", 0, None, (-0.5, -0.5)),
        ("gegenbauer", -0.25, None, (-0.75, -0.75)),
        ("gegenbauer", 1000, None, (999.5, 999.5)),
        *(
            ("jacobi", *pair, pair)
            for pair in [(2.5, -0.7), (0.3, -0.3), (-0.25, -0.75), (1000, NEAR_MINUS_ONE)]
        ),
        ("jacobi", NEAR_MINUS_ONE, NEAR_MINUS_ONE, (NEAR_MINUS_ONE, NEAR_MINUS_ONE)),
    ],
)
def test_a_rule_of_jacobis_group_integrates_all_it_should(points, family, alpha, beta, exponents):
    rule = true_rule(points, alpha, family=family, beta=beta)
    shares = true_rule(points, alpha, family=family, beta=beta, quantity="gauss_normalized")
    with precise.workprec(400):
        right, left = (precise.mpf(each) + 1 for each in exponents)
        mass = 2 ** (right + left - 1) * precise.beta(right, left)
        for degree in range(2 * points):
            # The mean of ((1 + x) / 2)^k under a beta distribution, by which that of (3 + x)^m
            # follows. Its terms are positive, with at most 14 factors that are right to 192 bits.
            means = [precise.rf(left, k) / precise.rf(left + right, k) for k in range(degree + 1)]
            mean = 2**degree * sum(precise.binomial(degree, k) * m for k, m in enumerate(means))
            assert close(moment(shares, lambda x, m=degree: (3 + x) ** m), mean, 188)
            assert close(moment(rule, lambda x, m=degree: (3 + x) ** m), mean * mass, 188)
    assert rule.scaled_weights == rule.weights


@pytest.mark.parametrize("points", [1, 2, 7, 200])
def test_hermites_rule_has_its_moments_and_its_scaled_and_log_weights(points):
    rule = true_rule(points, family="hermite")
    with precise.workprec(400):
        for half in {0, points // 2, points - 1}:
            # Positive terms, each with at most 400 factors that are right to 192 bits.
            true = precise.gamma(half + 0.5)
            assert close(moment(rule, lambda x, m=2 * half: x**m), true, 183)
        for x, weight, scaled, log in zip(*(getattr(rule, p) for p in PARTS), strict=True):
            assert close(scaled, precise.exp(precise.mpf(x) ** 2) * weight, 182)  # x^2 < 400
            assert abs(precise.ln(weight) - log) <= precise.ldexp(max(abs(log), 1), -191)


@pytest.mark.parametrize(("points", "bits"), [(7, 3400), (64, 192), (3, 1)])
def test_chebyshevs_rule_has_its_closed_form(points, bits):
    rule = true_rule(points, family="chebyshev", quantity="gauss_normalized", bits=bits)
    for j, (x, weight) in enumerate(zip(rule.nodes, rule.weights, strict=True)):
        assert close(x, -precise.cospi(precise.mpf(2 * j + 1) / (2 * points)), bits)
        assert close(weight, precise.one / points, bits)


@pytest.mark.parametrize(("points", "indices"), [(101, None), (10**5, [10**5 - 1])])
def test_legendres_rule_is_arbs(points, indices, monkeypatch):
    monkeypatch.setattr(flint.ctx, "prec", 300)
    rule = true_rule(points, family="legendre", indices=indices)
    for j, *found in zip(rule.indices, rule.nodes, rule.weights, strict=True):
        balls = flint.arb.legendre_p_root(points, points - 1 - j, weight=True)
        for value, true in zip(found, balls, strict=True):
            assert close(value, precise.mpf(tuple(map(int, true.mid().man_exp()))))


def test_the_last_of_500_legendre_weights():
    weight = true_rule(500, family="legendre", indices=[499]).weights[0]
    assert float(weight) == 2.9623644485482837e-5


def test_a_weight_of_one_has_a_logarithm_of_zero():
    assert true_rule(2, family="legendre").log_weights == (0, 0)


def test_chosen_nodes_are_those_of_the_whole_rule_in_the_order_given():
    whole, chosen = (true_rule(40, family="hermite", indices=j) for j in (None, [39, 0, 39]))
    assert list(whole.nodes) == sorted(set(whole.nodes))
    for part in PARTS:
        for value, index in zip(getattr(chosen, part), chosen.indices, strict=True):
            assert close(value, precise.mpf(getattr(whole, part)[index]), 191)
    assert true_rule(40, family="hermite", indices=[]).nodes == ()


def test_krawtchouks_last_rule_is_the_binomial_distribution_with_its_node_at_zero():
    def krawtchouk(k, alpha):  # monic, for 12 trials
        return 1, -(alpha * (12 - k) + k * (1 - alpha)), k * alpha * (1 - alpha) * (13 - k)

    rule = own_rule(13, krawtchouk, Fraction(1, 3))
    assert rule.nodes == tuple(range(13))
    for k, weight in enumerate(rule.weights):
        assert close(weight, precise.binomial(12, k) * 2 ** (12 - k) / 3**12)


def test_a_tiny_node_is_right_relative_to_itself():
    def charlier(k, alpha):
        return -1 / alpha, (k + alpha) / alpha, k / alpha

    rule = own_rule(200, charlier, 1, indices=[0])
    # C_n(x) = 1 - x times the sum of C(n, k) (k - 1)!, and the term in x^2 is 1e-370 of that.
    slope = sum(precise.binomial(200, k) * precise.factorial(k - 1) for k in range(1, 201))
    assert close(rule.nodes[0], 1 / slope)
    assert close(rule.weights[0], precise.exp(-1))  # Poisson's mass at 0, likewise


def test_roots_that_huddle_far_from_zero_are_told_apart():
    rule = own_rule(3, lambda k: (1, -(10**40), k), bits=400)
    assert close(rule.nodes[2], 10**40 + precise.sqrt(3), 400)
    assert close(rule.weights[2], precise.one / 6, 400)


@pytest.mark.parametrize("chosen", [[7], None])
def test_a_guess_at_the_wrong_root_is_caught(monkeypatch, chosen):
    guesses = JacobiMatrix.guesses
    monkeypatch.setattr(
        JacobiMatrix,
        "guesses",
        lambda self, indices: guesses(self, [j + (j == 7) for j in indices]),
    )
    with pytest.raises(Undecided, match="index of root 7"):
        true_rule(60, family="legendre", indices=chosen)


def test_a_poor_guess_is_improved(monkeypatch):
    monkeypatch.setattr(JacobiMatrix, "guesses", lambda *_: [Fraction(-2, 3)])
    assert close(true_rule(2, family="legendre").nodes[1], 1 / precise.sqrt(3))


def test_an_estimate_that_no_change_of_sign_bears_out_is_not_returned(monkeypatch):
    interpolated = bracket._interpolated
    monkeypatch.setattr(bracket, "_interpolated", lambda s: (interpolated(s)[0] + 2.0**-150, 0))
    with pytest.raises(Undecided, match="cannot certify the root"):
        true_rule(4, family="legendre")


def test_roots_that_doubles_cannot_tell_apart_are_undecided():
    with pytest.raises(Undecided, match="cannot"):
        own_rule(4, lambda k: (1, 0, Fraction(1, 10**60) if k == 2 else 1))
    with pytest.raises(Undecided, match="cannot prove"):
        own_rule(4, lambda k: (1, 0, 10**400))


@pytest.mark.parametrize(
    ("family", "words"),
    [
        (lambda k: (1, 0, 3 - k), r"no Gauss rule of 5 points: at k = 3, c\[k\] / \(a"),
        (lambda k: (2 - k, 0, 1), "at k = 2, a is 0"),
    ],
)
def test_coefficients_without_a_weight_have_no_rule(family, words):
    assert len(own_rule(2, family).nodes) == 2
    with pytest.raises(ValueError, match=words):
        own_rule(5, family)


def test_global_precision_is_neither_read_nor_changed():
    with mpmath.workprec(10):
        node = true_rule(2, family="hermite").nodes[1]
        assert mpmath.mp.prec == 10
    assert close(node, precise.sqrt(0.5))
