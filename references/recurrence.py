"""A family's recurrence p[k+1] = (a x + b) p[k] - c p[k-1], p[0] = 1, with exact coefficients."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate, chain, count, repeat
from math import gcd, lcm
from operator import sub
from typing import NamedTuple, TypeAlias

#: A family's parameters in its own order: none, alpha, or alpha and beta.
Parameters: TypeAlias = tuple[Fraction, ...]
#: Integers (A, B, C, D), which stand for a = A / D, b = B / D and c = C / D.
Row: TypeAlias = tuple[int, int, int, int]


class Steps(NamedTuple):
    """The recurrence at one x, as rows (T, C, D).

    p[k+1] = (T p[k] / 2**x_twos - C p[k-1]) / (2**twos D). The powers of two that the denominators
    of x and of the parameters bring stand apart, since a shift is cheaper than a division.
    """

    rows: Iterator[tuple[int, int, int]]
    x_twos: int
    twos: int = 0


class Recurrence(ABC):
    """Coefficients for each k from 0, where c is 0. A row is not made before it is asked for."""

    @abstractmethod
    def row(self, k: int, parameters: Parameters) -> Row:
        """Return one row, with D > 0."""

    @abstractmethod
    def integer_rows(self, parameters: Parameters) -> Iterator[Row]:
        """Yield every row from k = 0, with D > 0."""

    def coefficients(self, k: int, parameters: Parameters) -> tuple[Fraction, Fraction, Fraction]:
        """Return a, b and c."""
        a, b, c, divisor = self.row(k, parameters)
        return Fraction(a, divisor), Fraction(b, divisor), Fraction(c, divisor)

    def steps(self, parameters: Parameters, x: Fraction) -> Steps:
        """Return the recurrence with x put in."""
        return _with_x(self.integer_rows(parameters), x)


@dataclass(frozen=True)
class PolynomialRecurrence(Recurrence):
    """A recurrence whose A, B, C and D are polynomials in k and the parameters.

    `formula(k, one, *parameters)` gives them. It is called with all its arguments multiplied by
    the parameters' common denominator, so it must be homogeneous: 2 k + 1 is `2 * k + one`.
    `first(one, *parameters)` gives the row for k = 0, where the formula does not hold there.
    A row with D = 0 raises ZeroDivisionError.
    """

    formula: Callable[..., Row]
    degree: int  # the highest in k
    first: Callable[..., Row] | None = None

    def row(self, k: int, parameters: Parameters) -> Row:
        one, numerators = _over_one_denominator(parameters)
        if k == 0:
            return _with_positive_divisor(self._first_row(one, numerators))
        return _with_positive_divisor(self.formula(k * one, one, *numerators))

    def integer_rows(self, parameters: Parameters) -> Iterator[Row]:
        first, *later = self._leading_rows(parameters)
        rows = chain([first], zip(*map(_continued, zip(*later, strict=True)), strict=True))
        return map(_with_positive_divisor, rows)

    def steps(self, parameters: Parameters, x: Fraction) -> Steps:
        rows, x_twos, _ = _with_x(iter(self._leading_rows(parameters)), x)
        (top, _, divisor), *later = rows
        tops, backs, divisors = zip(*later, strict=True)
        twos = _twos_in(gcd(*divisors) or 1)
        columns = map(_continued, (tops, backs, [each >> twos for each in divisors]))
        shared = min(twos, _twos_in(divisor))
        first = top << (twos - shared), 0, divisor >> shared
        return Steps(chain([first], zip(*columns, strict=True)), x_twos, twos)

    def _leading_rows(self, parameters: Parameters) -> list[Row]:
        """Return the row for k = 0, and as many after it as determine the polynomials."""
        one, numerators = _over_one_denominator(parameters)
        later = [self.formula(k * one, one, *numerators) for k in range(1, self.degree + 2)]
        return [self._first_row(one, numerators), *later]

    def _first_row(self, one: int, numerators: list[int]) -> Row:
        if self.first:
            return self.first(one, *numerators)
        a, b, _, divisor = self.formula(0, one, *numerators)
        return a, b, 0, divisor


def _over_one_denominator(parameters: Parameters) -> tuple[int, list[int]]:
    one = lcm(*[each.denominator for each in parameters])
    return one, [each.numerator * (one // each.denominator) for each in parameters]


def _with_positive_divisor(row: Row) -> Row:
    if row[3] > 0:
        return row
    a, b, c, divisor = row
    if not divisor:
        raise ZeroDivisionError("the recurrence divides by zero with these parameters")
    return -a, -b, -c, -divisor


def _with_x(rows: Iterator[Row], x: Fraction) -> Steps:
    top, bottom = x.numerator, x.denominator
    twos = _twos_in(bottom)
    odd = bottom >> twos
    return Steps(((a * top + b * bottom, c * odd, d * odd) for a, b, c, d in rows), twos)


def _twos_in(number: int) -> int:
    return (number & -number).bit_length() - 1


def _continued(values: Sequence[int]) -> Iterator[int]:
    """Yield the values and all later ones of the polynomial through them, by finite differences."""
    if len(values) == 1:
        return repeat(values[0])
    if len(values) == 2:
        return count(values[0], values[1] - values[0])
    return accumulate(_continued(list(map(sub, values[1:], values))), initial=values[0])
