"""From what the user typed or passed, to targets."""

import re
import warnings
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from importlib.util import decode_source
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from laguerre_lab.algorithms.registry import (
    QUANTITIES,
    RULE_QUANTITIES,
    Algorithm,
    declarations,
    find,
    kind_of,
    registered,
)
from laguerre_lab.harness.errors import InputError, one_of
from laguerre_lab.harness.targets.child import Child, ChildLost
from laguerre_lab.harness.targets.code import Code, Imported, Local, Named
from laguerre_lab.harness.targets.digests import callable_digest, digest
from laguerre_lab.harness.targets.pickling import library_of, pickled
from laguerre_lab.harness.targets.probing import Probe, probe
from laguerre_lab.harness.targets.target import IMPORT_TIMEOUT, KINDS, Target

Given: TypeAlias = str | Callable[..., Any] | Target

MAX_SOURCE_BYTES = 10**7
_WITH_OPTIONS = re.compile(r"(.*?)((?:,\w+=[^,:]+)*)", re.DOTALL)


class _Foreign(NamedTuple):
    """A user's code, loaded once and described."""

    label: str
    typed: str | None
    code: Code
    probe: Probe
    digest: str


def resolve(
    given: Sequence[Given], quantity: str | None = None, kind: str | None = None
) -> list[Target]:
    """Return one target for each name, `file.py:function`, `module:function` or callable.

    Without `quantity`, it is the first that every target offers. A plain function offers only
    the polynomial, so that it is never judged against something that it did not say it was.
    """
    if not given:
        raise InputError("name at least one target")
    if kind is not None:
        kind = one_of("kind", str(kind).replace("-", "_"), (*KINDS, "rule"))
    pairs = [_identify(item) for item in given]
    if quantity is None:
        offers = [_offers(item) for item, _ in pairs]
        quantity = next((q for q in QUANTITIES if all(q in o for o in offers)), "polynomial")
    one_of("quantity", quantity, QUANTITIES)
    return _distinct([_target(item, options, quantity, kind) for item, options in pairs])


def from_registry(entry: Algorithm) -> Target:
    """Return the target for a built-in or a plug-in."""
    kind = "rule" if entry.quantity in RULE_QUANTITIES else kind_of(entry.function)
    return Target(
        entry.name,
        entry.quantity,
        kind or "black_box",
        Named(entry.quantity, entry.name),
        typed=entry.name,
        dtypes=entry.dtypes,
        summary=entry.summary,
        source=entry.source,
        accuracy=entry.accuracy,
        built_in=entry.built_in,
    )


def _identify(item: Given) -> tuple[str | _Foreign | Target, str]:
    if isinstance(item, Target):
        return item, ""
    if isinstance(item, np.ufunc) and (home := library_of(item)):
        return _from_text(f"{home}:{item.__name__}"), ""
    if callable(item):
        return _from_callable(item), ""
    if not isinstance(item, str):
        raise InputError(f"a target is a name or a function, not {type(item).__name__}")
    name, options = _WITH_OPTIONS.fullmatch(item).groups()  # type: ignore[union-attr]
    if ":" not in name and name.endswith(".py"):
        raise InputError(f"say which function of {name} to run, as in {name}:mine")
    return (_from_text(name) if ":" in name else name), options


def _offers(item: str | _Foreign | Target) -> list[str]:
    if isinstance(item, str):
        return [entry.quantity for entry in registered() if entry.name == item] or list(QUANTITIES)
    if isinstance(item, Target):
        return [item.quantity]
    return list(item.probe.declared) or ["polynomial"]


def _target(item: str | _Foreign | Target, options: str, quantity: str, kind: str | None) -> Target:
    if isinstance(item, Target):
        return item
    if isinstance(item, str):
        try:
            entry = find(quantity, item, argument="target")
        except ValueError as error:
            raise InputError(str(error)) from None
        if entry.built_in:
            known = probe(Local(entry.function), item).options
            return _with_options(from_registry(entry), options, known)
        item = _from_callable(entry.function)._replace(label=item, typed=item)
    if item.probe.declared and quantity not in item.probe.declared:
        declared = " and ".join(item.probe.declared)
        raise InputError(f"{item.label} says that it computes {declared}, not {quantity}")
    target = Target(
        item.label,
        quantity,
        _kind(item, quantity, kind),
        item.code,
        typed=item.typed,
        summary=item.probe.summary,
        digest=item.digest,
    )
    target = replace(target, **item.probe.declared.get(quantity, {}))
    return _with_options(target, options, item.probe.options)


def _kind(item: _Foreign, quantity: str, kind: str | None) -> str:
    if quantity in RULE_QUANTITIES:
        if (item.probe.required or 0) > 2:
            raise InputError(f"{item.label} is not a rule: a rule takes (points, alpha)")
        return "rule"
    if kind == "rule":
        raise InputError("a rule needs the quantity gauss or radau")
    if chosen := kind or item.probe.kind:
        return chosen
    raise InputError(
        f"cannot tell whether {item.label} is a recurrence (alpha, x) or a black box "
        "(n, alpha, x); say which with --kind"
    )


def _with_options(target: Target, text: str, known: Sequence[str]) -> Target:
    options = {}
    for name, value in (pair.split("=", 1) for pair in text.split(",")[1:]):
        if name not in known:
            offered = ", ".join(known) or "none"
            raise InputError(f"{target.label} has no option {name!r}; it has {offered}")
        try:
            options[name] = int(value) if re.fullmatch(r"[-+]?\d+", value) else float(value)
        except ValueError:
            raise InputError(f"option {name} must be a number, not {value!r}") from None
    if not options:
        return target
    typed = f"{target.typed}{text}"
    return replace(target, label=target.label + text, typed=typed, options=options, accuracy=())


def _from_text(typed: str) -> _Foreign:
    where, _, attribute = typed.rpartition(":")
    if not where or not attribute:
        raise InputError(f"{typed!r} is not file.py:function or module:function")
    if where.endswith(".py") or "/" in where:
        file = Path(where).expanduser().absolute()
        # A name of our own, so that a file called numpy.py is not taken for the loaded library.
        module = "_laguerre_target_" + re.sub(r"\W", "_", file.stem)
        code = Imported(module, attribute, str(file.parent), {module: (str(file), _read(file))})
    else:
        code = Imported(where, attribute, str(Path.cwd()))
    try:
        found = _probe_apart(code, typed)
    except ChildLost as lost:
        raise InputError(f"{typed} does not import: {lost.message}") from None
    code = replace(code, sources=code.sources | found.sources)
    texts = sorted(text for _, text in code.sources.values())
    return _Foreign(attribute, typed, code, found, digest(attribute, texts))


def _read(file: Path) -> str:
    try:
        if file.stat().st_size > MAX_SOURCE_BYTES:
            raise InputError(f"{file} is larger than the limit of {MAX_SOURCE_BYTES:,} bytes")
        return decode_source(file.read_bytes())
    except OSError as error:
        raise InputError(f"cannot read {file}: {error.strerror}") from None
    except (SyntaxError, UnicodeError) as error:
        raise InputError(f"{file} is not Python source text: {error}") from None


def _from_callable(function: Callable[..., Any]) -> _Foreign:
    inner = function.func if isinstance(function, partial) else function
    label = getattr(inner, "__name__", type(inner).__name__)
    found = probe(Local(function), label)
    code: Code
    try:
        code = pickled(function, inner)
        _probe_apart(code, label)
    except Exception as error:
        warnings.warn(
            f"{label} cannot be sent to another process ({error}), so it runs in this one, "
            "on one core and with no timeout",
            stacklevel=5,
        )
        code = Local(function)
    typed = next((entry.name for entry in declarations(function) if entry.built_in), None)
    file = getattr(getattr(function, "__code__", None), "co_filename", "")
    at_top_level = getattr(function, "__globals__", {}).get(label) is function
    if not typed and at_top_level and function.__module__ != "__main__" and Path(file).is_file():
        typed = f"{file}:{label}"
    return _Foreign(label, typed, code, found, callable_digest(function))


def _probe_apart(code: Code, typed: str) -> Probe:
    with Child() as child:
        return child.call(probe, code, typed, timeout=IMPORT_TIMEOUT)


def _distinct(targets: list[Target]) -> list[Target]:
    """Rename targets whose names clash: as typed if possible, and else by a number."""
    names = Counter(target.label for target in targets)
    seen: Counter[str] = Counter()
    renamed = []
    for target in targets:
        label = target.typed if names[target.label] > 1 and target.typed else target.label
        seen[label] += 1
        renamed.append(replace(target, label=label + f" ({seen[label]})" * (seen[label] > 1)))
    return renamed
