"""Finding values of one argument that lie in a domain, when the others are known.

A condition may hold on a wide range, on a sliver, or only at whole numbers or at one number. So
it is tried on a spread of numbers and on their roundings. If few pass, it is tried at its own
landmarks: the values of its parts, such as the 4 * n of abs(x - 4 * n) < 1, and what two of those
make. Whatever passes then has more numbers tried around it.
"""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from laguerre_lab.algorithms.terms import Type
from laguerre_lab.harness.points.domain import Domain
from laguerre_lab.harness.points.region import Interval

_SPREAD = 1024
_PLENTY = 256
_MOST_COMBINED = 10  # landmarks
_STEPS = (1, 2, 4, 10)  # roundings to whole numbers, halves, quarters and tenths


def candidates(
    domain: Domain,
    name: str,
    known: Mapping[str, Any],
    within: Interval,
    dtype: str,
    chance: np.random.Generator,
) -> NDArray[Any]:
    """Return floats of the type, with repeats, to be picked from at random."""

    def passes(numbers: NDArray[Any]) -> NDArray[np.bool_]:
        inside = np.isfinite(numbers) & within.holds(numbers)
        return inside & domain.holds(dtype, **known, **{name: numbers})

    if not within.low <= within.high:
        return np.empty(0, dtype)
    with np.errstate(all="ignore"):
        logarithmic = domain.scales[name].spread(chance.random(_SPREAD), within)
        even = float(within.low) + chance.random(_SPREAD // 4) * float(within.high - within.low)
        spread = np.concatenate([logarithmic, even])
        found = spread.astype(dtype)[passes(spread.astype(dtype))]
        if len(found) >= _PLENTY:
            return found
        rounded = [np.round(spread[::2] * step) / step for step in _STEPS]
        marks = _landmarks(domain, domain.columns(dtype, **known))
        tried = np.unique(np.concatenate([spread, *rounded, marks], dtype=dtype))
        tried = tried[np.isfinite(tried)] + 0  # which leaves no -0.0
        return np.concatenate([found, _with_surroundings(tried, passes, chance)])


def _landmarks(domain: Domain, columns: Mapping[str, Any]) -> NDArray[Any]:
    """Return the values of the parts that are known, what two of them make, and those between."""
    parts = [
        float(node.evaluate(columns))
        for condition in domain.conditions
        for node in condition.tree.walk()
        if node.type is Type.NUMBER and node.names <= columns.keys()
    ]
    few = np.array(list(dict.fromkeys(parts))[:_MOST_COMBINED])
    signs = (np.add, np.subtract, np.multiply, np.divide)
    marks = np.unique(np.concatenate([parts, *(sign.outer(few, few).ravel() for sign in signs)]))
    return np.concatenate([marks, (marks[1:] + marks[:-1]) / 2])


def _with_surroundings(
    tried: NDArray[Any],
    passes: Callable[[NDArray[Any]], NDArray[np.bool_]],
    chance: np.random.Generator,
) -> NDArray[Any]:
    """Return those of the sorted numbers that pass, and new ones that do between them."""
    hits = np.flatnonzero(passes(tried))
    if not len(hits):
        return tried[hits]
    centres = hits[(chance.random(_SPREAD) * len(hits)).astype(int)]
    beside = np.clip(centres + np.resize([-1, 1], _SPREAD), 0, len(tried) - 1)
    way = (tried[beside] - tried[centres]) * chance.random(_SPREAD)
    between = (tried[centres] + way).astype(tried.dtype)
    return np.concatenate([tried[hits], between[passes(between)]])
