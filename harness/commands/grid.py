"""`grid`: the points of a study, for a program in any language to compute at."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from laguerre_lab.algorithms.quantities import DEFAULT_QUANTITY, Quantity
from laguerre_lab.harness.arguments import checked_quantity
from laguerre_lab.harness.families.family import Family
from laguerre_lab.harness.families.known import GivenFamily, family_of
from laguerre_lab.harness.formats.point_file import points_frame
from laguerre_lab.harness.formats.run_folder import Result
from laguerre_lab.harness.measure.expected import expected_nodes, expected_values, hex_text
from laguerre_lab.harness.measure.shape import Shape, shape_of
from laguerre_lab.harness.points.axes import Axes
from laguerre_lab.harness.points.site import Block, Site
from laguerre_lab.harness.points.space import Grid
from laguerre_lab.harness.run.conductor import results_of
from laguerre_lab.harness.run.execution import Execution
from laguerre_lab.harness.run.part import cut


def grid(
    *,
    quantity: str | None = None,
    n: Any = None,
    alpha: Any = None,
    x: Any = None,
    index: Any = None,
    regions: str | Sequence[str] | None = None,
    where: str | None = None,
    max_degree: int | None = None,
    dtype: Any = None,
    seed: int = 0,
    reference: bool = False,
    family: GivenFamily = None,
    beta: Any = None,
) -> pd.DataFrame:
    """Return a table of test points, for a program in any language to compute at.

    They are the points that `study` takes for the same arguments. Add the program's results as a
    column `value`, and pass the table to `score`.

    Arguments:
        quantity: What is to be computed, such as "function" or "gauss"; by default "polynomial".
        n, alpha, x: One value or several. Those given form a product, and the others are drawn.
            For a rule, n counts its points.
        index: Which nodes of a rule, counted from 0.
        regions: Where to draw, such as "near_zero". `laguerre-lab list` describes them.
        where: A condition that every point must meet, such as "alpha % 1 == 0".
        max_degree: The highest degree. Without it, degrees are drawn up to 1,000.
        dtype: The one float type that the points are rounded to; by default float64.
        seed: Decides the points that are drawn.
        reference: Add the true value, correctly rounded to the type, as the columns `expected`
            and `expected_hex`.
        family: The polynomials, as in `study`.
        beta: The second parameter, of a family that has one. It is given or drawn like alpha.

    Returns:
        A DataFrame of n, the family's parameters, x and `region`. A rule has `index` and `part` in
        place of x. A quantity, type or family that is not the default is named in a column.

    Limits:
        n ≤ 10⁶, and at most 10⁷ rows. `expected` is NaN where the quantity is not defined, or its
        true value could not be certified.

    Example:
        >>> from laguerre_lab.harness import grid
        >>> grid(n=2, alpha=0, x=[0, 3], reference=True)["expected"].tolist()  # 1 - 2x + x²/2
        [1.0, -0.5]
    """
    computed = checked_quantity(quantity or DEFAULT_QUANTITY.name)
    axes = Axes.of(
        n=n, alpha=alpha, beta=beta, x=x, index=index, regions=regions, dtype=dtype, seed=seed
    )
    axes.only_dtype("grid")
    own = family_of(family)
    shape = shape_of(computed, own, own.domain(where, max_degree))
    sites = shape.space.sites(axes, max(len(shape.needed_parts), 1))
    frame = points_frame(Grid(shape.space, sites), computed)
    if shape.needed_parts:
        frame = frame.merge(pd.DataFrame({"part": list(shape.needed_parts)}), how="cross")
        frame.insert(frame.columns.get_loc("region"), "part", frame.pop("part"))
    if reference:
        expected = _expected(shape, computed, sites)
        frame = frame.assign(expected=expected, expected_hex=list(map(hex_text, expected)))
    return frame


def _expected(shape: Shape, quantity: Quantity, sites: Sequence[Site]) -> NDArray[Any]:
    """Return the values at the sites in order, and at each site its parts in order."""
    groups = cut(shape.space.blocks(sites), [])
    parts = [_Rounding(shape.family, quantity, shape.needed_parts, blocks) for blocks in groups]
    expected = np.empty((len(sites), max(len(shape.needed_parts), 1)), sites[0].dtype)
    for result in results_of("grid", parts, [], Execution()):
        for rows, values in result.found:
            expected[rows] = values
    return expected.ravel()


@dataclass(frozen=True)
class _Rounding:
    """A part."""

    family: Family
    quantity: Quantity
    parts: Sequence[str]
    blocks: Sequence[Block]

    def __call__(self, skipped: list[str]) -> Result:
        return Result({}, found=[(block.rows, self._values(block)) for block in self.blocks])

    def _values(self, block: Block) -> NDArray[Any]:
        if self.parts:
            return expected_nodes(self.family, self.quantity, block, self.parts)
        return expected_values(self.family, self.quantity, block)[:, np.newaxis]
