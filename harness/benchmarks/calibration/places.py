"""The places to which a draw confines its losses."""

from random import Random

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from laguerre_lab.harness.families.family import Family
from laguerre_lab.harness.families.laguerre.record import LAGUERRE
from laguerre_lab.harness.measure.status import Status
from laguerre_lab.harness.points.region import least_gap, log_between
from laguerre_lab.harness.targets.names import SYMBOLS

Places = dict[str, NDArray[np.bool_]]


def places_of(rows: pd.DataFrame, family: Family, seed: int) -> Places:
    """Return which of the rival's rows lie in each."""
    chance = Random(f"losses {seed}")
    points = {name: rows[name].to_numpy(object).astype(float) for name in (*family.parameters, "x")}
    is_rule, gap = rows["index"].notna().any(), least_gap(np.finfo(rows["dtype"].iloc[0]))
    decades = {}
    for name, distance in family.distances.items():
        if "n" in distance.tree.names:  # a way of judging, and not a place
            continue
        distances = distance.evaluate(points)
        if family is LAGUERRE:  # the first node of 1,000 is near 0.001
            least, most = (1e-3 if is_rule else gap), 1000.0
        else:
            least = distances[distances > 0].min() if is_rule else gap
            ordinary = family.scales["x"].ordinary
            most = distance.evaluate({"x": np.array([ordinary.low, ordinary.high])}).max() / 10
        start = log_between(chance.random(), least, most)
        decades[f"one decade of {name}"] = (start <= distances) & (distances < 10 * start)
    n, highest = rows["n"].to_numpy(), _highest(rows, family, is_rule)
    signed = [name for name in points if family.scales[name].ordinary.low < 0]
    return {
        "the top quarter of degrees": n > 0.75 * highest,
        "one degree in 25": (n > highest / 4) & (n % 25 == chance.randrange(25)),
        **decades,
        **{f"{SYMBOLS.get(name, name)} < 0": points[name] < 0 for name in signed},
    }


def _highest(rows: pd.DataFrame, family: Family, is_rule: bool) -> int:
    """Return the highest degree whose values fit the type. Hermite's overflow long before 2,000."""
    if family is LAGUERRE:
        return 1000 if is_rule else 2000
    return int(rows.loc[rows["status"].isin([Status.OK]), "n"].max())
