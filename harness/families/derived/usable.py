"""Which values of its parameters a user's family can be drawn at.

Nothing says that Charlier's needs alpha > 0. So a few values are tried, and a box is grown among
those at which the recurrence goes furthest with c_k / (a_k a_{k-1}) > 0, which by Favard's theorem
makes its polynomials orthogonal. If that holds nowhere, it need only not divide by zero.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from itertools import islice, product

from laguerre_lab.harness.errors import InputError
from laguerre_lab.harness.families.derived.coefficients import exactly
from laguerre_lab.harness.families.derived.span import Span
from laguerre_lab.references.definition import Definition
from laguerre_lab.references.recurrence import Recurrence

_TRIED = (-20, -5, -2, -1, -0.875, -0.5, -0.25, 0, 0.125, 0.25, 0.5, 0.875, 1, 1.5, 2, 3, 5, 10, 20)
_PLAINEST_FIRST = (0.5, 1, 2, 3, 1.5, 0.25, 5, 10, 20, 0, -0.5, -2, -5, -20)
_MOST_ROUNDS = 6
_DEGREES = 40


def spans_of(definition: Definition) -> dict[str, Span]:
    """Raise the family's own error if it fails at once, whatever its parameters."""
    recurrence, names = definition.recurrence, list(definition.parameters)

    @cache
    def reach(numbers: tuple[float, ...]) -> tuple[int, int]:
        return _reach(recurrence, exactly(numbers))

    candidates = sorted(product(_PLAINEST_FIRST, repeat=len(names)), key=_oddness)
    whole = (numbers for numbers in candidates if reach(numbers) == (_DEGREES, _DEGREES))
    plainest = next(whole, None) or max(candidates, key=reach)
    list(islice(recurrence.integer_rows(exactly(plainest)), 2))

    box = [[_TRIED.index(number)] * 2 for number in plainest]
    growing = [(axis, side) for side in (1, 0) for axis in range(len(box))]
    while growing:
        axis, side = growing.pop(0)
        place = box[axis][side] + (1 if side else -1)
        face = [_TRIED[low : high + 1] for low, high in box]
        face[axis] = _TRIED[place : place + 1] if place >= 0 else ()
        if face[axis] and all(reach(numbers) >= reach(plainest) for numbers in product(*face)):
            box[axis][side] = place
            growing.append((axis, side))
    return {
        name: _span(_TRIED[low : high + 1], first)
        for name, (low, high), first in zip(names, box, plainest, strict=True)
    }


def last_degree(recurrence: Recurrence, parameters: Sequence[float], most: int) -> int:
    """Return the highest degree, up to `most`, that the coefficients give."""
    rows, degree = recurrence.integer_rows(exactly(parameters)), 0
    try:
        for _ in islice(rows, most):
            degree += 1
    except InputError:
        pass
    return degree


def _oddness(numbers: tuple[float, ...]) -> int:
    return sum(map(_PLAINEST_FIRST.index, numbers))


def _reach(recurrence: Recurrence, parameters: tuple[Fraction, ...]) -> tuple[int, int]:
    """Return how many degrees are orthogonal, and how many exist."""
    signs, before = list[bool](), 0
    try:
        for a, _, c, _ in islice(recurrence.integer_rows(parameters), _DEGREES):
            if not a:
                break
            signs.append(not signs or a * before * c > 0)
            before = a
    except InputError:
        pass
    return [*signs, False].index(False), len(signs)


def _span(usable: Sequence[float], plainest: float) -> Span:
    rounds = [plainest, *(n for n in _PLAINEST_FIRST if n in usable and n != plainest)]
    return Span(usable[0], usable[-1], tuple(rounds[:_MOST_ROUNDS]))
