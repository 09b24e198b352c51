"""The recurrence of any orthonormal family: b_{k+1} p_{k+1} = (x - a_k) p_k - b_k p_{k-1}."""

from collections.abc import Iterable
from typing import NamedTuple

from laguerre_lab.algorithms.arithmetic import Number, Sequence


class Row(NamedTuple):
    """Row k of the Jacobi matrix, whose eigenvalues are the zeros."""

    below: Number  # b_k, which is 0 in the first row
    center: Number  # a_k
    above: Number  # b_{k+1}


def three_term(rows: Iterable[Row], x: Number, start: Number) -> Sequence:
    """Yield p_0, p_1, ..., scaled so that the first is `start`."""
    previous, value = 0, start
    for below, center, above in rows:
        yield value
        previous, value = value, ((x - center) * value - below * previous) / above
