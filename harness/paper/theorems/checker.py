"""The rows of `bounds.csv`: each theorem, with each kind of zeta, at one point.

Everything that enters a verdict is computed with at least 70 decimal digits, since the energy
bound can be attained to within a rounding error.
"""

import decimal
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from mpmath.libmp import to_rational

from laguerre_lab.harness.paper.theorems import residuals, statements
from laguerre_lab.harness.paper.theorems.eta import Etas, covered
from laguerre_lab.harness.paper.theorems.residuals import to_decimal
from laguerre_lab.harness.paper.theorems.statements import PAPER_ETA, Terms, Theorem, energy
from laguerre_lab.harness.paper.theorems.worst_case import WorstCase
from laguerre_lab.references.exact import exact
from laguerre_lab.references.laguerre.values import ORACLE

#: The recurrences for which the paper offers its estimate zeta^delta.
ON_DIFFERENCES = ("modified", "modified_termwise")

#: Worst cases that belong to no algorithm: the sizes of e_1 and zeta, in units of epsilon.
ADVERSARIES = {"(e1 alone)": (1, 0), "(zeta alone)": (0, 1), "(e1 and zeta)": (1, 1)}

_DIGITS = 70
_TOO_CLOSE = Decimal("1e-30")


class Bound(NamedTuple):
    """A row of `bounds.csv`, but for the algorithm and the point."""

    check: str
    zeta: str
    verdict: str
    eta: float | None = None
    observed: float | None = None
    bound: float | None = None
    ratio: float | None = None
    branch: int | None = None
    eta_rule: str | None = None
    e1: float | None = None
    zeta_max: float | None = None


class _Case(NamedTuple):
    """Sizes of e_1 and zeta, with the error and the energy that came of them."""

    e1: Decimal
    zeta: Decimal
    error: Decimal
    energy: Decimal


def kinds_of_zeta(on_differences: bool) -> tuple[str, ...]:
    kinds = ("measured", "a_priori", "worst_case")
    return (*kinds, "a_priori_delta") if on_differences else kinds


def unchecked(kinds: Sequence[str], verdict: str) -> list[Bound]:
    """Return rows that all have the one verdict, `outside` or `undecided`."""
    return [
        Bound(theorem.check, kind, verdict) for theorem in statements.THEOREMS for kind in kinds
    ]


def inside(degree: int, alpha: Any, x: Any) -> bool:
    """Say whether any theorem applies. They start at the paper's n = 1, which is degree 2."""
    nearby = degree >= 2 and -1 < alpha < 2 and 0 < x < 3
    return bool(nearby) and covered(exact(alpha, "alpha"), exact(x, "x"))


class PointChecker:
    """The theorems at one (alpha, x) inside the hypotheses, for any runs and these degrees."""

    def __init__(self, degrees: Sequence[int], alpha: Any, x: Any) -> None:
        self._degrees = sorted(set(degrees))
        self._exact = exact(alpha, "alpha"), exact(x, "x")
        # An error can be as small as a tiny argument, and must still be resolved.
        decades = sum(max(0, -to_decimal(abs(v)).adjusted()) for v in self._exact if v)
        self._context = decimal.Context(prec=_DIGITS + 2 * decades, Emin=-(10**8), Emax=10**8)
        wanted = [n - back for n in self._degrees for back in (0, 1)]
        found = ORACLE.truths(wanted, *self._exact, ["polynomial"], 10 * self._context.prec // 3)
        self._true = {n: Fraction(*map(int, to_rational(t.value))) for (n, _), t in found.items()}
        self._betas: dict[tuple[int, float], Decimal] = {}
        self._etas = {theorem: Etas(theorem, *self._exact) for theorem in statements.THEOREMS}
        with decimal.localcontext(self._context):
            self._alpha, self._x = map(to_decimal, self._exact)
            self._epsilon = to_decimal(exact(np.finfo(x.dtype).eps, "epsilon"))
            self._worst = {n: WorstCase(n, self._alpha, self._x) for n in self._degrees}
            sizes = residuals.estimated(self._degrees[-1], self._alpha, self._x, self._epsilon)
        self._estimates = dict(zip(("a_priori", "a_priori_delta"), sizes, strict=True))

    def run(self, values: Any, kinds: Sequence[str]) -> dict[int, list[Bound]]:
        """Return the rows for each degree, given a run's L_0, L_1, ... (NaN where it failed)."""
        finite = int(np.argmin(np.append(np.isfinite(values), False)))
        if finite and values[0] != 1:  # the error recurrence starts from e_0 = 0
            return dict.fromkeys(self._degrees, unchecked(kinds, "outside"))
        rows = dict.fromkeys(self._degrees, unchecked(kinds, "undecided"))
        decidable = [n for n in self._degrees if n < finite and {n, n - 1} <= set(self._true)]
        if not decidable:
            return rows
        with decimal.localcontext(self._context):
            sizes = {"measured": residuals.measured(values[:finite], *self._exact)}
            sizes |= self._estimates
            for n in decidable:
                error, before = (exact(values[k], "value") - self._true[k] for k in (n, n - 1))
                final, change = to_decimal(error), to_decimal(error - before)
                real_energy = energy(n, self._alpha, self._x, final, change)
                cases = {
                    kind: _Case(e1=s[0], zeta=max(s[1:n]), error=abs(final), energy=real_energy)
                    for kind, s in sizes.items()
                }
                measured = cases["measured"]
                # With the true e_1, a violation can only be the fault of zeta^delta.
                cases["a_priori_delta"] = cases["a_priori_delta"]._replace(e1=measured.e1)
                cases["worst_case"] = self._worst_case(n, measured.e1, measured.zeta)
                rows[n] = list(self._rows(n, {kind: cases[kind] for kind in kinds}))
        return rows

    def adversary(self, e1: int, zeta: int) -> dict[int, list[Bound]]:
        """Return the worst-case rows for each degree, for sizes in units of epsilon."""
        with decimal.localcontext(self._context):
            sizes = e1 * self._epsilon, zeta * self._epsilon
            return {
                n: list(self._rows(n, {"worst_case": self._worst_case(n, *sizes)}))
                for n in self._degrees
            }

    def _worst_case(self, degree: int, e1: Decimal, zeta: Decimal) -> _Case:
        worst = self._worst[degree]
        return _Case(e1, zeta, worst.error(e1, zeta), worst.energy(e1, zeta))

    def _rows(self, degree: int, cases: Mapping[str, _Case]) -> Iterator[Bound]:
        paper = float(PAPER_ETA)
        for theorem, etas in self._etas.items():
            for kind, case in cases.items():
                size = max(case.e1, case.zeta) or 1
                shares = float(case.e1 / size), float(case.zeta / size)
                least = etas.least(degree - 1, *shares)
                if least is None:
                    yield Bound(theorem.check, kind, "outside")
                    continue
                if etas.branch(paper):
                    yield self._row(theorem, kind, case, degree - 1, paper, "paper")
                if least != paper:
                    yield self._row(theorem, kind, case, degree - 1, least, "least")

    def _row(
        self, theorem: Theorem, kind: str, case: _Case, n: int, eta: float, rule: str
    ) -> Bound:
        branch = self._etas[theorem].branch(eta)
        assert branch
        arguments = n, self._alpha, self._x, Decimal(eta)
        if branch == 2 and (n, eta) not in self._betas:
            self._betas[n, eta] = statements.beta(*arguments)
        terms = Terms(*arguments, beta=self._betas.get((n, eta)), e1=case.e1, zeta=case.zeta)
        bound = theorem.bound(branch, terms)
        observed = case.energy if theorem.on_energy else case.error
        ratio = observed / bound if bound else Decimal("inf" if observed else 0)
        verdict = "held" if ratio < 1 else "violated"
        if abs(ratio - 1) < _TOO_CLOSE:
            verdict = "undecided"
        return Bound(
            theorem.check,
            kind,
            verdict,
            eta=eta,
            observed=float(observed),
            bound=float(bound),
            ratio=float(ratio),
            branch=branch,
            eta_rule=rule,
            e1=float(case.e1),
            zeta_max=float(case.zeta),
        )
