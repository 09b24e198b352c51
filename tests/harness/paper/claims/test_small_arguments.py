"""Made-up evidence on either side of each threshold."""

import numpy as np
import pytest

from laguerre_lab.harness.paper.claims.small_arguments import DIFFERENCE_SMALLER, Sizes


@pytest.mark.parametrize(
    ("smaller", "verdict"),
    [(15, "confirmed"), (14, "corrected"), (11, "corrected"), (10, "refuted")],
)
def test_the_verdict_goes_by_the_share_of_small_nodes_where_the_difference_is_smaller(
    smaller, verdict
):
    x = np.arange(40) / 20  # 20 of them are below 1
    difference = np.where(np.arange(40) < smaller, 0.9, 1.0)
    assert DIFFERENCE_SMALLER.judge({"curve": Sizes(x, np.ones(40), difference)}).verdict == verdict


def test_the_verdict_comes_with_the_median_ratio():
    curve = Sizes(np.full(5, 0.5), np.ones(5), np.array([0.1, 0.2, 0.37, 0.9, 5]))
    assert "0.37" in DIFFERENCE_SMALLER.judge({"curve": curve}).measured
