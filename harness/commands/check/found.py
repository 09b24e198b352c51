"""The files that a check is given, read, and the family that they and the user agree on."""

from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

import pandas as pd

from laguerre_lab.harness.commands.check.records import Record, record_of
from laguerre_lab.harness.families.family import Family
from laguerre_lab.harness.families.known import agreed_family
from laguerre_lab.harness.formats.baseline import Baseline, load_baseline
from laguerre_lab.harness.formats.point_file import PointFile
from laguerre_lab.harness.run.run import Run
from laguerre_lab.harness.targets.resolver import Given

File: TypeAlias = str | PathLike[str]
Side: TypeAlias = Given | PathLike[str] | pd.DataFrame | Run


class Request(NamedTuple):
    """The sides and the points, as the user gave them."""

    target: Side
    against: Side | None = None
    baseline: File | None = None
    points: Any = None
    family: Family | None = None
    beta: Any = None


@dataclass(frozen=True)
class Found:
    """A side that has no record is code."""

    request: Request
    family: Family
    own: Record | None
    rival: Record | None
    stored: Baseline | None
    points: PointFile | None

    @classmethod
    def of(cls, request: Request) -> "Found":
        stored = None if request.baseline is None else load_baseline(Path(request.baseline))
        # The columns that a table needs depend on the family, so whatever says it comes first.
        family = agreed_family(request.family, stored.family) if stored else request.family
        points = None if request.points is None else PointFile.of(request.points, family)
        own, rival = (record_of(side, family) for side in (request.target, request.against))
        family = agreed_family(family, *(file.family for file in (own, rival, points) if file))
        own, rival = (side and side.within(family, request.beta) for side in (own, rival))
        return cls(
            request, family, own, rival, stored, points and points.within(family, request.beta)
        )
