"""Which of `verify`'s algorithms is the most accurate, region by region."""

from collections.abc import Collection, Sequence

from laguerre_lab.reports.ranking import Standing, in_order_of, standings
from laguerre_lab.reports.run_tables import RunTables

# These lie within the other regions.
_NOT_ADVICE = ("map", "theorem", "theorem_corners", "paper_rules")


def by_region(run: RunTables, quantity: str) -> list[Standing]:
    rows = run.rows_of(quantity)
    within_others = rows["region"].isin(_NOT_ADVICE)
    rows = rows if within_others.all() else rows[~within_others]
    return standings(rows, in_order_of(rows["region"], run.info["regions"]))


def leaders(found: Sequence[Standing]) -> list[str]:
    """Return the algorithms that are first, or tie for first, in every region."""
    return [name for name in found[0].best if all(name in s.best for s in found)] if found else []


def best_overall(run: RunTables, quantity: str, among: Collection[str]) -> list[str]:
    """Return those of some algorithms that are first, or tie, over all regions together."""
    rows = run.rows_of(quantity)
    rows = rows[rows["algorithm"].isin(among)]
    return [name for standing in standings(rows, rows["quantity"]) for name in standing.best]
