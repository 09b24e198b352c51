"""Hypothesis strategies over the harness's regions, for use in your own tests.

>>> from hypothesis import given
>>> @given(points("near_zero", max_degree=100))
... def test_mine(point):
...     n, alpha, x = point
"""

from typing import Any

from hypothesis import strategies as st

from laguerre_lab.harness.arguments import dtype_name
from laguerre_lab.harness.errors import InputError, one_of
from laguerre_lab.harness.families.known import DEFAULT_FAMILY
from laguerre_lab.harness.points.fractions import fractions
from laguerre_lab.harness.points.region import Use, degree_between
from laguerre_lab.harness.points.site import Point

__all__ = ["REGIONS", "Point", "alphas", "degrees", "points"]

_BY_NAME = {region.name: region for region in DEFAULT_FAMILY.regions}

#: Each region's name, with a description.
REGIONS = {name: region.description for name, region in _BY_NAME.items()}


def degrees(min_degree: int = 0, max_degree: int = 1000) -> st.SearchStrategy[int]:
    """Return degrees, spread evenly on a logarithmic scale."""
    if not 0 <= min_degree <= max_degree:
        raise InputError(f"no degree lies from min_degree={min_degree} to max_degree={max_degree}")
    return fractions(1).map(lambda us: degree_between(us[0], min_degree, max_degree))


def alphas(region: str = "oscillatory", *, dtype: Any = "float64") -> st.SearchStrategy[Any]:
    """Return the region's values of alpha, as floats of the type."""
    name, chosen = dtype_name(dtype), _BY_NAME[one_of("region", region, list(REGIONS))]
    return fractions(1).map(lambda us: chosen.alpha_at(us[0], name))


def points(
    region: str | None = None,
    *,
    dtype: Any = "float64",
    min_degree: int = 0,
    max_degree: int = 1000,
) -> st.SearchStrategy[Point]:
    """Return points (n, alpha, x) of a region, or of any region with alpha > -1 and x >= 0."""
    if region is None:
        chosen = [
            r
            for r in DEFAULT_FAMILY.regions
            if Use.GRID in r.uses and r.least_degree <= max_degree and min_degree <= r.most_degree
        ]
        limits = {"min_degree": min_degree, "max_degree": max_degree}
        return st.one_of([points(r.name, dtype=dtype, **limits) for r in chosen])
    found = _BY_NAME[one_of("region", region, list(REGIONS))]
    low, high = max(min_degree, found.least_degree), min(max_degree, found.most_degree)

    def column(n: int, alpha: Any, us: list[float]) -> list[Point]:
        return [Point(n, alpha, x) for x in found.xs_at(us, n, alpha)]

    columns = st.builds(column, degrees(low, high), alphas(region, dtype=dtype), fractions(1))
    return columns.filter(bool).flatmap(st.sampled_from)
