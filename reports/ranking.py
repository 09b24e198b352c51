"""Which algorithm is best, and which rows are worst."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from laguerre_lab.reports.x_axis import PLAIN, XAxis

#: Mean digits that differ by less than this are a tie. It is a quarter of the error.
TIE = 0.1
_POINT = ["region", "n", "alpha", "beta", "x", "index", "part"]
_MOST_BANDS, _FEWEST_IN_A_BAND = 6, 3


class Standing(NamedTuple):
    """How some algorithms compare in one place, such as a region."""

    place: str
    points: int
    digits: dict[str, float]  # each one's mean, the most first

    @property
    def best(self) -> list[str]:
        """The first, and those that tie with it."""
        most = max(self.digits.values())
        return [name for name, digits in self.digits.items() if most - digits < TIE]

    @property
    def lead(self) -> float:
        """How far the first is ahead of the next that does not tie with it; 0 if all tie."""
        means = list(self.digits.values())
        return means[0] - means[len(self.best)] if len(self.best) < len(means) else 0

    def without(self, names: Sequence[str]) -> "Standing":
        return self._replace(digits={k: v for k, v in self.digits.items() if k not in names})


def standings(errors: pd.DataFrame, places: pd.Series) -> list[Standing]:
    """Compare the algorithms in each place, on the points at which all of them can be judged.

    The rows are of one quantity and type. A point that one fails or does not run has 0 digits.
    """
    missed = errors["failed"] | (errors["not_measured"] & ~errors["undecided"])
    digits = errors["digits"].where(errors["measured"]).mask(missed, 0)
    point = errors.groupby(_POINT, sort=False, dropna=False).ngroup().to_numpy()
    column, names = pd.factorize(errors["algorithm"])
    table = np.full((point.max(initial=-1) + 1, len(names)), np.nan)
    table[point, column] = digits
    place_of_point = places.iloc[np.unique(point, return_index=True)[1]].array
    shared = pd.DataFrame(table, columns=names).set_axis(place_of_point).dropna()
    return [
        Standing(
            str(place), len(rows), rows.mean().sort_values(ascending=False, kind="stable").to_dict()
        )
        for place, rows in shared.groupby(level=0, observed=True)
    ]


def in_order_of(labels: pd.Series, order: Iterable[str]) -> pd.Series:
    """Return the labels as places that `standings` lists in this order, and any others last."""
    return labels.astype(pd.CategoricalDtype(list(dict.fromkeys([*order, *labels.unique()]))))


def bands(errors: pd.DataFrame, axis: str, along: XAxis = PLAIN) -> pd.Series | None:
    """Return places that split "x" or "n" at powers of ten, if the rows are enough for several."""
    numbers = errors[axis].astype(float) if axis == "n" else along.of(errors)
    axis = axis if axis == "n" else along.name
    decades = np.floor(np.log10(numbers.where((numbers > 0) & (numbers < np.inf))))
    points = len(errors) // errors["algorithm"].nunique()
    count = min(_MOST_BANDS, points // _FEWEST_IN_A_BAND, decades.nunique())
    if count < 2:
        return None
    width = np.ceil((decades.max() - decades.min() + 1) / count)
    lows = decades.min() + (decades - decades.min()) // width * width
    names = {
        low: f"{_power(low)} ≤ {axis} < {_power(low + width)}"
        for low in sorted(lows.dropna().unique())
    }
    lowest = f"{axis} {'=' if along.marks else '≤'} 0"
    labels = lows.map(names).fillna(f"other {axis}").mask(numbers <= 0, lowest)
    return in_order_of(labels, [lowest, *names.values()])


def _power(exponent: float) -> str:
    return f"{10**exponent:g}" if -3 <= exponent <= 4 else f"1e{exponent:.0f}"


def worst_cases(errors: pd.DataFrame, metric: str) -> pd.DataFrame:
    """Return the failure of the lowest degree, and then the largest measured error, if any."""
    failed, measured = errors[errors["failed"]], errors[errors["measured"]]
    return errors.loc[[*failed.nsmallest(1, "n").index, *measured.nlargest(1, metric).index]]


def worst_rows(errors: pd.DataFrame, by: Sequence[str]) -> pd.DataFrame:
    """Return each group's largest measured error, and its lowest-degree failure of each kind."""
    measured = errors[errors["measured"]]
    failed = errors[errors["failed"]]
    largest = measured.groupby(list(by), sort=False)["scaled_error"].idxmax()
    first = failed.groupby([*by, "status"], sort=False)["n"].idxmin()
    return errors.loc[[*largest, *first]].sort_values(list(by), kind="stable")


def first_wrong(errors: pd.DataFrame, by: Sequence[str]) -> pd.DataFrame:
    """Return each group's wrong value of the lowest degree. It is among the worst rows."""
    wrong = errors[errors["wrong"]]
    return errors.loc[wrong.groupby(list(by), sort=False)["n"].idxmin()]
