"""The table of named algorithms, filled by the `algorithm` decorator."""

import importlib
import inspect
import pkgutil
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cache, partial
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from laguerre_lab.algorithms.accuracy import Accuracy
from laguerre_lab.algorithms.arguments import suggestion
from laguerre_lab.algorithms.arithmetic import FLOAT_TYPES
from laguerre_lab.algorithms.quantities import QUANTITIES, Quantity, quantity_named

ENTRY_POINT_GROUP = "laguerre_lab.algorithms"

#: Before a name, it means the built-in, even where a user's algorithm has taken the name.
BUILT_IN = "built_in."

_PACKAGE = "laguerre_lab.algorithms"
# The first release refused these names. A built-in that came later must not break a user's code,
# so it gives way. Never add to them.
_RESERVED = {
    "polynomial": "compensated modified modified_termwise numpy scipy scipy_float standard",
    "function": "adaptive adaptive_floor compensated funaro modified modified_termwise shen "
    "standard",
    "polynomial_derivative": "compensated modified standard szego_shift",
    "function_derivative": "compensated modified standard szego_shift",
    "gauss": "eigenvalue newton_modified newton_standard numpy scipy taylor",
    "radau": "eigenvalue newton_modified newton_standard taylor",
}
Function = TypeVar("Function", bound=Callable[..., Any])


class Kind(StrEnum):
    """How an algorithm is called."""

    RECURRENCE = "recurrence"  # (alpha, x), and it yields every degree
    BLACK_BOX = "black_box"  # (n, alpha, x)
    RULE = "rule"  # (points, alpha)
    FILE = "file"  # never: its values come in a table


@dataclass(frozen=True)
class Algorithm:
    """A function with a name, and what it says of itself."""

    name: str
    quantity: Quantity
    function: Callable[..., Any]
    source: str
    dtypes: tuple[str, ...]
    accuracy: tuple[Accuracy, ...]

    @property
    def built_in(self) -> bool:
        return str(getattr(self.function, "__module__", "")).startswith(_PACKAGE + ".")

    @property
    def summary(self) -> str:
        return (inspect.getdoc(self.function) or "").partition("\n")[0]


_TABLE: dict[tuple[str, str], Algorithm] = {}  # by the names of the quantity and the algorithm
# A function stays bound by its accuracy, even after a later one has taken its name.
_DECLARED: list[Algorithm] = []


def algorithm(
    function: Any = None,
    /,
    *,
    quantity: str = "polynomial",
    name: str | None = None,
    source: str = "",
    dtypes: Iterable[str] = FLOAT_TYPES,
    accuracy: Accuracy | Iterable[Accuracy] = (),
) -> Any:
    """Register your own algorithm under a name, as a decorator.

    The name then serves as a `method` of the library's functions and as a target of the harness.

    Arguments:
        function: A recurrence f(alpha, x) that yields the degrees 0, 1, ..., a black box
            f(n, alpha, x), or a rule f(points, alpha) that returns nodes and weights.
        quantity: What it computes, such as "polynomial", "function" or "gauss".
        name: Its name; by default the function's.
        source: A citation, for the reports.
        dtypes: The names of the float types that it computes in; by default all four.
        accuracy: One `Accuracy` or several, which `check` holds it to.

    Returns:
        The function, unchanged. Without `function`, a decorator that registers one.

    Limits:
        The name lasts for this process, and replaces an earlier one of yours for that quantity.
        Some names, such as "auto" and the polynomial's "modified", are refused. Any other built-in
        of that name gives way, and is then called "built_in.NAME".

    Example:
        >>> from laguerre_lab.algorithms import algorithm, laguerre
        >>> @algorithm(source="the explicit sum, by Horner's rule")
        ... def horner(n, alpha, x):
        ...     total, term = 0 * x, 1.0
        ...     for k in range(n, -1, -1):
        ...         total = term - total * x / (k + 1)
        ...         term *= (alpha + k) / (n - k + 1)
        ...     return total
        >>> float(laguerre(2, 0, 3.0, method="horner"))
        -0.5
    """
    computed, dtypes = quantity_named(quantity), tuple(dtypes)
    if not set(dtypes) <= set(FLOAT_TYPES):
        raise ValueError(f"dtypes must be among {', '.join(FLOAT_TYPES)}, not {dtypes!r}")
    promises = tuple(accuracy) if isinstance(accuracy, Iterable) else (accuracy,)
    if not all(isinstance(promise, Accuracy) for promise in promises):
        raise TypeError(f"accuracy must be an Accuracy or a list of them, not {accuracy!r}")

    def register(function: Function) -> Function:
        label = name or function.__name__
        entry = Algorithm(label, computed, function, source, dtypes, promises)
        if not entry.built_in:
            _make_way(quantity, label)
        _TABLE[quantity, label] = entry
        _DECLARED.append(entry)
        return function

    return register if function is None else register(function)


def _make_way(quantity: str, name: str) -> None:
    """Move aside any built-in that has the name which a user wants."""
    if name == "auto" or name.startswith(BUILT_IN) or _is_reserved(quantity, name):
        raise ValueError(f"name {name!r} belongs to a built-in {quantity} algorithm")
    _load_built_ins()
    if (taken := _TABLE.get((quantity, name))) and taken.built_in:
        _TABLE[quantity, BUILT_IN + name] = replace(taken, name=BUILT_IN + name)


def _is_reserved(quantity: str, name: str) -> bool:
    return name in _RESERVED.get(quantity, "").split()


def registered(quantity: str | None = None) -> list[Algorithm]:
    """Return the known algorithms, in order of quantity and name."""
    _load_built_ins()
    _load_plugins()
    chosen = [entry for entry in _TABLE.values() if quantity in (None, entry.quantity.name)]
    return sorted(chosen, key=lambda entry: (QUANTITIES.index(entry.quantity), entry.name))


def declarations(function: Callable[..., Any]) -> list[Algorithm]:
    """Return what the decorator recorded of this very function, if anything."""
    return [entry for entry in _TABLE.values() if entry.function is function]


def declared_accuracy(function: Any) -> dict[Quantity, tuple[Accuracy, ...]]:
    """Return what a user promised of the function, or of one that it only wraps."""

    def promises_of(candidate: Any) -> dict[Quantity, tuple[Accuracy, ...]]:
        own = [entry for entry in _DECLARED if entry.function is candidate]
        return {entry.quantity: entry.accuracy for entry in own if not entry.built_in}

    with suppress(ValueError):  # a proxy that has every attribute seems to wrap without end
        function = inspect.unwrap(function, stop=promises_of)
    promises = promises_of(function)
    if not promises and isinstance(function, partial) and not (function.args or function.keywords):
        return declared_accuracy(function.func)
    return promises


def find(quantity: str, name: str, *, argument: str = "method") -> Algorithm:
    """Return the algorithm of that name, or raise a ValueError that offers the nearest."""
    if not isinstance(name, str):
        raise TypeError(f"{argument} must be a name, not {type(name).__name__}")
    if entry := known(quantity, name):
        return entry
    names = [entry.name for entry in registered(quantity)]
    if others := [entry.quantity.name for entry in registered() if entry.name == name]:
        cause = f"{argument} {name!r} computes {' and '.join(others)}, not {quantity}"
    else:
        cause = f"unknown {argument} {name!r} for {quantity}"
    raise ValueError(cause + suggestion(name, names))


def find_among(quantities: Sequence[str], name: str) -> Algorithm:
    """Return the method for the first of the quantities that it computes."""
    computed = (quantity for quantity in quantities if known(quantity, name))
    return find(next(computed, quantities[0]), name)


def known(quantity: str, name: str) -> Algorithm | None:
    """Return the algorithm of that name, if there is one."""
    if not isinstance(name, str):
        return None
    _load_built_ins()
    if not _is_reserved(quantity, name):
        _load_plugins()
    if entry := _TABLE.get((quantity, name)):
        return entry
    entry = _TABLE.get((quantity, name.removeprefix(BUILT_IN)))
    return entry if entry and entry.built_in else None


def kind_of(function: Callable[..., Any], family_parameters: int = 1) -> Kind | None:
    """Beside the family's parameters, a recurrence requires one argument, and a black box two."""
    if isinstance(function, np.ufunc):
        return Kind.BLACK_BOX if function.nin == family_parameters + 2 else None
    try:
        parameters = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return None
    required = sum(
        parameter.default is parameter.empty and parameter.kind <= parameter.POSITIONAL_OR_KEYWORD
        for parameter in parameters
    )
    return {1: Kind.RECURRENCE, 2: Kind.BLACK_BOX}.get(required - family_parameters)


def largest_degree(dtype: Any) -> int:
    """Return the last of the consecutive integers that the type holds: 2,048 for float16."""
    return 2 ** (int(np.finfo(dtype).nmant) + 1)


def _modules(folder: Path, package: str) -> Iterator[str]:
    for module in pkgutil.iter_modules([str(folder)]):
        if module.name in ("kernels", "compiled"):  # they register nothing, and load numba
            continue
        yield f"{package}.{module.name}"
        if module.ispkg:
            yield from _modules(folder / module.name, f"{package}.{module.name}")


@cache
def _load_built_ins() -> None:
    for name in _modules(Path(__file__).parent, _PACKAGE):
        importlib.import_module(name)


@cache
def _load_plugins() -> None:
    from importlib.metadata import entry_points

    for entry_point in entry_points(group=ENTRY_POINT_GROUP):
        try:
            loaded = entry_point.load()
            if callable(loaded) and not declarations(loaded):
                algorithm(loaded, name=entry_point.name)
        except Exception as error:  # one broken package must not hide the other algorithms
            warnings.warn(f"plug-in {entry_point.value} did not load: {error!r}", stacklevel=2)
