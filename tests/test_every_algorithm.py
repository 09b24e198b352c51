"""Every registered algorithm is crossed with these tests, so a new one needs no edit here."""

from itertools import islice

import numpy as np
import pytest
from value_errors import mpf, precise

from laguerre_lab.algorithms.quantities import Gives
from laguerre_lab.algorithms.registry import kind_of, registered
from laguerre_lab.references import true_value

BUILT_INS = [entry for entry in registered() if entry.built_in]
VALUES = [entry for entry in BUILT_INS if entry.quantity.gives is Gives.VALUES]
RULES = [entry for entry in BUILT_INS if entry.quantity.gives is Gives.RULE]


def with_each_type(entries):
    cases = [
        pytest.param(entry, np.dtype(name).type, id=f"{entry.quantity.name}-{entry.name}-{name}")
        for entry in entries
        for name in entry.dtypes
    ]
    return pytest.mark.parametrize(("entry", "dtype"), cases)


def alphas(entry):
    return [0] if entry.name == "numpy" else [0, 0.5, -0.25]


def evaluate(entry, n, alpha, x):
    if kind_of(entry.function) == "recurrence":
        return next(islice(entry.function(alpha, x), n, None))
    return entry.function(n, alpha, x)


@pytest.mark.filterwarnings("ignore:overflow encountered in exp")  # exp(K1) in float16
@with_each_type(VALUES)
def test_it_computes_its_quantity_in_the_type_given(entry, dtype):
    for alpha in map(dtype, alphas(entry)):
        x = np.array([0, 0.01, 0.7, 2.5], dtype)
        if entry.quantity.name == "orthonormal" and alpha < 0:
            x = x[1:]  # it is infinite at 0
        for n in (0, 1, 2, 6):
            found = evaluate(entry, n, alpha, x.copy())
            assert found.dtype == dtype
            true = [
                precise.mpf(true_value(n, alpha, point, quantity=entry.quantity.name))
                for point in x
            ]
            # The three-term recurrence loses n^2 roundings of the largest value.
            allowed = (n + 2) ** 2 * mpf(np.finfo(dtype).eps) * max(map(abs, true))
            assert all(abs(mpf(v) - t) <= allowed for v, t in zip(found, true, strict=True))


@with_each_type(VALUES)
def test_a_point_ignores_its_neighbours_and_the_input_is_kept(entry, dtype):
    x = np.array([1e-3, 5, 90, 700], dtype)
    given = x.copy()
    with np.errstate(all="ignore"):
        together = evaluate(entry, 40, dtype(0), given)
        alone = [evaluate(entry, 40, dtype(0), x[k : k + 1])[0] for k in range(len(x))]
    np.testing.assert_array_equal(together, alone)
    np.testing.assert_array_equal(given, x)


@with_each_type(RULES)
def test_a_rule_integrates_every_monomial_up_to_its_degree(entry, dtype):
    points = 6
    highest = (
        2 * points - {"gauss": 1, "radau": 2}[entry.quantity.normalizes or entry.quantity.name]
    )
    for alpha in map(dtype, alphas(entry)):
        nodes, weights = entry.function(points, alpha)
        assert nodes.dtype == weights.dtype == dtype
        divisor = precise.gamma(mpf(alpha) + 1) if entry.quantity.normalizes else 1
        for power in range(highest + 1):
            total = sum(mpf(w) * mpf(x) ** power for x, w in zip(nodes, weights, strict=True))
            # Each of the power + 1 factors may be off by a rounding for each point.
            allowed = 2 * points * (power + 1) * mpf(np.finfo(dtype).eps)
            assert abs(total * divisor / precise.gamma(power + mpf(alpha) + 1) - 1) <= allowed


@pytest.mark.parametrize(
    "entry", BUILT_INS, ids=lambda entry: f"{entry.quantity.name}-{entry.name}"
)
def test_it_says_what_it_is_and_where_it_comes_from(entry):
    assert entry.summary.endswith(".")
    assert entry.source
