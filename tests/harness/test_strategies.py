import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from laguerre_lab.harness import InputError, strategies


@pytest.mark.parametrize("dtype", [np.float16, np.float32, np.longdouble])
@given(data=st.data())
def test_points_are_finite_floats_of_the_type(dtype, data):
    n, alpha, x = data.draw(strategies.points(dtype=dtype, min_degree=3, max_degree=60))
    assert (type(n), type(alpha), type(x)) == (int, dtype, dtype)
    assert 3 <= n <= 60
    assert alpha > -1
    assert 0 <= x < np.inf


def test_an_unknown_region_is_named():
    with pytest.raises(InputError, match="'nowhere'"):
        strategies.points("nowhere")
