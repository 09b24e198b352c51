"""The regions of any family, from where its roots and its ends lie."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from typing import Any

from laguerre_lab.harness.families.derived.coefficients import roots
from laguerre_lab.harness.families.derived.line import Landmark, Line, number_text
from laguerre_lab.harness.families.derived.span import LARGE, NEAR, Span
from laguerre_lab.harness.points.region import (
    Draw,
    Info,
    Region,
    Use,
    floats_around,
    log_between,
    mixture,
)
from laguerre_lab.harness.targets.names import SYMBOLS
from laguerre_lab.references.exact import Undecided

#: From a fraction to x, on one interval.
Piece = Callable[[float], Any]
#: (n, parameters, the type's info) to the pieces of a region.
Pieces = Callable[[int, Sequence[Any], Info], Sequence[Piece]]


def points_of(pieces: Pieces) -> Callable[..., list[Any]]:
    """Return the `points` of a region that gives each piece an equal share."""
    return partial(_points, pieces)


def _points(pieces: Pieces, us: Sequence[float], n: int, *parameters_and_info: Any) -> list[Any]:
    *parameters, info = parameters_and_info
    own = pieces(n, parameters, info)
    return [mixture(u, *own) for u in us]


def between(low: float, high: float) -> Piece:
    return lambda u: low + u * (high - low)


def _beside(marks: Sequence[Landmark], n: int, parameters: Any, info: Info) -> list[Piece]:
    return [partial(mark.beside, info=info) for mark in marks]


def _exactly_at(xs: Sequence[float], n: int, parameters: Any, info: Info) -> list[Piece]:
    return [between(x, x) for x in xs]


def _oscillatory(line: Line, n: int, parameters: Any, info: Info) -> list[Piece]:
    found = line.roots(n, parameters)
    return [between(found.early, found.late)]


def _outer_roots(line: Line, n: int, parameters: Any, info: Info) -> list[Piece]:
    first, early, late, last = line.roots(max(n, 4), parameters)
    low = max(first - (early - first) / 2, (first + line.support.low) / 2)
    high = min(last + (last - late) / 2, (last + line.support.high) / 2)
    return [between(low, early), between(late, high)]


def _beyond_roots(line: Line, n: int, parameters: Any, info: Info) -> list[Piece]:
    found = line.roots(n, parameters)

    def past(root: float, side: int) -> Piece:
        return lambda u: root + side * found.width * log_between(u, 0.02, 1.5)

    sides = (found.first, -1, line.support.low), (found.last, 1, line.support.high)
    return [past(root, side) for root, side, end in sides if math.isinf(end)]


def _outside(line: Line, n: int, parameters: Any, info: Info) -> list[Piece]:
    def past(end: Landmark) -> Piece:
        return lambda u: end.off_by(-end.unit * log_between(u, 1e-9, 10), info)

    return list(map(past, line.ends))


def _anywhere(line: Line, n: int, parameters: Any, info: Info) -> list[Piece]:
    found = line.roots(n, parameters)
    wide = [between(*line.stretch(n, parameters)), between(found.first, found.last)]
    return [*wide, *_beside(line.ends, n, parameters, info)]


def _beside_root(line: Line, us: Sequence[float], n: int, *parameters_and_info: Any) -> list[Any]:
    """Return, for every third fraction, the float nearest a root and its two neighbours."""
    *parameters, info = parameters_and_info
    ways = (lambda v: v, lambda v: v**4, lambda v: 1 - v**4)  # anywhere, and towards either end
    shares = [mixture(u, *ways) for u in us[::3]]
    indices = sorted({min(int(share * n), n - 1) for share in shares})
    found: Sequence[Any]
    try:
        rules, bits = line.definition.rule_oracle, info.nmant + 24
        found = rules.rule("gauss_normalized", n, tuple(parameters), indices, bits).nodes
    except (Undecided, ValueError):  # no positive weight, so any root is as good as these
        found = roots(line.definition.recurrence, parameters, n, indices)
    return [x for root in found for x in (floats_around(root, info) if root else [0])]


def regions_of(line: Line, spans: Mapping[str, Span]) -> Iterator[Region]:
    ordinary = {name: span.ordinary for name, span in spans.items()}
    ends, zero = line.ends, line.around_zero

    def region(name: str, words: str, where: Callable[..., Any], of: Any, **more: Any) -> Region:
        return Region(name, words, points_of(partial(where, of)), ordinary, **more)

    for end in ends:
        name, way = ("near_lower_end", "above") if end.side > 0 else ("near_upper_end", "below")
        words = f"x {way} {number_text(end.at)} by ε^¾ to {end.unit / 10:g}"
        yield region(name, words, _beside, [end])
    if zero:
        yield region("near_zero", f"|x| from ε^¾ to {zero[0].unit / 10:g}", _beside, zero, pieces=2)
    # Special cases go wrong at any degree. At a high one, an order of operations that happens to
    # be exact there would make every other order look like a loss.
    if special := [mark.at for mark in (*ends, *zero[:1])]:
        words = f"x = {' or '.join(map(number_text, sorted(special)))}, to degree 10"
        yield region("special_points", words, _exactly_at, special, most_degree=10, pieces=0)
    words = "x among the roots, but for the outer ones"
    yield region("oscillatory", words, _oscillatory, line, least_degree=1)
    words = "x about the first and last ten roots"
    yield region("outer_roots", words, _outer_roots, line, pieces=2)
    if not line.bounded:
        words = "x past the roots, by up to 1.5 times their width"
        yield region("beyond_roots", words, _beyond_roots, line, pieces=2 - len(ends))
    words, points = "the three floats nearest a root", partial(_beside_root, line)
    yield Region("beside_root", words, points, ordinary, least_degree=1, pieces=0)
    yield from _of_extreme_parameters(line, spans)
    if ends:
        words = f"x outside {' or '.join(number_text(end.at) for end in ends)}"
        yield region("outside", words, _outside, line, uses=Use.NONE, pieces=len(ends))


def rule_regions_of(line: Line, spans: Mapping[str, Span]) -> list[Region]:
    """A rule has no x, so its regions differ only in the parameters."""
    ranges = [
        f"{SYMBOLS[name]} from {number_text(s.low)} to {s.high:g}" for name, s in spans.items()
    ]
    ordinary = {name: span.ordinary for name, span in spans.items()}
    plain = Region(
        "ordinary_rules",
        ", ".join(ranges) or "any rule",
        points_of(partial(_anywhere, line)),
        ordinary,
    )
    return [plain, *_of_extreme_parameters(line, spans)]


def _of_extreme_parameters(line: Line, spans: Mapping[str, Span]) -> Iterator[Region]:
    def region(label: str, description: str, name: str, draw: Draw) -> Region:
        draws = {own: draw if own == name else span.ordinary for own, span in spans.items()}
        points = points_of(partial(_anywhere, line))
        return Region(label, description, points, draws, pieces=2 + len(line.ends))

    for name, span in spans.items():
        if span.limit is not None and span.near_limit:
            description = f"{SYMBOLS[name]} above {number_text(span.limit)} by ε to {NEAR}"
            yield region(f"{name}_near_limit", description, name, span.near_limit)
        if span.near_zero:
            description = f"|{SYMBOLS[name]}| from ε to {NEAR}"
            yield region(f"{name}_near_zero", description, name, span.near_zero)
        if span.large:
            description = f"{SYMBOLS[name]} from {LARGE} to {span.largest:g}"
            yield region(f"large_{name}", description, name, span.large)
