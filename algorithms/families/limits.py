"""The sizes and types at which the families' rules are computed."""

from typing import Any

import numpy as np

from laguerre_lab.algorithms.rules.limits import MAX_QUADRATIC_POINTS

RULE_TYPES = ("float32", "float64", "longdouble")
MAX_DENSE_POINTS = 4000  # for a method that fills a matrix of points by points


def check_points(points: int, most: int) -> None:
    """Raise ValueError if there is no such rule, and NotImplementedError past the limit."""
    if points < 1:
        raise ValueError(f"points must be at least 1, not {points}")
    if points > most:
        raise NotImplementedError(f"points is {points:,}, and the limit is {most:,}")


def rule_type(points: int, dtype: str, most: int = MAX_QUADRATIC_POINTS) -> Any:
    """Return the scalar type of that name, if Newton's method can find so many nodes in it."""
    kind = np.dtype(dtype).type
    if kind not in [np.dtype(name).type for name in RULE_TYPES]:
        raise NotImplementedError(f"dtype must be one of {', '.join(RULE_TYPES)}, not {dtype}")
    # The nodes at a finite end are about 1/points² apart, and must be distinct floats.
    check_points(points, min(most, int(np.finfo(kind).eps ** -0.5)))
    return kind
