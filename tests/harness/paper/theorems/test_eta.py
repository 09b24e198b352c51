from fractions import Fraction

import numpy as np
import pytest
from printed_theorems import ENERGY, printed_bounds

from laguerre_lab.harness.paper.theorems.eta import Etas, covered


@pytest.mark.parametrize(("alpha", "x"), [(0, 0.5), (0.5, 1.1), (-0.5, 1.0), (1, 0.01)])
@pytest.mark.parametrize(("e1", "zeta"), [(1, 1), (1, 0.001), (0, 1)])
def test_no_admissible_eta_gives_a_smaller_bound(alpha, x, e1, zeta):
    def admissible(eta):
        return ENERGY.branch(Fraction(alpha), Fraction(x), Fraction(eta))

    etas = Etas(np.array([40]), np.float64(alpha), np.array([x]))
    [least] = etas.choose(ENERGY, np.array([e1]), np.array([zeta]))[1].eta
    scan = list(filter(admissible, np.geomspace(1e-4, 3, 500)))
    found, *others = (
        printed_bounds(40, alpha, x, eta, e1, zeta)["energy"] for eta in [least, *scan]
    )
    assert admissible(least)
    assert found <= min(others) * (1 + 1e-6)


def test_the_edge_of_the_hypotheses_is_found_to_the_last_bit():
    xs = np.array([0, 5e-324, np.nextafter(2.5, 0), 2.5])
    assert covered(np.float64(0), xs).tolist() == [False, True, True, False]
    assert covered(np.float64(1e-300), xs).tolist() == [False, True, True, False]
    assert covered(np.float64(-1e-300), np.array([1, np.nextafter(1, 2)])).tolist() == [True, False]
