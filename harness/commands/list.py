"""`list`: what can be named as a family, a target or a region."""

from laguerre_lab.harness.families.family import Family
from laguerre_lab.references.known import definition_named, family_names


def family_rows() -> list[tuple[str, str]]:
    """Return the name of each built-in family, and the arguments of its black boxes."""
    return [
        (name, ", ".join(["n", *definition_named(name).parameters, "x"])) for name in family_names()
    ]


def algorithm_rows(family: Family) -> list[tuple[str, str, str]]:
    """Return the quantity, the name and the summary of each algorithm."""
    return [(entry.quantity.name, entry.name, entry.summary) for entry in family.roster.entries()]


def region_rows(family: Family) -> list[tuple[str, str]]:
    """Return the name and the description of each region."""
    return list(family.region_descriptions().items())
