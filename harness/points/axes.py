"""The axes that a user gives, checked."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

from laguerre_lab.algorithms.terms import PARAMETERS
from laguerre_lab.harness import limits
from laguerre_lab.harness.arguments import (
    checked_seed,
    dtype_name,
    finite_number,
    items,
    whole_number,
)
from laguerre_lab.harness.errors import InputError, one_of
from laguerre_lab.harness.formats.float_text import format_float
from laguerre_lab.harness.points.region import Region, Use
from laguerre_lab.harness.points.sample import Density, Sample
from laguerre_lab.harness.points.site import GIVEN, Column, Parameters

_NUMERIC = ("n", *PARAMETERS, "x", "index")
_LONGEST_DESCRIBED = 20


@dataclass(frozen=True)
class Axes:
    """An axis is None if it is to be generated. The parameters and x wait for their type."""

    n: list[int] | None
    alpha: list[Any] | None
    beta: list[Any] | None
    x: list[Any] | None
    index: list[int] | None
    regions: list[str] | None
    dtypes: list[str]
    seed: int

    @classmethod
    def of(cls, *, dtype: Any = None, seed: Any = 0, **given: Any) -> "Axes":
        axes = {
            name: None if given.get(name) is None else items(given[name], name)
            for name in (*_NUMERIC, "regions")
        }
        limits.check_rows(math.prod(count(axes[name]) for name in _NUMERIC), "the axes")
        for name in ("n", "index"):
            if values := axes[name]:
                numbers = [whole_number(value, name, 0, limits.MAX_DEGREE) for value in values]
                axes[name] = list(dict.fromkeys(numbers))
        dtypes = map(dtype_name, items("float64" if dtype is None else dtype, "dtype"))
        return cls(**axes, dtypes=list(dict.fromkeys(dtypes)), seed=checked_seed(seed))

    @property
    def given(self) -> list[str]:
        return [name for name in _NUMERIC if getattr(self, name) is not None]

    def fixes(self, parameters: Sequence[str]) -> bool:
        """Say whether n and all of these are given, so that no column is drawn."""
        return {"n", *parameters} <= set(self.given)

    def describe(self) -> dict[str, Any]:
        """Return the axes for `run.json`. A long one is left to `points.csv`."""
        named = {name: _text(getattr(self, name)) for name in (*_NUMERIC, "regions")}
        if self.beta is None:  # as most families have none
            del named["beta"]
        return named | {"dtype": _text(self.dtypes), "seed": self.seed}

    def only_dtype(self, command: str) -> str:
        if len(self.dtypes) > 1:
            raise InputError(f"{command} takes one dtype at a time")
        return self.dtypes[0]

    def floats(self, name: str, dtype: str) -> list[Any] | None:
        """Return the distinct values of a parameter or of x, rounded to the type."""
        if (values := getattr(self, name)) is None:
            return None
        return list(dict.fromkeys(finite_number(value, name, dtype) for value in values))

    def parameter_sets(self, dtype: str) -> list[Parameters]:
        """Return the product of the parameters that are given."""
        given = {name: own for name in PARAMETERS if (own := self.floats(name, dtype))}
        return [dict(zip(given, numbers, strict=True)) for numbers in product(*given.values())]

    @property
    def parameter_count(self) -> int:
        return count(self.alpha) * count(self.beta)

    def chosen_regions(self, regions: Sequence[Region], use: Use | None = None) -> list[Region]:
        """Return the regions named, or else those that suit the use: by default, a grid."""
        if self.regions is not None:
            known = {region.name: region for region in regions}
            names = [one_of("regions", name, list(known)) for name in self.regions]
            return [known[name] for name in dict.fromkeys(names)]
        if use is None:
            use = Use.GIVEN_ALPHA if self.alpha or self.beta else Use.GRID
        return [region for region in regions if use in region.uses]

    def columns(self, region: Region, dtype: str, density: Density) -> list[Column]:
        """Return the product of n and the parameters. The region supplies those not given."""
        sets = self.parameter_sets(dtype)
        name = GIVEN if set(self.given) - {"n"} or not region.parameters else region.name
        if self.n and self.fixes(list(region.parameters)):
            columns = [Column(name, dtype, n, **given) for given, n in product(sets, self.n)]
        else:
            drawn = Sample(dtype, density, self.seed, self.n).columns(region)
            columns = [own._replace(region=name, **given) for own, _ in drawn for given in sets]
        return list(dict.fromkeys(columns))

    def columns_a_degree(self, regions: Sequence[Region], density: Density) -> int:
        """Return the most that `columns` gives at one degree, over all types and these regions."""
        draws = 1 if self.fixes(list(regions[0].parameters)) else len(regions) * density.columns
        return len(self.dtypes) * self.parameter_count * draws


def count(axis: Sequence[Any] | None) -> int:
    """Return an axis's share of a product: its length, or 1 if it is to be generated."""
    return 1 if axis is None else len(axis)


def _text(values: list[Any] | None) -> str | None:
    if values is None:
        return None
    if len(values) > _LONGEST_DESCRIBED:
        return f"{len(values):,} values"
    return ",".join(format_float(v) if isinstance(v, float) else str(v) for v in values)
