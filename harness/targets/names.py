"""The arguments of a family's targets, and what the name of a parameter says of them."""

from collections.abc import Sequence
from dataclasses import dataclass

from laguerre_lab.algorithms.registry import Kind

_OWN_NAMES = {
    **{"n": "n", "points": "n", "x": "x"},
    **{"alpha": "alpha", "α": "alpha", "beta": "beta", "β": "beta"},
}
_USUAL_NAMES = {
    **dict.fromkeys(["deg", "degree", "nn", "npts", "npoints"], "n"),
    **dict.fromkeys(["a", "al", "alf", "alfa", "alph"], "alpha"),
    **dict.fromkeys(["b", "be", "bet"], "beta"),
    **dict.fromkeys(["z", "t", "r", "rho", "arg", "xs", "xx"], "x"),
}
SYMBOLS = {"alpha": "α", "beta": "β"}


@dataclass(frozen=True)
class Arguments:
    """By default they are those of the library's own family."""

    family: str = "laguerre"
    parameters: tuple[str, ...] = ("alpha",)
    alpha_is_optional: bool = True  # code that takes none is meant for 0
    #: Plain values of the parameters, and a range of x that then holds the roots of degree 7.
    plain: tuple[float, ...] = (0.0,)
    roots: tuple[float, float] = (0.0, 24.0)
    rules: tuple[str, ...] = ("gauss", "radau")  # the quantities to suggest for one

    def of(self, kind: Kind) -> tuple[str, ...]:
        """Return those with which the harness calls a kind. For a rule, n counts the points."""
        first = () if kind is Kind.RECURRENCE else ("n",)
        return (*first, *self.parameters, *(() if kind is Kind.RULE else ("x",)))

    @property
    def in_words(self) -> str:
        *first, last = self.of(Kind.BLACK_BOX)
        return f"{', '.join(first)} and {last}"

    @property
    def if_a_rule(self) -> str:
        return f"if it is a rule, add {' or '.join(f'--quantity {name}' for name in self.rules)}"

    def own(self, name: str) -> str | None:
        """Return the argument that a name settles. Such names may reorder the arguments."""
        return self._unless_foreign(_OWN_NAMES.get(name))

    def suggested_by(self, name: str) -> str | None:
        """Return what people usually mean by it. That shapes advice, but never decides a call."""
        return self._unless_foreign((_OWN_NAMES | _USUAL_NAMES).get(name.lower().strip("_")))

    def _unless_foreign(self, ours: str | None) -> str | None:
        """In a family without one, beta is a name like any other, and may well stand for alpha."""
        return None if ours == "beta" and ours not in self.parameters else ours

    def contradict(self, names: Sequence[str], order: Sequence[str]) -> bool:
        """Say whether the names speak against giving the arguments in this order.

        An n alone does not: in (k, n, x) it is the order. Nor do letters in a row, as in (x, y, z).
        """
        lower = [name.lower() for name in names]
        if "".join(lower) in ("ab", "abc", "abcd", "xy", "xyz"):
            return False
        own = zip(map(self.own, lower), order, strict=False)
        if any(name not in (None, "n", ours) for name, ours in own):
            return True
        suggested = [self.suggested_by(name) for name in names]
        if set(suggested) == set(order):
            return suggested != list(order)
        if len(order) >= 3 and suggested.count("x") == 1:  # a trial then decides
            return suggested[-1] != "x" or suggested[:2] == ["alpha", "n"]
        return False

    def likely_order(self, names: Sequence[str], wanted: Sequence[str]) -> tuple[str, ...]:
        """Return a guess at which of the wanted arguments each name stands for."""
        claimed: dict[str, int] = {}
        for place, name in enumerate(names[: len(wanted)]):
            if (ours := self.suggested_by(name)) and ours in wanted:
                claimed.setdefault(ours, place)
        free = (place for place in range(len(wanted)) if place not in claimed.values())
        places = {ours: claimed[ours] if ours in claimed else next(free) for ours in wanted}
        return tuple(sorted(wanted, key=places.__getitem__))

    def suffice(self, order: Sequence[str]) -> bool:
        """Say whether a target that gets these has all the parameters that it must."""
        return self.alpha_is_optional or set(self.parameters) <= set(order)
