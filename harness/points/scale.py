"""The sizes that an argument takes, and a spread of numbers over any stretch of them."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from laguerre_lab.harness.points.region import Interval


@dataclass(frozen=True)
class Scale:
    ordinary: Interval  # what is drawn unless a domain calls for more
    grain: float  # distances from the origin that are less than this count as alike
    origin: float | None = None  # if it is not the low end

    def spread(self, us: Any, within: Interval) -> Any:
        """Map fractions to the interval, in order, and evenly in the logarithm of that distance."""
        origin = self.ordinary.low if self.origin is None else self.origin
        first, last = np.arcsinh((np.array([within.low, within.high], float) - origin) / self.grain)
        return origin + self.grain * np.sinh(first + np.asarray(us) * (last - first))
