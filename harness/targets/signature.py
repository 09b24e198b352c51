"""The parameters of a Python function, as plain data."""

import inspect
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

import numpy as np

# A ufunc names no parameter, and takes one argument too many as the place for its result.
_OF_A_UFUNC = {2: ("n", "x"), 3: ("n", "alpha", "x"), 4: ("n", "alpha", "beta", "x")}


class Parameter(NamedTuple):
    name: str
    required: bool = True
    by_position: bool = True
    by_keyword: bool = False
    zero_by_default: bool = False


class Signature(NamedTuple):
    parameters: tuple[Parameter, ...]
    open_ended: bool  # it takes *args, or cannot be inspected
    yields: bool

    @property
    def options(self) -> tuple[str, ...]:
        return tuple(p.name for p in self.parameters if not (p.required and p.by_position))


def signature_of(function: Callable[..., Any]) -> Signature:
    if isinstance(function, np.ufunc):
        names = _OF_A_UFUNC.get(function.nin, [f"x{k + 1}" for k in range(function.nin)])
        return Signature(tuple(map(Parameter, names)), open_ended=False, yields=False)
    if isinstance(function, np.vectorize):
        return signature_of(function.pyfunc)
    try:
        found = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return Signature((), open_ended=True, yields=False)
    parameters = [
        Parameter(
            p.name,
            required=p.default is p.empty,
            by_position=p.kind != p.KEYWORD_ONLY,
            by_keyword=p.kind != p.POSITIONAL_ONLY,
            zero_by_default=_is_zero(p.default),
        )
        for p in found
        if p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)
    ]
    open_ended = any(p.kind == p.VAR_POSITIONAL for p in found)
    return Signature(tuple(parameters), open_ended, _yields(function))


def _is_zero(value: Any) -> bool:
    return isinstance(value, int | float | np.number) and value is not False and bool(value == 0)


def _yields(function: Any) -> bool:
    with suppress(ValueError):  # a proxy that has every attribute seems to wrap without end
        function = inspect.unwrap(function, stop=inspect.isgeneratorfunction)
    if isinstance(function, partial):
        return _yields(function.func)
    return any(map(inspect.isgeneratorfunction, [function, type(function).__call__]))
