"""The rows of `bounds.csv` for the paper's theorems: each theorem, with each kind of zeta.

Doubles decide a row that is clear of its bound by a wide margin. The rest are decided in high
precision, so a verdict is the same either way.
"""

import decimal
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from laguerre_lab.algorithms.fused_emulation import Floats
from laguerre_lab.harness.formats.float_text import format_float
from laguerre_lab.harness.formats.rows import BoundRow
from laguerre_lab.harness.paper.theorems import statements
from laguerre_lab.harness.paper.theorems.eta import Choice, Etas
from laguerre_lab.harness.paper.theorems.precise import Precise
from laguerre_lab.harness.paper.theorems.rough import Evidence, Layout, Residuals, rough_evidence
from laguerre_lab.harness.paper.theorems.statements import Case, Theorem

#: Of the bound, or of the worst case if that is larger. Doubles are good to a thousandth of this.
MARGIN = 1e-6
_TOO_CLOSE = Decimal("1e-30")


@dataclass(frozen=True, eq=False)
class Subject:
    """A recurrence's runs, or else an adversary's sizes of e_1 and zeta in units of epsilon."""

    label: str
    kinds: Sequence[str]  # of zeta
    values: Floats | None = None  # as the `Layout` places them, with NaN where it failed
    sizes: tuple[int, int] = (0, 0)


class _Column(NamedTuple):
    """One check of one subject. Its arrays run over the points."""

    theorem: Theorem
    kind: str
    rule: str  # by which eta is chosen
    choice: Choice
    case: Case
    worst: Floats  # what `MARGIN` refers to; inf where doubles cannot be trusted


def unchecked(subject: Subject, verdict: str, **place: Any) -> Iterator[BoundRow]:
    """Yield rows with no numbers, at a given dtype, n, alpha and x."""
    for theorem in statements.THEOREMS:
        for kind in subject.kinds:
            yield BoundRow.blank(theorem.check, kind, verdict, algorithm=subject.label, **place)


class Checker:
    """The theorems at points that are `covered`, and of degree 2 or more."""

    def __init__(self, layout: Layout, dtype: str) -> None:
        self._layout, self._dtype, self._alpha = layout, dtype, format_float(layout.alpha)
        self._points = list(zip(layout.degrees.tolist(), map(format_float, layout.xs), strict=True))
        self._etas = Etas(layout.degrees, layout.alpha, layout.xs)
        self._precise = cache(
            lambda x: Precise(layout.degrees[layout.xs == x].tolist(), layout.alpha, x)
        )
        self._precise_cases = cache(self._cases_at)

    def rows(self, subjects: Sequence[Subject]) -> Iterator[BoundRow]:
        residuals = [
            Residuals.of_adversary(self._layout, *subject.sizes)
            if subject.values is None
            else Residuals.of_runs(self._layout, subject.values)
            for subject in subjects
        ]
        for subject, rough in zip(subjects, rough_evidence(self._layout, residuals), strict=True):
            spoilt = self._spoilt(subject, rough.trusted)
            columns = [
                self._rows(subject, c, spoilt) for c in self._columns(subject, rough, spoilt)
            ]
            for point, rows in enumerate(zip(*columns, strict=True)):
                if point in spoilt:
                    yield from unchecked(subject, spoilt[point], **self._place(point))
                else:
                    yield from filter(None, rows)

    def _place(self, point: int) -> dict[str, Any]:
        n, x = self._points[point]
        return {"dtype": self._dtype, "n": n, "alpha": self._alpha, "x": x}

    def _spoilt(self, subject: Subject, trusted: NDArray[np.bool_]) -> dict[int, str]:
        """Return the points at which a run gives nothing to check, each with its verdict."""
        if subject.values is None:
            return {}
        starts, first = self._layout.starts, subject.values[self._layout.starts]
        failures = np.concatenate([[0], np.cumsum(~np.isfinite(subject.values))])
        failed = failures[starts + self._layout.degrees + 1] > failures[starts]
        spoilt = dict.fromkeys(np.flatnonzero(failed).tolist(), "undecided")
        # The error recurrence starts from e_0 = 0.
        spoilt |= dict.fromkeys(
            np.flatnonzero(np.isfinite(first) & (first != 1)).tolist(), "outside"
        )
        for point in np.flatnonzero(~trusted).tolist():
            if point not in spoilt and not self._precise_cases(subject, point):
                spoilt[point] = "undecided"
        return spoilt

    def _columns(
        self, subject: Subject, rough: Evidence, spoilt: dict[int, str]
    ) -> Iterator[_Column]:
        cases = np.stack([rough.cases[kind] for kind in subject.kinds])
        e1, zeta = cases[:, 0], cases[:, 1]
        for point in set(np.flatnonzero(~rough.trusted).tolist()) - set(spoilt):
            precise = self._precise_cases(subject, point)
            for at, kind in enumerate(subject.kinds):  # only their ratio matters to eta
                size = max(precise[kind].e1, precise[kind].zeta) or 1
                e1[at, point], zeta[at, point] = precise[kind].e1 / size, precise[kind].zeta / size
        for theorem in statements.THEOREMS:
            worst = np.where(rough.trusted, theorem.observed(rough.cases["worst_case"]), np.inf)
            choices = self._etas.choose(theorem, e1, zeta)
            for at, kind in enumerate(subject.kinds):
                for rule, choice in zip(("paper", "least"), choices, strict=True):
                    own = Choice(*(numbers[at] for numbers in choice))
                    yield _Column(theorem, kind, rule, own, Case(*cases[at]), worst)

    def _rows(
        self, subject: Subject, column: _Column, spoilt: dict[int, str]
    ) -> Iterator[BoundRow | None]:
        """Yield a row for each point, or None where it has none."""
        theorem, kind, rule, choice, case, worst = column
        with np.errstate(all="ignore"):
            seen = theorem.observed(case)
            # It is an energy's square root that doubles get right to a share of the worst case.
            size, line, most = np.power(
                [seen, choice.bound, worst], 0.5 if theorem.on_energy else 1
            )
            clear = abs(size - line) > MARGIN * np.maximum(line, most)
        numbers = (array.tolist() for array in (*choice, seen, case.e1, case.zeta, clear))
        least, paper_eta = rule == "least", float(statements.PAPER_ETA)
        for point, cells in enumerate(zip(self._points, *numbers, strict=True)):
            (n, x), eta, branch, bound, observed, e1, zeta, is_clear = cells
            if least and not branch:
                place = self._place(point)
                yield BoundRow.blank(
                    theorem.check, kind, "outside", algorithm=subject.label, **place
                )
            elif not branch or (least and eta == paper_eta) or point in spoilt:
                yield None
            else:
                row = BoundRow(
                    check=theorem.check,
                    zeta=kind,
                    algorithm=subject.label,
                    dtype=self._dtype,
                    n=n,
                    alpha=self._alpha,
                    x=x,
                    eta=eta,
                    observed=observed,
                    bound=bound,
                    ratio=observed / bound if is_clear else None,
                    verdict="held" if observed < bound else "violated",
                    branch=branch,
                    eta_rule=rule,
                    e1=e1,
                    zeta_max=zeta,
                )
                yield row if is_clear else self._refined(row, theorem, subject, point)

    def _refined(self, row: BoundRow, theorem: Theorem, subject: Subject, point: int) -> BoundRow:
        """Decide the row again in high precision, with the same eta."""
        row.verdict = "undecided"
        if not (cases := self._precise_cases(subject, point)):
            return row
        case, precise = cases[row.zeta], self._precise(self._layout.xs[point])
        assert row.branch
        assert row.eta
        with decimal.localcontext(precise.context):
            bound = precise.bound(theorem, row.branch, row.n, row.eta, case)
            observed = theorem.observed(case)
            ratio = observed / bound if bound else Decimal("inf" if observed else 0)
            if abs(ratio - 1) >= _TOO_CLOSE:
                row.verdict = "held" if ratio < 1 else "violated"
        row.observed, row.bound, row.ratio = float(observed), float(bound), float(ratio)
        row.e1, row.zeta_max = float(case.e1), float(case.zeta)
        return row

    def _cases_at(self, subject: Subject, point: int) -> dict[str, Case]:
        precise = self._precise(self._layout.xs[point])
        start, degree = int(self._layout.starts[point]), int(self._layout.degrees[point])
        with decimal.localcontext(precise.context):
            if subject.values is None:
                return precise.of_adversary(degree, *subject.sizes)
            return precise.of_run(subject.values[start : start + degree + 1])
