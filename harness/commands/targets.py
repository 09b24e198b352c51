"""The targets that a command is given, as those of one family."""

from collections.abc import Sequence

from laguerre_lab.harness.arguments import checked_quantity
from laguerre_lab.harness.families.family import Family
from laguerre_lab.harness.measure.shape import refuse_unknown
from laguerre_lab.harness.targets.resolver import Given, resolve
from laguerre_lab.harness.targets.target import Target


def targets_of(
    given: Sequence[Given], quantity: str | None, kind: str | None, family: Family
) -> list[Target]:
    """Refuse a quantity that the family lacks first, since that is why no target would have it."""
    if quantity is not None:
        refuse_unknown(checked_quantity(quantity), family)
    return resolve(given, quantity, kind, family.roster)
