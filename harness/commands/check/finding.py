"""A fault at one value, which the oracle has confirmed."""

import math
from typing import NamedTuple

import numpy as np

from laguerre_lab.harness.formats.rows import ErrorRow
from laguerre_lab.harness.measure.status import LEAST_DIGITS, NOT_MEASURED, WITH_ERRORS, Status

NEIGHBOURS = "depends on neighbours"


class Finding(NamedTuple):
    row: ErrorRow
    slice: str  # how the value was asked for
    measure: str


def severity(row: ErrorRow) -> float:
    """Return a row's scaled error, with one for a value out of range too. NaN is not known."""
    if row.status in WITH_ERRORS:
        return row.scaled_error or 0.0
    if row.status in NOT_MEASURED:
        return math.nan
    if row.status is Status.OUT_OF_RANGE:
        return 0.0
    if row.status is Status.OUT_OF_RANGE_WRONG and row.digits is not None:
        return 0.0 if row.digits >= LEAST_DIGITS else 1 / float(np.finfo(row.dtype).eps)
    return math.inf
