"""Running a target at one point, on plain floats or on a tape."""

import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from decimal import localcontext
from itertools import islice
from typing import Any

import numpy as np

from laguerre_lab.algorithms.registry import VALUE_QUANTITIES
from laguerre_lab.harness.blame.operations import PRECISE
from laguerre_lab.harness.blame.stand_ins import StandIns
from laguerre_lab.harness.blame.tape import Tape
from laguerre_lab.harness.blame.traced import Traced, cells_in
from laguerre_lab.harness.errors import InputError


@contextmanager
def quiet_and_precise() -> Iterator[None]:
    """Set the decimal context, and silence overflow: it is a finding, not a warning."""
    with localcontext(PRECISE), np.errstate(all="ignore"), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        yield


def check_target(function: Any, quantity: str, kind: str) -> None:
    """Refuse what is not a recurrence or black box for a polynomial or function."""
    if not callable(function):
        raise InputError(f"function must be callable, not {type(function).__name__}")
    if quantity not in VALUE_QUANTITIES:
        raise InputError(f"quantity must be one of {', '.join(VALUE_QUANTITIES)}, not {quantity!r}")
    if kind not in ("recurrence", "black_box"):
        raise InputError(f"kind must be recurrence or black_box, not {kind!r}")


def one_line(error: BaseException) -> str:
    """Return an exception's type and the first line of its message."""
    return ": ".join([type(error).__name__, *str(error).strip().splitlines()[:1]])


@dataclass(frozen=True)
class Call:
    """A target and a point. A recurrence gives degrees 0 to n, and a black box only n."""

    function: Callable[..., Any]
    kind: str
    n: int
    alpha: np.floating[Any]
    x: np.floating[Any]
    as_array: bool = True

    def plain(self) -> Iterator[np.floating[Any]]:
        """Yield the results of an ordinary run."""
        for result in self._results(self.function, self.alpha, self._x()):
            yield _single(np.asarray(result).astype(type(self.x), casting="same_kind"))

    def taped(self, tape: Tape) -> Iterator[int]:
        """Yield the index of each result on the tape."""
        alpha = Traced(tape, self.alpha, tape.exact(self.alpha))
        x = Traced(tape, self._x(), np.full(np.shape(self._x()), tape.exact(self.x)))
        for result in self._results(StandIns(tape)(self.function), alpha, x):
            yield int(_single(np.asarray(cells_in(tape, result, type(self.x)))))

    def accepted(self) -> tuple["Call", list[np.floating[Any]]]:
        """Return the call and its plain results, with x a scalar if the target rejects arrays."""
        try:
            return self, list(self.plain())
        except Exception:
            call = replace(self, as_array=False)
            return call, list(call.plain())

    def _x(self) -> Any:
        return np.array([self.x]) if self.as_array else self.x

    def _results(self, function: Callable[..., Any], alpha: Any, x: Any) -> Iterator[Any]:
        if self.kind == "recurrence":
            return islice(function(alpha, x), self.n + 1)
        return iter([function(self.n, alpha, x)])


def _single(array: Any) -> Any:
    if array.size != 1:
        raise ValueError(f"it gave {array.size} values for one x")
    return array.flat[0]
