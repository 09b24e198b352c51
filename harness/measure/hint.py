"""A sentence on why a target's values are wrong throughout, and on what mends that."""

import shlex

import pandas as pd

from laguerre_lab.algorithms.registry import Kind
from laguerre_lab.harness.families.convention import Convention
from laguerre_lab.harness.families.family import Family
from laguerre_lab.harness.measure.recognition import recognised
from laguerre_lab.harness.targets.names import OWN_NAMES
from laguerre_lab.harness.targets.spelling import Listed, spelling_of
from laguerre_lab.harness.targets.target import Target


def convention_hint(rows: pd.DataFrame, family: Family, target: Target) -> str | None:
    """Say which convention explains one algorithm's rows, whose numbers are text, if one does."""
    if not (found := recognised(rows, family)):
        return None
    convention, quantity = found
    asked, meanings = target.quantity.name, family.conventions.meanings
    given = convention.gives.format(meanings.get(quantity, quantity))
    remedies = [_remedy(convention, target)] if convention.remedy else []
    if quantity != asked:
        remedies.insert(0, f"give --quantity {quantity}")
    subject = f"{target.label} {'holds' if target.kind is Kind.FILE else 'gives'}"
    return (
        f"{subject} {given}, but is judged as {meanings.get(asked, asked)}. "
        f"To mend that, {', and '.join(remedies)}."
    )


def _remedy(convention: Convention, target: Target) -> str:
    if convention.swaps and target.kind is Kind.FILE:
        return "swap the columns {} and {}, or their names in the header".format(*convention.swaps)
    if convention.swaps and (typed := _respelt(target, *convention.swaps)):
        return f"name it as {shlex.quote(typed)}"
    return convention.remedy


def _respelt(target: Target, one: str, other: str) -> str | None:
    """Return the target with the parameter list that swaps two arguments, if a list can."""
    spelling, binding = spelling_of(target.typed or ""), target.binding
    listed = spelling.listed
    if binding and not binding.keywords:
        listed = listed or tuple(map(Listed, binding.positional))
    if not listed or ":" not in spelling.name or (binding and binding.keywords):
        return None
    names = {one: other, other: one}
    swapped = tuple(i._replace(name=names.get(OWN_NAMES[i.name], i.name)) for i in listed)
    return spelling._replace(listed=swapped).with_list + spelling.options
