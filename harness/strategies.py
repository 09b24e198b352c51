"""Hypothesis strategies for your own property tests, over the regions that `study` draws from.

`REGIONS` has the name of each of Laguerre's regions, with a description.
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
    """A point at which to evaluate a polynomial, as `points` draws it.

    It is the tuple (n, alpha, x), so `laguerre(*point)` is L_n^(α)(x).

    Arguments:
        n: The degree.
        alpha: The parameter, as a NumPy float, or None if the family has none.
        x: The argument, as a NumPy float.

    Limits:
        It has no beta. For a family that has one, `points` draws (n, alpha, x, beta) instead.

    Example:
        >>> from laguerre_lab.algorithms import laguerre
        >>> from laguerre_lab.harness.strategies import Point
        >>> float(laguerre(*Point(n=2, alpha=0.0, x=3.0)))
        -0.5
    """

    n: int
    alpha: Any
    x: Any


class PointWithBeta(NamedTuple):
    n: int
    alpha: Any
    x: Any
    beta: Any


def degrees(min_degree: int = 0, max_degree: int = 1000) -> st.SearchStrategy[int]:
    """Return a strategy for degrees n.

    log(n + 1) is spread about evenly, so each decade of degrees gets a like share.

    Arguments:
        min_degree, max_degree: The lowest and the highest degree, both included.

    Returns:
        A hypothesis strategy that draws ints.

    Limits:
        0 ≤ min_degree ≤ max_degree.

    Example:
        >>> from hypothesis import given
        >>> from laguerre_lab.harness.strategies import degrees
        >>> seen = set()
        >>> @given(degrees(10, 20))
        ... def test_mine(n):
        ...     seen.add(10 <= n <= 20)
        >>> test_mine()
        >>> seen
        {True}
    """
    if not 0 <= min_degree <= max_degree:
        raise InputError(f"no degree lies from min_degree={min_degree} to max_degree={max_degree}")
    return fractions(1).map(lambda us: degree_between(us[0], min_degree, max_degree))


def alphas(
    region: str = "oscillatory", *, dtype: Any = "float64", family: GivenFamily = None
) -> st.SearchStrategy[Any]:
    """Return a strategy for the parameter α.

    It draws the α that a study draws in one region.

    Arguments:
        region: The region's name. `REGIONS` describes Laguerre's, and `laguerre-lab list
            --family NAME` those of another family.
        dtype: The float type of the values.
        family: The polynomials, as in `study`; by default Laguerre's.

    Returns:
        A hypothesis strategy that draws NumPy floats, or None if the family has no α.

    Limits:
        Laguerre's α is above −1 and at most 1,000, except in "alpha_below_minus_one".

    Example:
        >>> from hypothesis import given
        >>> from laguerre_lab.harness.strategies import alphas
        >>> seen = set()
        >>> @given(alphas("large_alpha", dtype="float32"))
        ... def test_mine(alpha):
        ...     seen.add((alpha.dtype.name, 10 <= float(alpha) <= 1000))
        >>> test_mine()
        >>> seen
        {('float32', True)}
    """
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
    """Return a strategy for points (n, alpha, x).

    It draws n and α, and then an x that lies in the region for them, such as beside a root of
    L_n^(α).

    Arguments:
        region: The region's name, as in `alphas`. By default, any that a study draws from.
        dtype: The float type of the parameters and of x.
        min_degree, max_degree: The lowest and the highest degree, both included.
        family: The polynomials, as in `study`; by default Laguerre's.
        beta: One value of the second parameter, of a family that has one. By default it is drawn.

    Returns:
        A hypothesis strategy that draws a `Point`, or (n, alpha, x, beta) if the family has a beta.

    Limits:
        The region must have a degree in that range. Laguerre's "negative_x", "extreme_x" and
        "alpha_below_minus_one" are drawn only if they are named.

    Example:
        >>> from hypothesis import given
        >>> from laguerre_lab.harness.strategies import points
        >>> seen = set()
        >>> @given(points("at_zero", min_degree=3, max_degree=3))
        ... def test_mine(point):
        ...     seen.add((point.n, float(point.x)))
        >>> test_mine()
        >>> seen
        {(3, 0.0)}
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
