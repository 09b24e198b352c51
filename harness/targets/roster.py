"""A family's built-in algorithms, and how its targets are called."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from laguerre_lab.algorithms import registry
from laguerre_lab.algorithms.arguments import suggestion
from laguerre_lab.algorithms.registry import BUILT_IN, Algorithm
from laguerre_lab.harness.errors import InputError
from laguerre_lab.harness.targets.names import Arguments


@dataclass(frozen=True)
class Roster:
    arguments: Arguments = field(default_factory=Arguments)
    built_ins: Sequence[Algorithm] | None = None  # or else those of the library

    def entries(self) -> list[Algorithm]:
        """Return all that can be named. A user's may be of any family, and comes first."""
        if self.built_ins is None:
            return registry.registered()
        return [*(entry for entry in registry.registered() if not entry.built_in), *self.built_ins]

    def find(self, quantity: str, name: str) -> Algorithm:
        """Return the algorithm of that name, or raise an error that offers the nearest."""
        if self.built_ins is None:
            try:
                return registry.find(quantity, name, argument="target")
            except ValueError as error:
                raise InputError(str(error)) from None
        offered = [entry for entry in self.entries() if entry.quantity.name == quantity]
        for entry in offered:
            if name == entry.name or (entry.built_in and name == BUILT_IN + entry.name):
                return entry
        raise InputError(
            f"the {self.arguments.family} family has no target {name!r} for the {quantity}"
            + suggestion(name, [entry.name for entry in offered])
        )


LIBRARY = Roster()
