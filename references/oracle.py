"""The oracle: certified values of a family's polynomials, and of what is made from them.

Two sweeps are run, a coarse one with noise and one 64 bits finer. A value is certified when
they agree to 16 bits more than were asked for, and the finer one is returned. Otherwise the
precision is raised, until exact arithmetic is the cheaper way or the work limit is reached.
mpmath's global precision is neither read nor changed.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from mpmath.libmp import (
    fone,
    from_int,
    from_man_exp,
    mpf_abs,
    mpf_div,
    mpf_log,
    mpf_mul,
    mpf_pos,
    to_float,
)

from laguerre_lab.references.exact import entry_for

#: mpmath's raw (sign, mantissa, exponent, bit count). Unlike an mpf, it survives pickling.
Raw: TypeAlias = tuple[int, int, int, int]

MAX_DEGREE = 10**7
MAX_BITS = 10**5
DEFAULT_BITS = 192  # 64 beyond the widest long double, and 40 decimal digits with room to spare
WORK_LIMIT = 2 * 10**10  # degree times precision of one sweep: some tens of seconds

_MARGIN = 16
_FINER = 64


class Truth(NamedTuple):
    """A certified value r, and x times dr/dx, which only sets the scale of errors."""

    value: Raw
    x_slope: Raw


class State(NamedTuple):
    """The polynomial p and its slope p', each to be multiplied by 2**exponent / divisor."""

    value: int
    slope: int
    exponent: int
    divisor: int = 1


class Factor(NamedTuple):
    """A function F at one point, right to the bits asked for, and x F'/F exactly."""

    value: Raw
    x_log_slope: Fraction = Fraction(0)


#: (n, alpha, x, bits) to a factor, or to None where it is not defined.
FactorAt: TypeAlias = Callable[[int, Fraction, Fraction, int], Factor | None]


def no_factor(n: int, alpha: Fraction, x: Fraction, bits: int) -> Factor:
    return Factor(fone)


def product(*factors: FactorAt) -> FactorAt:
    """Return the product of the factors, which is defined where they all are."""

    def at(n: int, alpha: Fraction, x: Fraction, bits: int) -> Factor | None:
        value, x_log_slope, finer = fone, Fraction(0), bits + len(factors)
        for factor in factors:
            if (part := factor(n, alpha, x, finer)) is None:
                return None
            value, x_log_slope = mpf_mul(value, part.value), x_log_slope + part.x_log_slope
        return Factor(mpf_pos(value, bits, "n"), x_log_slope)

    return at


@dataclass(frozen=True)
class Formula:
    """The mathematics of a quantity: factor * (of_value * p + of_slope * p') / 2.

    `factor(n, alpha, x, bits)` gives None where the quantity is not defined.
    """

    of_value: int = 0
    of_slope: int = 0
    factor: FactorAt = no_factor

    def twice(self, state: State) -> int:
        """Return twice the quantity, without its factor."""
        return self.of_value * state.value + self.of_slope * state.slope


@dataclass(frozen=True)
class Oracle:
    """A family's mathematics, and the certification that is the same for all."""

    formulas: Mapping[str, Formula]
    #: (degrees, alpha, x, precision, noise=...) to the state at each degree.
    sweep: Callable[..., Iterator[State]]
    #: (n, alpha, x, bits that can be afforded) to the state with no error, or None if too dear.
    exact_state: Callable[[int, Fraction, Fraction, int], State | None]
    #: (n, alpha, x, state) to x p'' in the state's units, as a numerator and a denominator.
    x_curvature: Callable[[int, Fraction, Fraction, State], tuple[int, int]]

    def truths(
        self,
        degrees: Iterable[int],
        alpha: Fraction,
        x: Fraction,
        quantities: Sequence[str],
        bits: int,
    ) -> dict[tuple[int, str], Truth]:
        """Return each (degree, quantity) at one point that can be certified, from shared sweeps."""
        formulas = {name: entry_for(name, self.formulas) for name in quantities}
        factors = {
            (n, name): factor
            for n in set(degrees)
            for name, formula in formulas.items()
            if (factor := formula.factor(n, alpha, x, bits + _MARGIN)) is not None
        }
        return {
            (n, name): self._truth((n, alpha, x), formulas[name], factors[n, name], state, bits + 2)
            for (n, name), state in self._certified(factors, alpha, x, bits + _MARGIN)
        }

    def defines(self, quantity: str, n: int, alpha: Fraction, x: Fraction) -> bool:
        """Tell a value that does not exist from one that could not be certified."""
        return entry_for(quantity, self.formulas).factor(n, alpha, x, _MARGIN) is not None

    def log_factor(self, quantity: str, n: int, alpha: Fraction, x: Fraction) -> float:
        """Return about log |F| for the quantity's factor F, or NaN where it is not defined."""
        factor = entry_for(quantity, self.formulas).factor(n, alpha, x, _MARGIN)
        return math.nan if factor is None else to_float(mpf_log(mpf_abs(factor.value), _MARGIN))

    def _certified(
        self, wanted: Iterable[tuple[int, str]], alpha: Fraction, x: Fraction, bits: int
    ) -> Iterator[tuple[tuple[int, str], State]]:
        """Yield each wanted degree and quantity with a state that is good enough for it."""
        pending: dict[int, list[str]] = {}
        for n, name in sorted(wanted):
            pending.setdefault(n, []).append(name)
        # Rounding errors grow like n^2 in the oscillatory region. A value near a root needs more.
        precision = bits + 2 * max(pending, default=0).bit_length() + 8
        # For large arguments p' is far below p, and has to keep its digits beside it.
        precision += int(abs(x) + abs(alpha)).bit_length()
        attempts = 0
        while degrees := [n for n in pending if n * precision <= WORK_LIMIT]:
            coarse = self.sweep(degrees, alpha, x, precision, noise=2)
            fine = self.sweep(degrees, alpha, x, precision + _FINER)
            for n, rough, state in zip(degrees, coarse, fine, strict=True):
                doubtful = []
                for name in pending.pop(n):
                    if _agree(self.formulas[name], rough, state, bits):
                        yield (n, name), state
                    else:
                        doubtful.append(name)
                if not doubtful:
                    continue
                if exact := self.exact_state(n, alpha, x, precision << attempts):
                    yield from (((n, name), exact) for name in doubtful)
                else:
                    pending[n] = doubtful
            precision, attempts = 2 * precision, min(attempts + 1, 2)

    def _truth(
        self,
        point: tuple[int, Fraction, Fraction],
        formula: Formula,
        factor: Factor,
        state: State,
        bits: int,
    ) -> Truth:
        def with_factor(numerator: int, denominator: int, precision: int) -> Raw:
            scaled = mpf_mul(from_man_exp(numerator, state.exponent - 1), factor.value)
            return mpf_div(scaled, from_int(denominator * state.divisor), precision, "n")

        n, alpha, x = point
        twice = formula.twice(state)
        curvature, unit = self.x_curvature(n, alpha, x, state)
        # The product rule, summed exactly. Fractions would spend their time in reducing.
        terms = (
            (formula.of_value * state.slope * x.numerator, x.denominator),
            (formula.of_slope * curvature, unit),
            (twice * factor.x_log_slope.numerator, factor.x_log_slope.denominator),
        )
        top, bottom = 0, 1
        for numerator, denominator in terms:
            if numerator:
                top, bottom = top * denominator + numerator * bottom, bottom * denominator
        return Truth(with_factor(twice, 1, bits), with_factor(top, bottom, 53))


def _agree(formula: Formula, coarse: State, fine: State, bits: int) -> bool:
    shift = coarse.exponent - fine.exponent
    if not 0 < shift <= 2 * _FINER:  # they differ even in size
        return False
    value = formula.twice(fine)
    # The coarse sweep's last place counts too, or two sweeps that lost everything would agree.
    last_place = max(8, 2 * (abs(formula.of_value) + abs(formula.of_slope))) << shift
    doubt = abs((formula.twice(coarse) << shift) - value) + last_place
    return doubt << bits <= abs(value)
