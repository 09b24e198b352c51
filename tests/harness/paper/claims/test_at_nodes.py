"""The measurements behind the claims of sections 2 and 3, against independent routes."""

import mpmath
import numpy as np
import pytest

from laguerre_lab.harness.paper.claims.at_nodes import PRECISE, experiment, relative_errors


def test_an_error_is_not_taken_against_a_rounded_truth():
    # The double nearest 1/3 is (1 - 2^-54) / 3.
    assert relative_errors([1 / 3], [PRECISE.mpf(1) / 3]) == [2.0**-54]


def test_a_failure_is_an_infinite_error():
    assert list(relative_errors([np.nan, -np.inf, 0.0], [1, 1, 1])) == [np.inf, np.inf, 1]


def test_own_and_total_errors_differ_by_the_rounding_of_the_node():
    # The nodes of L_2 are 2 ∓ √2, where L_1 = 1 - x is computed exactly.
    run = experiment("polynomial", 2, 0)
    nodes = 2 - PRECISE.sqrt(2), 2 + PRECISE.sqrt(2)
    moved = [float(abs((float(x) - x) / (1 - x))) for x in nodes]
    assert list(run.own_errors("standard")) == [0, 0]
    # Nodes of 96 bits leave about 40 bits of an error near 2^-54.
    assert run.total_errors("standard") == pytest.approx(moved, rel=2**-36, abs=0)
    assert run.rounding_errors() == pytest.approx(moved, rel=2**-36, abs=0)


def test_rounding_the_node_is_what_24_digit_arithmetic_shows():
    run = experiment("polynomial", 1000, 0, (0, 700, 999))
    digits = mpmath.MPContext()
    digits.dps = 24
    values = []
    for x in map(digits.mpf, run.x):
        before, value = 1, 1 - x
        for k in range(1, 999):
            before, value = value, ((2 * k + 1 - x) * value - k * before) / (k + 1)
        values.append(value)
    # The recurrence loses 8 of its 24 digits at the first node, as it does 8 of a double's 16.
    assert relative_errors(values, run.at_exact) == pytest.approx(run.rounding_errors(), abs=1e-16)
