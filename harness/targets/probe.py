"""A first look at a user's code. It runs in a child process, since importing runs the code."""

import inspect
import sys
import sysconfig
import traceback
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from difflib import get_close_matches
from importlib.util import decode_source
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from laguerre_lab.algorithms.accuracy import Accuracy
from laguerre_lab.algorithms.quantities import Quantity
from laguerre_lab.algorithms.registry import declarations, declared_accuracy
from laguerre_lab.harness.errors import InputError
from laguerre_lab.harness.targets.code import Code, Imported, Sources
from laguerre_lab.harness.targets.libraries import hashes_of, loaded_libraries, packages_of
from laguerre_lab.harness.targets.names import Arguments
from laguerre_lab.harness.targets.pair import is_pair
from laguerre_lab.harness.targets.signature import Signature, signature_of
from laguerre_lab.harness.targets.target import Target
from laguerre_lab.references.traces import in_a_package


class Declaration(NamedTuple):
    """What the decorator says of a function, without the function."""

    name: str
    source: str
    dtypes: tuple[str, ...]


@dataclass(frozen=True)
class Probe:
    signature: Signature
    summary: str
    declared: dict[Quantity, Declaration]
    accuracy: dict[Quantity, tuple[Accuracy, ...]]
    sources: Sources  # the user's own modules that loading it imported
    libraries: dict[str, str]  # the hashes of the shared libraries that loading it loaded
    packages: tuple[str, ...]  # the installed ones that loading it imported


def is_users_own(module: Any) -> bool:
    """Say whether a module is a Python file outside the installed libraries."""
    file = getattr(module, "__file__", None)
    return (
        isinstance(file, str)
        and file.endswith(".py")
        and not module.__name__.startswith("laguerre_lab")
        and not in_a_package(file)
        and not Path(file).is_relative_to(sysconfig.get_path("stdlib"))
    )


def probe(code: Code, typed: str) -> Probe:
    """Load the code and describe it, or raise an InputError that names the cause."""
    before, libraries = set(sys.modules), loaded_libraries()
    try:
        function = code.load()
    except KeyboardInterrupt:
        raise
    except BaseException as error:
        raise InputError(f"{typed}: {_why_not_loaded(code, error)}") from None
    if not callable(function):
        raise InputError(f"{typed} is a {type(function).__name__}, not a function")
    fresh = [sys.modules[name] for name in sorted(set(sys.modules) - before)]
    return Probe(
        signature=signature_of(function),
        summary=(inspect.getdoc(function) or "").partition("\n")[0][:200],
        declared={
            entry.quantity: Declaration(entry.name, entry.source, entry.dtypes)
            for entry in declarations(function)
        },
        accuracy=declared_accuracy(function),
        sources={
            module.__name__: _source(code, module) for module in fresh if is_users_own(module)
        },
        libraries=hashes_of(loaded_libraries() - libraries),
        packages=packages_of(fresh),
    )


def returns_degrees(code: Code, arguments: int) -> bool:
    """Say whether a function that is no generator itself works as a recurrence, by trying it."""
    with suppress(Exception):
        result = _as_a_recurrence(code, arguments)
        return isinstance(result, Iterator) or (not is_pair(result) and np.shape(result[1]) == (3,))
    return False


def returns_many_degrees(code: Code) -> bool:
    """Say the same of an f(n, x), which as a black box at n = 1 might give up to three rows."""
    with suppress(Exception):
        result = _as_a_recurrence(code, 2)
        return isinstance(result, Iterator) or (len(result) > 3 and np.shape(result[1]) == (3,))
    return False


def _as_a_recurrence(code: Code, arguments: int) -> Any:
    return code.load()(*[np.float64(1)] * (arguments - 1), np.array([0.5, 1.5, 2.5]))


def oscillates(code: Code, arguments: Arguments, dtype: str = "float64") -> bool:
    """Say whether a function, called as a black box, looks like one of the family's.

    Every quantity of degree 7 changes sign about 7 times on these x. A function that looks for x
    elsewhere finds the same for all of them.
    """
    function, x = code.load(), np.linspace(*arguments.roots, 193)[1:-1].astype(dtype)
    parameters = np.array(arguments.plain, dtype)
    for as_given in ([x], x):  # it may take only arrays, or only scalars
        with suppress(Exception):
            values = np.ravel([function(7, *parameters, points) for points in as_given])
            return bool(np.isfinite(values).all() and 4 <= np.sum(np.diff(values < 0)) <= 9)
    return False


def libraries_after_a_call(target: Target) -> dict[str, str]:
    """Return the hashes of the libraries that it loads, by the time that it has run once."""
    before, function, arguments = loaded_libraries(), target.load(), target.arguments
    for x in (np.array([0.5]), np.float64(0.5)):
        given = {
            "n": 2,
            **dict(zip(arguments.parameters, np.array(arguments.plain), strict=True)),
            "x": x,
        }
        with suppress(Exception):
            next(iter(function(*[given[name] for name in arguments.of(target.kind)])))
    return hashes_of(loaded_libraries() - before)


def _source(code: Code, module: Any) -> tuple[str, str]:
    if isinstance(code, Imported) and module.__name__ in code.sources:
        return code.sources[module.__name__]
    return module.__file__, decode_source(Path(module.__file__).read_bytes())


def _why_not_loaded(code: Code, error: BaseException) -> str:
    if isinstance(code, Imported) and (module := sys.modules.get(code.module)):
        names = [name for name, value in vars(module).items() if callable(value)]
        nearest = get_close_matches(code.attribute, names)
        hint = f"; did you mean {' or '.join(nearest)}?" if nearest else ""
        return f"there is no {code.attribute!r} in it{hint}"
    frames = [f for f in traceback.extract_tb(error.__traceback__) if f.name == "<module>"]
    where = f" ({Path(frames[-1].filename).name}, line {frames[-1].lineno})" if frames else ""
    return f"does not import: {type(error).__name__}: {error}{where}"
