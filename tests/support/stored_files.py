"""The stored examples of each format, and sites to store."""

from pathlib import Path

import numpy as np
from hypothesis import strategies as st

from laguerre_lab.harness.families.laguerre.record import LAGUERRE
from laguerre_lab.harness.measure.shape import value_shape
from laguerre_lab.harness.points.site import Site

STORED = Path(__file__).parents[1] / "stored"
NAMES = st.text(st.characters(categories=("L", "N", "P", "S")), min_size=1, max_size=8)


@st.composite
def sites(draw, dtypes=("float16", "float32", "float64", "longdouble")):
    dtype = draw(st.sampled_from(dtypes))
    width = min(8 * np.dtype(dtype).itemsize, 64)
    kind, floats = (
        np.dtype(dtype).type,
        st.floats(width=width, allow_nan=False, allow_infinity=False),
    )
    numbers = floats.map(lambda number: kind(number) / kind(3))  # fills a long double's last bits
    one = st.builds(Site, NAMES, st.just(dtype), st.integers(0, 10**6), numbers, numbers, st.none())
    return draw(st.lists(one, min_size=1, max_size=5, unique=True))


VALUES = value_shape(LAGUERRE).space
