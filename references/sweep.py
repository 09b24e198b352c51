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

Since yz^2 <= yy zz, we have |2 t c yz| <= Q and |t yy| + |c yz| <= sqrt(2 Q yy). Count the
roundings of t and c with the others. In the new yy, the first term has 7, the second 4 and their
difference, which is at most 2 Q, has 1. The new yz has 3 in each term, and the new zz has 1. So
the computed form exceeds the exact image by at least 114 u Q and 126 u yy on the diagonal, and
differs from it by at most 5 u sqrt(Q yy) beside it. That excess is positive definite. A shift
multiplies the diagonal by 1 + 128 u too, and the same holds with fewer roundings.

Underflow. An operation that underflows errs by 2^-1075, and is then multiplied by finite doubles
that come to less than 2^1025. At most five such errors of 8 u reach the new yy, and far less than
u sqrt(yy) reaches yz. As Q and yy are at least 1, the excess covers them.

Overflow leaves an infinity or a NaN in yy, which is looked at after every step. The sweep is then
run again with the form in 20-digit decimals, which round less and have all the range needed.
"""

import decimal
import operator
from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import islice
from math import gcd, isqrt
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

    divide: Callable[[int, int], Any]
    one: Any
    inflation: Any
    large: Any  # a yy above it calls for a shift at once


_DECIMAL_CONTEXT = decimal.Context(
    20, decimal.ROUND_HALF_EVEN, decimal.MIN_EMIN, decimal.MAX_EMAX, clamp=0, traps=[]
)
_DOUBLES = _Arithmetic(operator.truediv, 1.0, 1 + 2.0**-46, 2.0**600)
_DECIMALS = _Arithmetic(
    _DECIMAL_CONTEXT.divide,
    decimal.Decimal(1),
    decimal.Decimal("1.000000000000015"),
    decimal.Decimal("1e3000"),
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
    if all(state.value for state in states):
        return states
    reach = _reach_of_parity(recurrence.steps(parameters, x), degrees[-1])
    return [
        state._replace(value_doubt=0) if n % 2 and n <= reach else state
        for n, state in zip(degrees, states, strict=True)
    ]


def _sweep(
    steps: Steps, degrees: Sequence[int], precision: int, arithmetic: _Arithmetic
) -> list[State]:
    rows, twos = steps
    divide, one, inflation, large = arithmetic
    y, z, exponent = 1 << precision, 0, -precision
    yy, yz, zz = one, one - one, one
    k, next_shift, shifts = 0, _STEPS_BETWEEN_SHIFTS, 0
    states = []
    for n in degrees:
        while k < n:
            for top, back, divisor in islice(rows, min(n, next_shift) - k):
                k += 1
                # The two floors together still err by less than one unit.
                y, z = ((top * y >> twos) - back * z) // divisor, y
                t, c = divide(top, divisor << twos), divide(back, divisor)
                t_yy, c_yz = t * yy, c * yz
                square = t * t_yy + c * c * zz + one
                yy, yz, zz = square * inflation - (t + t) * c_yz, t_yy - c_yz, yy * inflation
                if not yy < large:
                    break
            else:
                if k < next_shift:
                    break
            shift = _shift(y, z, yy, zz, precision)
            if shift > 0:
                y, z, scale = y >> shift, z >> shift, divide(1, 1 << 2 * shift)
            else:
                y, z, scale = y << -shift, z << -shift, divide(1 << -2 * shift, 1)
            yy, yz, zz = (yy * scale + one) * inflation, yz * scale, (zz * scale + one) * inflation
            exponent, next_shift, shifts = exponent + shift, k + _STEPS_BETWEEN_SHIFTS, shifts + 1
        floors = k + 2 * shifts
        states.append(State(y, z, exponent, _doubt(floors, yy), _doubt(floors, zz)))
    return states


def _shift(y: int, z: int, yy: Any, zz: Any, precision: int) -> int:
    """Return the shift that leaves `precision` bits in the shorter number, unless they are noise.

    It is the shorter that counts, since at a huge x p[k-1] is far below p[k].
    """
    length = min(y.bit_length(), z.bit_length())
    noise = min(_ceiling(yy), _ceiling(zz)).bit_length() // 2
    return max(length - precision, noise - _MOST_NOISE_BITS)


def _doubt(floors: int, square: Any) -> int:
    return isqrt(floors * _ceiling(square)) + 1 if floors else 0


def _ceiling(number: Any) -> int:
    """Return an integer above the number. Raises OverflowError unless it is finite."""
    if number != number:
        raise OverflowError
    return int(number) + 1


def _reach_of_parity(steps: Steps, most: int) -> int:
    """Return the degree up to which odd polynomials vanish, because t = 0 at each even k before.

    A sweep makes no error in those, which its bound cannot know.
    """
    even_rows = islice(steps.rows, 0, most, 2)
    return next((2 * half for half, (top, _, _) in enumerate(even_rows) if top), most)


def exact_state(
    recurrence: Recurrence, n: int, parameters: Parameters, x: Fraction, affordable: int
) -> State | None:
    """Return p[n] and p[n-1] with no error, or None if that takes more than `affordable` bits.

    No bound can prove a zero, and this can.
    """
    rows, twos = recurrence.steps(parameters, x)
    affordable = min(affordable, WORK_LIMIT // max(n, 1))
    y, z, denominator = 1, 0, 1
    for top, back, divisor in islice(rows, n):
        if not y and not z:
            break
        back, divisor = back << twos, divisor << twos
        common = gcd(top, back, divisor)
        divisor //= common
        y, z = top // common * y - back // common * z, divisor * y
        denominator *= divisor
        if max(y.bit_length(), denominator.bit_length()) > affordable:
            return None
    return State(y, z, divisor=denominator)
