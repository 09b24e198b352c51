"""Our draws and a user's own use of hypothesis leave each other alone."""

import random

import numpy as np
import pytest
from fresh_python import python
from hypothesis import configuration, given, settings
from hypothesis import strategies as st

from laguerre_lab.harness import grid
from laguerre_lab.harness.points.fractions import draw_fractions

pytestmark = pytest.mark.usefixtures("fresh_draws")


def test_a_grid_is_the_same_inside_a_hypothesis_test():
    options = {"regions": "near_zero", "max_degree": 10}
    outside = grid(**options)

    @settings(max_examples=3)
    @given(st.integers())
    def theirs(_):
        assert grid(**options).equals(outside)

    theirs()


def test_their_home_and_their_random_numbers_stay_as_they_were():
    def state():
        home = configuration.storage_directory(intent_to_write=False)
        return getattr(home, "path", home), random.getstate(), repr(np.random.get_state())  # noqa: NPY002

    before = state()
    draw_fractions(2, 3, "key")
    assert state() == before


def test_nothing_is_written_into_their_folder(here):
    (here / "theirs.py").write_text("LIMIT = 12345.678\n")  # hypothesis caches such constants
    code = "import theirs, laguerre_lab.harness as lab; lab.grid(regions='near_zero', max_degree=5)"
    python(code, PYTHONDONTWRITEBYTECODE=1)
    assert [file.name for file in here.iterdir()] == ["theirs.py"]


def test_a_draw_does_not_need_what_hypothesis_leaves_undocumented(monkeypatch):
    usual = draw_fractions(2, 3, "key")
    monkeypatch.delattr(configuration, "set_hypothesis_home_dir")
    assert draw_fractions(2, 3, "key") == usual
