"""Keeping masks and xarray's labels, and writing to `out`, as a ufunc would."""

import sys
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

#: Takes plain arguments, and `out` as a plain array or None.
Compute = Callable[..., Any]


def like_a_ufunc(
    compute: Compute, arguments: Sequence[Any], out: Any = None, new_axis: str | None = None
) -> Any:
    """Return compute(*arguments, out), in the kind of array that the arguments are.

    `new_axis` names a last axis that the result has beyond their broadcast shape.
    """
    xarray = sys.modules.get("xarray")  # if nobody has imported it, no argument is from it
    if xarray and any(
        isinstance(a, (xarray.DataArray, xarray.Dataset, xarray.Variable)) for a in arguments
    ):
        if out is not None and any(isinstance(a, xarray.Dataset) for a in arguments):
            raise TypeError("out cannot take the several variables of a Dataset")
        options = xarray.get_options()
        return xarray.apply_ufunc(
            partial(_with_masks, compute, _checked(out), new_axis),
            *arguments,
            output_core_dims=[[new_axis] if new_axis else []],
            join=options["arithmetic_join"],
            dataset_join=options["arithmetic_join"],
            dataset_fill_value=np.nan,
            keep_attrs=options["keep_attrs"] is not False,
            dask="allowed",
        )
    return _with_masks(compute, _checked(out), new_axis, *arguments)


def destination(out: NDArray[Any] | None, shape: tuple[int, ...], dtype: Any) -> NDArray[Any]:
    """Return `out`, if it has the result's shape, or a new array if there is none."""
    if out is None:
        return np.empty(shape, dtype)
    if out.shape != shape:
        raise ValueError(f"out must have the result's shape {shape}, not {out.shape}")
    return out


def _checked(out: Any) -> NDArray[Any] | None:
    if out is None:
        return None
    if isinstance(out, tuple) and len(out) == 1:
        return _checked(out[0])
    if not isinstance(out, np.ndarray):
        raise TypeError(f"out must be a NumPy array, not {type(out).__name__}")
    if out.dtype.kind != "f":
        raise TypeError(f"out must hold floats, not {out.dtype}")
    if not out.flags.writeable:
        raise ValueError("out is read-only")
    return out


def _is_masked(array: Any) -> bool:
    return "numpy.ma" in sys.modules and isinstance(array, np.ma.MaskedArray)


def _with_masks(compute: Compute, out: Any, new_axis: str | None, *arguments: Any) -> Any:
    masks = [np.ma.getmaskarray(a) for a in arguments if _is_masked(a)]
    if masks and out is not None and not _is_masked(out):
        raise TypeError("out must be a masked array, since an argument is one")
    # What lies under a mask may be anything. 1 is in order as a degree, an alpha and an x.
    plain = [a.filled(1) if _is_masked(a) else a for a in arguments]
    values = compute(*plain, None if out is None else np.asarray(out))
    if not masks and not _is_masked(out):
        return values[()] if out is None else out
    mask = np.zeros((), bool)
    for each in masks:
        mask = mask | each
    mask = np.broadcast_to(np.expand_dims(mask, -1) if new_axis else mask, values.shape).copy()
    values[mask] = np.nan
    if out is None:
        return np.ma.masked_array(values, mask)[()]
    out.mask = mask
    return out
