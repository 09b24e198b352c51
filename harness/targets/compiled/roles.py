"""Which parameter of a compiled function gets which argument, and which takes a result."""

from collections.abc import Sequence
from itertools import permutations

import numpy as np

from laguerre_lab.harness import limits
from laguerre_lab.harness.targets.compiled.prototype import VOID, Prototype, Type
from laguerre_lab.harness.targets.names import suggested_by

OUTPUTS = ("value", "exponent", "nodes", "weights")
_USUAL_OUTPUTS = {
    **dict.fromkeys(["value", "val", "result", "res", "out"], "value"),
    **dict.fromkeys(["nodes", "roots", "xtab"], "nodes"),
    **dict.fromkeys(["weights", "weight", "w", "ws", "wts"], "weights"),
    "exponent": "exponent",
}


def usual_orders(result: Type, rule: bool) -> list[tuple[str, ...]]:
    """Return the lists of parameters that a function with this result may have."""
    full: list[tuple[str, ...]]
    if rule:
        full = [("n", "alpha", "nodes", "weights")]
    else:
        plain = ("n", "alpha", "x") if result.is_float else ("n", "alpha", "x", "value")
        full = [plain, (*plain, "exponent")]
    return full + [tuple(role for role in order if role != "alpha") for order in full]


def possible_orders(prototype: Prototype, rule: bool) -> list[tuple[str, ...]]:
    """Return every order that the types allow, those that suit the names best coming first."""
    orders = [
        order
        for usual in usual_orders(prototype.result, rule)
        if len(usual) == len(prototype.parameters)
        for order in permutations(usual)
        if can_call(named(prototype, order))
    ]
    said = _said(prototype, rule)
    return sorted(orders, key=lambda order: -sum(map(str.__eq__, said, order)))


def evident_order(prototype: Prototype, rule: bool) -> tuple[str, ...] | None:
    """Return the order that the names and the types leave no doubt of."""
    said = _said(prototype, rule)
    integers = sum(type.is_integer for _, type in prototype.parameters)
    told_by_type = {"n", "value"} if integers == 1 else {"value"}
    for order in possible_orders(prototype, rule):
        unnamed = {role for name, role in zip(said, order, strict=True) if not name}
        misnamed = {pair for pair in zip(said, order, strict=True) if pair[0] not in ("", pair[1])}
        if "exponent" in unnamed:  # it could as well be a status
            continue
        is_usual = order in usual_orders(prototype.result, rule)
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
    if "alpha" not in types:
        return True
    if types["alpha"].is_integer:
        return types["n"].is_integer
    return np.can_cast(prototype.dtype, types["alpha"].name)


def domain_of(prototype: Prototype) -> str | None:
    """Return the condition on n and α that the types imply."""
    types, conditions = dict(prototype.parameters), []
    if "alpha" not in types:
        conditions.append("alpha == 0")
    elif types["alpha"].is_integer:
        held = np.iinfo(types["alpha"].name)
        conditions.append("alpha % 1 == 0")
        if held.bits < 32:
            conditions.append(f"{held.min} <= alpha <= {held.max}")
        elif held.min == 0:
            conditions.append("alpha >= 0")
    if types["n"].is_integer and (most := np.iinfo(types["n"].name).max) < limits.MAX_DEGREE:
        conditions.append(f"n <= {most}")
    return " and ".join(conditions) or None


def _suits(role: str, type: Type) -> bool:
    if role in OUTPUTS and (type.constant or not type.pointer):
        return False
    if type.array and role not in ("value", "nodes", "weights"):
        return False
    if role in ("n", "alpha"):
        return type.is_float or type.is_integer
    return type.is_integer if role == "exponent" else type.is_float


def _said(prototype: Prototype, rule: bool) -> list[str]:
    """Return what each parameter's name suggests, or an empty text."""
    names = [name for name, _ in prototype.parameters]
    said = [_USUAL_OUTPUTS.get(name.lower()) or suggested_by(name) or "" for name in names]
    return ["nodes" if rule and role == "x" else role for role in said]
