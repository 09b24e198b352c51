"""The sites of a draw as columns, so that one run of a recurrence serves many of them."""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from laguerre_lab.harness.points.sample import BAND_EDGES
from laguerre_lab.harness.points.site import Site, parameters_of

#: (*parameters, x) to every degree. All of them may be arrays.
Recurrence = Callable[..., Iterator[Any]]


class Band(NamedTuple):
    """The columns whose highest degree lies in one band."""

    rows: NDArray[np.intp]  # their sites
    column: NDArray[np.intp]  # of each of those sites
    arguments: NDArray[Any]  # a row for each parameter, and one for x


class Columns:
    def __init__(self, sites: Sequence[Site]) -> None:
        self.n = np.array([site.n for site in sites])
        points = np.array([(*parameters_of(site), site.at) for site in sites])
        *self.parameters, self.x = points.T
        distinct, column = np.unique(points, axis=0, return_inverse=True)
        column, highest = column.ravel(), np.zeros(len(distinct), int)
        np.maximum.at(highest, column, self.n)
        bands = np.searchsorted(BAND_EDGES, highest)[column]
        self.bands = []
        for band in np.unique(bands):
            rows = np.flatnonzero(bands == band)
            chosen, own = np.unique(column[rows], return_inverse=True)
            self.bands.append(Band(rows, own, np.ascontiguousarray(distinct[chosen].T)))

    def values(self, recurrence: Recurrence, dtype: Any) -> tuple[NDArray[Any], NDArray[Any]]:
        """Return what it gives in a type at each site, and at the degree before."""
        value, previous = np.empty((2, len(self.n)), dtype)
        for rows, column, arguments in self.bands:
            n = self.n[rows]
            table = table_of(recurrence, n.max(), *arguments.astype(dtype))
            value[rows], previous[rows] = table[n, column], table[np.maximum(n - 1, 0), column]
        return value, previous


@np.errstate(all="ignore")
def table_of(recurrence: Recurrence, highest: int, *arguments: Any) -> NDArray[Any]:
    return np.array(list(islice(recurrence(*arguments), highest + 1)))
