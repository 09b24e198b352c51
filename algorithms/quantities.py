"""The table of what an algorithm can compute. Every list of quantities is read from here."""

from dataclasses import dataclass
from enum import Enum, auto


class Gives(Enum):
    """What a call gives. The harness has a `Shape` for each."""

    VALUES = auto()  # one for each (n, alpha, x)
    RULE = auto()  # nodes and weights, for each (points, alpha)


@dataclass(frozen=True)
class Quantity:
    name: str
    gives: Gives
    #: No factor scales it, so a recurrence for it passes through values as large as the
    #: polynomial's. `check` then excuses an overflow on the way to a value beside a root.
    unscaled: bool = False
    #: The quantity of which this is the library's `normalized=True`.
    normalizes: str | None = None

    def __str__(self) -> str:
        return self.name


#: In order of preference, for targets that offer several.
QUANTITIES = (
    Quantity("polynomial", Gives.VALUES, unscaled=True),
    Quantity("function", Gives.VALUES),
    Quantity("polynomial_derivative", Gives.VALUES, unscaled=True),
    Quantity("function_derivative", Gives.VALUES),
    Quantity("polynomial_normalized", Gives.VALUES, normalizes="polynomial"),
    Quantity("function_normalized", Gives.VALUES, normalizes="function"),
    Quantity("orthonormal", Gives.VALUES),
    Quantity("gauss", Gives.RULE),
    Quantity("radau", Gives.RULE),
    Quantity("gauss_normalized", Gives.RULE, normalizes="gauss"),
    Quantity("radau_normalized", Gives.RULE, normalizes="radau"),
)
#: What a function computes if nothing says otherwise.
DEFAULT_QUANTITY = QUANTITIES[0]


def quantity_names(gives: Gives | None = None) -> list[str]:
    """Return the names of all the quantities, or of those that give values, or a rule."""
    return [quantity.name for quantity in QUANTITIES if gives in (None, quantity.gives)]


def quantity_named(name: str) -> Quantity:
    """Return the quantity, or raise a ValueError that lists the names."""
    for quantity in QUANTITIES:
        if quantity.name == name:
            return quantity
    raise ValueError(f"quantity must be one of {', '.join(quantity_names())}, not {name!r}")


def normalized_form(name: str) -> str:
    """Return the name of what `normalized=True` makes of a quantity."""
    for quantity in QUANTITIES:
        if quantity.normalizes and name in (quantity.name, quantity.normalizes):
            return quantity.name
    raise ValueError(f"the {name} has no normalized form")
