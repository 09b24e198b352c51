"""The line of x as one family divides it: its ends, its roots, and 0."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from laguerre_lab.harness.families.derived.coefficients import Outline, outline
from laguerre_lab.harness.families.family import Origin
from laguerre_lab.harness.points.region import Info, Interval, least_gap, log_between
from laguerre_lab.references.definition import Definition

_NEAR = 0.1


@dataclass(frozen=True)
class Landmark:
    """A point beside which digits are apt to be lost, and the way from it into the support."""

    at: float
    side: int
    unit: float = 1.0

    def beside(self, u: float, info: Info) -> Any:
        """Return a point whose distance lies a fraction u of the way, on a logarithmic scale."""
        least = least_gap(info) * max(abs(self.at), self.unit)
        return self.off_by(log_between(u, least, _NEAR * self.unit), info)

    def off_by(self, distance: float, info: Info) -> Any:
        return info.dtype.type(self.at) + info.dtype.type(self.side * distance)


@dataclass(frozen=True)
class Line:
    definition: Definition
    support: Interval
    symmetric: bool  # about 0, at the plainest parameters
    origin: Origin  # of its family

    def __reduce__(self) -> tuple[Any, ...]:
        """A user's coefficients reach another process only as the family does."""
        return _line_of, (self.symmetric, self.origin)

    @property
    def bounded(self) -> bool:
        return len(self.ends) == 2

    @property
    def ends(self) -> list[Landmark]:
        """Those that are finite, the lower first."""
        low, high = self.support.low, self.support.high
        unit = (high - low) / 2 if math.isfinite(high - low) else 1.0
        return [
            Landmark(at, side, unit) for at, side in ((low, 1), (high, -1)) if math.isfinite(at)
        ]

    @property
    def around_zero(self) -> list[Landmark]:
        """Both sides of 0, if it is the middle. Otherwise it is a point like any other."""
        room = min(-self.support.low, self.support.high, 1)
        return (
            [Landmark(0.0, side, room) for side in (1, -1)] if self.symmetric and room > 0 else []
        )

    def roots(self, n: int, parameters: Sequence[Any]) -> Outline:
        return outline(self.definition.recurrence, tuple(parameters), n)

    def stretch(self, n: int, parameters: Sequence[Any]) -> tuple[float, float]:
        """Return the support, or on a side where it has no end, a little more than the roots."""
        low, high = self.support.low, self.support.high
        if self.bounded:
            return low, high
        found = self.roots(n, parameters)
        return (
            low if math.isfinite(low) else found.first - found.width / 10,
            high if math.isfinite(high) else found.last + found.width / 10,
        )


def _line_of(symmetric: bool, origin: Origin) -> Line:
    family = origin.make(*origin.arguments)
    return Line(family.definition, family.support, symmetric, origin)


def number_text(number: float) -> str:
    return f"{number:g}".replace("-", "−")
