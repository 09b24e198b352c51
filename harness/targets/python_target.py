"""From a user's Python function to a target."""

from collections.abc import Collection
from dataclasses import replace

from laguerre_lab.algorithms.quantities import (
    Gives,
    Quantity,
    quantity_names,
)
from laguerre_lab.algorithms.registry import Kind
from laguerre_lab.harness.errors import InputError
from laguerre_lab.harness.targets.binding import Binding
from laguerre_lab.harness.targets.digests import digest
from laguerre_lab.harness.targets.foreign import Foreign
from laguerre_lab.harness.targets.matching import Matcher
from laguerre_lab.harness.targets.names import Arguments
from laguerre_lab.harness.targets.options import options_in, with_options
from laguerre_lab.harness.targets.spelling import Spelling, order_of
from laguerre_lab.harness.targets.target import Target

RULE_NEEDS = f"a rule needs the quantity {' or '.join(quantity_names(Gives.RULE))}"


def python_target(
    item: Foreign, spelling: Spelling, quantity: Quantity, kind: Kind | None, arguments: Arguments
) -> Target:
    said = item.probe.declared.get(quantity)
    if item.probe.declared and not said:
        declared = " and ".join(map(str, item.probe.declared))
        raise InputError(f"{item.label} says that it computes {declared}, not {quantity}")
    options = options_in(
        item.label, spelling.options, item.probe.signature.options, arguments.parameters
    )
    binding = _binding(item, spelling, options, kind, arguments)
    if binding.kind is Kind.RULE and quantity.gives is not Gives.RULE:
        raise InputError(RULE_NEEDS)
    target = Target(
        item.label,
        quantity,
        binding.kind,
        item.code,
        typed=spelling.with_list or item.typed,
        summary=item.probe.summary,
        accuracy=item.probe.accuracy.get(quantity, ()),
        digest=digest(item.digest, binding),
        binding=binding,
        domain=binding.domain,
        arguments=arguments,
        packages=item.probe.packages,
    )
    if said:
        target = replace(target, label=said.name, source=said.source, dtypes=said.dtypes)
    target = with_options(target, spelling.options, options)
    return replace(target, libraries=item.libraries(target))


def _binding(
    item: Foreign,
    spelling: Spelling,
    options: Collection[str],
    kind: Kind | None,
    arguments: Arguments,
) -> Binding:
    signature = item.probe.signature
    left = tuple(p for p in signature.parameters if p.name not in options)
    typed = spelling.name if ":" in spelling.name else None
    matcher = Matcher(signature._replace(parameters=left), item.label, typed, item, arguments)
    if spelling.listed is None:
        return matcher.by_names(kind)
    if any(listed.type for listed in spelling.listed):
        raise InputError(f"{spelling.with_list}: only the list of compiled code has types")
    order, listed_as = order_of(
        [listed.name for listed in spelling.listed], spelling.with_list, arguments
    )
    if kind not in (None, listed_as):
        raise InputError(f"{spelling.with_list} is not a {str(kind).replace('_', ' ')}")
    return matcher.by_list(order, listed_as)
