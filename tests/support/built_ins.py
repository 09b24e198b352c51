"""The built-in recurrences, as test cases."""

import pytest

from laguerre_lab.algorithms.registry import VALUE_QUANTITIES, kind_of, registered

RECURRENCES = [
    pytest.param(entry, id=f"{entry.quantity}-{entry.name}")
    for entry in registered()
    if entry.built_in
    and entry.quantity in VALUE_QUANTITIES
    and kind_of(entry.function) == "recurrence"
]
