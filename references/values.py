"""The oracle: certified values of Laguerre polynomials, functions and their derivatives.

Two sweeps are run, a coarse one with noise and one 64 bits finer. A value is certified when
they agree to 16 bits more than were asked for, and the finer one is returned. Otherwise the
precision is raised, until exact arithmetic is the cheaper way or the work limit is reached.
mpmath's global precision is neither read nor changed.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

import mpmath
from mpmath.libmp import fone, from_int, from_man_exp, from_rational, mpf_div, mpf_exp, mpf_mul

from laguerre_lab.references.exact import Undecided, exact, whole
from laguerre_lab.references.sweep import State, exact_size, exact_state, rounded_sweep

#: mpmath's raw (sign, mantissa, exponent, bit count). Unlike an mpf, it survives pickling.
Raw: TypeAlias = tuple[int, int, int, int]

QUANTITIES = ("polynomial", "function", "polynomial_derivative", "function_derivative")
MAX_DEGREE = 10**7
MAX_BITS = 10**5
DEFAULT_BITS = 192  # 64 beyond the widest long double, and 40 decimal digits with room to spare

_MARGIN = 16
_FINER = 64
_WORK_LIMIT = 2 * 10**10  # degree times precision of one sweep: some tens of seconds


class Truth(NamedTuple):
    """A certified value r, and x times dr/dx, which only sets the scale of errors."""

    value: Raw
    x_slope: Raw


def true_value(
    n: int, alpha: Any, x: Any, *, quantity: str = "polynomial", bits: int = DEFAULT_BITS
) -> mpmath.mpf:
    """Return the quantity at exactly these arguments, with relative error below 2**-bits.

    `alpha` and `x` may be floats of any width, integers, fractions or mpf. A true zero is
    returned as 0. Raises `Undecided` if the value cannot be certified within the work limit.

    >>> true_value(2, 0, 3)
    mpf('-0.5')
    """
    if quantity not in QUANTITIES:
        raise ValueError(f"quantity must be one of {', '.join(QUANTITIES)}, not {quantity!r}")
    n, bits = whole(n, "n", 0, MAX_DEGREE), whole(bits, "bits", 1, MAX_BITS)
    truth = truths([n], exact(alpha, "alpha"), exact(x, "x"), [quantity], bits).get((n, quantity))
    if truth is None:
        raise Undecided(f"cannot certify {bits} bits of the {quantity} at ({n}, {alpha}, {x})")
    return mpmath.mp.make_mpf(truth.value)


def truths(
    degrees: Iterable[int], alpha: Fraction, x: Fraction, quantities: Sequence[str], bits: int
) -> dict[tuple[int, str], Truth]:
    """Return every (degree, quantity) at one point that can be certified, from shared sweeps."""
    weighted = any(quantity.startswith("function") for quantity in quantities)
    weight = _half_exponential(x, bits + _MARGIN) if weighted else fone
    found: dict[tuple[int, str], Truth] = {}

    def accept(n: int, quantity: str, state: State) -> None:
        found[n, quantity] = _truth(n, alpha, x, quantity, state, weight, bits + 2)

    pending = sorted(set(degrees))
    # Rounding errors grow like n^2 in the oscillatory region, and a value near a root needs more.
    precision = bits + _MARGIN + 2 * max(pending, default=0).bit_length() + 8
    # For large arguments L' is far below L, and has to keep its digits beside it.
    precision += int(abs(x) + abs(alpha)).bit_length()
    attempts = 0
    while pending and pending[0] * precision <= _WORK_LIMIT:
        pending = [n for n in pending if n * precision <= _WORK_LIMIT]
        coarse = rounded_sweep(pending, alpha, x, precision, noise=2)
        fine = rounded_sweep(pending, alpha, x, precision + _FINER)
        for n, rough, state in zip(pending, coarse, fine, strict=True):
            doubtful = []
            for quantity in quantities:
                if (n, quantity) in found:
                    continue
                if _agree(quantity, rough, state, bits + _MARGIN):
                    accept(n, quantity, state)
                else:
                    doubtful.append(quantity)
            if doubtful and (shortcut := _exact_if_cheap(n, alpha, x, precision << attempts)):
                for quantity in doubtful:
                    accept(n, quantity, shortcut)
        pending = [n for n in pending if any((n, q) not in found for q in quantities)]
        precision, attempts = 2 * precision, min(attempts + 1, 2)
    return found


def _exact_if_cheap(n: int, alpha: Fraction, x: Fraction, affordable: int) -> State | None:
    if x == 0 and alpha.denominator == 1 and -n <= alpha <= -1:
        # L_n(0) = C(n + alpha, n) vanishes, and so does L_n'(0) = -C(n + alpha, n - 1)
        # unless alpha = -1. These are the only zeros known at high degree.
        return State(0, -int(alpha == -1), 0)
    size = exact_size(n, alpha, x)
    return exact_state(n, alpha, x) if size <= affordable and n * size <= _WORK_LIMIT else None


def _twice(quantity: str, state: State) -> int:
    """Return twice the quantity, without the factor exp(-x/2)."""
    if quantity == "polynomial_derivative":
        return 2 * state.slope
    if quantity == "function_derivative":
        return 2 * state.slope - state.value
    return 2 * state.value


def _agree(quantity: str, coarse: State, fine: State, bits: int) -> bool:
    shift = coarse.exponent - fine.exponent
    if not 0 < shift <= 2 * _FINER:  # they differ even in size
        return False
    value = _twice(quantity, fine)
    # The coarse sweep's last place counts too, or two sweeps that lost everything would agree.
    doubt = abs((_twice(quantity, coarse) << shift) - value) + (8 << shift)
    return doubt << bits <= abs(value)


def _half_exponential(x: Fraction, bits: int) -> Raw:
    whole_bits = max(0, x.numerator.bit_length() - x.denominator.bit_length())
    power = from_rational(-x.numerator, 2 * x.denominator, bits + whole_bits + 8, "n")
    return mpf_exp(power, bits, "n")


def _truth(
    n: int, alpha: Fraction, x: Fraction, quantity: str, state: State, weight: Raw, bits: int
) -> Truth:
    unit = alpha.denominator * x.denominator
    rise, point = alpha.numerator * x.denominator, x.numerator * alpha.denominator
    value, slope = state.value, state.slope
    # Laguerre's equation: x L'' = (x - alpha - 1) L' - n L. Everything here is times 4 unit.
    curve = 4 * ((point - rise - unit) * slope - n * unit * value)
    if quantity == "polynomial":
        x_slope = 4 * point * slope
    elif quantity == "function":
        x_slope = point * (4 * slope - 2 * value)
    elif quantity == "polynomial_derivative":
        x_slope = curve
    else:
        x_slope = curve + point * (value - 4 * slope)

    def finish(numerator: int, denominator: int, precision: int) -> Raw:
        number = from_man_exp(numerator, state.exponent - 1)
        if quantity.startswith("function"):
            number = mpf_mul(number, weight)
        return mpf_div(number, from_int(denominator), precision, "n")

    return Truth(
        finish(_twice(quantity, state), state.divisor, bits),
        finish(x_slope, 2 * unit * state.divisor, 53),
    )
