"""The power of n with which a target's error grows, fitted to a run's rows of errors."""

from collections.abc import Iterable, Iterator

import numpy as np
import pandas as pd

from laguerre_lab.harness.formats.rows import GrowthRow
from laguerre_lab.harness.measure.summary import with_outcomes

_LOWEST_DEGREE = 8  # below it an error is a few roundings, whatever the method
_LEAST_OCTAVES = 3
_PROVED_POWER = 1  # by the linear bound, against its own envelope


def fitted_growth(errors: Iterable[pd.DataFrame]) -> Iterator[GrowthRow]:
    """Yield each target's largest error in each octave of n, with the power that fits them.

    Errors are scaled, so that the values' own growth does not count, and failures are left out. A
    target with errors in fewer than three octaves has no rows.
    """
    pieces = [_largest(_sized(chunk)) for chunk in errors]
    for (label, dtype), rows in _largest(pd.concat(pieces)).groupby(["algorithm", "dtype"]):
        if len(rows) < _LEAST_OCTAVES:
            continue
        (power, _), covariance = np.polyfit(np.log(rows["n"]), np.log(rows["error"]), 1, cov=True)
        for n, error in sorted(zip(rows["n"].tolist(), rows["error"].tolist(), strict=True)):
            yield GrowthRow(
                series=label,
                n=n,
                error=error,
                fitted_power=float(power),
                predicted_power=_PROVED_POWER,
                attained=False,
                dtype=dtype,
                power_error=float(np.sqrt(covariance[0, 0])),
            )


def _sized(errors: pd.DataFrame) -> pd.DataFrame:
    rows = errors[with_outcomes(errors)["measured"] & (errors["n"] >= _LOWEST_DEGREE)]
    rows = rows[rows["scaled_error"] > 0]
    return rows.assign(error=rows["scaled_error"], octave=np.frexp(rows["n"])[1])


def _largest(rows: pd.DataFrame) -> pd.DataFrame:
    worst_first = rows.sort_values(["error", "n"], ascending=False)
    return worst_first.drop_duplicates(["algorithm", "dtype", "octave"])
