"""Chebyshev's polynomials of the first kind, as the harness knows them."""

from typing import Any

from laguerre_lab.algorithms.families.chebyshev import BUILT_INS
from laguerre_lab.harness.families.convention import Case, Convention, Lookup
from laguerre_lab.harness.families.derived.record import Sketch
from laguerre_lab.references.families.chebyshev import DEFINITION


def _second_kind(true: Lookup, case: Case) -> Any:
    """Return U_n = (T_n - T_{n+2}) / (2 (1 - x^2))."""
    divisor = 2 * (1 - case.at**2)
    return (
        (true(case) - true(case._replace(n=case.n + 2))) * divisor.denominator / divisor.numerator
    )


_SECOND_KIND = Convention(
    "U, the polynomial of the second kind",
    "start from T_1 = x, or else judge it with --family gegenbauer at α = 1",
    _second_kind,
    of=["polynomial"],
)

FAMILY = Sketch(
    DEFINITION, BUILT_INS, "the Chebyshev polynomial T", "1/√(1 − x²)", conventions=[_SECOND_KIND]
).built_in(__name__)
