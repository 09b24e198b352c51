"""`error_bound`: the linear bound, for users."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from laguerre_lab.algorithms.registry import largest_degree
from laguerre_lab.harness.arguments import dtype_name
from laguerre_lab.harness.errors import InputError
from laguerre_lab.harness.paper.linear.bound import log_bound

_MAX_DEGREE = 10**8  # a point takes time in proportion to its degree


def error_bound(n: ArrayLike, alpha: ArrayLike, x: ArrayLike, *, dtype: Any = "float64") -> Any:
    """Return a proved bound on the absolute error of L_n^(α)(x) by the modified recurrence.

    The bound is (exp(u·S_n) − 1)·M_n, where u is the unit roundoff, M_n is an envelope of |L_n|,
    and S_n, of order n, counts the roundings. docs/theorem.md defines both and has the proof. It
    holds for the methods "modified" and "modified_termwise".

    Arguments:
        n, alpha, x: Numbers or arrays, which broadcast. Alpha and x are first rounded to `dtype`,
            and then count as exact.
        dtype: The float type that the recurrence runs in.

    Returns:
        The bound, rounded upward to a double, or to a long double for that type. It is inf only
        where it is too large for that.

    Limits:
        α > −1, x ≥ 0 and n ≤ 10⁸, with every integer up to n exact in `dtype`. The recurrence
        must not over- or underflow. The theorem is this project's own, and is not peer reviewed.

    Example:
        >>> from laguerre_lab.harness import error_bound
        >>> round(error_bound(1000, 0, 0) / 2**-53)  # here M_n = 1 and S_n = 5n + 1
        5001
        >>> print(f"{error_bound(1000, 0, 1e-3):.1e}")
        5.6e-13
    """
    name = dtype_name(dtype)
    most = min(largest_degree(name), _MAX_DEGREE)
    degree = _real(n, "n", "longdouble")
    whole = (degree >= 0) & (degree <= most) & (degree == np.floor(degree))
    _require(whole, n, f"n must be an integer from 0 to {most:,} in {name}")
    shift, point = _real(alpha, "alpha", name), _real(x, "x", name)
    _require(np.isfinite(shift) & (shift > -1), alpha, f"alpha must be finite and > -1 in {name}")
    _require(np.isfinite(point) & (point >= 0), x, f"x must be finite and >= 0 in {name}")
    try:
        degree, shift, point = np.broadcast_arrays(degree.astype(np.int64), shift, point)
    except ValueError:
        shapes = f"{degree.shape}, {shift.shape} and {point.shape}"
        raise InputError(f"n, alpha and x have shapes {shapes}, which do not broadcast") from None
    bound = np.zeros(degree.shape, np.promote_types(name, np.float64))
    rounded = degree > 0  # L_0 = 1 is exact
    with np.errstate(over="ignore"):
        bound[rounded] = np.exp(
            log_bound(degree[rounded], shift[rounded], point[rounded], name).error
        )
    return bound[()]


def _real(numbers: ArrayLike, name: str, dtype: str) -> NDArray[Any]:
    try:
        if np.asarray(numbers).dtype.kind in "iufO":
            with np.errstate(over="ignore", under="ignore"):
                return np.asarray(numbers, dtype)
    except (OverflowError, TypeError, ValueError):
        pass
    raise InputError(f"{name} must be real numbers, not {str(numbers)[:40]!r}")


def _require(fit: NDArray[np.bool_], given: ArrayLike, rule: str) -> None:
    if not fit.all():
        raise InputError(f"{rule}, not {str(np.asarray(given)[~fit].flat[0])[:40]}")
