"""Points to evaluate, laid out flat."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from laguerre_lab.algorithms.compensated.request import Request


class Job(NamedTuple):
    """A row of values is wanted for each x: of all the degrees if `basis`, or else of one.

    `alphas`, and `degrees` outside a basis, have one entry or one for each x. The degrees ascend,
    and a polynomial's are already lowered by the derivative's order.
    """

    degrees: NDArray[Any]
    alphas: NDArray[Any]
    x: NDArray[Any]
    request: Request
    basis: bool = False

    @property
    def columns(self) -> int:
        return len(self.degrees) if self.basis else 1

    @property
    def shares_parameters(self) -> bool:
        """Say whether every point has the same degrees and alpha."""
        return len(self.alphas) == 1 and (self.basis or len(self.degrees) == 1)

    def in_doubles(self, rows: slice | NDArray[Any]) -> "Job":
        """Return the job for some of the points, in the one form that kernels are compiled for."""
        degrees = self.degrees if self.basis or len(self.degrees) == 1 else self.degrees[rows]
        alphas = self.alphas if len(self.alphas) == 1 else self.alphas[rows]
        x = self.x[rows]
        return Job(doubles(degrees), doubles(alphas), doubles(x), self.request, self.basis)


def doubles(array: NDArray[Any]) -> NDArray[np.float64]:
    """Return the array as contiguous, aligned, writeable doubles, copying it only if need be."""
    return array if is_doubles(array) else np.array(array, np.float64, order="C")


def is_doubles(array: NDArray[Any]) -> bool:
    return array.dtype == np.float64 and array.flags.carray
