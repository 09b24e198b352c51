from fractions import Fraction

import pytest
from printed_theorems import ENERGY, SHARP, SIMPLE


@pytest.mark.parametrize(
    ("theorem", "point", "branch"),
    [
        (ENERGY, ("0", "3/4", "1/4"), 1),
        (ENERGY, ("0", "0.751", "1/4"), 2),
        (ENERGY, ("0", "9/4", "1/4"), None),
        (ENERGY, ("-0.1", "1", "1/4"), None),
        (ENERGY, ("0", "0", "1/4"), None),
        (ENERGY, ("-1", "1", "1/4"), None),
        (SHARP, ("1/4", "0.249", "1/4"), 1),
        (SHARP, ("0", "1/4", "1/4"), None),
        (SIMPLE, ("0", "0.1", "1/2"), None),
        (SIMPLE, ("0", "9/4", "1/4"), 2),
    ],
)
def test_the_hypotheses_are_decided_exactly(theorem, point, branch):
    assert theorem.branch(*map(Fraction, point)) == branch
