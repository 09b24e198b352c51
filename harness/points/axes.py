"""The axes that a user gives, checked."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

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
from laguerre_lab.harness.points.site import GIVEN, Column

_NUMERIC = ("n", "alpha", "x", "index")
_LONGEST_DESCRIBED = 20


@dataclass(frozen=True)
class Axes:
    """An axis is None if it is to be generated. Alpha and x wait for their type."""

    n: list[int] | None
    alpha: list[Any] | None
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

    def describe(self) -> dict[str, Any]:
        """Return the axes for `run.json`. A long one is left to `points.csv`."""
        named = {name: _text(getattr(self, name)) for name in (*_NUMERIC, "regions")}
        return named | {"dtype": _text(self.dtypes), "seed": self.seed}

    def only_dtype(self, command: str) -> str:
        if len(self.dtypes) > 1:
            raise InputError(f"{command} takes one dtype at a time")
        return self.dtypes[0]

    def floats(self, name: str, dtype: str) -> list[Any] | None:
        """Return the distinct values of alpha or x, rounded to the type."""
        if (values := getattr(self, name)) is None:
            return None
        return list(dict.fromkeys(finite_number(value, name, dtype) for value in values))

    def chosen_regions(self, regions: Sequence[Region], use: Use | None = None) -> list[Region]:
        """Return the regions named, or else those that suit the use: by default, a grid."""
        if self.regions is not None:
            known = {region.name: region for region in regions}
            names = [one_of("regions", name, list(known)) for name in self.regions]
            return [known[name] for name in dict.fromkeys(names)]
        if use is None:
            use = Use.GIVEN_ALPHA if self.alpha else Use.GRID
        return [region for region in regions if use in region.uses]

    def columns(self, region: Region, dtype: str, density: Density) -> list[Column]:
        """Return the product of n and alpha. The region supplies whichever is not given."""
        alphas = self.floats("alpha", dtype)
        if self.n and alphas:
            pairs = [(n, alpha) for alpha, n in product(alphas, self.n)]
        else:
            drawn = Sample(dtype, density, self.seed, self.n).columns(region)
            pairs = [(own.n, alpha) for own, _ in drawn for alpha in alphas or [own.alpha]]
        name = GIVEN if self.alpha or self.x or self.index else region.name
        return [Column(name, dtype, n, alpha) for n, alpha in dict.fromkeys(pairs)]

    def columns_a_degree(self, regions: int, density: Density) -> int:
        """Return the most that `columns` gives at one degree, over all types and these regions."""
        draws = 1 if self.n and self.alpha else regions * density.columns
        return len(self.dtypes) * count(self.alpha) * draws


def count(axis: Sequence[Any] | None) -> int:
    """Return an axis's share of a product: its length, or 1 if it is to be generated."""
    return 1 if axis is None else len(axis)


def _text(values: list[Any] | None) -> str | None:
    if values is None:
        return None
    if len(values) > _LONGEST_DESCRIBED:
        return f"{len(values):,} values"
    return ",".join(format_float(v) if isinstance(v, float) else str(v) for v in values)
