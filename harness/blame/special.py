"""The functions of `math`, `sum` and those of `scipy.special`, on traced numbers.

The gamma function and its kin are traced even on plain arguments, as in `binom(n, k)`. They may err
by far more than the few roundings that a constant is allowed, and sums are made of little else.
"""

import math
from collections.abc import Callable
from functools import partial
from types import BuiltinFunctionType, FunctionType
from typing import Any

import numpy as np

from laguerre_lab.harness.blame.array_functions import describe
from laguerre_lab.harness.blame.elementwise import call
from laguerre_lab.harness.blame.recorded import holds_traced, plain, untraced
from laguerre_lab.harness.blame.tape import Tape

_MATH_ARITIES = {"pow": 2, "ldexp": 2, "copysign": 2, "hypot": 2, "fma": 3}  # the rest take one
_GAMMA_UFUNCS = {"gamma", "rgamma", "gammaln", "loggamma", "binom", "poch", "beta", "betaln"}
_COUNTING_ARITIES = {"factorial": 1, "comb": 2, "perm": 2}
_LONGEST_TABLE = 256  # a longer one is made in case it is needed, and would only fill the tape


def stand_in_for(tape: Tape, item: Any) -> Callable[..., Any] | None:
    """Return what a target gets in place of one of these functions, or None for anything else."""
    if isinstance(item, BuiltinFunctionType) and item.__self__ is math:
        return partial(_math, tape, item)
    if item is sum:
        return partial(_sum, tape)
    if isinstance(item, np.ufunc) and item.__name__ in _GAMMA_UFUNCS:
        return partial(_gamma_ufunc, tape, item)
    in_scipy = isinstance(item, FunctionType) and str(item.__module__).startswith("scipy.special")
    if in_scipy and item.__name__ in _COUNTING_ARITIES:
        return partial(_counting, tape, item)
    return None


def _math(tape: Tape, function: Any, *args: Any, **options: Any) -> Any:
    name = function.__name__
    if name == "prod":  # it multiplies whatever it is given
        return function(*args, **options)
    if name == "isclose":
        return describe(tape, function, *args, **options)
    if name == "fsum":
        terms: list[Any] = list(*args)
        return call(tape, "sum", lambda *each: function(each), *terms) if terms else 0.0
    if not holds_traced(args) and name not in ("gamma", "lgamma"):
        return function(*args, **options)
    if name == "log" and len(args) == 2:
        return call(tape, "logarithm", function, *args)
    if options or len(args) != _MATH_ARITIES.get(name, 1):
        return untraced(tape, f"math.{name}", function, *args, **options)
    return call(tape, name, function, *args)


def _sum(tape: Tape, items: Any, /, start: Any = 0) -> Any:
    """Handle `sum`, which from Python 3.12 compensates a sum of Python's own floats."""
    terms = [start, *items]
    if holds_traced(terms) and all(type(term) in (int, float) for term in plain(terms)):
        return call(tape, "sum", lambda first, *rest: sum(rest, first), *terms)
    return sum(terms[1:], start)


def _gamma_ufunc(tape: Tape, function: np.ufunc, *args: Any, **options: Any) -> Any:
    if options or len(args) != function.nin or not _worth_tracing(args):
        return function(*args, **options)
    return call(tape, function.__name__, function, *args)


def _counting(tape: Tape, function: Any, *args: Any, **options: Any) -> Any:
    """Handle `factorial`, `comb` and `perm`."""
    name, arity = function.__name__, _COUNTING_ARITIES[function.__name__]
    if options.get("exact") or any(args[arity:]):  # whole numbers in, and a whole number out
        return describe(tape, function, *args, **options)
    if len(args) < arity or any(options.values()) or not _worth_tracing(args):
        return function(*args, **options)
    return call(tape, name, function, *args[:arity])


def _worth_tracing(args: tuple[Any, ...]) -> bool:
    return holds_traced(args) or all(np.size(arg) <= _LONGEST_TABLE for arg in args)
