"""A sentence on why a target's values are wrong throughout, and on what mends that."""

from collections.abc import Sequence

import pandas as pd

from laguerre_lab.algorithms.registry import Kind
from laguerre_lab.harness.families.convention import Convention
from laguerre_lab.harness.families.family import Family
from laguerre_lab.harness.measure.recognition import recognised
from laguerre_lab.harness.quoting import quoted
from laguerre_lab.harness.targets.compiled.binary import Binary
from laguerre_lab.harness.targets.spelling import Listed, Spelling, spelling_of
from laguerre_lab.harness.targets.target import Target


def convention_hint(rows: pd.DataFrame, family: Family, target: Target) -> str | None:
    """Say which convention explains one algorithm's rows, whose numbers are text, if one does."""
    if not (found := recognised(rows, family)):
        return None
    convention, quantity, definition = found
    asked, meanings = target.quantity.name, family.conventions.meanings
    given = convention.gives.format(meanings.get(quantity, quantity))
    remedies = [_remedy(convention, target)] if convention.remedy else []
    if quantity != asked:
        remedies.insert(0, f"give --quantity {quantity}")
    if definition.name != family.name:
        given = f"the {quantity} of the {definition.name} family"
        remedies = [f"give --family {definition.name}"]
    subject = f"{target.label} {'holds' if target.kind is Kind.FILE else 'gives'}"
    return (
        f"{subject} {given}, but is judged as {meanings.get(asked, asked)}. "
        f"To mend that, {', and '.join(remedies)}."
    )


def _remedy(convention: Convention, target: Target) -> str:
    if not convention.swaps:
        return convention.remedy
    one, other = convention.swaps
    if target.kind is Kind.FILE:
        return f"swap the columns {one} and {other}, or their names in the header"
    spelling = spelling_of(target.typed or "")
    if ":" not in spelling.name or not (listed := _parameters(target, spelling)):
        return convention.remedy
    names = {one: other, other: one}
    swapped = [
        i._replace(name=names.get(target.arguments.own(i.name) or "", i.name)) for i in listed
    ]
    typed = spelling._replace(listed=tuple(swapped)).with_list + spelling.options
    # Compiled code is refused a list that contradicts its own names or types.
    lead = f"{convention.remedy} in the code, or " if target.compiled else ""
    return f"{lead}name it as {quoted(typed)}"


def _parameters(target: Target, spelling: Spelling) -> Sequence[Listed]:
    """Return the list by which the target is called now, if another list could change that."""
    if isinstance(target.code, Binary):
        return spelling.listed or [Listed(name) for name, _ in target.code.prototypes[0].parameters]
    if target.binding and not target.binding.keywords:
        return spelling.listed or [Listed(name) for name in target.binding.positional]
    return []
