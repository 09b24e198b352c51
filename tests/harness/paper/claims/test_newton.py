"""Made-up evidence on either side of each threshold."""

import numpy as np
import pytest

from laguerre_lab.harness.paper.claims.newton import (
    NEWTON_FORMULA,
    NEWTON_GAIN,
    NODES_256,
    Degrees,
    Ends,
    Iterates,
    Refinement,
)

EPS = 2.0**-52


@pytest.mark.parametrize(
    ("errors", "verdict"),
    [((0.9e-12, 1), "confirmed"), ((1.1e-12, 0.9e-12), "corrected"), ((1, 1.1e-12), "refuted")],
)
def test_the_verdict_on_the_formula(errors, verdict):
    assert NEWTON_FORMULA.judge(Degrees(*errors)).verdict == verdict


@pytest.mark.parametrize(
    ("changes", "verdict"),
    [
        ({}, "confirmed"),
        ({"lost": 99}, "refuted"),
        ({"left": 1.01}, "refuted"),
        ({"gain_at_small": 10.1}, "refuted"),
        ({"gain_at_large": 9.9}, "corrected"),
        ({"gain_at_large": 1.01}, "corrected"),
        ({"gain_at_large": 0.99}, "refuted"),
    ],
)
def test_the_verdict_on_the_gain(changes, verdict):
    def evidence(lost=101, left=0.99, gain_at_small=9.9, gain_at_large=10.1):
        small, large = np.full(3, lost * EPS), np.array([0.5, 0.5, left]) * EPS
        return Refinement(Ends(small, large * gain_at_large), Ends(small / gain_at_small, large))

    assert NEWTON_GAIN.judge(evidence(**changes)).verdict == verdict


def iterates(first=0.5, gain=32, late=0, late_error=9.9):
    """Return three iterates of 100 nodes. In the last, `late` further nodes are above eps."""
    modified = np.full((3, 100), EPS / 2)
    standard = modified.copy()
    modified[:, 0], standard[:, 0] = (
        first * EPS * np.array([1, 1, 1.9]),
        first * gain * EPS * np.array([1, 1, 9]),
    )
    modified[-1, 1 : 1 + late] = late_error * EPS
    standard[:, 50:53] = 2 * EPS
    return Iterates(standard, modified)


@pytest.mark.parametrize(
    ("changes", "verdict"),
    [
        ({"first": 3}, "confirmed"),
        ({"gain": 31}, "refuted"),  # under a digit and a half
        ({"first": 3, "gain": 31}, "refuted"),
        ({"late": 1}, "corrected"),
        ({"late": 2}, "corrected"),
        ({"late": 3}, "refuted"),
        ({"late": 1, "late_error": 10.1}, "refuted"),
    ],
)
def test_the_verdict_on_the_256_nodes(changes, verdict):
    assert NODES_256.judge(iterates(**changes)).verdict == verdict


def test_the_verdict_counts_the_nodes_that_the_standard_recurrence_misses():
    assert "4 to 4" in NODES_256.judge(iterates()).measured
