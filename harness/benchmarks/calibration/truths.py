"""The quick route's truth, from a recurrence on differences in long double.

That is 2,000 times as precise as the errors that it measures. The plain recurrence would not be:
beside a finite end it loses up to n^2 of its own eps.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from laguerre_lab.algorithms.quantities import Quantity
from laguerre_lab.harness.benchmarks.calibration.columns import Columns
from laguerre_lab.harness.benchmarks.calibration.variants import rival_of
from laguerre_lab.harness.families.derived import amplitude
from laguerre_lab.harness.families.derived.coefficients import Coefficients, as_floats
from laguerre_lab.harness.families.factors import Factors, split
from laguerre_lab.harness.families.family import Family
from laguerre_lab.harness.families.laguerre import screen
from laguerre_lab.harness.families.laguerre.record import LAGUERRE
from laguerre_lab.harness.measure.estimate import Estimate
from laguerre_lab.harness.points.site import Site, exact_parameters
from laguerre_lab.references.exact import exact
from laguerre_lab.references.laguerre.values import FORMULAS
from laguerre_lab.references.oracle import no_factor


class Truths(NamedTuple):
    estimate: Estimate
    vanishes: Any = False  # where it is exactly 0, and not just too small for a long double
    undefined: Any = False


def truths_at(
    sites: Sequence[Site], columns: Columns, family: Family, quantity: Quantity
) -> Truths:
    if np.finfo(np.longdouble).nmant < 63:
        raise RuntimeError("the calibration needs a long double of 64 bits or more")
    if family is LAGUERRE:
        return Truths(_from_the_screen(sites, columns, quantity))
    return _from_the_rival(sites, columns, family, quantity)


def _from_the_screen(sites: Sequence[Site], columns: Columns, quantity: Quantity) -> Estimate:
    n, formula = columns.n, FORMULAS[quantity.name]
    value, slope = np.empty((2, len(n)), np.longdouble)
    states = screen.States(value, slope, np.empty(len(n), int))
    for rows, column, arguments in columns.bands:
        swept = screen.float_sweep(n[rows].max(), *arguments.astype(np.longdouble))
        for whole, table in zip(states, swept, strict=True):
            whole[rows] = table[n[rows], column]
    factors = Factors()
    if formula.factor is not no_factor:
        exacts = ((s.n, exact(s.alpha, "alpha"), exact(s.at, "x")) for s in sites)
        factors = split([formula.factor(*site, 64) for site in exacts], np.longdouble)
    points = n, columns.parameters[0].astype(np.longdouble), columns.x.astype(np.longdouble)
    return screen.estimate(formula, factors, states, points, sites[0].dtype)


@np.errstate(all="ignore")
def _from_the_rival(
    sites: Sequence[Site], columns: Columns, family: Family, quantity: Quantity
) -> Truths:
    n, x = columns.n, columns.x.astype(np.longdouble)
    value, previous = columns.values(rival_of(family, quantity).function, np.longdouble)
    table = _rows_around(sites, family)
    if quantity.name != "polynomial":  # the amplitude wants p_{n-1} over the norm of p_n
        previous = previous * np.sqrt(table.a[1] / (table.a[0] * table.c[1]))
    # In these units no square leaves the range.
    power = np.frexp(np.maximum(abs(value), abs(previous)))[1]
    value, previous = np.ldexp(value, -power), np.ldexp(previous, -power)
    phase = amplitude.Phase(*(part[0] for part in amplitude.phases(table)))
    size = np.where(n > 0, amplitude.envelope(phase, n, x, value, previous), abs(value))
    # A polynomial that overflows a long double turns to NaN in the next step.
    value = np.where(np.isnan(value), np.inf, value)
    estimate = Estimate.of(value, size, power, np.zeros(len(n), bool), sites[0].dtype)

    at_an_end = np.isin(x, [family.support.low, family.support.high])
    undefined = np.zeros(len(n), bool)
    for row in np.flatnonzero(at_an_end).tolist():
        point = exact_parameters(sites[row]), exact(sites[row].at, "x")
        undefined[row] = not family.oracle.defines(quantity.name, sites[row].n, *point)
    return Truths(estimate, (value == 0) & (at_an_end | (size > 0)), undefined)


def _rows_around(sites: Sequence[Site], family: Family) -> Coefficients:
    """Return the coefficients from n - 1 to n + 2, with a column for each site."""
    calls: dict[Any, int] = {}
    call = [calls.setdefault(site.column, len(calls)) for site in sites]
    rows = []
    for column in calls:
        n, parameters = max(column.n, 1), exact_parameters(column)
        degrees = range(n - 1, n + amplitude.AHEAD)
        rows += [family.definition.recurrence.row(k, parameters) for k in degrees]
    return Coefficients(*(part.reshape(len(calls), -1)[call].T for part in as_floats(rows)))
