"""The net holds the arguments that people use, and leaves no long stretch between them."""

import numpy as np
import pytest

from laguerre_lab.harness.families.laguerre.record import LAGUERRE
from laguerre_lab.harness.measure.shape import rule_shape, value_shape

value_net, rule_net = value_shape(LAGUERRE).net, rule_shape(LAGUERRE).net
SEEDS = range(5)


def largest_ratio(numbers, low, high):
    inside = np.unique([low, high, *(number for number in numbers if low < number < high)])
    return (inside[1:] / inside[:-1]).max()


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("net", [value_net, rule_net])
def test_alphas(net, seed):
    alphas = {float(cast.alpha) for cast in net("float64", seed)}
    assert alphas >= {*np.arange(-0.5, 20.5, 0.5), *range(65), 0.1, -0.9, 100, 1000}
    assert np.diff(sorted(alpha for alpha in alphas if alpha <= 1)).max() < 0.11
    assert largest_ratio(alphas, 20, 1000) < 1.28


@pytest.mark.parametrize("seed", SEEDS)
def test_xs(seed):
    casts = value_net("float64", seed)
    assert all({0, 1} <= set(cast.xs) for cast in casts)
    rounds = {*range(101), *(2.0**k for k in range(-52, 15)), 1e-16, 1e-8, 1e-3, 1000, 1e5}
    assert any(cast.degrees[-1] == 2000 and rounds <= set(cast.xs) for cast in casts)
    elsewhere = {float(x) for cast in casts if cast.alpha for x in cast.xs}
    assert rounds <= elsewhere
    assert largest_ratio(elsewhere, 0.1, 8000) < 1.042
    assert largest_ratio(elsewhere, 2e-12, 0.1) < 1.7


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(("net", "highest", "gap"), [(value_net, 2000, 48), (rule_net, 1000, 100)])
def test_degrees_even_for_a_target_that_has_only_alpha_zero(net, highest, gap, seed):
    degrees = {n for cast in net("float64", seed) if cast.alpha == 0 for n in cast.degrees}
    assert degrees >= {*range(1, 129), 170, 171, 255, 256, 257, 512, 1000, highest}
    assert np.diff(sorted(degrees)).max() <= gap


def test_a_narrow_type_gets_only_what_it_can_hold():
    for cast in value_net("float16", 0):
        assert np.isfinite(cast.xs).all()
        assert len(set(cast.xs)) == len(cast.xs)
        assert cast.alpha > -1
