"""Turning broadcast arguments into the jobs that do the least work."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from laguerre_lab.algorithms.compensated.compiled import panels, sweeps
from laguerre_lab.algorithms.compensated.compiled.job import Job, doubles
from laguerre_lab.algorithms.compensated.compiled.tiers import certified
from laguerre_lab.algorithms.compensated.request import Request

Array = NDArray[Any]


def fill(n: Array, alpha: Array, x: Array, request: Request, out: Array) -> None:
    """Fill `out`, which has the arguments' broadcast shape, and shares no memory with them."""
    if not out.size:
        return
    lowering = request.order - request.rounds
    degrees = np.maximum(n - lowering, 0) if lowering else n
    if n.size == alpha.size == 1:
        _run(Job(degrees.ravel(), alpha.ravel(), x.reshape(-1), request), out)
    else:
        degrees, alpha, x = (a[(None,) * (out.ndim - a.ndim)] for a in (degrees, alpha, x))
        _fill_several(degrees, alpha, x, request, out)
    if lowering and (n < lowering).any():
        out[(n < lowering) & ~np.isnan(out)] = 0


def _fill_several(degrees: Array, alpha: Array, x: Array, request: Request, out: Array) -> None:
    """Choose a way for several degrees or alphas. All the arrays have as many axes."""
    if _panels_pay_for_each(degrees, alpha, x, request, out):
        degrees, alpha = np.broadcast_arrays(degrees, alpha)
        for at in np.ndindex(degrees.shape):
            part = tuple(
                k if size > 1 else slice(None) for k, size in zip(at, alpha.shape, strict=True)
            )
            _run(Job(degrees[at][None], alpha[at][None], x.reshape(-1), request), out[part])
    elif degrees.size > 1 and degrees.size * np.broadcast(alpha, x).size == out.size:
        _every_degree_at_every_point(degrees, alpha, x, request, out)
    else:
        _point_by_point(degrees, alpha, x, request, out)


def _panels_pay_for_each(
    degrees: Array, alpha: Array, x: Array, request: Request, out: Array
) -> bool:
    """Say whether every (n, alpha) meets every x, and is best given a table of its own."""
    if x.size < panels.FEWEST_POINTS:
        return False
    tables = np.broadcast(degrees, alpha).size
    if tables * x.size != out.size:
        return False
    job = Job(degrees.max()[None], alpha.ravel()[:1], x.reshape(-1), request)
    # One sweep serves all the degrees, where they vary apart from alpha.
    swept = sweeps.cost(job, x.size * alpha.size) + panels.cost(job, out.size)
    layout = panels.layout_for(job)
    return layout is not None and tables * layout.work < swept


def _every_degree_at_every_point(
    degrees: Array, alpha: Array, x: Array, request: Request, out: Array
) -> None:
    shape = np.broadcast(alpha, x).shape
    degrees_last = out.transpose(sorted(range(out.ndim), key=lambda axis: degrees.shape[axis] > 1))
    degrees = degrees.ravel()
    job = Job(doubles(degrees), _flat(alpha, shape), _spread(x, shape), request, basis=True)
    if (degrees[:-1] < degrees[1:]).all():
        _run(job, degrees_last)
    else:
        distinct, places = np.unique(degrees, return_inverse=True)
        table = np.empty((len(distinct), math.prod(shape)), out.dtype)
        certified(job._replace(degrees=distinct), table.T)
        degrees_last[...] = table[places].T.reshape(degrees_last.shape)


def _point_by_point(degrees: Array, alpha: Array, x: Array, request: Request, out: Array) -> None:
    job = Job(_flat(degrees, out.shape), _flat(alpha, out.shape), _spread(x, out.shape), request)
    if degrees.size == 1:
        _run(job, out)
        return
    # Neighbours share a sweep. NumPy sorts small integers in linear time.
    order = np.argsort(job.degrees.astype(np.min_scalar_type(degrees.max())), kind="stable")
    alphas = job.alphas if alpha.size == 1 else job.alphas[order]
    found, values = np.empty((out.size, 1), out.dtype), np.empty(out.size, out.dtype)
    certified(Job(job.degrees[order], alphas, job.x[order], request), found)
    values[order] = found[:, 0]
    out[...] = values.reshape(out.shape)


def _run(job: Job, out: Array) -> None:
    """Fill an array that has the job's points, and then its degrees, in the order of its axes."""
    values = out.reshape(len(job.x), job.columns)
    certified(job, values)
    if not np.may_share_memory(values, out):  # no view has that shape, so it was a copy
        out[...] = values.reshape(out.shape)


def _flat(array: Array, shape: tuple[int, ...]) -> Array:
    return array.ravel() if array.size == 1 else _spread(array, shape)


def _spread(array: Array, shape: tuple[int, ...]) -> Array:
    return (array if array.shape == shape else np.broadcast_to(array, shape)).reshape(-1)
