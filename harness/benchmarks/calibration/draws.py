"""What `check` says on one draw, of each harmless rewriting and of each small loss."""

from collections.abc import Callable, Iterator
from functools import lru_cache, partial
from itertools import chain, product
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from laguerre_lab.algorithms.quantities import Gives, Quantity, quantity_named
from laguerre_lab.algorithms.registry import Kind
from laguerre_lab.harness.benchmarks.calibration.places import places_of
from laguerre_lab.harness.benchmarks.calibration.rewritings import ORIGINAL
from laguerre_lab.harness.benchmarks.calibration.sides import Quick, Side, real_sides
from laguerre_lab.harness.benchmarks.calibration.variants import variants_of
from laguerre_lab.harness.commands.check.net import GROWTH
from laguerre_lab.harness.commands.check.pairs import pair_up
from laguerre_lab.harness.commands.check.regressions import DEFAULT_FACTOR
from laguerre_lab.harness.commands.check.survey import Survey
from laguerre_lab.harness.commands.check.verdict import Verdict, judge
from laguerre_lab.harness.families.family import Family
from laguerre_lab.harness.families.known import family_of
from laguerre_lab.harness.families.laguerre.record import LAGUERRE
from laguerre_lab.harness.measure.shape import shape_of
from laguerre_lab.harness.measure.standing import Standing
from laguerre_lab.harness.measure.status import Status
from laguerre_lab.harness.points.axes import Axes
from laguerre_lab.harness.points.cast import ORDINARY
from laguerre_lab.harness.targets.code import Local
from laguerre_lab.harness.targets.target import Target

SIZES = (10, 30)
#: So many lean draws share a sample of the regions, and one in so many has the net.
SAMPLE_EVERY, NET_EVERY = 10, 40
HARMLESS = "harmless"
MULTIPLIED, ADDED, ROUNDED = "error multiplied", "error added", "added to correct rounding"


class Trial(NamedTuple):
    """One verdict. `size` is how many times the loss is, and 1 for a harmless rewriting."""

    seed: int
    change: str
    where: str
    size: int
    failed: bool
    share: float  # the most of its allowance that any comparison used


class Subject(NamedTuple):
    """What is checked. A lean draw tries one rewriting and one loss of 30 times, each in turn."""

    quantity: str
    dtype: str
    family: str = LAGUERRE.name
    where: str | None = None
    lean: bool = False


def draw(subject: Subject, seed: int, losses: bool = True) -> list[Trial]:
    family, computed = family_of(subject.family), quantity_named(subject.quantity)
    survey = _lean_survey(subject, seed) if subject.lean else _survey(subject, seed)
    variants = variants_of(family, computed)
    comparisons = _comparisons([name for name in variants if name != ORIGINAL], seed, subject.lean)
    variants = {name: variants[name] for name in dict.fromkeys(chain(*comparisons))}
    if computed.gives is Gives.RULE:
        targets = [_rule_target(name, computed, family, f) for name, f in variants.items()]
        sides = dict(zip(variants, real_sides(survey, targets), strict=True))
        models = {MULTIPLIED: partial(_errors_multiplied, sides[ORIGINAL].rows)}
    else:
        quick = Quick(survey, computed)
        runs = {name: quick.side(variant) for name, variant in variants.items()}
        sides = {name: side for name, (_, side) in runs.items()}
        models = {
            m: partial(_spoilt, quick, runs[ORIGINAL][0], m) for m in (MULTIPLIED, ADDED, ROUNDED)
        }
    trials = list(_harmless(sides, comparisons, family, subject.dtype, seed))
    if losses:
        trials += _lossy(sides[ORIGINAL].rows, models, family, seed, subject.lean)
    return trials


@lru_cache(maxsize=1)
def _survey(subject: Subject, seed: int) -> Survey:
    family = family_of(subject.family)
    shape = shape_of(quantity_named(subject.quantity), family, family.domain(subject.where))
    return Survey.drawn(shape, Axes.of(dtype=subject.dtype, seed=seed))


def _lean_survey(subject: Subject, seed: int) -> Survey:
    """The lattice, which is most of the sites, is fresh. The rest cost far more to draw."""
    shared = _survey(subject, seed - seed % SAMPLE_EVERY)
    shape, sample = shared.shape, [site for site in shared.sites if site.region != ORDINARY]
    casts = [] if (seed + 1) % NET_EVERY else shape.net(subject.dtype, seed)
    return Survey(shape, shape.lattice(subject.dtype, seed) + sample, [(c, None) for c in casts])


def _comparisons(rewritings: list[str], seed: int, lean: bool) -> list[tuple[str, str]]:
    """Return (before, after): each rewriting held to the original, and the original to one."""
    forward = [(ORIGINAL, name) for name in rewritings]
    backward = [(name, ORIGINAL) for name in rewritings]
    if not lean:
        return [*forward, backward[seed % len(backward)]]
    turn = seed + seed // NET_EVERY  # so that the net does not always meet the same one
    return [[*forward, *backward][turn % (2 * len(rewritings))]]


def _rule_target(name: str, quantity: Quantity, family: Family, rule: Callable[..., Any]) -> Target:
    return Target(name, quantity, Kind.RULE, Local(rule), arguments=family.roster.arguments)


def _verdict(before: pd.DataFrame, after: pd.DataFrame, family: Family) -> tuple[bool, float]:
    found: Verdict = judge(pair_up(before, after), family, DEFAULT_FACTOR, same_target=True)
    return not found.passed, (found.table["ratio"] / found.table["allowed"]).max()


def _harmless(
    sides: dict[str, Side],
    comparisons: list[tuple[str, str]],
    family: Family,
    dtype: str,
    seed: int,
) -> Iterator[Trial]:
    """A suspect in the net is an alarm too."""
    standings = {
        name: [Standing.of(*cast, dtype) for cast in side.screened] for name, side in sides.items()
    }
    for before, after in comparisons:
        failed, share = _verdict(sides[before].rows, sides[after].rows, family)
        suspect = any(
            (standing.limits(errors.shape, GROWTH, dtype).broken_by(errors) & asked).any()
            for standing, (errors, asked) in zip(
                standings[before], sides[after].screened, strict=True
            )
        )
        yield Trial(seed, HARMLESS, f"{after} against {before}", 1, failed or suspect, share)


def _lossy(
    rows: pd.DataFrame, models: dict[str, Any], family: Family, seed: int, lean: bool
) -> Iterator[Trial]:
    """The net takes no part: these losses are far too small for it."""
    places = places_of(rows, family, seed)
    losses = list(product(models, places, SIZES[-1:] if lean else SIZES))
    if lean:
        losses = [losses[seed % len(losses)]]
    for change, where, size in losses:
        before, after = models[change](places[where], size)
        yield Trial(seed, change, where, size, *_verdict(before, after, family))


@np.errstate(all="ignore")
def _spoilt(
    quick: Quick, values: NDArray[Any], change: str, inside: NDArray[np.bool_], size: int
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Return the rows before and after the loss, which is rounded into the values themselves."""
    values = quick.rounded if change == ROUNDED else values
    before, epsilon = quick.rows(values), np.longdouble(np.finfo(quick.dtype).eps)
    fine = inside & before["status"].isin([Status.OK]).to_numpy() & ~before["wrong"].to_numpy()
    if change == MULTIPLIED:
        worse = quick.truth + size * (values - quick.truth)
    else:
        errors = before["scaled_error"].to_numpy()[fine].clip(0.5)
        typical = 1 if change == ROUNDED else np.exp(np.log(errors).sum() / max(len(errors), 1))
        worse = values * (1 + size * typical * epsilon)
    return before, quick.rows(np.where(fine, worse.astype(quick.dtype), values))


def _errors_multiplied(
    rows: pd.DataFrame, inside: NDArray[np.bool_], size: int
) -> tuple[pd.DataFrame, pd.DataFrame]:
    return rows, rows.assign(scaled_error=rows["scaled_error"] * np.where(inside, size, 1))
