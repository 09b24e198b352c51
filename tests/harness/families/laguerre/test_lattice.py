from collections import Counter

import numpy as np
import pytest

from laguerre_lab.harness.families.laguerre.record import LAGUERRE
from laguerre_lab.harness.measure.shape import rule_shape, value_shape

value_lattice, rule_lattice = value_shape(LAGUERRE).lattice, rule_shape(LAGUERRE).lattice


@pytest.mark.parametrize("seed", range(3))
def test_it_meets_every_residue_of_degree_and_every_decade_of_x(seed):
    sites = value_lattice("float64", seed)
    for low, high in ((500, 1000), (1000, 1500), (1500, 2000)):
        degrees = {site.n for site in sites if low < site.n <= high}
        assert all(len({n % period for n in degrees}) == period for period in range(1, 33))
    decades = np.floor(np.log10([site.at for site in sites if site.alpha < 0]))
    assert set(decades) >= set(range(-11, 4))


def test_the_seed_decides_it():
    assert value_lattice("float32", 1) == value_lattice("float32", 1) != value_lattice("float32", 2)


@pytest.mark.parametrize("dtype", ["float16", "longdouble"])
def test_alpha_stays_above_minus_one_in_any_type(dtype):
    assert all(site.alpha > -1 and site.at.dtype == dtype for site in value_lattice(dtype, 0))


@pytest.mark.parametrize("seed", range(3))
def test_each_rule_has_nodes_enough_to_be_judged_alone(seed):
    nodes = Counter(site.n for site in rule_lattice("float64", seed))
    assert min(nodes.values()) >= 12
    assert len({n % 25 for n in nodes}) == 25
    assert sum(n > 750 for n in nodes) >= 11
