"""What a run will compute."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from laguerre_lab.harness.families.family import Family, Theorems
from laguerre_lab.harness.measure.shape import Shape
from laguerre_lab.harness.points.site import Site
from laguerre_lab.harness.points.space import Grid
from laguerre_lab.harness.run.execution import Execution
from laguerre_lab.harness.run.part import Measurement, Part, cut
from laguerre_lab.harness.targets.target import Target


class Remarks(NamedTuple):
    """What a command adds to `run.json` once it has seen the errors."""

    notes: list[str]
    entries: dict[str, Any]


@dataclass(frozen=True, kw_only=True)
class Plan:
    command: str
    family: Family
    targets: Sequence[Target]
    grids: Sequence[Grid]
    parts: Sequence[Part]
    #: Whatever else decides the tables, as JSON data.
    arguments: dict[str, Any] = field(default_factory=dict)
    more_tables: tuple[str, ...] = ()
    #: Given the folder with the parts' tables, it may write further ones, and gives any verdict.
    conclude: Callable[[Path], bool | None] | None = None
    review: Callable[[Path], Remarks] | None = None  # of `errors.csv`
    notes: list[str] = field(default_factory=list)
    extra_files: dict[str, str] = field(default_factory=dict)  # their names and their text


def measurement_plan(
    command: str,
    shape: Shape,
    targets: Sequence[Target],
    sites: Sequence[Site],
    execution: Execution,
    theorems: Iterable[Theorems] = (),
) -> Plan:
    """Return the plan that runs the targets on the sites, and checks any theorems that apply."""
    applying = [checked for checked in theorems if any(map(checked.apply_to, targets))]
    parts = [
        Measurement(blocks, targets, shape.truth, execution.timeout, applying)
        for blocks in cut(shape.space.blocks(sites), targets, applying)
    ]
    grids = [Grid(shape.space, sites)]
    return Plan(command=command, family=shape.family, targets=targets, grids=grids, parts=parts)
