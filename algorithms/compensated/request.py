"""Which quantity is wanted."""

from typing import NamedTuple


class Request(NamedTuple):
    """The derivative of some order of L_n, or of exp(-x/2) L_n if `weighted`."""

    order: int = 0
    weighted: bool = False
    normalized: bool = False  # only if weighted

    @property
    def rounds(self) -> int:
        """How many earlier degrees enter the value: see `kernels/sweep.py`."""
        return self.order if self.weighted else 0
