"""The march's stretches are checked against each other, and do not depend on the CPU."""

import platform

import pytest
from fresh_python import python
from rule_errors import worst_ulps

from laguerre_lab.algorithms import gauss
from laguerre_lab.algorithms.kernels import taylor
from laguerre_lab.algorithms.kernels.lanes import WIDTH
from laguerre_lab.algorithms.kernels.taylor_seeds import (
    PLACE,
    ROOTS_BELOW,
    ROW,
    SEEDS,
    SLOPE,
    VALUE,
)
from laguerre_lab.references import true_rule


def tamper(monkeypatch, stage, change):
    """Let `change` alter the table of seeds after that stage."""
    original = getattr(taylor, stage)

    def altered(*arguments):
        original(*arguments)
        change(arguments[-1])

    monkeypatch.setattr(taylor, stage, altered)


@pytest.mark.parametrize("seed", [0, 7, 8, SEEDS - 1])
@pytest.mark.parametrize(
    ("row", "error"),
    [
        (VALUE + ROW, 2.0**-60),  # in the low part
        (SLOPE + ROW, 2.0**-60),
        (VALUE, float("nan")),
        (ROOTS_BELOW, 1),
        (ROOTS_BELOW, 2),  # which keeps the sign
    ],
)
def test_a_stretch_that_misses_the_next_is_never_returned(monkeypatch, seed, row, error):
    def spoil(seeds):
        seeds[row + seed] += error if row != ROOTS_BELOW or seed == 0 else -error

    tamper(monkeypatch, "fill_seeds", spoil)
    with pytest.raises(ArithmeticError, match="do not meet"):
        gauss(200, 0.5)


@pytest.mark.parametrize(("seed", "other"), [(0, 6), (SEEDS - 1, 12)])
def test_seeds_that_leave_out_roots_are_refused(monkeypatch, seed, other):
    def narrow(seeds):
        seeds[PLACE + min(seed, other) : PLACE + max(seed, other) + 1] = seeds[PLACE + other]

    tamper(monkeypatch, "place_seeds", narrow)
    with pytest.raises(ArithmeticError, match="do not meet"):
        gauss(200, 0.5)


@pytest.mark.parametrize(("points", "alpha"), [(14, 0.0), (14, 2499.0), (2, 2.0)])
def test_seeds_may_fall_on_roots(monkeypatch, points, alpha):
    truth = true_rule(points, alpha)  # the last has the exact nodes 2 and 6

    def move(seeds):
        nodes = [float(node) for node in truth.nodes]
        seeds[PLACE + 1 : PLACE + SEEDS - 1] = sorted(nodes * ((SEEDS - 2) // points))

    tamper(monkeypatch, "place_seeds", move)
    assert worst_ulps(gauss(points, alpha), truth) <= 0.51


@pytest.mark.skipif(platform.machine() not in ("x86_64", "AMD64"), reason="names an x86 CPU")
def test_rules_and_transforms_have_the_same_bits_at_another_width_and_without_fma(tmp_path):
    code = """
import hashlib, numpy as np
from laguerre_lab.algorithms import expand, gauss, radau
rules = gauss(5), radau(999, -1 + 2.0**-53), gauss(9001, 0.3), gauss(77, 1e4, normalized=True)
series = expand(np.random.default_rng(0).uniform(-1, 1, 1100), 1099)
arrays = [part for rule in rules for part in vars(rule).values()]
for array in *arrays, series.coefficients, series(np.arange(-50, 7000, 13.7)):
    print(hashlib.sha256(array.tobytes()).hexdigest())
"""
    oldest = {"NUMBA_CPU_NAME": "x86-64", "NUMBA_CPU_FEATURES": ""}
    other_width = (
        f"from laguerre_lab.algorithms.kernels import jit; jit.has_avx512 = lambda: {WIDTH == 8}"
    )
    assert python(other_width + code, NUMBA_CACHE_DIR=tmp_path, **oldest) == python(code)
