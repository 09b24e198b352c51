"""`verify`: measure every built-in, and check the paper."""

from collections.abc import Sequence
from functools import partial
from os import PathLike
from pathlib import Path

import pandas as pd

from laguerre_lab.algorithms.registry import registered
from laguerre_lab.harness.arguments import checked_seed
from laguerre_lab.harness.commands.report import REPORTER
from laguerre_lab.harness.errors import one_of
from laguerre_lab.harness.families.family import Family, Theorems
from laguerre_lab.harness.families.known import DEFAULT_FAMILY
from laguerre_lab.harness.formats import tables
from laguerre_lab.harness.formats.files import write_whole
from laguerre_lab.harness.formats.rows import ClaimRow
from laguerre_lab.harness.measure.shape import Shape, rule_shape, value_shape
from laguerre_lab.harness.paper import evidence, gates
from laguerre_lab.harness.paper.claims.theorem_claims import claims_on
from laguerre_lab.harness.paper.linear.gates import COMPARED, linear_theorem
from laguerre_lab.harness.paper.linear.rows import LinearTheorem
from laguerre_lab.harness.paper.profiles import BOUND_REGIONS, PROFILES, Profile
from laguerre_lab.harness.paper.theorems.bounds import RoundOffTheorems
from laguerre_lab.harness.points.site import Block, Site
from laguerre_lab.harness.points.space import Grid
from laguerre_lab.harness.run.conductor import conduct
from laguerre_lab.harness.run.execution import Execution
from laguerre_lab.harness.run.part import Measurement, Part, cut
from laguerre_lab.harness.run.plan import Plan
from laguerre_lab.harness.run.run import Run
from laguerre_lab.harness.targets.resolver import from_registry
from laguerre_lab.harness.targets.target import Target

_TABLES = ("checks", "growth", "running", "blame", "paper_figures")
# A normalized rule differs from the plain one by one constant, and large rules take most time.
_MOST_NORMALIZED_POINTS = 200


def verify(
    profile: str = "standard",
    *,
    out: str | PathLike[str] | None = None,
    seed: int = 0,
    jobs: int | None = None,
    scheduler: str | None = None,
    resume: bool = False,
) -> Run:
    """Measure every built-in Laguerre algorithm, and test the theorems and claims of Huang and Yu.

    It passes if no theorem is violated, each claim gets the verdict that we have recorded for it
    (which for some is "refuted"), and each built-in keeps the accuracy that it declares.

    Arguments:
        profile: "quick", "standard" or "full", which go to degree 1,000, 4,000 and 100,000.
        out: A folder for the tables and a report. Without it, nothing is kept.
        seed: Decides the points that are drawn.
        jobs: The number of local processes; by default, one a core.
        scheduler: The address of a Dask cluster to run on.
        resume: Do only what the interrupted run in `out` still lacks.

    Returns:
        A `Run`. Its `passed` is the verdict, `checks` lists what was required, and `claims` sets
        what the paper says beside what was measured. A failed check raises no exception.

    Limits:
        It tests at finitely many points, and proves no theorem. "quick" leaves out the costly
        claims. It takes about half a minute on two cores, and the others take minutes.

    Example:
        >>> from laguerre_lab.harness import verify
        >>> run = verify("quick")
        >>> run.passed
        True
    """
    chosen = PROFILES[one_of("profile", profile, list(PROFILES))]
    execution = Execution(jobs=jobs, scheduler=scheduler, out=out, resume=resume)
    family = DEFAULT_FAMILY
    values, rules = value_shape(family), rule_shape(family)
    targets = [from_registry(entry) for entry in registered() if entry.built_in]
    grids = chosen.grids(values.space, rules.space, checked_seed(seed))
    plan = Plan(
        command="verify",
        arguments={"profile": profile, "seed": seed},
        family=family,
        targets=targets,
        grids=grids,
        parts=_parts(chosen, targets, grids, values, rules),
        more_tables=_TABLES,
        conclude=partial(_conclude, family, chosen, targets),
    )
    return conduct(plan, execution, REPORTER)


def _parts(
    profile: Profile, targets: list[Target], grids: list[Grid], values: Shape, rules: Shape
) -> list[Part]:
    def sites_of(shape: Shape) -> list[Site]:
        return [site for grid in grids if grid.space is shape.space for site in grid.sites]

    def measurements(
        shape: Shape,
        blocks: Sequence[Block],
        among: list[Target],
        theorems: Sequence[Theorems] = (),
    ) -> list[Part]:
        fitting = [target for target in among if target.quantity.gives is shape.gives]
        groups = cut(blocks, among, theorems)
        return [Measurement(group, fitting, shape.truth, theorems=theorems) for group in groups]

    blocks = values.space.blocks(sites_of(values))
    near_theorems = [block for block in blocks if block.region in BOUND_REGIONS]
    elsewhere = [block for block in blocks if block.region not in BOUND_REGIONS]
    rule_blocks = rules.space.blocks(sites_of(rules))
    small_rules = [block for block in rule_blocks if block.n[0] <= _MOST_NORMALIZED_POINTS]
    large_rules = [block for block in rule_blocks if block.n[0] > _MOST_NORMALIZED_POINTS]
    plain = [target for target in targets if not target.quantity.normalizes]
    first_rules, *other_rules = measurements(rules, small_rules, targets)
    linear = LinearTheorem(only=COMPARED)
    first_bounded, *other_bounded = measurements(
        values, near_theorems, targets, [RoundOffTheorems(adversaries=True), linear]
    )
    traced = evidence.running_sites(sites_of(values), profile.running_points)
    return [
        # On a first run, these two compile the two sets of kernels side by side.
        first_rules,
        first_bounded,
        evidence.RoundOffPart(values.family, traced),
        *(evidence.TopicPart(name, profile.costly_claims) for name in evidence.TOPICS),
        *measurements(rules, large_rules, plain),
        *other_rules,
        *other_bounded,
        *measurements(values, elsewhere, targets, [linear]),
    ]


def _conclude(family: Family, profile: Profile, targets: list[Target], folder: Path) -> bool:
    """Add the claims that rest on the run's own bounds, write the checks, and give the verdict."""

    def read(name: str, *without: str) -> pd.DataFrame:
        return tables.read_text(folder / f"{name}.csv", name, without)

    def write(name: str, rows: Sequence[object]) -> None:
        write_whole(folder / f"{name}.csv", [tables.header(name), tables.to_text(name, rows)])

    bounds, errors = read("bounds"), read("errors", "reference", "value")
    claims = [ClaimRow(**row) for row in read("claims").to_dict("records")]
    claims += map(evidence.claim_row, claims_on(bounds))
    write("claims", sorted(claims, key=lambda claim: claim.section))
    checks = [
        *gates.theorems(bounds),
        *linear_theorem(bounds, profile.values, profile.linear_points),
        *gates.rounding_models(bounds),
        *gates.running_bound(read("running")),
        *gates.growth(read("growth")),
        *gates.claims(read("claims")),
        *gates.oracle(errors),
        *gates.accuracy(errors, targets, family),
    ]
    write("checks", checks)
    return all(check.passed for check in checks)
