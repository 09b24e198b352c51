"""Differences toward each end of [-1, 1], and the plain recurrence in the middle.

Near x = 1 the two solutions of a three-term recurrence are nearly parallel, so a rounding at
degree k grows about k times. With r_k = p_{k+1}(1) / p_k(1), the difference
d_{k+1} = p_{k+1} - r_k p_k vanishes at 1, and has a recurrence in which y = 1 - x is only ever a
factor. Its roundings are as small as it is. Neither p_k(1) nor p_k / p_k(1) is formed, since
either can leave the range. The end -1 is the end 1 of the reflected family, (-1)^k p_k(-x).
"""

from collections.abc import Callable
from itertools import count
from typing import TypeAlias

import numpy as np

from laguerre_lab.algorithms.arithmetic import Number, Sequence

#: From y to the values at 1 - y.
FromEnd: TypeAlias = Callable[[Number], Sequence]

# Measured to degree 600 with exponents from -1 to 30, the typical error of differences over that
# of the plain recurrence is 2 to 5 just below x = 0.5, where 1 - x is first rounded. It is about 1
# at 0.6, 0.8 at 0.75 and 0.5 at 0.85. Beyond the end it climbs back to about 0.8 at 1.5.
_NEAREST_TO_ZERO, _FARTHEST = 0.75, 1.5


def is_near_one(x: Number) -> Number:
    """Say where differences toward 1 are the more accurate."""
    return (x >= _NEAREST_TO_ZERO) & (x <= _FARTHEST)


def toward_ends(x: Number, plain: Sequence, direct: FromEnd, reflected: FromEnd) -> Sequence:
    """Yield each degree from the recurrence that suits each x."""
    if np.any(right := is_near_one(x)):
        plain = _replaced(plain, right, direct(1 - x))
    if np.any(left := is_near_one(-x)):
        plain = _replaced(plain, left, _alternating(reflected(1 + x)))
    return plain


def _alternating(values: Sequence) -> Sequence:
    for k in count():
        yield -next(values) if k % 2 else next(values)


def _replaced(plain: Sequence, chosen: Number, better: Sequence) -> Sequence:
    for fallback in plain:
        with np.errstate(all="ignore"):  # it runs at the points that are not chosen too
            value = next(better)
        # r_k p_k can overflow a degree before p_{k+1} does.
        yield np.where(chosen & np.isfinite(value), value, fallback)[()]
