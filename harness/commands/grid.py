"""`grid`: the points of a study, for a program in any language to compute at."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from laguerre_lab.algorithms.quantities import DEFAULT_QUANTITY
from laguerre_lab.harness.arguments import checked_quantity
from laguerre_lab.harness.families.known import DEFAULT_FAMILY
from laguerre_lab.harness.formats.point_file import points_frame
from laguerre_lab.harness.measure.shape import shape_of
from laguerre_lab.harness.points.axes import Axes
from laguerre_lab.harness.points.space import Grid


def grid(
    *,
    quantity: str | None = None,
    n: Any = None,
    alpha: Any = None,
    x: Any = None,
    index: Any = None,
    regions: str | Sequence[str] | None = None,
    dtype: Any = None,
    seed: int = 0,
) -> pd.DataFrame:
    """Return the points that `study` would use. Add a `value` column, and pass it to `score`."""
    computed = checked_quantity(quantity or DEFAULT_QUANTITY.name)
    axes = Axes.of(n=n, alpha=alpha, x=x, index=index, regions=regions, dtype=dtype, seed=seed)
    axes.only_dtype("grid")
    shape = shape_of(computed, DEFAULT_FAMILY)
    sites = shape.space.sites(axes, max(len(shape.needed_parts), 1))
    frame = points_frame(Grid(shape.space, sites), computed)
    if shape.needed_parts:
        frame = frame.merge(pd.DataFrame({"part": list(shape.needed_parts)}), how="cross")
        frame.insert(frame.columns.get_loc("region"), "part", frame.pop("part"))
    return frame
