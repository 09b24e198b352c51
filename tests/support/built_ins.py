"""The built-in recurrences, as test cases."""

import pytest

from laguerre_lab.algorithms.quantities import Gives
from laguerre_lab.algorithms.registry import Kind, kind_of, registered

RECURRENCES = [
    pytest.param(entry, id=f"{entry.quantity.name}-{entry.name}")
    for entry in registered()
    if entry.built_in
    and entry.quantity.gives is Gives.VALUES
    and kind_of(entry.function) is Kind.RECURRENCE
]
