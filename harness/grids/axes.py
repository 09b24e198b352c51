"""The axes that a user gives, checked, and the sites that they lead to."""

import math
import sys
from collections.abc import Sequence, Sized
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np

from laguerre_lab.algorithms.arithmetic import FLOAT_TYPES
from laguerre_lab.harness import limits
from laguerre_lab.harness.errors import InputError, one_of
from laguerre_lab.harness.grids import drawing
from laguerre_lab.harness.grids.blocks import Site
from laguerre_lab.harness.grids.drawing import Density
from laguerre_lab.harness.grids.float_text import BadNumberError, format_float, parse_float
from laguerre_lab.harness.grids.regions import REGIONS, RULE_REGIONS, Region
from laguerre_lab.references.rules import MAX_STEPS

GIVEN = "given"  # the region of points that the user chose
STUDY_DENSITY = Density(1000, 4, 8)
_WHOLE_RULE = 1024  # a larger rule is measured at a sample of its nodes


def items(axis: Any, name: str) -> list[Any]:
    """Return the values of an axis: one value, a sequence, or text with commas."""
    if isinstance(axis, str):
        return [item.strip() for item in axis.split(",")]
    if isinstance(axis, np.ndarray):
        axis = axis.flat
    if isinstance(axis, type) or not np.iterable(axis):
        return [axis]
    if isinstance(axis, Sized):
        limits.check_rows(len(axis), name)
    if not (values := list(axis)):
        raise InputError(f"{name} is empty")
    return values


def dtype_name(dtype: Any) -> str:
    """Return our name for a float type, given its name or the NumPy type."""
    if not isinstance(dtype, str):
        dtype = next((name for name in FLOAT_TYPES if np.dtype(name) == dtype), dtype)
    return one_of("dtype", {"float128": "longdouble"}.get(dtype, dtype), FLOAT_TYPES)


def finite_number(value: Any, name: str, dtype: str) -> Any:
    """Return a number or its text, rounded to the type."""
    try:
        with np.errstate(all="ignore"):
            if isinstance(value, complex | np.complexfloating) or np.ndim(value) or value is None:
                raise TypeError
            number = (
                parse_float(value, dtype) if isinstance(value, str) else np.dtype(dtype).type(value)
            )
    except (BadNumberError, OverflowError, TypeError, ValueError):
        raise InputError(f"{name} must be a real number, not {str(value)[:40]!r}") from None
    if not math.isfinite(number):  # long doubles too, whose references could not be printed
        largest = min(float(np.finfo(dtype).max), sys.float_info.max)
        raise InputError(f"{name} must be finite and within ±{largest:.5g} in {dtype}, not {value}")
    return number


def whole_number(value: Any, name: str, least: int, most: int) -> int:
    """Return an integer, which may be written as 1000, 1000.0 or 1e3."""
    try:
        number = float(finite_number(value, name, "float64"))
    except InputError:
        number = math.nan
    if not (least <= number <= most and number.is_integer()):
        raise InputError(
            f"{name} must be an integer from {least} to {most:,}, not {str(value)[:40]}"
        )
    return int(number)


def checked_seed(seed: Any) -> int:
    return whole_number(seed, "seed", 0, 2**53 - 1)


def rule_sites(
    region: str, dtype: str, n: int, alpha: Any, indices: Sequence[int] | None
) -> list[Site]:
    """Return the sites of one rule: these nodes, or all, or both ends and a spread between."""
    if n < 1 or alpha <= -1:
        raise InputError(f"a rule needs n >= 1 and alpha > -1, not n = {n} and alpha = {alpha}")
    if indices is None and n <= _WHOLE_RULE:
        indices = range(n)
    elif indices is None:
        count = 32 if n <= 10**5 else 8
        spread = [np.geomspace(1, n, count) - 1, np.linspace(0, n - 1, count)]
        indices = np.unique(np.concatenate([*spread, [1, n - 2]]).round().astype(int)).tolist()
    if max(indices) >= n:
        raise InputError(f"index counts from 0, so a rule of {n} points has none at {max(indices)}")
    if n * len(indices) > MAX_STEPS:
        raise InputError(f"with {n:,} points, choose at most {MAX_STEPS // n:,} indices")
    return [Site(region, dtype, n, alpha, index) for index in indices]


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
            for name in ("n", "alpha", "x", "index", "regions")
        }
        limits.check_rows(
            math.prod(len(axes[a] or "1") for a in ("n", "alpha", "x", "index")), "the axes"
        )
        for name in ("n", "index"):
            if values := axes[name]:
                axes[name] = list(
                    dict.fromkeys(whole_number(v, name, 0, limits.MAX_DEGREE) for v in values)
                )
        dtypes = [
            dtype_name(item) for item in items("float64" if dtype is None else dtype, "dtype")
        ]
        return cls(**axes, dtypes=list(dict.fromkeys(dtypes)), seed=checked_seed(seed))

    def describe(self) -> dict[str, Any]:
        """Return the axes for `run.json`. A long one is left to `points.csv`."""

        def text(values: list[Any] | None) -> str | None:
            if values is None:
                return None
            if len(values) > 20:
                return f"{len(values):,} values"
            return ",".join(format_float(v) if isinstance(v, float) else str(v) for v in values)

        named = {
            name: text(getattr(self, name)) for name in ("n", "alpha", "x", "index", "regions")
        }
        return named | {"dtype": text(self.dtypes), "seed": self.seed}

    def chosen_regions(self, for_rules: bool, also: Sequence[str] = ()) -> list[Region]:
        """Return the regions named, or by default the classical ones."""
        known = {region.name: region for region in (RULE_REGIONS if for_rules else REGIONS)}
        if self.regions is None:
            return [region for region in known.values() if region.classical or region.name in also]
        return [known[one_of("regions", name, list(known))] for name in dict.fromkeys(self.regions)]

    def sites(
        self, for_rules: bool, rows_each: int, density: Density = STUDY_DENSITY
    ) -> list[Site]:
        """Return the product of the given axes, with the others drawn from the regions."""
        if (self.x if for_rules else self.index) is not None:
            raise InputError(
                "x does not apply to a rule" if for_rules else "index applies only to rules"
            )
        if self.index and not self.n:
            raise InputError("index needs n, the number of points")
        complete = bool(self.x or (for_rules and self.n and self.alpha))
        if complete and self.regions:
            raise InputError("regions apply only to points that are generated")
        regions = self.chosen_regions(for_rules, also=["alpha_below_minus_one"] * bool(self.alpha))
        regions = regions[:1] if self.x or self.index or complete else regions
        limits.check_rows(
            self._most_sites(for_rules, len(regions), density) * rows_each, "the axes"
        )
        sites = [
            s for dtype in self.dtypes for s in self._sites(for_rules, dtype, regions, density)
        ]
        if not sites:
            raise InputError("no point of those regions has that n and alpha")
        return sites

    def _most_sites(self, for_rules: bool, regions: int, density: Density) -> int:
        fixed = self.n and self.alpha and (self.x or for_rules)
        columns = (
            len(self.dtypes) * len(self.alpha or "1") * (1 if fixed else regions * density.columns)
        )
        if for_rules and self.n and not self.index:
            return columns * sum(n if n <= _WHOLE_RULE else 66 for n in self.n)
        degrees = len(self.n or drawing.bands(0, density.max_degree))
        return columns * degrees * len(self.x or self.index or range(density.points))

    def _sites(
        self, for_rules: bool, dtype: str, regions: list[Region], density: Density
    ) -> list[Site]:
        alphas, xs = (
            values and list(dict.fromkeys(finite_number(value, name, dtype) for value in values))
            for name, values in (("alpha", self.alpha), ("x", self.x))
        )
        if for_rules and alphas and min(alphas) <= -1:
            raise InputError(f"a rule needs alpha > -1, not {min(alphas)}")
        if not (xs or (for_rules and self.n)):
            draw = drawing.draw_rules if for_rules else drawing.draw
            return draw(regions, dtype, density, self.seed, self.n, alphas)
        columns: list[tuple[str, int, Any]] = []
        for region in regions:
            name = GIVEN if xs or alphas or self.index else region.name
            if self.n and alphas:
                pairs = [(n, alpha) for alpha, n in product(alphas, self.n)]
            else:
                drawn = [
                    c[:2] for c in drawing.columns(region, dtype, density, self.seed, self.n, None)
                ]
                pairs = [(n, alpha) for n, own in drawn for alpha in alphas or [own]]
            columns += [(name, *pair) for pair in dict.fromkeys(pairs)]
        if xs:
            return [Site(name, dtype, n, alpha, x) for name, n, alpha in columns for x in xs]
        return [
            s for name, n, alpha in columns for s in rule_sites(name, dtype, n, alpha, self.index)
        ]
