"""The parts of `verify` that are not grids of errors: claims, growth and traced runs."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from laguerre_lab.algorithms.recurrences.modified import modified, modified_termwise
from laguerre_lab.algorithms.recurrences.standard import standard
from laguerre_lab.harness.blame.attribution import attribute
from laguerre_lab.harness.claims import evaluation, residual_sizes, spectral
from laguerre_lab.harness.claims.claim import FIGURE_COLUMNS, Claim, Finding
from laguerre_lab.harness.grids.blocks import Site
from laguerre_lab.harness.running.parts import Result
from laguerre_lab.harness.running.tables import to_text
from laguerre_lab.harness.theorems.growth import growth_rows

TOPICS = {t.name: t for t in (*evaluation.TOPICS, *spectral.TOPICS, *residual_sizes.TOPICS)}

_TRACED_REGIONS = ("near_zero", "oscillatory", "theorem", "beside_root")
_CONJECTURE = (1000, 0.0, 1e-3)


def claim_row(claim: Claim[Any], *, run: bool = True) -> tuple[str, ...]:
    """Return the row of `claims.csv`."""
    skipped = Finding("not_run", "Left to the standard profile.")
    finding = claim.judge(claim.measure()) if run else skipped
    return (
        claim.name,
        finding.verdict,
        claim.expected,
        claim.paper_says,
        finding.measured,
        claim.section,
    )


@dataclass(frozen=True)
class TopicPart:
    topic: str
    costly: bool  # the costly claims too, and the figures

    def __call__(self, skipped: list[str]) -> Result:
        topic = TOPICS[self.topic]
        claims = [claim_row(claim, run=self.costly or not claim.costly) for claim in topic.claims]
        curves = [
            figure.measure().assign(figure=figure.number)[list(FIGURE_COLUMNS)]
            for figure in (topic.figures if self.costly else ())
        ]
        points = (row for curve in curves for row in curve.itertuples(index=False, name=None))
        texts = {
            "claims": to_text("claims", claims),
            "paper_figures": to_text("paper_figures", points),
        }
        return Result(texts, skipped=skipped)


@dataclass(frozen=True)
class RoundOffPart:
    """The growth of error, the running bound at some sites, and the paper's conjecture."""

    sites: Sequence[Site]

    def __call__(self, skipped: list[str]) -> Result:
        rows = {"growth": growth_rows(), "running": _running(self.sites), "blame": _blame()}
        return Result({name: to_text(name, found) for name, found in rows.items()}, skipped=skipped)


def running_sites(sites: Sequence[Site], count: int) -> list[Site]:
    """Return `count` of the sites, with the witness against the paper's own estimate first."""
    fit = [
        site
        for site in sites
        if site.region in _TRACED_REGIONS and site.dtype == "float64"
        if 2 <= site.n <= 1000 and site.at <= 100
    ]
    return [residual_sizes.WITNESS, *fit[:: max(len(fit) // count, 1)]][:count]


def _running(sites: Sequence[Site]) -> Iterator[tuple[Any, ...]]:
    for recurrence in (modified, modified_termwise):
        for _, _, n, alpha, x in sites:
            found = attribute(recurrence, n, alpha, x)
            error = abs(found.error)
            verdict = "held" if error <= found.bound else "violated"
            verdict = verdict if found.first_order else "undecided"
            ratio = error / found.bound if found.bound else float(error > 0)
            yield recurrence.__name__, n, float(alpha), float(x), error, found.bound, ratio, verdict


def _blame() -> Iterator[tuple[Any, ...]]:
    for recurrence in (standard, modified):
        found = attribute(recurrence, *_CONJECTURE)
        lines = found.lines[["source", "operation", "contribution", "bound"]]
        for line in lines.itertuples(index=False, name=None):
            yield recurrence.__name__, *_CONJECTURE, found.error, *line
