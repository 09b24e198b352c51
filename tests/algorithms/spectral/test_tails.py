"""Far tails that could mislead the error estimate, or the choice of scale."""

import numpy as np
import pytest
from scipy.special import gamma as gamma_function

from laguerre_lab.algorithms import AccuracyWarning, expand, solve_elliptic
from laguerre_lab.harness import solution_errors

pytestmark = pytest.mark.filterwarnings("error")


def wave(x):
    return np.sin(x) / (1 + x) ** 2.6


def load(x):  # minus the second derivative of the wave
    return wave(x) + 5.2 * np.cos(x) / (1 + x) ** 3.6 - 9.36 * np.sin(x) / (1 + x) ** 4.6


@pytest.mark.parametrize("gamma", [0, 1e-8])
def test_a_slowly_dying_wave_does_not_inflate_the_estimate(gamma):
    u = solve_elliptic(lambda x: load(x) + gamma * wave(x), gamma=gamma, n=512)
    x = np.linspace(0, 500, 100_001)
    true = solution_errors(u, wave).l2 / np.sqrt(np.trapezoid(wave(x) ** 2, x))
    assert true / 10 < u.error_estimate < 10 * true


def test_a_peak_far_out_in_such_a_wave_is_still_seen():
    with pytest.warns(AccuracyWarning, match="two right digits"):
        solve_elliptic(
            lambda x: load(x) + np.exp(-(((x - 1e7) / 1e6) ** 2)) * 1e-16, gamma=1e-14, n=32
        )


@pytest.mark.parametrize("level", [1e-9, 1e-12])
def test_a_faint_constant_does_not_spoil_the_scale(level):
    u, x = solve_elliptic(lambda x: 2 * np.exp(-x) + level, gamma=1, n=48), np.linspace(0, 20, 99)
    assert abs(u(x) - x * np.exp(-x) - level * (1 - np.exp(-x))).max() < level


def test_a_formula_that_overflows_on_its_way_to_a_second_peak_is_not_cut_off():
    def mixture(x):
        return np.exp(-x * x) + x**170 * np.exp(-x) / gamma_function(171)

    with pytest.raises(ValueError, match=r"^f must"):
        expand(mixture, "auto", beta="auto")


def test_a_mask_is_forgiven_where_f_has_died_away():
    masked = solve_elliptic(lambda x: np.ma.divide(np.sinh(x), np.cosh(x) ** 2), gamma=1, n=48)
    plain = solve_elliptic(lambda x: np.tanh(x) / np.cosh(x), gamma=1, n=48)
    assert masked(1.0) == pytest.approx(plain(1.0), rel=1e-11)
