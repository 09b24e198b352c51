"""What a check tries."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from laguerre_lab.harness.commands.check.matching import in_regions
from laguerre_lab.harness.commands.check.recorded import Recorded
from laguerre_lab.harness.commands.check.sides import Sides
from laguerre_lab.harness.errors import InputError
from laguerre_lab.harness.formats.baseline import Baseline
from laguerre_lab.harness.formats.point_file import PointFile
from laguerre_lab.harness.measure.shape import Shape
from laguerre_lab.harness.measure.standing import Standing
from laguerre_lab.harness.points.axes import Axes
from laguerre_lab.harness.points.cast import ORDINARY, Cast
from laguerre_lab.harness.points.site import GIVEN, Site

_SIDES = 2


@dataclass(frozen=True)
class Survey:
    """The sites that the oracle measures, and the casts, with a baseline's standing in each."""

    shape: Shape
    sites: Sequence[Site]
    casts: Sequence[tuple[Cast, Standing | None]]
    narrowed: str | None = None  # what is left out, if the usual net is
    chosen: bool = False  # by the user, so that a recorded side must have them all
    notes: Sequence[str] = ()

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
        sites, notes = shape.space.kept(sites)
        chose_places = shape.space.coordinate in file.table
        casts = [] if chose_places else shape.casts_around(sites)
        narrowed = "anything but the points given"
        return cls(shape, sites, _unjudged(casts), narrowed, True, [*file.notes, *notes])

    @classmethod
    def stored(cls, shape: Shape, baseline: Baseline) -> "Survey":
        has_net = any(cast.region == ORDINARY for cast, _ in baseline.casts)
        narrowed = None if has_net else "anything but the baseline's own points"
        return cls(shape, baseline.sites(shape.space), baseline.casts, narrowed)


def survey_of(sides: Sides, axes: Axes, file: PointFile | None, dtype: Any) -> Survey:
    """Decide the sites: a baseline's, the user's, a recorded side's, or else a fresh draw."""
    shape, recorded = sides.shape, sides.recorded
    if not recorded:
        if sides.baseline:
            return Survey.stored(shape, sides.baseline)
        return Survey.given(shape, file, dtype) if file else Survey.drawn(shape, axes)
    if sides.baseline:
        sites = sides.baseline.sites(shape.space)
        stored = {site._replace(region=GIVEN) for site in sites}
        own = shape.space.inside(recorded[0].sites(shape.space))
        further = [site for site in own if site._replace(region=GIVEN) not in stored]
        narrowed = "anything but the baseline's measured points"
        return Survey(shape, [*sites, *further], [], narrowed)
    if file:
        survey = Survey.given(shape, file, recorded[0].dtype)
    else:
        narrowed = f"anything but the points of {recorded[-1].label}"
        sites, notes = shape.space.kept(_recorded_sites(recorded, shape))
        survey = Survey(shape, sites, [], narrowed, notes=notes)
    sites = in_regions(list(dict.fromkeys(survey.sites)), shape.space)
    if axes.regions and not file:
        sites = _within(sites, axes.regions, recorded[-1].label)
        survey = replace(survey, narrowed=f"{survey.narrowed} in {', '.join(axes.regions)}")
    return replace(survey, sites=sites, casts=[])


def _recorded_sites(recorded: Sequence[Recorded], shape: Shape) -> list[Site]:
    """Return the points of either side. The earlier side's region holds, if it names one."""
    by_point: dict[Site, Site] = {}
    for side in recorded:
        for site in side.sites(shape.space):
            point = site._replace(region=GIVEN)
            if site.region != GIVEN or point not in by_point:
                by_point[point] = site
    return list(by_point.values())


def _within(sites: Sequence[Site], regions: Sequence[str], name: str) -> list[Site]:
    held = list(dict.fromkeys(site.region for site in sites))
    if missing := [region for region in regions if region not in held]:
        raise InputError(f"{name} has no region {missing[0]}; it has {', '.join(held)}")
    return [site for site in sites if site.region in regions]


def _unjudged(casts: Sequence[Cast]) -> list[tuple[Cast, Standing | None]]:
    return [(cast, None) for cast in casts]
