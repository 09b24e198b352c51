"""Results as data that strict JSON can hold."""

import math
from typing import Any

import numpy as np
import pandas as pd


def jsonable(item: Any) -> Any:
    """Return a table as a list of rows, with None for a number that is missing or not finite."""
    if isinstance(item, pd.DataFrame):
        return [jsonable(row) for row in item.to_dict("records")]
    if isinstance(item, dict):
        return {name: jsonable(value) for name, value in item.items()}
    if isinstance(item, float | np.floating):
        return float(item) if math.isfinite(item) else None
    return None if item is pd.NA else item
