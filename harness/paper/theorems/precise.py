"""The theorems' evidence and bounds at one (alpha, x), with at least 70 decimal digits.

The energy bound can be attained to within a rounding error, so doubles cannot always decide.
"""

import decimal
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import Any

import numpy as np
from mpmath.libmp import to_rational

from laguerre_lab.harness.paper.theorems import residuals, statements
from laguerre_lab.harness.paper.theorems.residuals import to_decimal
from laguerre_lab.harness.paper.theorems.statements import Case, Terms, Theorem, energy
from laguerre_lab.harness.paper.theorems.worst_case import WorstCase
from laguerre_lab.references.exact import exact
from laguerre_lab.references.laguerre.values import ORACLE

_DIGITS = 70


class Precise:
    """Its methods return Decimals, and are to be called under `decimal.localcontext(context)`."""

    def __init__(self, degrees: Sequence[int], alpha: Any, x: Any) -> None:
        self._degrees = degrees
        self._exact = exact(alpha, "alpha"), exact(x, "x")
        # An error can be as small as a tiny argument, and must still be resolved.
        decades = sum(max(0, -to_decimal(abs(v)).adjusted()) for v in self._exact if v)
        self.context = decimal.Context(prec=_DIGITS + 2 * decades, Emin=-(10**8), Emax=10**8)
        with decimal.localcontext(self.context):
            self._alpha, self._x = map(to_decimal, self._exact)
            self._epsilon = to_decimal(exact(np.finfo(x.dtype).eps, "epsilon"))
        self._worst = cache(lambda degree: WorstCase(degree, self._alpha, self._x))
        self._beta = cache(lambda n, eta: statements.beta(n, self._alpha, self._x, eta))
        self._true = cache(self._true_values)

    def of_run(self, values: Any) -> dict[str, Case]:
        """Return each kind's case at the last of these finite values; none if it is undecided."""
        n, true = len(values) - 1, self._true()
        if not {n, n - 1} <= set(true):
            return {}
        error, before = (exact(values[k], "value") - true[k] for k in (n, n - 1))
        final, change = to_decimal(error), to_decimal(error - before)
        outcome = abs(final), energy(n, self._alpha, self._x, final, change)
        e1, *zetas = residuals.measured(values, *self._exact)
        standard, delta = residuals.estimated(n, self._alpha, self._x, self._epsilon)
        return {
            "measured": Case(e1, max(zetas), *outcome),
            "a_priori": Case(standard[0], max(standard[1:]), *outcome),
            "a_priori_delta": Case(e1, max(delta[1:]), *outcome),
            "worst_case": self._worst_case(n, e1, max(zetas)),
        }

    def of_adversary(self, degree: int, e1: int, zeta: int) -> dict[str, Case]:
        """Return the worst case for sizes in units of epsilon."""
        return {"worst_case": self._worst_case(degree, e1 * self._epsilon, zeta * self._epsilon)}

    def bound(self, theorem: Theorem, branch: int, degree: int, eta: float, case: Case) -> Decimal:
        n, chosen = degree - 1, Decimal(eta)
        beta = self._beta(n, chosen) if branch == 2 else None
        return theorem.bound(
            branch, Terms(n, self._alpha, self._x, chosen, beta, case.e1, case.zeta)
        )

    def _worst_case(self, degree: int, e1: Decimal, zeta: Decimal) -> Case:
        worst = self._worst(degree)
        return Case(e1, zeta, worst.error(e1, zeta), worst.energy(e1, zeta))

    def _true_values(self) -> dict[int, Fraction]:
        wanted = [n - back for n in self._degrees for back in (0, 1)]
        alpha, x = self._exact
        found = ORACLE.truths(wanted, (alpha,), x, ["polynomial"], 10 * self.context.prec // 3)
        return {n: Fraction(*map(int, to_rational(t.value))) for (n, _), t in found.items()}
