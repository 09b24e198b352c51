"""The truth: certified values of orthogonal polynomials, reference rules and exact solutions."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from laguerre_lab.references.exact import Undecided
    from laguerre_lab.references.truth import true_rule, true_value

__all__ = ["Undecided", "true_rule", "true_value"]

# Names load on first use: a target's own process needs `traces`, and not mpmath.
_HOMES = {"Undecided": "exact", "true_rule": "truth", "true_value": "truth"}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
