"""Sending mpmath's objects to another process.

Its contexts do not pickle, and its numbers would be rounded to the receiver's precision.
"""

import inspect
import pkgutil
from typing import Any

import mpmath

_EXPORTED = {
    id(thing): name
    for name, thing in vars(mpmath).items()
    if type(thing).__module__.startswith("mpmath") or inspect.ismethod(thing)
}


def rebuilt(thing: Any) -> tuple[Any, ...] | None:
    """Tell pickle how to rebuild it, or return None if it is no part of mpmath."""
    if id(thing) in _EXPORTED:
        return pkgutil.resolve_name, (f"mpmath:{_EXPORTED[id(thing)]}",)
    if isinstance(thing, mpmath.MPContext):  # from `mp.clone()`
        return mpmath.MPContext, (), {"prec": thing.prec}, None, None, _set_attributes
    kind = thing if isinstance(thing, type) else type(thing)
    context = vars(kind).get("context", vars(kind).get("ctx"))
    if not type(context).__module__.startswith("mpmath"):
        return None
    if thing is kind:  # each context has its own classes
        return next(((getattr, (context, k)) for k, v in vars(context).items() if v is kind), None)
    for digits, make in ("_mpi_", "make_mpf"), ("_mpf_", "make_mpf"), ("_mpc_", "make_mpc"):
        if hasattr(thing, digits):
            return _number, (context, make, getattr(thing, digits))
    return None


def _set_attributes(thing: Any, attributes: dict[str, Any]) -> None:
    for name, value in attributes.items():
        setattr(thing, name, value)


def _number(context: Any, make: str, digits: Any) -> Any:
    return getattr(context, make)(digits)
