"""The parts of `verify` that are not grids of errors: claims, growth and traced runs."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from laguerre_lab.algorithms.quantities import quantity_named
from laguerre_lab.algorithms.recurrences.modified import modified, modified_termwise
from laguerre_lab.algorithms.recurrences.standard import standard
from laguerre_lab.algorithms.registry import Kind
from laguerre_lab.harness.blame.attribution import attribute
from laguerre_lab.harness.blame.call import Subject
from laguerre_lab.harness.families.family import Family
from laguerre_lab.harness.formats.float_text import format_float
from laguerre_lab.harness.formats.rows import BlameRow, ClaimRow, FigureRow, RunningRow
from laguerre_lab.harness.formats.run_folder import Result
from laguerre_lab.harness.formats.tables import to_text
from laguerre_lab.harness.paper.claims import evaluation, residual_sizes, spectral
from laguerre_lab.harness.paper.claims.claim import Claim, Finding
from laguerre_lab.harness.paper.fixed_points import CONJECTURE
from laguerre_lab.harness.paper.linear.adversary import adversarial_rows
from laguerre_lab.harness.paper.theorems.growth import growth_rows
from laguerre_lab.harness.points.site import Point, Site

TOPICS = {t.name: t for t in (*evaluation.TOPICS, *spectral.TOPICS, *residual_sizes.TOPICS)}

_TRACED_REGIONS = ("near_zero", "oscillatory", "theorem", "beside_root")


def claim_row(claim: Claim[Any], *, run: bool = True) -> ClaimRow:
    skipped = Finding("not_run", "Left to the standard profile.")
    finding = claim.judge(claim.measure()) if run else skipped
    return ClaimRow(
        claim=claim.name,
        verdict=finding.verdict,
        expected=claim.expected,
        paper_says=claim.paper_says,
        measured=finding.measured,
        section=claim.section,
    )


@dataclass(frozen=True)
class TopicPart:
    topic: str
    costly: bool  # the costly claims too, and the figures

    def __call__(self, skipped: list[str]) -> Result:
        topic = TOPICS[self.topic]
        claims = [claim_row(claim, run=self.costly or not claim.costly) for claim in topic.claims]
        figures = topic.figures if self.costly else ()
        points = [
            FigureRow(figure=figure.number, **point)
            for figure in figures
            for point in figure.measure().to_dict("records")
        ]
        texts = {
            "claims": to_text("claims", claims),
            "paper_figures": to_text("paper_figures", points),
        }
        return Result(texts, skipped=skipped)


@dataclass(frozen=True)
class RoundOffPart:
    """The growth of error, the adversary, the running bound at some sites, and the conjecture."""

    family: Family
    sites: Sequence[Site]

    def __call__(self, skipped: list[str]) -> Result:
        texts = {
            "growth": to_text("growth", growth_rows()),
            "bounds": to_text("bounds", adversarial_rows()),
            "running": to_text("running", _running_rows(self.family, self.sites)),
            "blame": to_text("blame", _blame_rows(self.family)),
        }
        return Result(texts, skipped=skipped)


def running_sites(sites: Sequence[Site], count: int) -> list[Site]:
    """Return `count` of the sites, with the witness against the paper's own estimate first."""
    fit = [
        site
        for site in sites
        if site.region in _TRACED_REGIONS and site.dtype == "float64"
        if 2 <= site.n <= 1000 and site.at <= 100
    ]
    return [residual_sizes.WITNESS, *fit[:: max(len(fit) // count, 1)]][:count]


def _subject(recurrence: Callable[..., Any], family: Family) -> Subject:
    return Subject(recurrence, Kind.RECURRENCE, quantity_named("polynomial"), family)


def _running_rows(family: Family, sites: Sequence[Site]) -> Iterator[RunningRow]:
    """Hold both orderings of the modified recurrence to their first-order running bound."""
    for recurrence in (modified, modified_termwise):
        for site in sites:
            found = attribute(_subject(recurrence, family), Point(site.n, site.alpha, site.at))
            error = abs(found.error)
            verdict = "held" if error <= found.bound else "violated"
            yield RunningRow(
                algorithm=recurrence.__name__,
                n=site.n,
                alpha=format_float(site.alpha),
                x=format_float(site.at),
                observed=error,
                bound=found.bound,
                ratio=error / found.bound if found.bound else float(error > 0),
                verdict=verdict if found.first_order else "undecided",
            )


def _blame_rows(family: Family) -> Iterator[BlameRow]:
    for recurrence in (standard, modified):
        found = attribute(_subject(recurrence, family), CONJECTURE)
        for line in found.lines.to_dict("records"):
            yield BlameRow(
                algorithm=recurrence.__name__,
                n=found.n,
                alpha=format_float(found.alpha),
                x=format_float(found.x),
                error=found.error,
                source=line["source"],
                operation=line["operation"],
                contribution=line["contribution"],
                bound=line["bound"],
            )
