import numpy as np
import pytest

from laguerre_lab.harness.paper.claims.at_nodes import EPSILON, PRECISE, relative_errors
from laguerre_lab.harness.paper.claims.rivals import funaro_summed_exactly


@pytest.mark.parametrize("alpha", [0, 1, 2.5])
def test_funaros_method_with_an_exact_sum_gives_the_laguerre_function(alpha):
    x = np.array([0.5, 30.0, 200.0])
    truths = [PRECISE.exp(-at / 2) * PRECISE.laguerre(5, alpha, at) for at in x]
    # The exponent, up to 100 in size, is rounded, and so are the five steps.
    assert relative_errors(funaro_summed_exactly(5, alpha, x), truths).max() < 100 * EPSILON
