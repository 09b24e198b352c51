"""What a check tries, and trying it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import pandas as pd

from laguerre_lab.harness.commands.check.neighbours import Outcome, Rearranging, chosen_calls
from laguerre_lab.harness.commands.check.net import Catch, Screening
from laguerre_lab.harness.errors import InputError
from laguerre_lab.harness.formats import tables
from laguerre_lab.harness.formats.baseline import Baseline
from laguerre_lab.harness.formats.point_file import PointFile
from laguerre_lab.harness.measure.shape import Shape
from laguerre_lab.harness.measure.standing import Standing, no_digit_error
from laguerre_lab.harness.measure.summary import is_wrong
from laguerre_lab.harness.points.axes import Axes
from laguerre_lab.harness.points.cast import ORDINARY, Cast
from laguerre_lab.harness.points.site import Site
from laguerre_lab.harness.run.conductor import results_of
from laguerre_lab.harness.run.execution import Execution
from laguerre_lab.harness.run.plan import measurement_plan
from laguerre_lab.harness.targets.target import Target

_SIDES = 2
_NET_PARTS = 2  # each starts a process for the target


@dataclass(frozen=True)
class Survey:
    """The sites that the oracle measures, and the casts, with a baseline's standing in each."""

    shape: Shape
    sites: Sequence[Site]
    casts: Sequence[tuple[Cast, Standing | None]]
    narrowed: str | None = None  # what is left out, if the usual net is

    @classmethod
    def drawn(cls, shape: Shape, axes: Axes) -> "Survey":
        dtype = axes.only_dtype("check")
        sites = shape.space.sites(axes, _SIDES * shape.rows_a_site, shape.check_density)
        if axes.regions:
            narrowed = f"anything but a random sample of {', '.join(axes.regions)}"
            return cls(shape, sites, _unjudged(shape.casts_around(sites)), narrowed)
        sites = shape.lattice(dtype, axes.seed) + sites
        casts = dict.fromkeys([*shape.net(dtype, axes.seed), *shape.casts_around(sites)])
        return cls(shape, sites, _unjudged(list(casts)))

    @classmethod
    def given(cls, shape: Shape, file: PointFile, dtype: Any) -> "Survey":
        sites = file.sites(shape.space, dtype, _SIDES * shape.rows_a_site)
        if len({site.dtype for site in sites}) > 1:
            raise InputError("check takes one dtype at a time")
        chose_places = shape.space.coordinate in file.table
        casts = [] if chose_places else shape.casts_around(sites)
        return cls(shape, sites, _unjudged(casts), "anything but the points given")

    @classmethod
    def stored(cls, shape: Shape, baseline: Baseline) -> "Survey":
        has_net = any(cast.region == ORDINARY for cast, _ in baseline.casts)
        narrowed = None if has_net else "anything but the baseline's own points"
        return cls(shape, baseline.sites(shape.space), baseline.casts, narrowed)


class Evidence(NamedTuple):
    errors: pd.DataFrame  # of all the targets, with the column `wrong`
    catches: list[Catch]
    outcomes: list[Outcome]
    given_up: bool  # on the first target, after it kept hanging or crashing


def _unjudged(casts: Sequence[Cast]) -> list[tuple[Cast, Standing | None]]:
    return [(cast, None) for cast in casts]


def carry_out(
    survey: Survey, targets: Sequence[Target], factor: float, execution: Execution
) -> Evidence:
    """Run the target, and the rival that may follow it."""
    shape, timeout = survey.shape, execution.timeout
    measuring = measurement_plan("check", shape, targets, survey.sites, execution).parts
    shares = [survey.casts[k::_NET_PARTS] for k in range(_NET_PARTS)]
    screening = [
        Screening(casts, targets, shape.sheet, shape.truth, factor, timeout)
        for casts in filter(None, shares)
    ]
    calls = chosen_calls(survey.sites) if shape.takes_arrays else []
    rearranging = [Rearranging(calls, targets[0], shape.truth, factor, timeout)] if calls else []
    results = results_of("check", [*measuring, *screening, *rearranging], targets, execution)

    found = [item for result in results for item in result.found or ()]
    return Evidence(
        errors=read_rows("".join(result.tables.get("errors", "") for result in results)),
        catches=[item for item in found if isinstance(item, Catch)],
        outcomes=[item for item in found if isinstance(item, Outcome)],
        given_up=sum(result.strikes.get(targets[0].key, 0) for result in results) >= 1,
    )


def read_rows(text: str) -> pd.DataFrame:
    """Return rows of errors, with the column `wrong`. A 0 for a tiny subnormal lost no digit."""
    errors = tables.read_text(tables.header("errors") + text, "errors")
    lost_little = errors["scaled_error"] < no_digit_error(errors["dtype"].iloc[0])
    return errors.assign(wrong=is_wrong(errors) & ~lost_little)
