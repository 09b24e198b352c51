"""Exact solutions of -u'' + gamma u = f on the half line, and their loads, in closed form."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.polynomial import Polynomial
from numpy.typing import ArrayLike

Function = Callable[[ArrayLike], Any]


@dataclass(frozen=True)
class Solution:
    """The real part of amplitude * exp(z x) * (1 + x)^-r, a family that holds the paper's three."""

    z: complex = 0.0
    r: float = 0.0
    amplitude: complex = 1.0

    def __call__(self, x: ArrayLike) -> Any:
        """Return u(x)."""
        return self.apply(lambda d: d**0)(x)

    def derivative(self) -> Function:
        """Return u'."""
        return self.apply(lambda d: d)

    def load(self, gamma: float) -> Function:
        """Return f = -u'' + gamma u."""
        return self.apply(lambda d: gamma - d**2)

    def apply(self, operator: Callable[[Any], Any]) -> Function:
        """Return p(d/dx) u for a polynomial p, written as a function: `lambda d: d + 0.5`."""
        # p(d/dx) exp(z x) g = exp(z x) p(z + d/dx) g, and the j-th derivative of g = (1 + x)^-r
        # is g / (1 + x)^j times a falling factorial.
        taylor = operator(Polynomial([self.z, 1])).coef
        falling = np.cumprod(np.append(1.0, -self.r - np.arange(taylor.size - 1)))
        series = Polynomial(self.amplitude * taylor * falling)

        def applied(x: ArrayLike) -> Any:
            points = np.asarray(x, dtype=np.float64)
            wave = np.exp(self.z * points) * series(1 / (1 + points))
            return np.real(wave) * (1 + points) ** -self.r

        return applied


GAMMA = 2.0  # in all of the paper's examples
U1 = Solution(z=-1 + 2j, amplitude=-1j)  # sin(2x) exp(-x)
U2 = Solution(r=2.5)  # (1 + x)^(-5/2), which is 1 at x = 0 and so needs a lift
# The paper defines this one with a cosine and then uses the sine, which does vanish at 0.
U3 = Solution(z=2j, r=3.5, amplitude=-1j)  # sin(2x) (1 + x)^(-7/2)
