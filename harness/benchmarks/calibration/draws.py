"""What `check` says on one draw, of each harmless rewriting and of each small loss."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import product
from random import Random
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from laguerre_lab.algorithms.quantities import Gives, quantity_named
from laguerre_lab.algorithms.registry import Kind
from laguerre_lab.harness.benchmarks.calibration.rewritings import ORIGINAL, RIVALS, STEPS
from laguerre_lab.harness.benchmarks.calibration.sides import Quick, Side, real_sides
from laguerre_lab.harness.commands.check.net import GROWTH
from laguerre_lab.harness.commands.check.pairs import pair_up
from laguerre_lab.harness.commands.check.regressions import DEFAULT_FACTOR
from laguerre_lab.harness.commands.check.survey import Survey
from laguerre_lab.harness.commands.check.verdict import Verdict, judge
from laguerre_lab.harness.families.laguerre.record import LAGUERRE
from laguerre_lab.harness.measure.shape import shape_of
from laguerre_lab.harness.measure.standing import Standing
from laguerre_lab.harness.measure.status import Status
from laguerre_lab.harness.points.axes import Axes
from laguerre_lab.harness.points.region import least_gap, log_between
from laguerre_lab.harness.targets.code import Local
from laguerre_lab.harness.targets.target import Target

SIZES = (10, 30)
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


def draw(
    quantity: str, dtype: str, seed: int, losses: bool = True, where: str | None = None
) -> list[Trial]:
    computed = quantity_named(quantity)
    shape = shape_of(computed, LAGUERRE, LAGUERRE.domain(where))
    survey = Survey.drawn(shape, Axes.of(dtype=dtype, seed=seed))
    variants = {name: partial(RIVALS[quantity], step) for name, step in STEPS.items()}
    if computed.gives is Gives.RULE:
        targets = [Target(name, computed, Kind.RULE, Local(f)) for name, f in variants.items()]
        sides = dict(zip(variants, real_sides(survey, targets), strict=True))
        models = {MULTIPLIED: partial(_errors_multiplied, sides[ORIGINAL].rows)}
    else:
        quick = Quick(survey, computed)
        runs = {name: quick.side(variant) for name, variant in variants.items()}
        sides = {name: side for name, (_, side) in runs.items()}
        models = {
            m: partial(_spoilt, quick, runs[ORIGINAL][0], m) for m in (MULTIPLIED, ADDED, ROUNDED)
        }
    trials = list(_harmless(sides, dtype, seed))
    if losses:
        trials += _lossy(sides[ORIGINAL].rows, models, dtype, seed)
    return trials


def _verdict(before: pd.DataFrame, after: pd.DataFrame) -> tuple[bool, float]:
    found: Verdict = judge(pair_up(before, after), LAGUERRE, DEFAULT_FACTOR, same_target=True)
    return not found.passed, (found.table["ratio"] / found.table["allowed"]).max()


def _harmless(sides: dict[str, Side], dtype: str, seed: int) -> Iterator[Trial]:
    """Hold each rewriting to the original, and the original to one. A suspect is an alarm."""
    standings = {
        name: [Standing.of(*cast, dtype) for cast in side.screened] for name, side in sides.items()
    }
    rewritings = [name for name in sides if name != ORIGINAL]
    reversed_pair = rewritings[seed % len(rewritings)], ORIGINAL
    for before, after in [*product([ORIGINAL], rewritings), reversed_pair]:
        failed, share = _verdict(sides[before].rows, sides[after].rows)
        suspect = any(
            (standing.limits(errors.shape, GROWTH, dtype).broken_by(errors) & asked).any()
            for standing, (errors, asked) in zip(
                standings[before], sides[after].screened, strict=True
            )
        )
        yield Trial(seed, HARMLESS, f"{after} against {before}", 1, failed or suspect, share)


Model = Callable[[NDArray[np.bool_], int], tuple[pd.DataFrame, pd.DataFrame]]


def _lossy(rows: pd.DataFrame, models: dict[str, Any], dtype: str, seed: int) -> Iterator[Trial]:
    """The net takes no part: these losses are far too small for it."""
    chance, n = Random(f"losses {seed}"), rows["n"].to_numpy()
    alpha, x = (rows[name].to_numpy(object).astype(float) for name in ("alpha", "x"))
    is_rule = rows["index"].notna().any()  # the first node of 1,000 is near 0.001
    highest, least = (1000, 1e-3) if is_rule else (2000, least_gap(np.finfo(dtype)))
    start = log_between(chance.random(), least, 1000)
    places = {
        "the top quarter of degrees": n > 0.75 * highest,
        "one degree in 25": (n > highest / 4) & (n % 25 == chance.randrange(25)),
        "one decade of x": (start <= x) & (x < 10 * start),
        "α < 0": alpha < 0,
    }
    for (change, model), (where, inside), size in product(models.items(), places.items(), SIZES):
        yield Trial(seed, change, where, size, *_verdict(*model(inside, size)))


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
