"""The main job."""

from functools import partial
from os import PathLike
from pathlib import Path

from laguerre_lab.algorithms.registry import registered
from laguerre_lab.harness.claims.theorem_claims import claims_on
from laguerre_lab.harness.errors import one_of
from laguerre_lab.harness.grids.axes import checked_seed
from laguerre_lab.harness.grids.blocks import Site, into_blocks
from laguerre_lab.harness.running import tables
from laguerre_lab.harness.running.conducting import Plan, conduct
from laguerre_lab.harness.running.folder import write_whole
from laguerre_lab.harness.running.parts import Measurement, Part, cut
from laguerre_lab.harness.running.run import Run
from laguerre_lab.harness.targets.resolving import from_registry
from laguerre_lab.harness.targets.target import Target
from laguerre_lab.harness.verification import evidence, gates
from laguerre_lab.harness.verification.profiles import PROFILES, Profile

#: Bounds are checked here. Elsewhere most points lie outside the hypotheses, and would add nothing.
_BOUND_REGIONS = ("theorem", "theorem_corners", "alpha_near_minus_one")
_TABLES = ("checks", "growth", "running", "blame", "paper_figures")


def verify(
    profile: str = "standard",
    *,
    out: str | PathLike[str] | None = None,
    seed: int = 0,
    jobs: int | None = None,
    scheduler: str | None = None,
    resume: bool = False,
) -> Run:
    """Measure every built-in algorithm, and check the paper's theorems and claims.

    `profile` is "quick", "standard" or "full". The result's `passed` is the verdict, and its
    `checks` lists what was required. A finding is never an exception.
    """
    chosen = PROFILES[one_of("profile", profile, list(PROFILES))]
    targets = [from_registry(entry) for entry in registered() if entry.built_in]
    sites = chosen.sites(checked_seed(seed))
    parts = _parts(chosen, targets, sites)
    arguments = {"profile": profile, "seed": seed}
    plan = Plan("verify", arguments, targets, sites, parts, _TABLES, partial(_conclude, targets))
    return conduct(plan, out=out, resume=resume, jobs=jobs, scheduler=scheduler)


def _parts(profile: Profile, targets: list[Target], sites: list[Site]) -> list[Part]:
    def measurements(*, for_rules: bool, bounds: bool) -> list[Part]:
        share = [
            block
            for block in blocks
            if block.for_rules == for_rules
            if for_rules or (block.region in _BOUND_REGIONS) == bounds
        ]
        groups = cut(share, targets, bounds=bounds)
        return [Measurement(group, targets, bounds=bounds, adversaries=True) for group in groups]

    blocks = into_blocks(sites)
    rules = measurements(for_rules=True, bounds=False)
    bounded = measurements(for_rules=False, bounds=True)
    # On a first run, the two leading parts compile the two sets of kernels side by side.
    return [
        rules[0],
        bounded[0],
        evidence.RoundOffPart(evidence.running_sites(sites, profile.running_points)),
        *(evidence.TopicPart(name, profile.costly_claims) for name in evidence.TOPICS),
        *rules[1:],
        *bounded[1:],
        *measurements(for_rules=False, bounds=False),
    ]


def _conclude(targets: list[Target], folder: Path) -> bool:
    """Add the claims that rest on the run's own bounds, write the checks, and give the verdict."""
    names = ("bounds", "claims", "growth", "running")
    bounds, claims, growth, running = (tables.read_text(folder / f"{n}.csv", n) for n in names)
    rows = [*claims.itertuples(index=False, name=None), *map(evidence.claim_row, claims_on(bounds))]
    text = tables.header("claims") + tables.to_text("claims", sorted(rows, key=lambda row: row[-1]))
    write_whole(folder / "claims.csv", text)
    errors = tables.read_text(folder / "errors.csv", "errors", ("reference", "value"))
    checks = [
        *gates.theorems(bounds),
        *gates.rounding_models(bounds),
        *gates.running_bound(running),
        *gates.growth(growth),
        *gates.claims(tables.read_text(text, "claims")),
        *gates.accuracy(errors, targets),
    ]
    stored = ((gate, subject, int(passed), detail) for gate, subject, passed, detail in checks)
    write_whole(folder / "checks.csv", [tables.header("checks"), tables.to_text("checks", stored)])
    return all(check.passed for check in checks)
