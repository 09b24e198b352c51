"""From what the user typed or passed, to targets."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, TypeAlias

import numpy as np

from laguerre_lab.algorithms.quantities import (
    DEFAULT_QUANTITY,
    QUANTITIES,
    Gives,
    Quantity,
    quantity_names,
)
from laguerre_lab.algorithms.registry import Algorithm, Kind, find, kind_of, registered
from laguerre_lab.harness.arguments import checked_quantity
from laguerre_lab.harness.errors import InputError, one_of
from laguerre_lab.harness.targets.code import Local, Named
from laguerre_lab.harness.targets.foreign import Foreign, from_callable, from_text
from laguerre_lab.harness.targets.pickles import library_of
from laguerre_lab.harness.targets.probe import probe
from laguerre_lab.harness.targets.target import Target

Given: TypeAlias = str | Callable[..., Any] | Target
_Identified: TypeAlias = str | Foreign | Target

_WITH_OPTIONS = re.compile(r"(.*?)((?:,\w+=[^,:]+)*)", re.DOTALL)
_KINDS = (Kind.RECURRENCE, Kind.BLACK_BOX, Kind.RULE)


def resolve(
    given: Sequence[Given], quantity: str | None = None, kind: str | None = None
) -> list[Target]:
    """Return one target for each name, `file.py:function`, `module:function` or callable.

    Without `quantity`, it is the first that every target offers. A plain function offers only
    the polynomial, so that it is never judged against something that it did not say it was.
    """
    if not given:
        raise InputError("name at least one target")
    called_as = None if kind is None else Kind(one_of("kind", str(kind).replace("-", "_"), _KINDS))
    pairs = [_identify(item) for item in given]
    if quantity is None:
        offers = [_offers(item) for item, _ in pairs]
        shared = (q for q in QUANTITIES if all(q in offered for offered in offers))
        computed = next(shared, DEFAULT_QUANTITY)
    else:
        computed = checked_quantity(quantity)
    return _distinct([_target(item, options, computed, called_as) for item, options in pairs])


def from_registry(entry: Algorithm) -> Target:
    """Return the target for a built-in or a plug-in."""
    kind = Kind.RULE if entry.quantity.gives is Gives.RULE else kind_of(entry.function)
    return Target(
        entry.name,
        entry.quantity,
        kind or Kind.BLACK_BOX,
        Named(entry.quantity.name, entry.name),
        typed=entry.name,
        dtypes=entry.dtypes,
        summary=entry.summary,
        source=entry.source,
        accuracy=entry.accuracy,
        built_in=entry.built_in,
    )


def _identify(item: Given) -> tuple[_Identified, str]:
    if isinstance(item, Target):
        return item, ""
    if isinstance(item, np.ufunc) and (home := library_of(item)):
        return from_text(f"{home}:{item.__name__}"), ""
    if callable(item):
        return from_callable(item), ""
    if not isinstance(item, str):
        raise InputError(f"a target is a name or a function, not {type(item).__name__}")
    name, options = _WITH_OPTIONS.fullmatch(item).groups()  # type: ignore[union-attr]
    if ":" not in name and name.endswith(".py"):
        raise InputError(f"say which function of {name} to run, as in {name}:mine")
    return (from_text(name) if ":" in name else name), options


def _offers(item: _Identified) -> Sequence[Quantity]:
    if isinstance(item, str):
        return [entry.quantity for entry in registered() if entry.name == item] or QUANTITIES
    if isinstance(item, Target):
        return [item.quantity]
    return list(item.probe.declared) or [DEFAULT_QUANTITY]


def _target(item: _Identified, options: str, quantity: Quantity, kind: Kind | None) -> Target:
    if isinstance(item, Target):
        return item
    if isinstance(item, Foreign):
        return _with_options(_users(item, quantity, kind), options, item.probe.options)
    try:
        entry = find(quantity.name, item, argument="target")
    except ValueError as error:
        raise InputError(str(error)) from None
    if entry.built_in:
        known = probe(Local(entry.function), item).options
        return _with_options(from_registry(entry), options, known)
    foreign = from_callable(entry.function)._replace(label=item, typed=item)
    target = replace(_users(foreign, quantity, kind), accuracy=entry.accuracy)
    return _with_options(target, options, foreign.probe.options)


def _users(item: Foreign, quantity: Quantity, kind: Kind | None) -> Target:
    said = item.probe.declared.get(quantity)
    if item.probe.declared and not said:
        declared = " and ".join(map(str, item.probe.declared))
        raise InputError(f"{item.label} says that it computes {declared}, not {quantity}")
    target = Target(
        item.label,
        quantity,
        _kind(item, quantity, kind),
        item.code,
        typed=item.typed,
        summary=item.probe.summary,
        accuracy=item.probe.accuracy.get(quantity, ()),
        digest=item.digest,
    )
    if said:
        return replace(target, label=said.name, source=said.source, dtypes=said.dtypes)
    return target


def _kind(item: Foreign, quantity: Quantity, kind: Kind | None) -> Kind:
    if quantity.gives is Gives.RULE:
        if (item.probe.required or 0) > 2:
            raise InputError(f"{item.label} is not a rule: a rule takes (points, alpha)")
        return Kind.RULE
    if kind is Kind.RULE:
        raise InputError(f"a rule needs the quantity {' or '.join(quantity_names(Gives.RULE))}")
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


def _distinct(targets: list[Target]) -> list[Target]:
    """Rename targets whose names clash: as typed if possible, and else by a number."""
    names = Counter(target.label for target in targets)
    seen: Counter[str] = Counter()
    renamed = []
    for target in targets:
        label = target.typed if names[target.label] > 1 and target.typed else target.label
        seen[label] += 1
        if seen[label] > 1:
            label += f" ({seen[label]})"
        renamed.append(replace(target, label=label))
    return renamed
