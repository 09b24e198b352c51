"""A family's built-ins as records, which stay out of the table of Laguerre's algorithms."""

from collections.abc import Callable, Iterable
from functools import partial
from inspect import Parameter, signature
from typing import Any

from laguerre_lab.algorithms.arithmetic import FLOAT_TYPES
from laguerre_lab.algorithms.quantities import quantity_named
from laguerre_lab.algorithms.registry import Algorithm

CLASSICAL = "the classical three-term recurrence"
DIFFERENCES = "Huang and Yu's recurrence on differences; our extension"


def record(
    quantity: str,
    name: str,
    function: Callable[..., Any],
    source: str,
    dtypes: Iterable[str] = FLOAT_TYPES,
) -> Algorithm:
    """Return the record of a built-in. It promises no accuracy."""
    return Algorithm(name, quantity_named(quantity), function, source, tuple(dtypes), ())


def bound(
    function: Callable[..., Any], *first: Any, names: Iterable[str] | None = None
) -> Callable[..., Any]:
    """Fix a shared function's first arguments. The result keeps its docstring, and pickles.

    `names` are those of the arguments that its starred parameter stands for in this family.
    """
    result = partial(function, *first)
    shown = signature(result)
    if names is not None:
        given = shown.parameters.values()
        leading = [one.name for one in given if one.kind < Parameter.VAR_POSITIONAL]
        positional = [Parameter(name, Parameter.POSITIONAL_ONLY) for name in [*leading, *names]]
        keywords = [one for one in given if one.kind is Parameter.KEYWORD_ONLY]
        shown = shown.replace(parameters=positional + keywords)
    for attribute in ("__module__", "__name__", "__qualname__", "__doc__"):
        setattr(result, attribute, getattr(function, attribute))
    vars(result)["__signature__"] = shown
    return result
