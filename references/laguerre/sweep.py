"""One pass over the degrees in Python integers, giving L_n and its derivative together.

With S_k = L_0 + ... + L_k, which is the polynomial of parameter alpha + 1,

    (k + 1) L_{k+1} = (k + alpha + 1) L_k - x S_k,        L_{k+1}' = -S_k.

This is not a recurrence that the harness judges, and alpha and x enter it exactly. The only
errors are the truncation of one quotient a step, and of the rescaling every few steps.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import lcm

from laguerre_lab.references.oracle import WORK_LIMIT, State

_STEPS_BETWEEN_RESCALINGS = 32


def _over_one_denominator(alpha: Fraction, x: Fraction) -> tuple[int, int, int]:
    unit = lcm(alpha.denominator, x.denominator)
    return int(alpha * unit), int(x * unit), unit


def rounded_sweep(
    degrees: Sequence[int], alpha: Fraction, x: Fraction, precision: int, *, noise: int = 0
) -> Iterator[State]:
    """Yield the state at each of the increasing degrees, keeping about `precision` bits.

    `noise` units in the last place are added at every step. A sweep with noise cannot be
    exact by luck, so its distance from a finer one shows how much errors are amplified.
    """
    rise, point, unit = _over_one_denominator(alpha, x)
    value, total, exponent = 1 << precision, 0, -precision
    # A shift and a short division give the same quotient as one by unit (k + 1), and sooner.
    twos = (unit & -unit).bit_length() - 1
    odd, reached = unit >> twos, 0
    for degree in degrees:
        while reached < degree:
            steps = min(degree - reached, _STEPS_BETWEEN_RESCALINGS)
            for divisor in range(odd * (reached + 1), odd * (reached + steps + 1), odd):
                total += value
                rise += unit
                value = ((rise * value - point * total) >> twos) // divisor + noise
            reached += steps
            excess = max(value.bit_length(), total.bit_length()) - precision
            if excess > 0:
                value, total, exponent = value >> excess, total >> excess, exponent + excess
            elif excess < 0:
                value, total, exponent = value << -excess, total << -excess, exponent + excess
        yield State(value, -total, exponent)


def exact_size(degree: int, alpha: Fraction, x: Fraction) -> int:
    """Return about how many bits `exact_state` needs."""
    rise, point, unit = _over_one_denominator(alpha, x)
    return degree * (abs(rise) + abs(point) + degree * unit).bit_length()


def exact_state(degree: int, alpha: Fraction, x: Fraction) -> State:
    """Return the state with no error at all, which is how a zero is proved."""
    rise, point, unit = _over_one_denominator(alpha, x)
    value, total, denominator = 1, 0, 1
    for k in range(1, degree + 1):
        total += value
        value = (rise + k * unit) * value - point * total
        total *= k * unit
        denominator *= k * unit
    return State(value, -total, 0, denominator)


def exact_if_cheap(n: int, alpha: Fraction, x: Fraction, affordable: int) -> State | None:
    """Return the state with no error, if that takes at most `affordable` bits."""
    if x == 0 and alpha.denominator == 1 and -n <= alpha <= -1:
        # L_n(0) = C(n + alpha, n) vanishes, and so does L_n'(0) = -C(n + alpha, n - 1)
        # unless alpha = -1. These are the only zeros known at high degree.
        return State(0, -int(alpha == -1), 0)
    size = exact_size(n, alpha, x)
    return exact_state(n, alpha, x) if size <= affordable and n * size <= WORK_LIMIT else None
