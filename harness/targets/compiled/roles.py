"""Which parameter of a compiled function gets which argument, and which takes a result."""

from collections.abc import Sequence
from itertools import permutations

import numpy as np

from laguerre_lab.algorithms.registry import Kind
from laguerre_lab.algorithms.terms import PARAMETERS
from laguerre_lab.harness import limits
from laguerre_lab.harness.targets.compiled.prototype import VOID, Prototype, Type
from laguerre_lab.harness.targets.names import Arguments

OUTPUTS = ("value", "exponent", "nodes", "weights")
_USUAL_OUTPUTS = {
    **dict.fromkeys(["value", "val", "result", "res", "out"], "value"),
    **dict.fromkeys(["nodes", "roots", "xtab"], "nodes"),
    **dict.fromkeys(["weights", "weight", "w", "ws", "wts"], "weights"),
    "exponent": "exponent",
}


def usual_orders(result: Type, rule: bool, arguments: Arguments) -> list[tuple[str, ...]]:
    """Return the lists of parameters that a function with this result may have."""
    full: list[tuple[str, ...]]
    if rule:
        full = [(*arguments.of(Kind.RULE), "nodes", "weights")]
    else:
        plain = (*arguments.of(Kind.BLACK_BOX), *(() if result.is_float else ("value",)))
        full = [plain, (*plain, "exponent")]
    if not arguments.alpha_is_optional:
        return full
    return full + [tuple(role for role in order if role != "alpha") for order in full]


def possible_orders(
    prototype: Prototype, rule: bool, arguments: Arguments
) -> list[tuple[str, ...]]:
    """Return every order that the types allow, those that suit the names best coming first."""
    orders = [
        order
        for usual in usual_orders(prototype.result, rule, arguments)
        if len(usual) == len(prototype.parameters)
        for order in permutations(usual)
        if can_call(named(prototype, order))
    ]
    said = _said(prototype, rule, arguments)
    return sorted(orders, key=lambda order: -sum(map(str.__eq__, said, order)))


def evident_order(prototype: Prototype, rule: bool, arguments: Arguments) -> tuple[str, ...] | None:
    """Return the order that the names and the types leave no doubt of."""
    said = _said(prototype, rule, arguments)
    integers = sum(type.is_integer for _, type in prototype.parameters)
    told_by_type = {"n", "value"} if integers == 1 else {"value"}
    for order in possible_orders(prototype, rule, arguments):
        unnamed = {role for name, role in zip(said, order, strict=True) if not name}
        misnamed = {pair for pair in zip(said, order, strict=True) if pair[0] not in ("", pair[1])}
        if "exponent" in unnamed:  # it could as well be a status
            continue
        is_usual = order in usual_orders(prototype.result, rule, arguments)
        if is_usual and misnamed <= {("n", "alpha")}:  # in (k, n, x), n is the order
            return order
        if not misnamed and unnamed <= told_by_type:
            return order
    return None


def named(prototype: Prototype, order: Sequence[str]) -> Prototype:
    types = [type for _, type in prototype.parameters]
    return prototype._replace(parameters=tuple(zip(order, types, strict=True)))


def can_call(prototype: Prototype) -> bool:
    """Say whether each parameter's type suits our name for it."""
    result = prototype.result
    if result.pointer or not (result.is_float or result.is_integer or result.name == VOID.name):
        return False
    if not all(_suits(role, type) for role, type in prototype.parameters):
        return False
    types = dict(prototype.parameters)
    return all(
        types["n"].is_integer if type.is_integer else np.can_cast(prototype.dtype, type.name)
        for role, type in prototype.parameters
        if role in PARAMETERS
    )


def domain_of(prototype: Prototype, arguments: Arguments) -> str | None:
    """Return the condition on n and the parameters that the types imply."""
    types, conditions = dict(prototype.parameters), []
    for name in arguments.parameters:
        if name not in types:
            conditions.append(f"{name} == 0")
        elif types[name].is_integer:
            held = np.iinfo(types[name].name)
            conditions.append(f"{name} % 1 == 0")
            if held.bits < 32:
                conditions.append(f"{held.min} <= {name} <= {held.max}")
            elif held.min == 0:
                conditions.append(f"{name} >= 0")
    if types["n"].is_integer and (most := np.iinfo(types["n"].name).max) < limits.MAX_DEGREE:
        conditions.append(f"n <= {most}")
    return " and ".join(conditions) or None


def _suits(role: str, type: Type) -> bool:
    if role in OUTPUTS and (type.constant or not type.pointer):
        return False
    if type.array and role not in ("value", "nodes", "weights"):
        return False
    if role in ("n", *PARAMETERS):
        return type.is_float or type.is_integer
    return type.is_integer if role == "exponent" else type.is_float


def _said(prototype: Prototype, rule: bool, arguments: Arguments) -> list[str]:
    """Return what each parameter's name suggests, or an empty text."""
    names = [name for name, _ in prototype.parameters]
    said = [
        _USUAL_OUTPUTS.get(name.lower()) or arguments.suggested_by(name) or "" for name in names
    ]
    return ["nodes" if rule and role == "x" else role for role in said]
