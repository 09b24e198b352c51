"""Seeded draws that leave no gap: one number from each equal share of a range."""

from collections.abc import Iterator, Sequence
from random import Random
from typing import TypeVar

from laguerre_lab.harness.points.region import log_between

Item = TypeVar("Item")


def even_strata(chance: Random, low: float, high: float, shares: int) -> list[float]:
    return [low + (k + chance.random()) / shares * (high - low) for k in range(shares)]


def log_strata(chance: Random, low: float, high: float, shares: int) -> list[float]:
    return [log_between(u, low, high) for u in even_strata(chance, 0, 1, shares)]


def whole_strata(chance: Random, low: int, high: int, shares: int) -> list[int]:
    """Return integers from low to high, both included."""
    return [int(number) for number in even_strata(chance, low, high + 1, shares)]


def shuffled(chance: Random, items: Sequence[Item]) -> list[Item]:
    """Shuffle through `random()`, the one method whose results Python promises to keep."""
    return sorted(items, key=lambda _: chance.random())


def dealt(chance: Random, items: Sequence[Item]) -> Iterator[Item]:
    """Yield all the items in some order, and then all of them again, without end."""
    while True:
        yield from shuffled(chance, items)
