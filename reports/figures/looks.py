"""One colour and one marker for each algorithm, the same in every figure."""

from collections.abc import Iterable
from typing import Any, NamedTuple

# Okabe and Ito's palette less its yellow, and four of Paul Tol's. Both are made for colour-blind
# readers, and the markers tell series apart in grey.
_BLUE, _RED, _GREEN, _ORANGE = "#0072B2", "#D55E00", "#009E73", "#E69F00"
_PINK, _SKY, _BLACK, _GREY = "#CC79A7", "#56B4E9", "#000000", "#888888"
_WINE, _INDIGO, _OLIVE, _TEAL = "#882255", "#332288", "#999933", "#44AA99"


class Look(NamedTuple):
    color: str
    marker: str
    linestyle: str = "-"

    def points(self) -> dict[str, Any]:
        """Return the arguments of `plot` for markers with no line."""
        return self._replace(linestyle="none")._asdict()


# Two that can meet in a figure never share a colour.
_KNOWN = {
    "standard": Look(_RED, "s"),
    "modified": Look(_BLUE, "o"),
    "modified_termwise": Look(_SKY, "^"),
    "compensated": Look(_GREEN, "D"),
    "scipy": Look(_ORANGE, "P"),
    "scipy_float": Look(_PINK, "X"),
    "numpy": Look(_GREY, "v"),
    "adaptive": Look(_ORANGE, "p"),
    "adaptive_floor": Look(_GREY, "<"),
    "funaro": Look(_PINK, "h"),
    "shen": Look(_INDIGO, "*"),
    "szego_shift": Look(_PINK, ">"),
    "eigenvalue": Look(_PINK, "d"),
    "newton_standard": Look(_RED, "<"),
    "newton_modified": Look(_BLUE, ">"),
    "taylor": Look(_GREEN, "^"),
    # The paper's figures have curves that are no algorithm of ours.
    "Funaro, exact sum": Look(_TEAL, "H"),
    "rounding the node": Look(_BLACK, "."),
    "|L|": Look(_BLACK, "d"),
    "|δL|": Look(_TEAL, "v"),
    "Laguerre, β = 0.25": Look(_WINE, "v"),
    "Laguerre, β = 0.6": Look(_INDIGO, "o"),
    "Laguerre, β = 1": Look(_ORANGE, "s"),
    "Laguerre, β = 2": Look(_GREEN, "p"),
    "Laguerre, β = 4": Look(_BLACK, "o"),
    "Laguerre, β = 4.47": Look(_BLACK, "*"),
    "Laguerre, β = 8": Look(_PINK, "P"),
    "Laguerre, β = 16": Look(_SKY, "D"),
    "mapped Legendre, s = 1": Look(_GREY, "^", "--"),
    "mapped Legendre, s = 2": Look(_GREY, ">", "--"),
    "mapped Legendre, s = 4": Look(_GREY, "d", "--"),
    "mapped Legendre, s = 8": Look(_OLIVE, "<", "--"),
    "mapped Legendre, s = 16": Look(_OLIVE, "X", "--"),
    "mapped Legendre, s = 32": Look(_OLIVE, "h", "--"),
    "mapped Legendre, s = 256": Look(_WINE, "^", "--"),
}
_PAPERS_NAMES = {
    "Algorithm 1": "adaptive",
    "Funaro": "funaro",
    "Shen": "shen",
    "Newton, standard": "newton_standard",
    "Newton, modified": "newton_modified",
}
# For any other name, those that mean no built-in come first.
_SPARE = (_BLACK, _OLIVE, _WINE, _TEAL, _INDIGO, _ORANGE, _PINK, _SKY, _GREEN, _GREY, _BLUE, _RED)
_MARKERS = "d^vP<X>*phDos"


class Looks:
    """A name that is not built in gets the colour and the marker that the others use least."""

    def __init__(self, names: Iterable[str] = ()) -> None:
        self._given: dict[str, Look] = {}
        for name in sorted(names, key=lambda name: name not in _KNOWN):
            self.of(name)

    def of(self, name: str) -> Look:
        name = _PAPERS_NAMES.get(name, name)
        if name not in self._given:
            self._given[name] = _KNOWN.get(name) or self._spare()
        return self._given[name]

    def _spare(self) -> Look:
        colours = [look.color for look in self._given.values()]
        markers = [look.marker for look in self._given.values()]
        return Look(min(_SPARE, key=colours.count), min(_MARKERS, key=markers.count))
