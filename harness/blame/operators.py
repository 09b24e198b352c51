"""Python's operators on traced numbers, each known by the name of its ufunc."""

import math
import operator
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np

from laguerre_lab.harness.blame.elementwise import arithmetic, call
from laguerre_lab.harness.blame.operations import OPERATIONS
from laguerre_lab.harness.blame.recorded import Recorded

Method: TypeAlias = Callable[..., Any]


def _binary(name: str, function: Method) -> tuple[Method, Method, Method]:
    """Return an operator's plain, reflected and in-place methods."""
    apply = arithmetic if name in OPERATIONS else call

    def forward(self: Recorded, other: Any) -> Any:
        return apply(self.tape, name, function, self, other)

    def reflected(self: Recorded, other: Any) -> Any:
        return apply(self.tape, name, function, other, self)

    def in_place(self: Any, other: Any) -> Any:
        result = forward(self, other)
        if type(self.value) is not np.ndarray:
            return result
        self[...] = result
        return self

    return forward, reflected, in_place


def _unary(name: str, function: Method) -> Method:
    return lambda self: call(self.tape, name, function, self)


def _comparison(name: str, function: Method) -> Method:
    def compare(self: Recorded, other: Any) -> Any:
        if other is None or isinstance(other, str):
            return NotImplemented
        return call(self.tape, name, function, self, other)

    return compare


class Operators(Recorded):
    __slots__ = ()

    __add__, __radd__, __iadd__ = _binary("add", operator.add)
    __sub__, __rsub__, __isub__ = _binary("subtract", operator.sub)
    __mul__, __rmul__, __imul__ = _binary("multiply", operator.mul)
    __truediv__, __rtruediv__, __itruediv__ = _binary("divide", operator.truediv)
    __floordiv__, __rfloordiv__, __ifloordiv__ = _binary("floor_divide", operator.floordiv)
    __mod__, __rmod__, __imod__ = _binary("remainder", operator.mod)
    __pow__, __rpow__, __ipow__ = _binary("power", operator.pow)

    __neg__ = _unary("negative", operator.neg)
    __pos__ = _unary("positive", operator.pos)
    __abs__ = _unary("absolute", operator.abs)
    __floor__ = _unary("floor", math.floor)
    __ceil__ = _unary("ceil", math.ceil)
    __trunc__ = _unary("trunc", math.trunc)
    __int__ = _unary("trunc", int)

    __lt__ = _comparison("less", operator.lt)
    __le__ = _comparison("less_equal", operator.le)
    __gt__ = _comparison("greater", operator.gt)
    __ge__ = _comparison("greater_equal", operator.ge)
    __eq__ = _comparison("equal", operator.eq)
    __ne__ = _comparison("not_equal", operator.ne)
    __hash__ = object.__hash__  # a target may cache on its arguments, as it can on floats
