"""Giving each point the least precision that certifies it: pairs, triples, then integers."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from laguerre_lab.algorithms.compensated import non_finite
from laguerre_lab.algorithms.compensated.request import Request
from laguerre_lab.algorithms.threads import share

# Far beyond every root. From here on a function, or a plain polynomial of degree 3 or more, is out
# of range with the same sign, so a larger x can be replaced by this one, which triples can handle.
_HUGE = 2.0**400
# The cost of finishing and storing one value, and of a step in triples, in steps in pairs.
_VALUE_COST = 8
_TRIPLE_COST = 8


def certified(
    degrees: NDArray[Any], alphas: NDArray[Any], x: NDArray[Any], request: Request, basis: bool
) -> NDArray[Any]:
    """Return a row of values for each x, in its type: all the degrees if `basis`, else one.

    The arguments are flat. `alphas`, and `degrees` outside a basis, have one entry or one for
    each x. The degrees ascend, and a polynomial's are already lowered by the derivative's order.
    """
    if x.dtype.itemsize <= 8 and _kernels_reach(request):
        values, complete = _compiled(degrees, alphas, x, request, basis, precise=False)
        rows = np.empty(0, np.intp) if complete else _unfinished(values)
        if rows.size:
            some = degrees if basis else _at(degrees, rows)
            points = x[rows].astype(np.float64)
            overflows = (some >= 3) & (not request.normalized)
            far = np.isfinite(points) & (request.weighted or overflows)
            points = np.where(far, points.clip(-_HUGE, _HUGE), points)
            values[rows], _ = _compiled(some, _at(alphas, rows), points, request, basis, True)
            rows = rows[_unfinished(values[rows])]
        with np.errstate(over="ignore", under="ignore"):
            values = values.astype(x.dtype, copy=False)
    else:
        values = np.full((len(x), len(degrees) if basis else 1), np.nan, x.dtype)
        rows = np.arange(len(x))
    if rows.size:
        table = np.broadcast_to(degrees if basis else degrees[:, None], values.shape)
        _finish(values, rows, table, np.broadcast_to(alphas, x.shape), x, request)
    return values


def _at(array: NDArray[Any], rows: NDArray[Any]) -> NDArray[Any]:
    return array if len(array) == 1 else array[rows]


def _unfinished(values: NDArray[Any]) -> NDArray[Any]:
    return np.flatnonzero(np.isnan(values).any(axis=1))


def _kernels_reach(request: Request) -> bool:
    from laguerre_lab.algorithms.kernels.sweep import MAX_ROUNDS

    return request.rounds <= MAX_ROUNDS


def _compiled(
    degrees: NDArray[Any],
    alphas: NDArray[Any],
    x: NDArray[Any],
    request: Request,
    basis: bool,
    precise: bool,
) -> tuple[NDArray[Any], bool]:
    """Return the kernel's values, with NaN for the uncertified, and True if there are none."""
    from laguerre_lab.algorithms.kernels import factors, lanes, sweep

    # Any other layout or flag would be a new signature, and be compiled anew.
    degrees = np.require(degrees, np.int64, ["C", "A", "W"])
    alphas, x = (np.require(array, np.float64, ["C", "A", "W"]) for array in (alphas, x))
    if request.normalized:
        table = factors.reciprocal_norms(*map(np.array, np.broadcast_arrays(degrees, alphas)))
    else:
        table = factors.reciprocal_factorials(degrees)
    values = np.empty((len(x), len(degrees) if basis else 1))
    wanted = request.order, request.weighted, request.with_power, basis, precise
    steps = len(x) * int(degrees[-1]) * (_TRIPLE_COST if precise else 1)
    work = steps + values.size * _VALUE_COST * (1 + request.rounds)

    def piece(begin: int, end: int) -> bool:
        return sweep.sweep(degrees, alphas, x, table, *wanted, values.reshape(-1), begin, end)

    return values, all(share(piece, len(x), lanes.WIDTH, work))


def _finish(
    values: NDArray[Any],
    rows: NDArray[Any],
    degrees: NDArray[Any],
    alphas: NDArray[Any],
    x: NDArray[Any],
    request: Request,
) -> None:
    """Replace the NaN in these rows by limits, or by values from integer arithmetic."""
    finite = np.isfinite(alphas[rows]) & np.isfinite(x[rows])
    rest = rows[~finite]
    values[rest] = non_finite.limits(degrees[rest], alphas[rest, None], x[rest, None], request)
    constant = rest[np.isinf(alphas[rest]) & np.isfinite(x[rest]) & (degrees[rest, 0] == 0)]
    if constant.size and not request.normalized:
        zero = np.zeros(1, np.int64)
        values[constant, :1] = certified(zero, zero.astype(x.dtype), x[constant], request, False)
    if finite.any():
        from laguerre_lab.algorithms.compensated import integers

        for row in rows[finite]:
            missing = np.isnan(values[row])
            wanted = degrees[row, missing].tolist()
            values[row, missing] = integers.values(wanted, alphas[row], x[row], request)
