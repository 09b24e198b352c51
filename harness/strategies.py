"""Hypothesis strategies over the harness's regions, for use in your own tests.

>>> from hypothesis import given
>>> @given(points("near_zero", max_degree=100))
... def test_mine(point):
...     n, alpha, x = point
"""

from typing import Any, NamedTuple

from hypothesis import strategies as st

from laguerre_lab.harness.arguments import dtype_name, finite_number
from laguerre_lab.harness.errors import InputError, one_of
from laguerre_lab.harness.families.family import Family
from laguerre_lab.harness.families.known import DEFAULT_FAMILY, GivenFamily, family_of
from laguerre_lab.harness.points.fractions import fractions
from laguerre_lab.harness.points.region import Region, Use, degree_between
from laguerre_lab.harness.points.site import Column

__all__ = ["REGIONS", "Point", "alphas", "degrees", "points"]

#: The name of each of Laguerre's regions, with a description.
REGIONS = {region.name: region.description for region in DEFAULT_FAMILY.regions}


class Point(NamedTuple):
    """A degree, and alpha and x as NumPy floats. Alpha is None if the family has none."""

    n: int
    alpha: Any
    x: Any


class PointWithBeta(NamedTuple):
    n: int
    alpha: Any
    x: Any
    beta: Any


def degrees(min_degree: int = 0, max_degree: int = 1000) -> st.SearchStrategy[int]:
    """Return degrees, spread evenly on a logarithmic scale."""
    if not 0 <= min_degree <= max_degree:
        raise InputError(f"no degree lies from min_degree={min_degree} to max_degree={max_degree}")
    return fractions(1).map(lambda us: degree_between(us[0], min_degree, max_degree))


def alphas(
    region: str = "oscillatory", *, dtype: Any = "float64", family: GivenFamily = None
) -> st.SearchStrategy[Any]:
    """Return the region's values of alpha, as floats of the type, or None if there are none."""
    name, chosen = dtype_name(dtype), _region(region, family_of(family))
    return fractions(1).map(lambda us: chosen.parameters_at(us[0], name).get("alpha"))


def points(
    region: str | None = None,
    *,
    dtype: Any = "float64",
    min_degree: int = 0,
    max_degree: int = 1000,
    family: GivenFamily = None,
    beta: Any = None,
) -> st.SearchStrategy[Any]:
    """Return points (n, alpha, x) of a region, or of any that a study draws from.

    Those of a family that has a beta are (n, alpha, x, beta). It is drawn, unless it is given.
    """
    own, name = family_of(family), dtype_name(dtype)
    own.refuse_foreign(beta=beta)
    given = {} if beta is None else {"beta": finite_number(beta, "beta", name)}

    def of_region(found: Region) -> st.SearchStrategy[Any]:
        def column(n: int, for_parameters: list[float], us: list[float]) -> list[Any]:
            at = Column(found.name, name, n, **found.parameters_at(for_parameters[0], name) | given)
            if at.beta is None:
                return [Point(n, at.alpha, x) for x in found.xs_at(us, at)]
            return [PointWithBeta(n, at.alpha, x, at.beta) for x in found.xs_at(us, at)]

        low, high = max(min_degree, found.least_degree), min(max_degree, found.most_degree)
        columns = st.builds(column, degrees(low, high), fractions(1), fractions(1))
        return columns.filter(bool).flatmap(st.sampled_from)

    if region is not None:
        return of_region(_region(region, own))
    return st.one_of(
        [
            of_region(found)
            for found in own.regions
            if Use.GRID in found.uses and found.admits(given)
            if found.least_degree <= max_degree and min_degree <= found.most_degree
        ]
    )


def _region(name: str, family: Family) -> Region:
    known = {region.name: region for region in family.regions}
    return known[one_of("region", name, list(known))]
