"""Giving each point the cheapest way that certifies it: panels, pairs, triples, then integers."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from laguerre_lab.algorithms.compensated import non_finite
from laguerre_lab.algorithms.compensated.compiled import panels, sweeps
from laguerre_lab.algorithms.compensated.compiled.job import Job, is_doubles
from laguerre_lab.algorithms.kernels.lanes import WIDTH
from laguerre_lab.algorithms.kernels.sweep import MAX_ROUNDS
from laguerre_lab.algorithms.threads import share

# Points go to a kernel a batch at a time, so that conversions and weights take little memory.
_BATCH_VALUES, _LEAST_BATCH = 2**15, 256


class _Tier(NamedTuple):
    """A kernel, which writes NaN where it is not sure, and the work of so many points."""

    run: Callable[[Job, NDArray[Any]], bool]
    cost: Callable[[int], int]


def certified(job: Job, values: NDArray[Any]) -> None:
    """Fill a matrix of any float type and layout with a row for each point."""
    # `out` may be narrower than a long double that it is computed from.
    if (
        max(values.itemsize, job.alphas.itemsize, job.x.itemsize) > 8
        or job.request.rounds > MAX_ROUNDS
    ):
        values[...] = np.nan
        _finish(job, np.arange(len(values)), values)
        return
    rows: NDArray[Any] | None = None  # all
    for tier in _tiers(job):
        rows = _attempted(tier, job, rows, values)
        if rows.size:
            finite = np.isfinite(job.x[rows]) & np.isfinite(_at(job.alphas, rows))
            _finish(job, rows[~finite], values)
            rows = rows[finite]
        if not rows.size:
            return
    assert rows is not None
    _finish(job, rows, values)


def _tiers(job: Job) -> Iterator[_Tier]:
    factors = None
    if job.shares_parameters:
        if not job.basis and (layout := panels.layout_for(job)):
            yield _Tier(panels.build(job, layout).values, partial(panels.cost, job))
        factors = sweeps.factors_of(job.in_doubles(slice(0)))
    yield _Tier(partial(sweeps.in_pairs, factors=factors), partial(sweeps.cost, job))
    in_triples = partial(sweeps.in_triples, factors=factors)
    yield _Tier(in_triples, partial(sweeps.cost, job, triples=True))


def _attempted(
    tier: _Tier, job: Job, rows: NDArray[Any] | None, values: NDArray[Any]
) -> NDArray[Any]:
    """Write these rows of values, or all. Return those that are still unfinished."""
    size = len(values) if rows is None else len(rows)
    batch = max(_LEAST_BATCH, _BATCH_VALUES // job.columns // WIDTH * WIDTH)
    in_place = rows is None and is_doubles(values)

    def piece(begin: int, end: int) -> list[NDArray[Any]]:
        unfinished = []
        for start in range(begin, end, batch):
            stop = min(start + batch, end)
            some = slice(start, stop) if rows is None else rows[start:stop]
            found = values[some] if in_place else np.empty((stop - start, job.columns))
            if not tier.run(job.in_doubles(some), found):
                unfinished.append(start + np.flatnonzero(np.isnan(found).any(axis=1)))
            if not in_place:
                with np.errstate(over="ignore", under="ignore"):
                    values[some] = found
        return unfinished

    pieces = [found for each in share(piece, size, WIDTH, tier.cost(size)) for found in each]
    unfinished = np.concatenate(pieces) if pieces else np.empty(0, np.intp)
    return unfinished if rows is None else rows[unfinished]


def _at(array: NDArray[Any], rows: NDArray[Any]) -> NDArray[Any]:
    return np.broadcast_to(array, rows.shape) if len(array) == 1 else array[rows]


def _finish(job: Job, rows: NDArray[Any], values: NDArray[Any]) -> None:
    """Replace the NaN in these rows by limits, or by values from integer arithmetic."""
    if not rows.size:
        return
    wide, request = np.result_type(values, job.alphas, job.x, np.float64), job.request
    alphas, x = _at(job.alphas, rows).astype(wide), job.x[rows].astype(wide)
    degrees = job.degrees if job.basis else _at(job.degrees, rows)[:, None]
    degrees = np.broadcast_to(degrees, (len(rows), job.columns))
    finite = np.isfinite(alphas) & np.isfinite(x)
    rest = ~finite
    values[rows[rest]] = non_finite.limits(
        degrees[rest], alphas[rest, None], x[rest, None], request
    )
    constant = np.isinf(alphas) & np.isfinite(x) & (degrees[:, 0] == 0)
    if constant.any() and not request.normalized:
        zero, found = np.zeros(1, np.int64), np.empty((constant.sum(), 1), values.dtype)
        certified(Job(zero, zero, x[constant], request), found)
        values[rows[constant], :1] = found
    for at in np.flatnonzero(finite):
        from laguerre_lab.algorithms.compensated import integers

        missing = np.isnan(values[rows[at]])
        wanted = degrees[at, missing].astype(int).tolist()
        exact = integers.values(wanted, alphas[at], x[at], request, values.dtype)
        values[rows[at], missing] = exact
