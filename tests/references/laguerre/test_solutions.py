import mpmath
import numpy as np
import pytest

from laguerre_lab.references.laguerre.solutions import U1, U2, U3

mp = mpmath.mp.clone()
mp.dps = 40

FORMULAS = [
    (U1, lambda x: mp.sin(2 * x) * mp.exp(-x)),
    (U2, lambda x: (1 + x) ** -2.5),
    (U3, lambda x: mp.sin(2 * x) * (1 + x) ** -3.5),
]


@pytest.mark.parametrize(("u", "formula"), FORMULAS)
@pytest.mark.parametrize("x", [0.0, 0.3, 2.0, 50.0])
def test_closed_forms_agree_with_numerical_differentiation(u, formula, x):
    d = [float(value) for value in mp.diffs(formula, mp.mpf(x), 3)]
    tolerance = 16 * np.finfo(float).eps * max(map(abs, d))  # a dozen roundings of such terms
    cubed = d[3] + 1.5 * d[2] + 0.75 * d[1] + d[0] / 8
    found = [u(x), u.derivative()(x), u.load(3)(x), u.apply(lambda d: (d + 0.5) ** 3)(x)]
    assert found == pytest.approx([d[0], d[1], 3 * d[0] - d[2], cubed], rel=0, abs=tolerance)
