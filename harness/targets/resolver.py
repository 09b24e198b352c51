"""From what the user typed or passed, to targets."""

import os
import warnings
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
)
from laguerre_lab.algorithms.registry import Algorithm, Kind, kind_of
from laguerre_lab.harness.arguments import checked_quantity
from laguerre_lab.harness.errors import InputError, one_of
from laguerre_lab.harness.targets.code import Code, Named, Ours
from laguerre_lab.harness.targets.compiled.place import (
    Place,
    is_compiled,
    place_of,
    refuse_other_code,
)
from laguerre_lab.harness.targets.float_modes import flushes_to_zero
from laguerre_lab.harness.targets.foreign import Foreign, from_callable, from_text
from laguerre_lab.harness.targets.options import options_in, with_options
from laguerre_lab.harness.targets.pickles import library_of
from laguerre_lab.harness.targets.python_target import RULE_NEEDS, python_target
from laguerre_lab.harness.targets.roster import LIBRARY, Roster
from laguerre_lab.harness.targets.signature import signature_of
from laguerre_lab.harness.targets.spelling import Spelling, spelling_of
from laguerre_lab.harness.targets.target import Target

Given: TypeAlias = str | Callable[..., Any] | Target
_Identified: TypeAlias = str | Foreign | Place | Target

_UNSPELT = Spelling("", None, "")
_KINDS = (Kind.RECURRENCE, Kind.BLACK_BOX, Kind.RULE)


def resolve(
    given: Sequence[Given],
    quantity: str | None = None,
    kind: str | None = None,
    roster: Roster = LIBRARY,
) -> list[Target]:
    """Return one target for each name, `file.py:function`, `module:function` or callable.

    Without `quantity`, it is the first that every target offers. A plain function offers only
    the polynomial, so that it is never judged against something that it did not say it was.
    """
    if not given:
        raise InputError("name at least one target")
    if flushes_to_zero():
        warnings.warn(
            "this process takes subnormal numbers for zero, as after loading a library built with "
            "-Ofast, so errors near underflow may be misjudged; name the library as the target, "
            "as in './libmine.so:f', and do not load it here",
            stacklevel=3,
        )
    called_as = None if kind is None else Kind(one_of("kind", str(kind).replace("-", "_"), _KINDS))
    pairs = [_identify(item, roster) for item in given]
    if quantity is None:
        offers = [_offers(item, roster) for item, _ in pairs]
        shared = (q for q in QUANTITIES if all(q in offered for offered in offers))
        computed = next(shared, DEFAULT_QUANTITY)
    else:
        computed = checked_quantity(quantity)
    return _distinct(
        [_target(item, spelling, computed, called_as, roster) for item, spelling in pairs]
    )


def own_dtype(targets: Sequence[Target]) -> str | None:
    """Return the float type of compiled code that was not written for the default one."""
    others = (t.dtypes[0] for t in targets if t.compiled and "float64" not in t.dtypes)
    return next(others, None)


def from_registry(entry: Algorithm, roster: Roster = LIBRARY) -> Target:
    """Return the target for a built-in or a plug-in."""
    is_rule, in_library = entry.quantity.gives is Gives.RULE, roster.built_ins is None
    kind = Kind.RULE if is_rule else kind_of(entry.function, len(roster.arguments.parameters))
    code: Code = Named(entry.quantity.name, entry.name)
    if not in_library:
        code = Ours(entry.function)
    return Target(
        entry.name,
        entry.quantity,
        kind or Kind.BLACK_BOX,
        code,
        typed=entry.name,
        dtypes=entry.dtypes,
        summary=entry.summary,
        source=entry.source,
        accuracy=entry.accuracy,
        built_in=entry.built_in or not in_library,
        arguments=roster.arguments,
        takes_dtype=is_rule and not in_library,
    )


def _identify(item: Given, roster: Roster) -> tuple[_Identified, Spelling]:
    if isinstance(item, Target):
        return item, _UNSPELT
    if isinstance(item, np.ufunc) and (home := library_of(item)):
        item = f"{home}:{item.__name__}"
    if callable(item):
        return from_callable(item), _UNSPELT
    if not isinstance(item, str):
        raise InputError(f"a target is a name or a function, not {type(item).__name__}")
    spelling = spelling_of(item)
    name = spelling.name
    if place := place_of(name):
        return place, spelling
    if ":" in name:
        refuse_other_code(name)
        return from_text(name), spelling
    if all(entry.name != name for entry in roster.entries()):
        refuse_other_code(name)
        if name.endswith(".py") or is_compiled(name):
            raise InputError(f"say which function of {name} to run, as in {name}:mine")
        if os.path.isfile(name):
            raise InputError(f"{name} is no code; a table of values goes to `score` or `check`")
    return name, spelling


def _offers(item: _Identified, roster: Roster) -> Sequence[Quantity]:
    if isinstance(item, str):
        return [entry.quantity for entry in roster.entries() if entry.name == item] or QUANTITIES
    if isinstance(item, Target):
        return [item.quantity]
    if isinstance(item, Place):
        return [DEFAULT_QUANTITY]
    return list(item.probe.declared) or [DEFAULT_QUANTITY]


def _target(
    item: _Identified, spelling: Spelling, quantity: Quantity, kind: Kind | None, roster: Roster
) -> Target:
    if isinstance(item, Target):
        return item
    arguments = roster.arguments
    if quantity.gives is Gives.RULE:
        kind = Kind.RULE
    elif kind is Kind.RULE:
        raise InputError(RULE_NEEDS)
    if isinstance(item, Place):
        from laguerre_lab.harness.targets.compiled.target import compiled_target  # slow to load

        if kind is Kind.RECURRENCE:
            raise InputError("compiled code is a black box or a rule, never a generator")
        options_in(item.name, spelling.options, (), arguments.parameters)
        return compiled_target(item, spelling, quantity, arguments)
    if isinstance(item, Foreign):
        return python_target(item, spelling, quantity, kind, arguments)
    entry = roster.find(quantity.name, item)
    if entry.built_in:
        offered = signature_of(entry.function).options
        offered = tuple(name for name in offered if name != "dtype")
        options = options_in(item, spelling.options, offered, arguments.parameters)
        return with_options(from_registry(entry, roster), spelling.options, options)
    foreign = from_callable(entry.function)._replace(label=item, typed=item)
    target = python_target(foreign, spelling, quantity, kind, arguments)
    return target if target.options else replace(target, accuracy=entry.accuracy)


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
