"""The oracle: certified values of a family's polynomials, and of what is made from them.

A sweep gives the polynomial with a proved bound on its error. A value is certified when that
bound leaves 16 bits more than were asked for. Otherwise the precision is doubled, until exact
arithmetic is the cheaper way or the work limit is reached.

A quantity may have a factor, such as exp(-x/2) or a norm. For these it is assumed, not proved,
that mpmath's exp, log and loggamma err by less than 2**10 units in their last place. Factors too
get 16 bits more than were asked for. mpmath's global precision is neither read nor changed.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple, TypeAlias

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
from laguerre_lab.references.recurrence import Parameters, Recurrence
from laguerre_lab.references.sweep import WORK_LIMIT, State, exact_state, sweep

#: mpmath's raw (sign, mantissa, exponent, bit count). Unlike an mpf, it survives pickling.
Raw: TypeAlias = tuple[int, int, int, int]

MAX_DEGREE = 10**7
MAX_BITS = 10**5
DEFAULT_BITS = 192  # 64 beyond the widest long double, and 40 decimal digits with room to spare

_MARGIN = 16
_SPARE = 72  # so that one sweep is enough at the double nearest to a root
_ATTEMPTS_AT_A_COMPANION = 4  # it may be 0, and is not worth the whole work limit


class Truth(NamedTuple):
    """A certified value r, and a companion of 53 bits, which only sets the scale of errors.

    The companion is r with p[n-1] in the place of p[n]. For Laguerre it is x dr/dx instead.
    """

    value: Raw
    companion: Raw


class Factor(NamedTuple):
    """A function F at one point, right to the bits asked for. Laguerre's give x F'/F exactly."""

    value: Raw
    x_log_slope: Fraction = Fraction(0)


#: (n, *parameters, x, bits) to a factor, or to None where it is not defined.
FactorAt: TypeAlias = Callable[..., Factor | None]

_ONE = Factor(fone)


def no_factor(*arguments: Any) -> Factor:
    return _ONE


def product(*factors: FactorAt) -> FactorAt:
    """Return the product of the factors, which is defined where they all are."""
    return partial(_product, factors)


def _product(factors: Sequence[FactorAt], *arguments: Any) -> Factor | None:
    *point, bits = arguments
    value, x_log_slope = fone, _ONE.x_log_slope
    for factor in factors:
        if (part := factor(*point, bits + len(factors))) is None:
            return None
        value = mpf_mul(value, part.value)
        if part.x_log_slope:
            x_log_slope += part.x_log_slope
    return Factor(mpf_pos(value, bits, "n"), x_log_slope)


@dataclass(frozen=True)
class Formula:
    """The mathematics of a quantity: factor * (of_value * p + of_slope * p') / 2.

    `factor(n, *parameters, x, bits)` gives None where the quantity is not defined. `of_slope` is
    only for an oracle whose states have p' as their second number, as Laguerre's do.
    """

    of_value: int = 0
    of_slope: int = 0
    factor: FactorAt = no_factor

    def twice(self, state: State) -> int:
        """Return twice the quantity, without its factor."""
        return self.of_value * state.value + self.of_slope * state.second

    def is_certain(self, state: State, bits: int) -> bool:
        """Say whether the state proves that many bits of the quantity."""
        doubt = abs(self.of_value) * state.value_doubt + abs(self.of_slope) * state.second_doubt
        return doubt << bits <= abs(self.twice(state))


@dataclass(frozen=True)
class Oracle:
    """A family's mathematics, and the certification that is the same for all."""

    formulas: Mapping[str, Formula]
    recurrence: Recurrence
    family: str = ""  # its name, if a refusal is to give it

    def truths(
        self,
        degrees: Iterable[int],
        parameters: Parameters,
        x: Fraction,
        quantities: Sequence[str],
        bits: int,
    ) -> dict[tuple[int, str], Truth]:
        """Return each (degree, quantity) at one point that can be certified, from shared sweeps."""
        formulas = {name: entry_for(name, self.formulas, self.family) for name in quantities}
        point = (*parameters, x, bits + _MARGIN)
        factors = {
            (n, name): factor
            for n in set(degrees)
            for name, formula in formulas.items()
            if (factor := formula.factor(n, *point)) is not None
        }
        found = {}
        for (n, name), state in self._certified(factors, parameters, x, bits + _MARGIN):
            formula, factor = formulas[name], factors[n, name]
            top, bottom = self.twice_companion(n, parameters, x, formula, factor, state)
            found[n, name] = Truth(
                _halved(formula.twice(state), 1, factor, state, bits + 2),
                _halved(top, bottom, factor, state, 53),
            )
        return found

    def defines(self, quantity: str, n: int, parameters: Parameters, x: Fraction) -> bool:
        """Tell a value that does not exist from one that could not be certified."""
        return self._rough_factor(quantity, n, parameters, x) is not None

    def log_factor(self, quantity: str, n: int, parameters: Parameters, x: Fraction) -> float:
        """Return about log |F| for the quantity's factor F, or NaN where it is not defined."""
        factor = self._rough_factor(quantity, n, parameters, x)
        return math.nan if factor is None else to_float(mpf_log(mpf_abs(factor.value), _MARGIN))

    def states(
        self, degrees: Sequence[int], parameters: Parameters, x: Fraction, precision: int
    ) -> list[State]:
        """Return the state at each of the increasing degrees, from one sweep."""
        # Near 0 an odd polynomial is as small as x, and has to keep its digits beside an even one.
        smallness = max(0, x.denominator.bit_length() - x.numerator.bit_length())
        precision = min(precision + smallness, WORK_LIMIT // max(degrees[-1], 1))
        return sweep(self.recurrence, degrees, parameters, x, precision)

    def exact_state(
        self, n: int, parameters: Parameters, x: Fraction, affordable: int
    ) -> State | None:
        """Return the state with no error, if that takes at most `affordable` bits."""
        return exact_state(self.recurrence, n, parameters, x, affordable)

    def has_companion(self, state: State) -> bool:
        """Say whether the state is good enough for the companion."""
        return state.second_doubt << 64 <= abs(state.second)

    def twice_companion(
        self,
        n: int,
        parameters: Parameters,
        x: Fraction,
        formula: Formula,
        factor: Factor,
        state: State,
    ) -> tuple[int, int]:
        """Return it without the factor, in the state's units, as numerator and denominator."""
        return formula.of_value * state.second, 1

    def _rough_factor(
        self, quantity: str, n: int, parameters: Parameters, x: Fraction
    ) -> Factor | None:
        return entry_for(quantity, self.formulas, self.family).factor(n, *parameters, x, _MARGIN)

    def _certified(
        self, wanted: Iterable[tuple[int, str]], parameters: Parameters, x: Fraction, bits: int
    ) -> Iterator[tuple[tuple[int, str], State]]:
        """Yield each wanted degree and quantity with a state that is good enough for it.

        One may come again, with a state that is better for its companion.
        """
        pending: dict[int, list[str]] = {}
        for n, name in sorted(wanted):
            pending.setdefault(n, []).append(name)
        # Rounding errors grow like n^2 in the oscillatory region.
        precision = bits + 2 * max(pending, default=0).bit_length() + _SPARE
        attempts = 0
        while degrees := [n for n in pending if n * precision <= WORK_LIMIT]:
            states = self.states(degrees, parameters, x, precision)
            for n, state in zip(degrees, states, strict=True):
                settled = attempts >= _ATTEMPTS_AT_A_COMPANION or self.has_companion(state)
                doubtful = []
                for name in pending.pop(n):
                    if certain := self.formulas[name].is_certain(state, bits):
                        yield (n, name), state
                    if not (certain and settled):
                        doubtful.append(name)
                if not doubtful:
                    continue
                if exact := self.exact_state(n, parameters, x, precision << min(attempts, 2)):
                    yield from (((n, name), exact) for name in doubtful)
                else:
                    pending[n] = doubtful
            precision, attempts = 2 * precision, attempts + 1


def _halved(top: int, bottom: int, factor: Factor, state: State, bits: int) -> Raw:
    """Return half of top / bottom in the state's units, times the factor, rounded once."""
    scaled = mpf_mul(from_man_exp(top, state.exponent - 1), factor.value)
    return mpf_div(scaled, from_int(bottom * state.divisor), bits, "n")
