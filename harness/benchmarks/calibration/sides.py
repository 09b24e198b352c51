"""One side of a check on one draw, by the route that `check` takes or by a much quicker one.

The quick route runs a recurrence at all the points at once, and has a truth in long double.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from laguerre_lab.algorithms.quantities import Quantity
from laguerre_lab.algorithms.terms import PARAMETERS
from laguerre_lab.harness.benchmarks.calibration.columns import Columns, Recurrence, table_of
from laguerre_lab.harness.benchmarks.calibration.truths import truths_at
from laguerre_lab.harness.commands.check.pairs import read_rows
from laguerre_lab.harness.commands.check.survey import Survey
from laguerre_lab.harness.formats.float_text import format_float
from laguerre_lab.harness.measure.sheets import Sheet
from laguerre_lab.harness.measure.standing import no_digit_error
from laguerre_lab.harness.measure.status import Status
from laguerre_lab.harness.points.site import parameters_of
from laguerre_lab.harness.run.part import Measurement
from laguerre_lab.harness.targets.caller import Caller
from laguerre_lab.harness.targets.target import Target


class Side(NamedTuple):
    rows: pd.DataFrame
    screened: list[tuple[NDArray[Any], NDArray[np.bool_]]]  # each cast's errors, and where asked


def sheets_of(survey: Survey, quantity: Quantity) -> list[Sheet]:
    return [survey.shape.sheet(quantity, cast) for cast, _ in survey.casts]


def real_sides(survey: Survey, targets: Sequence[Target]) -> list[Side]:
    shape, sheets = survey.shape, sheets_of(survey, targets[0].quantity)
    part = Measurement(shape.space.blocks(survey.sites), targets, shape.truth)
    errors, sides = read_rows(part([]).tables["errors"]), []
    for target in targets:
        with Caller(target) as caller:
            filled = [sheet.fill(caller) for sheet in sheets]
        screened = [
            (s.estimate.errors(f.values), f.asked) for s, f in zip(sheets, filled, strict=True)
        ]
        sides.append(Side(errors[errors["algorithm"] == target.label], screened))
    return sides


class Quick:
    """The sites and the casts of one draw of values, with the truth at each."""

    def __init__(self, survey: Survey, quantity: Quantity) -> None:
        self._survey, self._quantity, self.dtype = survey, quantity, survey.sites[0].dtype
        self._columns = Columns(survey.sites)
        self._truths = truths_at(survey.sites, self._columns, survey.shape.family, quantity)
        self._estimate = self._truths.estimate
        with np.errstate(all="ignore"):
            self.truth = np.ldexp(self._estimate.value, self._estimate.exponent)
            self.rounded = self.truth.astype(self.dtype)

    def side(self, recurrence: Recurrence) -> tuple[NDArray[Any], Side]:
        """Return its values at the sites, and what they and its values in the casts come to."""
        values, _ = self._columns.values(recurrence, self.dtype)
        return values, Side(self.rows(values), list(self._screened(recurrence)))

    @np.errstate(all="ignore")
    def rows(self, values: NDArray[Any]) -> pd.DataFrame:
        errors, info = self._estimate.errors(values), np.finfo(self.dtype)
        fits = np.isfinite(self.rounded) & ((self.rounded != 0) | self._truths.vanishes)
        beside_root = abs(self._estimate.value) < info.eps ** (1 / 3) * self._estimate.amplitude
        statuses = {
            Status.UNSUPPORTED: np.broadcast_to(self._truths.undefined, fits.shape),
            Status.OUT_OF_RANGE: ~fits & (values == self.rounded),
            Status.OUT_OF_RANGE_WRONG: ~fits,
            Status.NOT_A_NUMBER: np.isnan(values),
            Status.OVERFLOW: np.isinf(values),
            Status.UNDERFLOW: (values == 0)
            & (self.truth != 0)
            & ~(beside_root & (abs(self.truth) > info.smallest_normal)),
            Status.OK: fits,
        }
        names = np.array([status.value for status in statuses], object)
        return self._frame.assign(
            status=pd.Series(names[np.argmax(list(statuses.values()), axis=0)], dtype=object),
            scaled_error=np.where(fits, np.where(np.isfinite(values), errors, np.inf), np.nan),
            wrong=np.isfinite(values) & (errors > no_digit_error(self.dtype)),
        )

    @cached_property
    @np.errstate(all="ignore")
    def _frame(self) -> pd.DataFrame:
        """Return the columns that are the same for every side."""
        logs = np.log10(abs(self._estimate.value)) + self._estimate.exponent * np.log10(2)
        logs = np.nan_to_num(logs.astype(float), neginf=-9999, posinf=9999)
        references = [f"{10 ** (log % 1):.6f}e{log // 1:.0f}" for log in logs.tolist()]
        family, n = self._survey.shape.family, self._columns.n
        texts = {
            "region": [site.region for site in self._survey.sites],
            "reference": np.where(self._truths.vanishes, "0", references),
            "quantity": self._quantity.name,
            "dtype": self.dtype,
            **dict.fromkeys(("algorithm", "part", "value", "detail", *PARAMETERS), ""),
            "family": family.name,
            "x": _texts(self._columns.x),
            **dict(zip(family.parameters, map(_texts, self._columns.parameters), strict=True)),
        }
        smallest = np.finfo(self.dtype).smallest_normal
        return pd.DataFrame(texts, dtype=object).assign(
            n=n,
            index=pd.array([None] * len(n), dtype="Int64"),
            subnormal=(self.rounded != 0) & (abs(self.truth) < smallest),
        )

    @cached_property
    def _sheets(self) -> list[Sheet]:
        return sheets_of(self._survey, self._quantity)

    def _screened(self, recurrence: Recurrence) -> Iterator[tuple[NDArray[Any], NDArray[np.bool_]]]:
        casts = [cast for cast, _ in self._survey.casts]
        tables: dict[int, NDArray[Any]] = {}
        low = [cast for cast in casts if cast.degrees[-1] <= 128]
        for group in filter(None, [low, [cast for cast in casts if cast.degrees[-1] > 128]]):
            widths = [len(cast.xs) for cast in group]
            parameters = np.repeat(list(map(parameters_of, group)), widths, axis=0).T
            x, highest = np.concatenate([c.xs for c in group]), max(c.degrees[-1] for c in group)
            table = table_of(recurrence, highest, *parameters, x)
            pieces = np.split(table, np.cumsum(widths)[:-1], axis=1)
            tables |= dict(zip(map(id, group), pieces, strict=True))
        for cast, sheet in zip(casts, self._sheets, strict=True):
            errors = sheet.estimate.errors(tables[id(cast)][: cast.degrees[-1] + 1])
            yield errors, np.ones(errors.shape, bool)


def _texts(numbers: NDArray[Any]) -> NDArray[Any]:
    distinct, which = np.unique(numbers, return_inverse=True)
    return np.array(list(map(format_float, distinct)), object)[which]
