import numpy as np
import pytest

from laguerre_lab.harness.paper.claims.at_nodes import EPSILON, PRECISE, relative_errors
from laguerre_lab.harness.paper.claims.rivals import BEATS_RIVALS, funaro_summed_exactly


@pytest.mark.parametrize("alpha", [0, 1, 2.5])
def test_funaros_method_with_an_exact_sum_gives_the_laguerre_function(alpha):
    x = np.array([0.5, 30.0, 200.0])
    truths = [PRECISE.exp(-at / 2) * PRECISE.laguerre(5, alpha, at) for at in x]
    # The exponent, up to 100 in size, is rounded, and so are the five steps.
    assert relative_errors(funaro_summed_exactly(5, alpha, x), truths).max() < 100 * EPSILON


@pytest.mark.parametrize(
    ("first", "others", "our_peak", "verdict"),
    [
        (10.1, 1.01, 1, "confirmed"),
        (10.1, 0.99, 1, "corrected"),
        (9.9, 20, 1, "refuted"),
        (10.1, 1.01, 1.02, "refuted"),
        (10.1, 20, 1.9, "confirmed"),
    ],
)
def test_the_verdict_needs_a_digit_at_the_small_nodes_and_overall(first, others, our_peak, verdict):
    ours, rival = np.ones((2, 30)), np.full((2, 30), float(others))
    ours[1, 1], rival[:, :3] = our_peak, first
    errors = {"Algorithm 1": ours, "Funaro": rival, "Shen": 1000 * rival}
    assert BEATS_RIVALS.judge(errors).verdict == verdict
