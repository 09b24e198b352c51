"""What the name of a parameter says of the argument that belongs there."""

from collections.abc import Sequence

#: These settle it, and so may reorder the arguments.
OWN_NAMES = {"n": "n", "points": "n", "alpha": "alpha", "α": "alpha", "x": "x"}
#: These only suggest it. They never decide a call, but they shape the advice in a refusal.
_USUAL_NAMES = {
    **dict.fromkeys(["deg", "degree", "nn", "npts", "npoints"], "n"),
    **dict.fromkeys(["a", "al", "alf", "alfa", "alph"], "alpha"),
    **dict.fromkeys(["z", "t", "r", "rho", "arg", "xs", "xx"], "x"),
}
IF_A_RULE = "if it is a rule, add --quantity gauss or --quantity radau"


def suggested_by(name: str) -> str | None:
    """Return n, alpha or x, if that is what people usually mean by the name."""
    return (OWN_NAMES | _USUAL_NAMES).get(name.lower().strip("_"))


def contradict(names: Sequence[str], order: Sequence[str]) -> bool:
    """Say whether the names speak against giving the arguments in this order.

    An n alone does not: in (k, n, x) it is the order. Nor do letters in a row, as in (x, y, z).
    """
    lower = [name.lower() for name in names]
    if "".join(lower) in ("ab", "abc", "xy", "xyz"):
        return False
    own = [OWN_NAMES.get(name) for name in lower]
    if any(name in ("x", "alpha") and name != ours for name, ours in zip(own, order, strict=False)):
        return True
    suggested = [suggested_by(name) for name in names]
    if len(order) == 3 and suggested.count("x") == 1:  # a trial then decides
        return suggested[-1] != "x" or suggested[:2] == ["alpha", "n"]
    return set(suggested) == set(order) and suggested != list(order)


def likely_order(names: Sequence[str], wanted: Sequence[str]) -> tuple[str, ...]:
    """Return a guess at which of the wanted arguments each name stands for."""
    claimed: dict[str, int] = {}
    for place, name in enumerate(names[: len(wanted)]):
        if (ours := suggested_by(name)) and ours in wanted:
            claimed.setdefault(ours, place)
    free = (place for place in range(len(wanted)) if place not in claimed.values())
    places = {ours: claimed[ours] if ours in claimed else next(free) for ours in wanted}
    return tuple(sorted(wanted, key=places.__getitem__))
