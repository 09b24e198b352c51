"""Values at infinite and NaN arguments: the limit if there is one, or else NaN."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from laguerre_lab.algorithms.compensated.request import Request


def limits(
    degrees: NDArray[Any], alpha: NDArray[Any], x: NDArray[Any], request: Request
) -> NDArray[Any]:
    """Return the values where alpha or x is not finite. A polynomial's degrees are lowered.

    The one case left out is a finite x at degree 0, not normalized: there any alpha will do.
    """
    sign = (-1.0) ** request.order
    with np.errstate(all="ignore"):
        # The leading term is (alpha - x)**n / n!, whichever of the two is infinite.
        values = sign * (alpha - x) ** degrees.astype(x.dtype)
        if request.weighted:
            values = np.where(x == np.inf, 0, values * np.inf)
        if request.normalized:
            values = np.where(alpha == np.inf, 0, values)
    both = np.isinf(alpha) & np.isinf(x) & ((degrees > 0) | request.normalized)
    return np.where(np.isnan(alpha) | np.isnan(x) | both, np.nan, values)
