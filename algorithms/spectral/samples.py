"""Taking the values of a user's function, whichever way it is written."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from laguerre_lab.algorithms.spectral.parameters import unmasked

Floats = NDArray[np.float64]
Function = Callable[[Any], Any]

RISE = 4.0  # more than noise would make of a flat tail


def sample(f: Function | ArrayLike, x: Floats, name: str = "f") -> Floats:
    """Return the finite values at x of a callable, or check values that were given for x."""
    values = unchecked(f, x, name) if callable(f) else _shaped(f, x.shape, name)
    bad = ~np.isfinite(values)
    if bad.any():
        raise ValueError(
            f"{name} must be finite and not masked, but is {values[bad][0]} at x = {x[bad][0]:.6g}"
        )
    return values


def continued(f: Function, x: Floats, name: str = "f") -> Function:
    """Return f, with zeros for a tail such as sinh(x) / cosh(x)**2 = inf / inf.

    The increasing points x go much further out than the user has reason to expect. A value that
    is not finite is therefore forgiven, but only past an octave in which f is negligible, and
    is not on its way up to another peak.
    """
    values = unchecked(f, x, name)
    sound = int(np.argmin(np.isfinite(values)))  # 0 if all are finite, or not even the first
    if sound == 0:
        return f
    sizes, end = np.abs(values[:sound]), x[sound - 1]
    octave = sizes[x[:sound] >= end / 2]
    rising = octave[-1] > RISE * octave[: -(-octave.size // 2)].max()
    if rising or octave.max() >= np.finfo(np.float64).eps * sizes.max():
        return f
    return lambda points: np.where(points > end, 0.0, unchecked(f, np.minimum(points, end), name))


def unchecked(f: Function, x: Floats, name: str = "f") -> Floats:
    """Return f(x), point by point if f does not map an array to an array. A mask becomes NaN."""
    points = x.ravel()
    # Nodes lie far out, where a formula such as 1 / cosh(x) overflows on its way to 0.
    with np.errstate(all="ignore"):
        try:
            values = _nan_if_masked(f(points.copy())) if points.size > 1 else None
        except (TypeError, ValueError, AttributeError):  # math.exp(x), `if x > 1`
            values = None
        # One number for a whole array is a constant, or a formula that was meant for scalars.
        if values is None or unmasked(values, name).ndim == 0:
            values = [_at(f, point) for point in points.tolist()]
    return _shaped(values, points.shape, name).reshape(x.shape)


def _at(f: Function, x: float) -> Any:
    try:
        return _nan_if_masked(f(x))
    except (OverflowError, ZeroDivisionError):  # where NumPy would have given inf or NaN
        return np.nan


def _nan_if_masked(values: Any) -> Any:
    return np.ma.where(values.mask, np.nan, values).data if np.ma.is_masked(values) else values


def _shaped(values: ArrayLike, shape: tuple[int, ...], name: str) -> Floats:
    array = unmasked(values, name)
    if array.shape != shape:
        raise ValueError(f"{name} must give one value a point: shape {shape}, not {array.shape}")
    return array.astype(np.float64)
