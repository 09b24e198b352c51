from dataclasses import replace

import pytest

from laguerre_lab.harness.commands.search.terrain import Terrain
from laguerre_lab.harness.commands.search.trial import Bench, Problem
from laguerre_lab.harness.families.known import DEFAULT_FAMILY
from laguerre_lab.harness.measure.shape import value_shape
from laguerre_lab.harness.points.region import Use
from laguerre_lab.harness.targets.caller import Caller
from laguerre_lab.harness.targets.code import Local
from laguerre_lab.harness.targets.resolver import resolve


@pytest.fixture
def terrain():
    """Where a search of values goes by default."""
    shape = value_shape(DEFAULT_FAMILY)
    regions = [region for region in shape.space.regions if Use.SEARCH in region.uses]
    return Terrain(shape, "float64", regions, 1000, confined=False)


@pytest.fixture
def bench_for(terrain):
    """Make a bench for a black box, which runs in this process."""

    def make(function):
        target = replace(resolve(["scipy"], None, None)[0], code=Local(function))
        return Bench(Problem(target, terrain, "scaled_error", None), Caller(target), 600)

    return make
