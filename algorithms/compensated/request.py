"""Which quantity is wanted."""

from typing import NamedTuple


class Request(NamedTuple):
    """The derivative of some order of L_n, or of exp(-x/2) L_n if `weighted`."""

    order: int = 0
    weighted: bool = False
    normalized: bool = False  # divided by sqrt(Gamma(n + alpha + 1) / n!)
    with_power: bool = False  # times x^(alpha/2); only for a normalized function, at order 0

    @property
    def rounds(self) -> int:
        """How many earlier degrees enter the value: see `kernels/sweep.py`."""
        return self.order if self.weighted else 0


ORTHONORMAL = Request(weighted=True, normalized=True, with_power=True)
