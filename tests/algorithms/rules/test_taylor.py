"""The default rules are right to the last bit."""

import math
import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from rule_errors import precise, worst_ulps
from value_errors import ulps

from laguerre_lab.algorithms import gauss, radau
from laguerre_lab.references import true_rule

RULES = {"gauss": gauss, "radau": radau}
NEAREST_TO_MINUS_ONE = -1 + 2.0**-53
LIMIT = 0.51  # the documented ulps

each_quantity = pytest.mark.parametrize("quantity", RULES)


def check(quantity, points, alpha, indices=None, normalized=False):
    rule = RULES[quantity](points, alpha, normalized=normalized)
    assert rule.nodes.shape == (points,)
    assert np.all(np.diff(rule.nodes) > 0)
    truth = true_rule(points, alpha, quantity=quantity, indices=indices)
    assert worst_ulps(rule, truth, alpha if normalized else None) <= LIMIT, (points, alpha)


@each_quantity
@pytest.mark.parametrize(
    "draw_alpha",
    [
        pytest.param(lambda _: 0.0, id="zero"),
        pytest.param(lambda draw: -1 + 10 ** draw.uniform(-15.9, 0), id="negative"),
        pytest.param(lambda draw: 10 ** draw.uniform(-1, 3), id="positive"),
    ],
)
def test_every_size_up_to_300(quantity, draw_alpha):
    draw = random.Random(1)
    for points in range(1, 301):
        indices = {0, min(1, points - 1), draw.randrange(points), points - 1}
        normalized = points > 1 and draw.random() < 0.3
        check(quantity, points, draw_alpha(draw), indices, normalized)


@each_quantity
@pytest.mark.parametrize("alpha", [NEAREST_TO_MINUS_ONE, -0.5, 2.0**-60, 170.7, 1000.0, 1e5])
@pytest.mark.parametrize("points", [1, 2, 3, 65])
def test_whole_rules_at_the_ends_of_alpha(quantity, points, alpha):
    check(quantity, points, alpha)


@each_quantity
@pytest.mark.parametrize("alpha", [2499.0, 1e4, 99_999.9])
def test_whole_normalized_rules_at_a_huge_alpha(quantity, alpha):
    check(quantity, 30, alpha, normalized=True)


@pytest.mark.parametrize(
    ("quantity", "points", "alpha"),
    [
        ("gauss", 4000, 1000.0),
        ("radau", 4000, 1000.0),
        ("gauss", 20_000, NEAREST_TO_MINUS_ONE),
        ("radau", 30_000, 44.8),
        ("gauss", 3000, 31415.9),
        ("gauss", 5000, 1e4),
        ("radau", 5000, 1e4),
    ],
)
def test_samples_of_large_rules(quantity, points, alpha):
    log_weights = RULES[quantity](points, alpha).log_weights
    # Where the weights pass 1, and where they leave the doubles.
    special = [int(np.argmin(abs(log_weights - level))) for level in (0, -708, -745, 709.8)]
    check(quantity, points, alpha, {0, 1, 30, points // 2, points - 1, *special})


def test_errors_do_not_pile_up_over_a_million_roots():
    check("gauss", 10**6, 0.3, [10**6 - 1])


@each_quantity
@given(points=st.integers(1, 3000), alpha=st.floats(-1, 1000, exclude_min=True))
def test_nodes_sum_to_the_trace_and_normalized_weights_to_one(quantity, points, alpha):
    x, w = RULES[quantity](points, alpha, normalized=True)
    trace = (points - (quantity == "radau")) * (points + alpha)
    # Positive terms within half an eps, and three more roundings.
    assert math.fsum(x) == pytest.approx(trace, rel=2 * 2.0**-52, abs=0)
    assert math.fsum(w) == pytest.approx(1, rel=2 * 2.0**-52, abs=0)


@each_quantity
@pytest.mark.parametrize("alpha", [0.0, 1.0, 1e-300, -1e-20, 1 + 2.0**-52])
def test_log_of_a_single_weight_near_one(quantity, alpha):
    with precise.workprec(1200):
        truth = precise.ln(precise.gamma(precise.mpf(alpha) + 1))
    assert ulps(RULES[quantity](1, alpha).log_weights[0], truth) <= LIMIT
    assert RULES[quantity](1, alpha, normalized=True).log_weights[0] == 0


@each_quantity
@pytest.mark.parametrize("points", [2, 50, 5000])
def test_log_of_a_first_weight_that_is_nearly_all_the_mass(quantity, points):
    check(quantity, points, NEAREST_TO_MINUS_ONE, [0], normalized=True)


@pytest.mark.parametrize(
    ("quantity", "points", "index", "low", "high"),
    [
        ("gauss", 10, 0, -0.9, 0.0),
        ("gauss", 200, 60, 5.0, 30.0),
        ("radau", 200, 60, 5.0, 30.0),
        ("radau", 10, 0, -0.9, 0.0),
        ("gauss", 1000, 999, 100.0, 1000.0),  # the last node's absolute error is the largest
    ],
)
def test_log_weight_at_the_alpha_where_it_changes_sign(quantity, points, index, low, high):
    def log_weight(alpha):
        return RULES[quantity](points, alpha).log_weights[index]

    starts_negative = log_weight(low) < 0
    while low < (middle := (low + high) / 2) < high:
        low, high = (middle, high) if (log_weight(middle) < 0) == starts_negative else (low, middle)
    assert abs(log_weight(low)) < 1e-13
    for alpha in (low, high, low + 1e-9, low + 1e-7):  # either side of the switch in precision
        check(quantity, points, alpha, [index])
