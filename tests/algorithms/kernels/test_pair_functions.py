"""The fast operations on pairs keep about 106 bits."""

import numba
import numpy as np
from value_errors import precise

from laguerre_lab.algorithms.kernels.lanes import WIDTH, load, store
from laguerre_lab.algorithms.kernels.pair_functions import exp, log, plus_product

COUNT = 512
FEW = 8 * 2.0**-106  # the "few u**2" of the module


@numba.njit
def apply(a, b, c, out):
    """Fill the rows of `out` with the pairs c + a b, log a and exp c, then the power of exp c."""
    for at in range(0, COUNT, WIDTH):
        first, second = (load(a, at), load(a, COUNT + at)), (load(b, at), load(b, COUNT + at))
        third = load(c, at), load(c, COUNT + at)
        fraction, power = exp(third)
        results = (*plus_product(third, first, second), *log(first), *fraction, power)
        for row in range(len(results)):
            store(out, row * COUNT + at, results[row])


def exact(pairs):
    return np.array([precise.mpf(high) + low for high, low in pairs.T.tolist()])


def test_errors_are_a_few_units_of_the_106th_bit_even_where_a_sum_cancels():
    draw = np.random.default_rng(0)
    a = np.exp(draw.uniform(-1, 1, COUNT) * draw.choice([1e-15, 1e-3, 0.5, 18], COUNT))
    b = draw.uniform(-2, 2, COUNT)
    c = -a * b * (1 + draw.normal(size=COUNT) * draw.choice([1e-16, 1e-8, 0.1, 10], COUNT))
    a, b, c = (np.array([v, np.spacing(v) * draw.uniform(-0.5, 0.5, COUNT)]) for v in (a, b, c))
    out = np.empty((7, COUNT))
    apply(a, b, c, out)
    a, b, c = exact(a), exact(b), exact(c)
    logs = np.array([precise.ln(v) for v in a])
    fractions = [precise.ldexp(precise.exp(v), -int(p)) for v, p in zip(c, out[6], strict=True)]
    assert max(abs(exact(out[:2]) - (c + a * b)) / (abs(c) + abs(a * b))) < FEW
    assert max(abs(exact(out[2:4]) - logs) / (1 + abs(logs))) < FEW
    assert max(abs(exact(out[4:6]) / fractions - 1)) < FEW
