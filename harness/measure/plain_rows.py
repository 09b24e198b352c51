"""A first few rows of a target, from which a convention can be told."""

from collections.abc import Sequence
from dataclasses import asdict

import numpy as np
import pandas as pd

from laguerre_lab.algorithms.quantities import Gives
from laguerre_lab.harness.formats.rows import ErrorRow
from laguerre_lab.harness.measure.block_truth import BlockTruth
from laguerre_lab.harness.measure.shape import Shape
from laguerre_lab.harness.points.site import (
    GIVEN,
    Block,
    Column,
    Site,
    named_parameters,
    parameters_of,
)
from laguerre_lab.harness.targets.caller import Caller
from laguerre_lab.harness.targets.target import Target

_TEXTS = ("alpha", "beta", "x", "part", "value", "reference", "detail")


def plain_sites(shape: Shape, dtype: str) -> list[Site]:
    """Return the family's dozen plain points, or all the nodes of as many small rules."""
    number, sites = np.dtype(dtype).type, list[Site]()
    for point in shape.family.conventions.points:
        parameters = {name: number(one) for name, one in named_parameters(point).items()}
        places = range(point.n) if shape.space.indexed else [number(point.x)]
        sites += map(Column(GIVEN, dtype, point.n, **parameters).site, places)
    return sites


def plain_rows(
    target: Target, shape: Shape, sites: Sequence[Site], timeout: float | None = None
) -> pd.DataFrame:
    """Return rows of errors, with their numbers as text. Even a bad rule keeps its values."""
    rows: list[ErrorRow] = []
    with Caller(target, timeout) as caller:
        for block in shape.space.blocks(sites):
            truth = shape.truth(block, [target.quantity])
            is_rule = shape.gives is Gives.RULE
            rows += _as_given(caller, truth, block) if is_rule else truth.measure(caller).rows
    table = pd.DataFrame(map(asdict, rows), columns=list(ErrorRow.__dataclass_fields__))
    return table.fillna(dict.fromkeys(_TEXTS, "")).astype({"digits": float})


@np.errstate(all="ignore")
def _as_given(caller: Caller, truth: BlockTruth, block: Block) -> list[ErrorRow]:
    parts, fault = caller.rule(int(block.n[0]), parameters_of(block), block.dtype)
    return [
        truth.row(caller.target, position, part, values[index])
        for part, values in ({} if fault else parts).items()
        for position, index in enumerate(block.at)
        if index < len(values)
    ]
