"""`list`: what can be named as a target or a region."""

from laguerre_lab.algorithms.registry import registered
from laguerre_lab.harness.families.known import DEFAULT_FAMILY


def algorithm_rows() -> list[tuple[str, str, str]]:
    """Return the quantity, the name and the summary of each algorithm."""
    return [(entry.quantity.name, entry.name, entry.summary) for entry in registered()]


def region_rows() -> list[tuple[str, str]]:
    """Return the name and the description of each region."""
    return list(DEFAULT_FAMILY.region_descriptions().items())
