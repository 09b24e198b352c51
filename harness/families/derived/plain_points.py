"""The few fixed points at which a formula is tried, and a convention is told."""

from collections.abc import Iterator

from laguerre_lab.harness.families.derived.draws import Draws
from laguerre_lab.harness.families.derived.sizes import log_size
from laguerre_lab.harness.points.site import Parameters, Point

# A degree, and how far x is across its roots. Plain points come first, as the clearest witnesses.
_FOR_A_FORMULA = (
    *((24, share) for share in (0.67, 0.21, 0.83, 0.43, 0.97, 0.04)),
    *((1200, 0.57), (1024, 0.11), (200, 0.76)),
)
_FOR_A_CONVENTION = (2, 3, 6, 7, 3, 4, 5, 8, 7, 4, 5, 6), (0.67, 0.84, 0.28, 0.73, 0.18, 0.61)
_LARGEST_LOG = 600  # beyond a double's range, it is that which is tried and not the formula
_ODD_SHARES = (0.22, 0.13, 0.61, 0.04, 0.37)  # of the way across a parameter's ordinary range


def formula_points(draws: Draws, highest: int) -> list[Point]:
    """`highest` is the last degree of a finite family."""
    line, points = draws.line, []
    sets = _parameter_sets(draws)
    for (degree, share), given in zip(_FOR_A_FORMULA, sets, strict=False):
        n = min(degree, highest)
        while True:
            x = _across(draws, n, given, share)
            if not abs(log_size(line.definition.recurrence, n, *given.values(), x)) > _LARGEST_LOG:
                break
            n = 3 * n // 4
        points.append(_point(n, given, x))
    for mark, given in zip([*line.ends, *line.around_zero[:1]], sets, strict=False):
        points.append(_point(min(24, highest), given, mark.at + mark.side * mark.unit * 3e-8))
    return points


def convention_points(draws: Draws, highest: int) -> list[Point]:
    degrees, shares = _FOR_A_CONVENTION
    return [
        _point(min(n, highest), given, _across(draws, min(8, highest), given, share))
        for n, share, given in zip(degrees, shares * 2, _parameter_sets(draws), strict=False)
    ]


def _across(draws: Draws, n: int, given: Parameters, share: float) -> float:
    found = draws.line.roots(n, list(given.values()))
    return float(f"{found.first + share * found.width:.3g}")


def _point(n: int, given: Parameters, x: float) -> Point:
    return Point(n, given.get("alpha"), x, given.get("beta"))


def _parameter_sets(draws: Draws) -> Iterator[Parameters]:
    """Yield round ones and others by turns."""
    for k, given in enumerate(draws.round_sets(16)):
        yield {name: float(number) for name, number in given.items()}
        shares = (_ODD_SHARES[(k + 2 * place) % len(_ODD_SHARES)] for place in range(2))
        yield {
            name: float(f"{span.low + share * (span.high - span.low):.3g}")
            for (name, span), share in zip(draws.spans.items(), shares, strict=False)
        }
