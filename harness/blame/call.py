"""Running a target at one point, on plain floats or on a tape."""

import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from decimal import Decimal, localcontext
from fractions import Fraction
from itertools import islice
from typing import Any

import numpy as np

from laguerre_lab.algorithms.quantities import Quantity
from laguerre_lab.algorithms.registry import Kind
from laguerre_lab.harness.blame.operations import OPERATIONS, PRECISE, to_decimal
from laguerre_lab.harness.blame.recorded import cells_in, plain
from laguerre_lab.harness.blame.stand_ins import StandIns
from laguerre_lab.harness.blame.tape import NOWHERE, Tape
from laguerre_lab.harness.families.family import Family
from laguerre_lab.harness.points.site import Parameters, Point, named_parameters
from laguerre_lab.harness.targets.pair import Pair, is_pair
from laguerre_lab.references.exact import exact
from laguerre_lab.references.oracle import DEFAULT_BITS, Truth

_LARGEST_EXPONENT = 10**17  # of 2, that a decimal can hold with room to spare


@contextmanager
def quiet_and_precise() -> Iterator[None]:
    """Set the decimal context, and silence overflow: it is a finding, not a warning."""
    with localcontext(PRECISE), np.errstate(all="ignore"), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        yield


def one_line(error: BaseException) -> str:
    """Return an exception's type and the first line of its message."""
    return ": ".join([type(error).__name__, *str(error).strip().splitlines()[:1]])


@dataclass(frozen=True)
class Subject:
    """A function, how it is called, and what it is meant to compute."""

    function: Callable[..., Any]
    kind: Kind
    quantity: Quantity
    family: Family

    def truths(
        self, degrees: Iterable[int], parameters: tuple[Fraction, ...], x: Fraction
    ) -> dict[int, Truth]:
        """Return the true value at each degree where it can be certified."""
        found = self.family.oracle.truths(
            degrees, parameters, x, [self.quantity.name], DEFAULT_BITS
        )
        return {n: truth for (n, _), truth in found.items()}


@dataclass(frozen=True)
class Call:
    """A subject and a point. A recurrence gives degrees 0 to n, and a black box only n."""

    subject: Subject
    n: int
    parameters: Parameters
    x: np.floating[Any]
    as_array: bool = True

    @classmethod
    def at(cls, subject: Subject, point: Point, dtype: str) -> "Call":
        """Round the point to the type."""
        scalar = np.dtype(dtype).type
        parameters = {name: scalar(number) for name, number in named_parameters(point).items()}
        return cls(subject, point.n, parameters, scalar(point.x))

    def exact_point(self) -> tuple[tuple[Fraction, ...], Fraction]:
        parameters = (exact(number, name) for name, number in self.parameters.items())
        return tuple(parameters), exact(self.x, "x")

    def plain(self) -> Iterator[Any]:
        """Yield the results of an ordinary run: floats, or a `Pair` where it gives one."""
        for result in self._results(self.subject.function, *self.parameters.values(), self._x()):
            number, exponent = _split(result)
            value = _single(np.asarray(number).astype(type(self.x), casting="same_kind"))
            yield value if exponent is None else Pair(value, exponent)

    def taped(self, tape: Tape) -> Iterator[int]:
        """Yield the index of each result on the tape."""
        parameters = [tape.number(one, tape.exact(one)) for one in self.parameters.values()]
        x = tape.number(self._x(), np.full(np.shape(self._x()), tape.exact(self.x)))
        tape.inputs = range(len(tape.nodes))
        for result in self._results(StandIns(tape)(self.subject.function), *parameters, x):
            number, exponent = _split(result)
            index = int(_single(np.asarray(cells_in(tape, number, type(self.x)))))
            if exponent is not None:
                value = value_of(Pair(tape.nodes[index][1], exponent))
                index = tape.record("ldexp", value, (index, tape.leaf(exponent)), NOWHERE)
            yield index

    def accepted(self) -> tuple["Call", list[Any]]:
        """Return the call and its plain results, with x a scalar if the target rejects arrays."""
        try:
            return self, list(self.plain())
        except Exception:
            call = replace(self, as_array=False)
            return call, list(call.plain())

    def _x(self) -> Any:
        return np.array([self.x]) if self.as_array else self.x

    def _results(self, function: Callable[..., Any], *numbers: Any) -> Iterator[Any]:
        if self.subject.kind is Kind.RECURRENCE:
            return islice(function(*numbers), self.n + 1)
        return iter([function(self.n, *numbers)])


def value_of(result: Any) -> Decimal:
    """Return a float, or the number that a pair stands for."""
    if isinstance(result, Pair):
        return OPERATIONS["ldexp"].exact(*map(to_decimal, result))
    return to_decimal(result)


def _split(result: Any) -> tuple[Any, int | None]:
    """Return a pair's mantissa and exponent, or any other result and None."""
    if not is_pair(plain(result)):
        return result, None
    exponent = int(_single(np.asarray(result[1])))
    return result[0], max(-_LARGEST_EXPONENT, min(exponent, _LARGEST_EXPONENT))


def _single(array: Any) -> Any:
    if array.size != 1:
        raise ValueError(f"it gave {array.size} values for one x")
    return array.flat[0]
