"""Every way of broadcasting gives the values that single calls do."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import mutually_broadcastable_shapes

from laguerre_lab.algorithms import laguerre, laguerre_function
from laguerre_lab.algorithms.compensated.compiled import panels, sweeps

KINDS = [
    (laguerre, {}),
    (laguerre, {"derivative": 3}),
    (laguerre_function, {"derivative": 2, "normalized": True}),
    (laguerre_function, {"orthonormal": True}),
]


@given(
    shapes=mutually_broadcastable_shapes(num_shapes=3, max_dims=3, max_side=9),
    kind=st.sampled_from(KINDS),
    ascending=st.booleans(),
    order=st.sampled_from("CF"),
)
def test_any_shapes(shapes, kind, ascending, order):
    (function, options), random = kind, np.random.default_rng(0)
    n, alpha, x = (random.uniform(0, 40, shape) for shape in shapes.input_shapes)
    n = 2 * np.arange(np.size(n)).reshape(np.shape(n)) if ascending else np.floor(n)
    expected = np.vectorize(lambda *point: function(*point, **options))(n, alpha, x)
    np.testing.assert_array_equal(function(n, alpha, x, **options), expected, strict=True)
    out = np.empty(shapes.result_shape, order=order)
    np.testing.assert_array_equal(function(n, alpha, x, out=out, **options), expected)


def test_a_column_of_degrees_sweeps_each_point_once(monkeypatch):
    points, in_pairs = [], sweeps.in_pairs

    def counted(job, out, factors):
        points.append(len(job.x))
        return in_pairs(job, out, factors)

    monkeypatch.setattr(sweeps, "in_pairs", counted)
    for degrees in np.arange(50), np.arange(50)[::-1]:
        laguerre(degrees[:, None], 0.5, np.linspace(0, 9, 300))
    assert sum(points) == 600


@pytest.mark.parametrize(("n", "alpha"), [([[900], [1000]], 0.5), (1000, [[0.5], [2]])])
def test_a_few_parameters_at_many_points_each_get_panels(n, alpha, monkeypatch):
    x = np.linspace(0, 100, 5000)
    expected = [laguerre(*pair, x) for pair in np.broadcast(n, alpha)]
    built, build = [], panels.build
    monkeypatch.setattr(panels, "build", lambda *given: built.append(1) or build(*given))
    np.testing.assert_array_equal(laguerre(n, alpha, x), expected)
    assert len(built) == 2
