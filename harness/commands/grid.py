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
    """Return the points that `study` would use. Add a `value` column, and pass it to `score`.

    `reference` adds `expected`, the true value correctly rounded to the type, and `expected_hex`.
    Both are NaN where the quantity is not defined, or the oracle cannot certify it. A `family`
    other than Laguerre's has its name in a column, and only those of alpha and beta that it takes.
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
