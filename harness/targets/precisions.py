"""The working precisions that a user has set, which their callable must find wherever it runs."""

import sys
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from operator import attrgetter, methodcaller
from typing import Any, NamedTuple


class _Setting(NamedTuple):
    library: str
    context: Callable[[Any], Any]  # finds it in the library
    attribute: str
    usual: Any


_SETTINGS = {
    "mpmath": _Setting("mpmath", attrgetter("mp"), "prec", 53),
    "mpmath's intervals": _Setting("mpmath", attrgetter("iv"), "prec", 53),
    "flint": _Setting("flint", attrgetter("ctx"), "prec", 53),
    "gmpy2": _Setting("gmpy2", methodcaller("get_context"), "precision", 53),
    "decimal": _Setting("decimal", methodcaller("getcontext"), "prec", 28),
    "decimal's rounding": _Setting(
        "decimal", methodcaller("getcontext"), "rounding", "ROUND_HALF_EVEN"
    ),
}


def unusual_precisions() -> dict[str, Any]:
    """Return those of this process that are not as their library starts them."""
    found = {}
    for name, setting in _SETTINGS.items():
        with suppress(KeyError, AttributeError):  # not loaded, or another library of that name
            value = getattr(setting.context(sys.modules[setting.library]), setting.attribute)
            if value != setting.usual:
                found[name] = value
    return found


def set_precisions(precisions: dict[str, Any]) -> None:
    for name, value in precisions.items():
        setting = _SETTINGS[name]
        setattr(setting.context(import_module(setting.library)), setting.attribute, value)
