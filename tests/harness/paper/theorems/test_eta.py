from fractions import Fraction

import numpy as np
import pytest
from printed_theorems import ENERGY, printed_bounds

from laguerre_lab.harness.paper.theorems.eta import Etas


@pytest.mark.parametrize(("alpha", "x"), [(0, 0.5), (0.5, 1.1), (-0.5, 1.0), (1, 0.01)])
@pytest.mark.parametrize(("e1", "zeta"), [(1, 1), (1, 0.001), (0, 1)])
def test_no_admissible_eta_gives_a_smaller_bound(alpha, x, e1, zeta):
    etas = Etas(ENERGY, Fraction(alpha), Fraction(x))
    least = etas.least(39, e1, zeta)
    scan = [eta for eta in np.geomspace(1e-4, 3, 500) if etas.branch(eta)]
    found, *others = (
        printed_bounds(40, alpha, x, eta, e1, zeta)["energy"] for eta in [least, *scan]
    )
    assert etas.branch(least)
    assert found <= min(others) * (1 + 1e-6)
