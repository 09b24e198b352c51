"""One side of a check on one draw, by the route that `check` takes or by a much quicker one.

The quick route runs a recurrence at all the points at once, and takes the truth from the screen's
recurrence in long double. That is 2,000 times as precise as the errors that it measures.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from itertools import islice
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from laguerre_lab.algorithms.quantities import Quantity
from laguerre_lab.harness.commands.check.pairs import read_rows
from laguerre_lab.harness.commands.check.survey import Survey
from laguerre_lab.harness.families.factors import Factors, split
from laguerre_lab.harness.families.laguerre import screen
from laguerre_lab.harness.formats.float_text import format_float
from laguerre_lab.harness.measure.estimate import Estimate
from laguerre_lab.harness.measure.sheets import Sheet
from laguerre_lab.harness.measure.standing import no_digit_error
from laguerre_lab.harness.measure.status import Status
from laguerre_lab.harness.points.sample import BAND_EDGES
from laguerre_lab.harness.run.part import Measurement
from laguerre_lab.harness.targets.caller import Caller
from laguerre_lab.harness.targets.target import Target
from laguerre_lab.references.exact import exact
from laguerre_lab.references.laguerre.values import FORMULAS
from laguerre_lab.references.oracle import no_factor

Recurrence = Callable[[Any, Any], Iterator[Any]]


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
        if np.finfo(np.longdouble).nmant < 63:
            raise RuntimeError("the calibration needs a long double of 64 bits or more")
        self._survey, self._quantity, self.dtype = survey, quantity, survey.sites[0].dtype
        self.n, self.alpha, self.x = (
            np.array(a) for a in zip(*(s[2:5] for s in survey.sites), strict=True)
        )
        self._estimate = self._truth()
        with np.errstate(all="ignore"):
            self.truth = np.ldexp(self._estimate.value, self._estimate.exponent)
            self.rounded = self.truth.astype(self.dtype)

    def side(self, recurrence: Recurrence) -> tuple[NDArray[Any], Side]:
        """Return its values at the sites, and what they and its values in the casts come to."""
        values = np.empty_like(self.x)
        for rows, column, alpha, x in self._columns():
            values[rows] = _table(recurrence, self.n[rows].max(), alpha, x)[self.n[rows], column]
        return values, Side(self.rows(values), list(self._screened(recurrence)))

    @np.errstate(all="ignore")
    def rows(self, values: NDArray[Any]) -> pd.DataFrame:
        errors, info = self._estimate.errors(values), np.finfo(self.dtype)
        fits = np.isfinite(self.rounded) & (self.rounded != 0)
        beside_root = abs(self._estimate.value) < info.eps ** (1 / 3) * self._estimate.amplitude
        statuses = {
            Status.OUT_OF_RANGE: ~fits & (values == self.rounded),
            Status.OUT_OF_RANGE_WRONG: ~fits,
            Status.NOT_A_NUMBER: np.isnan(values),
            Status.OVERFLOW: np.isinf(values),
            Status.UNDERFLOW: (values == 0)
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
        logs = np.nan_to_num(logs.astype(float), neginf=-9999)
        texts = {
            "region": [site.region for site in self._survey.sites],
            "alpha": list(map(format_float, self.alpha)),
            "x": list(map(format_float, self.x)),
            "reference": [f"{10 ** (log % 1):.6f}e{log // 1:.0f}" for log in logs.tolist()],
            "quantity": self._quantity.name,
            "dtype": self.dtype,
            **dict.fromkeys(("algorithm", "part", "value", "detail", "beta"), ""),
            "family": self._survey.shape.family.name,
        }
        smallest = np.finfo(self.dtype).smallest_normal
        return pd.DataFrame(texts, dtype=object).assign(
            n=self.n,
            index=pd.array([None] * len(self.n), dtype="Int64"),
            subnormal=(self.rounded != 0) & (abs(self.truth) < smallest),
        )

    def _columns(self) -> Iterator[tuple[NDArray[Any], ...]]:
        """Yield the sites whose columns end in each band: rows, their columns, alpha and x."""
        pairs, column = np.unique(
            np.column_stack([self.alpha, self.x]), axis=0, return_inverse=True
        )
        highest = np.zeros(len(pairs), int)
        np.maximum.at(highest, column.ravel(), self.n)
        bands = np.searchsorted(BAND_EDGES, highest)[column.ravel()]
        for band in np.unique(bands):
            rows = np.flatnonzero(bands == band)
            chosen, own = np.unique(column.ravel()[rows], return_inverse=True)
            yield rows, own, *np.ascontiguousarray(pairs[chosen].T)

    def _truth(self) -> Estimate:
        size, formula = len(self.n), FORMULAS[self._quantity.name]
        value, slope = np.empty((2, size), np.longdouble)
        states = screen.States(value, slope, np.empty(size, int))
        for rows, column, *point in self._columns():
            swept = screen.float_sweep(
                self.n[rows].max(), *(a.astype(np.longdouble) for a in point)
            )
            for whole, table in zip(states, swept, strict=True):
                whole[rows] = table[self.n[rows], column]
        factors = Factors()
        if formula.factor is not no_factor:
            sites = ((s.n, exact(s.alpha, "alpha"), exact(s.at, "x")) for s in self._survey.sites)
            factors = split([formula.factor(*site, 64) for site in sites], np.longdouble)
        points = self.n, self.alpha.astype(np.longdouble), self.x.astype(np.longdouble)
        return screen.estimate(formula, factors, states, points, self.dtype)

    @cached_property
    def _sheets(self) -> list[Sheet]:
        return sheets_of(self._survey, self._quantity)

    def _screened(self, recurrence: Recurrence) -> Iterator[tuple[NDArray[Any], NDArray[np.bool_]]]:
        casts = [cast for cast, _ in self._survey.casts]
        tables: dict[int, NDArray[Any]] = {}
        low = [cast for cast in casts if cast.degrees[-1] <= 128]
        for group in filter(None, [low, [cast for cast in casts if cast.degrees[-1] > 128]]):
            widths = [len(cast.xs) for cast in group]
            alpha = np.repeat([cast.alpha for cast in group], widths)
            x, highest = np.concatenate([c.xs for c in group]), max(c.degrees[-1] for c in group)
            pieces = np.split(_table(recurrence, highest, alpha, x), np.cumsum(widths)[:-1], axis=1)
            tables |= dict(zip(map(id, group), pieces, strict=True))
        for cast, sheet in zip(casts, self._sheets, strict=True):
            errors = sheet.estimate.errors(tables[id(cast)][: cast.degrees[-1] + 1])
            yield errors, np.ones(errors.shape, bool)


@np.errstate(all="ignore")
def _table(recurrence: Recurrence, highest: int, alpha: Any, x: Any) -> NDArray[Any]:
    return np.array(list(islice(recurrence(alpha, x), highest + 1)))
