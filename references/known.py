"""The built-in families, by name."""

import pkgutil
from functools import cache
from importlib import import_module

import laguerre_lab.references.families as families
from laguerre_lab.references.definition import Definition
from laguerre_lab.references.laguerre.definition import LAGUERRE


@cache
def family_names() -> tuple[str, ...]:
    """Return Laguerre's name, and then that of each file in `families`."""
    return LAGUERRE.name, *sorted(file.name for file in pkgutil.iter_modules(families.__path__))


@cache
def definition_named(name: str) -> Definition:
    """Return a built-in family."""
    if name == LAGUERRE.name:
        return LAGUERRE
    if name not in family_names():
        raise ValueError(
            f"family must be one of {', '.join(family_names())}, "
            f"or a recurrence given as file.py:function, not {name!r}"
        )
    return import_module(f"{families.__name__}.{name}").DEFINITION
