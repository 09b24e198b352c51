"""The result of `explain`, as plain data."""

import json
from dataclasses import asdict, dataclass, fields
from typing import Any

import numpy as np
import pandas as pd

from laguerre_lab.harness.blame.cancellation import Cancellation
from laguerre_lab.harness.formats.json_data import jsonable


@dataclass(frozen=True, eq=False)
class Explanation:
    """Where the error of one value comes from.

    `error` is value - reference, formed in 60 digits; one below 1e-50 of the value counts as 0.
    If `first_order` is true, the contributions sum to it within 1% and `bound` is the
    first-order running bound. If not, `reason` says why, and neither need hold.

    The problem's own sensitivity is apart from all that. `condition_x`, `condition_alpha` and
    `condition_beta` are relative condition numbers, `inherent_error` is what one rounding of each
    input and of the result can cost any algorithm, and `excess` is |error| over that. A parameter
    that the `family` lacks is None, and its condition number 0. The input is x − `x_origin`: that
    is 0, or the end of the family's interval if x is nearer to it.

    `lines` has a row for each source line that rounds, largest |contribution| first: `file`,
    `line`, `source`, `contribution`, `bound`, and the `operation` that contributes most, with its
    `operation_contribution`. Line 0 pools rounded constants that cannot be told apart.

    `buildup` has, at a few `degree`s, the `value`, `error`, `rel_error` and `excess` there, and
    how much of the final `contribution` and `bound` had been incurred (NaN for a black box).

    `cancellation` is None unless it is the cause of the error. It then has the `file`, `line`,
    `source` and `operation` of the sum, the `factor` by which its terms exceed the true value, and
    the `digits` that this costs.

    `exponent` is 0 unless the target gives (mantissa, exponent) for a value near or beyond the ends
    of the range. The value, errors, bounds and contributions are then in units of 2**exponent.
    Each row of `buildup` has an `exponent` of its own, for its value and error.
    """

    quantity: str
    dtype: str
    n: int
    alpha: np.floating[Any] | None
    x: np.floating[Any]
    value: np.floating[Any]
    reference: str
    error: float
    rel_error: float
    bound: float
    first_order: bool
    reason: str
    same_bits: bool
    condition_x: float
    condition_alpha: float
    inherent_error: float
    excess: float
    lines: pd.DataFrame
    buildup: pd.DataFrame
    cancellation: Cancellation | None
    exponent: int
    family: str
    beta: np.floating[Any] | None
    x_origin: float
    condition_beta: float

    def to_json(self) -> str:
        """Return every field as JSON, with null for a number that is not finite."""
        content = {field.name: getattr(self, field.name) for field in fields(self)}
        content["cancellation"] = self.cancellation and asdict(self.cancellation)
        return json.dumps(jsonable(content), indent=2, allow_nan=False)
