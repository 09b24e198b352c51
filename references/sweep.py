"""One pass of any three-term recurrence in integers, with a proved bound on its error.

The pair (y, z) stands for (p[k], p[k-1]) in units of a power of two. With t = a x + b, which is
exact, a step is (y, z) <- (floor(t y - c z), y). Now and then both are shifted, to keep their
length. So the only errors are floors, each of less than one unit, in y or in z.

The bound. Steps and shifts are linear. If later ones have carried a unit error of floor i to the
vector g_i, the error in (y, z) is the sum of d_i g_i, with |d_i| < 1. Let F be the sum of the
matrices g_i g_i^T. After m floors, Cauchy and Schwarz give

    |error in y| <= sqrt(m F_yy),        |error in z| <= sqrt(m F_zz).

A step takes F to M F M^T + diag(1, 0), where M = [[t, -c], [1, 0]], and a shift by s takes it to
F / 4^s + I at most. F turns with the solutions, so it grows only as they do. A bound on absolute
values would lose about a bit at every step where they oscillate.

F in doubles. Call G an upper bound if G - F is positive semidefinite. Both maps preserve that, so
it is enough that each computed form (yy, yz, zz) is an upper bound for the exact image of the one
before. Let u = 2^-53 and Q = t^2 yy + c^2 zz + 1. A step computes

    yy <- Q (1 + 128 u) - 2 t c yz,        yz <- t yy - c yz,        zz <- yy (1 + 128 u).

Since yz^2 <= yy zz, we have |2 t c yz| <= Q and |t yy| + |c yz| <= sqrt(2 Q yy). Each of t and c
takes four roundings, which come to 10 u if two are of subnormal numbers. Then the first term of
the new yy errs by 25 u Q, the second by 22 u Q, and their difference by 2 u Q. Each term of the
new yz errs by 12 u of itself. So the computed form exceeds the exact image by at least 78 u Q and
126 u yy on the diagonal, and differs from it by at most 17 u sqrt(Q yy) beside it. That excess is
positive definite. A shift multiplies the diagonal by 1 + 128 u too, and has fewer roundings.

Small numbers. The form is below 2^1024, and Q and yy are at least 1. We cut t and c off after 600
places, which moves the new yy by 2^-84 Q and yz by 2^-86 sqrt(yy) at most. An underflow errs by
2^-1075, which matters only in c^2 and in 4^-s: times an entry of the form it is at most 4 u.
The excess has room for all of these.

Overflow raises an error, or leaves an infinity or a NaN that is looked for. The sweep is then run
again with the form in 20-digit decimals, which round less and have all the range that is needed.
"""

import decimal
import math
import sys
from collections.abc import Callable, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import partial
from itertools import islice
from typing import Any, NamedTuple

from laguerre_lab.references.recurrence import Parameters, Recurrence, Steps

WORK_LIMIT = 2 * 10**10  # degree times precision of one sweep: some tens of seconds

_STEPS_BETWEEN_SHIFTS = 32
_MOST_NOISE_BITS = 100  # any more are shifted out, which keeps the form in range


class State(NamedTuple):
    """A polynomial's value and a second number, each with a bound on its error.

    All four are to be multiplied by 2**exponent / divisor. In a sweep the second is p[n-1].
    """

    value: int
    second: int
    exponent: int = 0
    value_doubt: int = 0
    second_doubt: int = 0
    divisor: int = 1


class _Arithmetic(NamedTuple):
    """The numbers that the form is kept in."""

    power_of_two: Callable[[int], Any]
    length: Callable[[Any], int]  # an integer a little above log2 of a number that is at least 1
    inflation: Any
    large: Any  # a yy above it calls for a shift at once
    places: int  # t and c are cut off there, so that the integers for a tiny x fit a double


def _length_of_double(number: float) -> int:
    if not math.isfinite(number):
        raise OverflowError
    return math.frexp(number)[1]


def _length_of_decimal(number: Decimal) -> int:
    return (number.adjusted() + 1) * 3322 // 1000 + 1


_DECIMAL_CONTEXT = decimal.Context(
    20, decimal.ROUND_HALF_EVEN, decimal.MIN_EMIN, decimal.MAX_EMAX, clamp=0, traps=[]
)
_DOUBLES = _Arithmetic(partial(math.ldexp, 1.0), _length_of_double, 1 + 2.0**-46, 2.0**600, 600)
_DECIMALS = _Arithmetic(
    partial(pow, Decimal(2)),
    _length_of_decimal,
    Decimal("1.000000000000015"),
    Decimal("1e3000"),
    sys.maxsize,
)


def sweep(
    recurrence: Recurrence,
    degrees: Sequence[int],
    parameters: Parameters,
    x: Fraction,
    precision: int,
) -> list[State]:
    """Return p[n] and p[n-1] at each of the increasing degrees, keeping about `precision` bits."""
    try:
        states = _sweep(recurrence.steps(parameters, x), degrees, precision, _DOUBLES)
    except OverflowError:
        with decimal.localcontext(_DECIMAL_CONTEXT):
            states = _sweep(recurrence.steps(parameters, x), degrees, precision, _DECIMALS)
    if all((state.value and state.second) or not state.value_doubt for state in states):
        return states
    reach = _reach_of_parity(recurrence.steps(parameters, x), degrees[-1])
    return [
        _with_exact_zero(state, n) if n <= reach else state
        for n, state in zip(degrees, states, strict=True)
    ]


def _sweep(
    steps: Steps, degrees: Sequence[int], precision: int, arithmetic: _Arithmetic
) -> list[State]:
    rows, x_twos, twos = steps
    power_of_two, length, inflation, large, places = arithmetic
    t_cut, c_cut = max(0, x_twos + twos - places), max(0, twos - places)
    one, t_unit, c_unit = map(power_of_two, (0, t_cut - x_twos - twos, c_cut - twos))
    y, z, exponent = 1 << precision, 0, -precision
    yy, yz, zz = one, one - one, one
    k, next_shift, shifts = 0, _STEPS_BETWEEN_SHIFTS, 0
    states = []
    for n in degrees:
        while k < n:
            for top, back, divisor in islice(rows, min(n, next_shift) - k):
                k += 1
                # The floors together still err by less than one unit.
                y, z = (((top * y >> x_twos) - back * z) >> twos) // divisor, y
                inverse = one / divisor
                t, c = inverse * (top >> t_cut) * t_unit, inverse * (back >> c_cut) * c_unit
                t_yy, c_yz = t * yy, c * yz
                square = t * t_yy + c * c * zz + one
                yy, yz, zz = square * inflation - (t + t) * c_yz, t_yy - c_yz, yy * inflation
                if not yy < large:
                    break
            else:
                if k < next_shift:
                    break
            # The shorter number keeps `precision` bits: at a huge x, p[k-1] is far below p[k].
            noise = min(length(yy), length(zz)) // 2
            shift = max(min(y.bit_length(), z.bit_length()) - precision, noise - _MOST_NOISE_BITS)
            y, z = (y >> shift, z >> shift) if shift > 0 else (y << -shift, z << -shift)
            scale = power_of_two(-2 * shift)
            yy, yz, zz = (yy * scale + one) * inflation, yz * scale, (zz * scale + one) * inflation
            exponent, next_shift, shifts = exponent + shift, k + _STEPS_BETWEEN_SHIFTS, shifts + 1
        floors = k + 2 * shifts
        doubts = _root_above(floors, length(yy)), _root_above(floors, length(zz))
        states.append(State(y, z, exponent, *doubts))
    return states


def _root_above(floors: int, length: int) -> int:
    """Return a whole number that is at least the root of floors * 2**length."""
    return (math.isqrt(floors << length % 2) + 1) << (length // 2) if floors else 0


def _reach_of_parity(steps: Steps, most: int) -> int:
    """Return the degree up to which odd polynomials vanish, because t = 0 at each even k before.

    A sweep makes no error in those, which its bound cannot know.
    """
    even_rows = islice(steps.rows, 0, most, 2)
    return next((2 * half for half, (top, _, _) in enumerate(even_rows) if top), most)


def _with_exact_zero(state: State, n: int) -> State:
    return state._replace(value_doubt=0) if n % 2 else state._replace(second_doubt=0)


def exact_state(
    recurrence: Recurrence, n: int, parameters: Parameters, x: Fraction, affordable: int
) -> State | None:
    """Return p[n] and p[n-1] with no error, or None if that takes more than `affordable` bits.

    No bound can prove a zero, and this can.
    """
    rows, x_twos, twos = recurrence.steps(parameters, x)
    affordable = min(affordable, WORK_LIMIT // max(n, 1))
    y, z, denominator = 1, 0, 1
    for top, back, divisor in islice(rows, n):
        if not y and not z:
            break
        back, divisor = back << x_twos, divisor << (x_twos + twos)
        common = math.gcd(top, back, divisor)
        divisor //= common
        y, z = top // common * y - back // common * z, divisor * y
        denominator *= divisor
        if max(y.bit_length(), denominator.bit_length()) > affordable:
            return None
    return State(y, z, divisor=denominator)
