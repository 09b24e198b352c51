"""A user's family: a function from k, and up to two parameters, to the coefficients (a, b, c)."""

import inspect
import numbers
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from itertools import count
from math import lcm
from typing import Any

from laguerre_lab.references.definition import Definition
from laguerre_lab.references.exact import described
from laguerre_lab.references.gauss import Gauss
from laguerre_lab.references.oracle import Formula, Oracle
from laguerre_lab.references.recurrence import Parameters, Recurrence, Row
from laguerre_lab.references.rules import RuleOracle

_NAMES = ("alpha", "beta")
_SPELLINGS = {"alpha": "alpha", "α": "alpha", "beta": "beta", "β": "beta"}
# Together these keep the remembered rows under some 50 MB.
_MOST_TABLES, _MOST_ROWS, _MOST_BITS_IN_A_ROW = 8, 2**14, 2**10


def definition_of(
    function: Callable[..., Any], name: str, refusal: Callable[[str], Exception] = ValueError
) -> Definition:
    """Return the family with p[k+1] = (a x + b) p[k] - c p[k-1], where (a, b, c) = function(k).

    The function may take `alpha` and `beta` too. It is given fractions, and must return integers
    or fractions. Whatever is wrong with it raises `refusal`, now or at the k where it shows.
    """
    try:
        signature = inspect.signature(function)
        roles = _roles(signature)
    except (TypeError, ValueError) as error:
        raise refusal(f"the family {name} must be f(k[, alpha][, beta]): {error}") from None
    recurrence = _OwnRecurrence(function, name, refusal, signature, roles)
    parameters = dict.fromkeys(roles)
    oracle = Oracle({"polynomial": Formula(of_value=2)}, recurrence, name)
    rules = {"gauss_normalized": Gauss(name, recurrence, refusal=refusal)}
    return Definition(name, parameters, recurrence, oracle, RuleOracle(rules, parameters, name))


def _roles(signature: inspect.Signature) -> dict[str, str]:
    """Return the function's own names for alpha and beta, in that order, if it has them."""
    every = list(signature.parameters.values())
    if not every or every[0].kind in (every[0].KEYWORD_ONLY, every[0].VAR_KEYWORD):
        raise ValueError("it has no argument for k")
    rest = [each for each in every[1:] if each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD)]
    taken = [each.name for each in rest if each.name in _SPELLINGS or each.default is each.empty]
    if len(taken) > len(_NAMES):
        raise ValueError(
            f"it has {len(taken)} parameters ({', '.join(taken)}), and two is the most"
        )
    named = [own for own in taken if own in _SPELLINGS]
    roles = {_SPELLINGS[own]: own for own in named}
    if len(roles) < len(named):
        raise ValueError(f"{' and '.join(named)} name the same parameter")
    free = [role for role in _NAMES if role not in roles]
    roles.update(zip(free, [own for own in taken if own not in named], strict=False))
    return dict(sorted(roles.items()))


class _Unfit(Exception):
    """What is wrong with the function at one k."""


@dataclass(frozen=True, eq=False)
class _OwnRecurrence(Recurrence):
    function: Callable[..., Any]
    name: str
    refusal: Callable[[str], Exception]
    signature: inspect.Signature
    roles: Mapping[str, str]

    def row(self, k: int, parameters: Parameters) -> Row:
        return self._row(k, parameters, self._caller(parameters))

    def integer_rows(self, parameters: Parameters) -> Iterator[Row]:
        table, call = _table(self, parameters)
        for k in count():
            if (row := table.get(k)) is None:
                row = self._row(k, parameters, call)
                if k < _MOST_ROWS and sum(map(int.bit_length, row)) <= _MOST_BITS_IN_A_ROW:
                    table[k] = row
            yield row

    def _caller(self, parameters: Parameters) -> Callable[[Any], Any]:
        """Return the function of k alone."""
        given = dict(zip(self.roles.values(), parameters, strict=True))
        later = list(self.signature.parameters.values())[1:]
        by_position = [
            given.pop(each.name, each.default)
            for each in later
            if each.kind is each.POSITIONAL_ONLY
        ]
        return lambda k: self.function(k, *by_position, **given)

    def _row(self, k: int, parameters: Parameters, call: Callable[[Any], Any]) -> Row:
        try:
            return _as_row(_returned(call, k), k)
        except _Unfit as fault:
            pairs = zip(self.roles, parameters, strict=True)
            place = ", ".join([f"k = {k}", *(f"{role} = {described(v)}" for role, v in pairs)])
            raise self.refusal(f"at {place}, the family {self.name} {fault}") from fault.__cause__


@lru_cache(maxsize=_MOST_TABLES)
def _table(
    recurrence: _OwnRecurrence, parameters: Parameters
) -> tuple[dict[int, Row], Callable[[Any], Any]]:
    """Return the rows that are remembered, for the caller to add to, and the function of k."""
    return {}, recurrence._caller(parameters)


def _returned(call: Callable[[Any], Any], k: int) -> Any:
    """Try k as a fraction, which keeps (2 k + 1) / (k + 1) exact, and then as an index."""
    try:
        try:
            return call(Fraction(k))
        except (TypeError, IndexError):
            return call(k)
    except ZeroDivisionError as error:
        raise _Unfit("divides by zero") from error
    except Exception as error:
        raise _Unfit(" ".join(f"raises {type(error).__name__}: {error}".split())) from error


def _as_row(returned: Any, k: int) -> Row:
    try:
        a, b, c = returned
    except (TypeError, ValueError):
        raise _Unfit(f"returns {_shortened(returned)}, not three numbers (a, b, c)") from None
    if k == 0 and isinstance(c, numbers.Number):
        c = 0  # it multiplies p[-1] = 0
    ratios = _ratio(a, "a"), _ratio(b, "b"), _ratio(c, "c")
    divisor = lcm(*[bottom for _, bottom in ratios])
    a, b, c = (top * (divisor // bottom) for top, bottom in ratios)
    return a, b, c, divisor


def _ratio(number: Any, letter: str) -> tuple[int, int]:
    if isinstance(number, numbers.Rational):
        return int(number.numerator), int(number.denominator)
    if isinstance(number, numbers.Number):
        raise _Unfit(
            f"returns the {type(number).__name__} {number} for {letter}, which is not exact: "
            "use integers and fractions, such as Fraction(1, 2) for 0.5 or 1 / 2"
        )
    raise _Unfit(f"returns {_shortened(number)} for {letter}, which is not a number")


def _shortened(thing: Any) -> str:
    text = " ".join(repr(thing).split())
    return text if len(text) <= 60 else f"{text[:57]}..."
