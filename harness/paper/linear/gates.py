"""What `verify` requires of the linear theorem. A gate with no evidence fails."""

from collections.abc import Iterable, Iterator

import pandas as pd

from laguerre_lab.algorithms.arithmetic import FLOAT_TYPES
from laguerre_lab.harness.formats.rows import CheckRow
from laguerre_lab.harness.paper.fixed_points import CONJECTURE
from laguerre_lab.harness.paper.gates import tally
from laguerre_lab.harness.paper.linear.rows import CHECK, ORDERINGS
from laguerre_lab.harness.paper.linear.witnesses import GATE, witnesses

#: The recurrences that `verify` holds to the bound: those that keep it, and one that cannot.
COMPARED = (*ORDERINGS, "standard")
_PAST_ALPHA, _PAST_X = 10, 100  # the paper's theorems stop at 1.25 and 3


def linear_theorem(bounds: pd.DataFrame, dtypes: Iterable[str], points: int) -> Iterator[CheckRow]:
    """Judge a run whose real roundings should be in these types, and at so many points."""
    rows = bounds[bounds["check"] == CHECK]
    for zeta, types in (("real", list(dtypes)), ("adversarial", FLOAT_TYPES)):
        for algorithm in ORDERINGS:
            own = rows[(rows["algorithm"] == algorithm) & (rows["zeta"] == zeta)]
            for dtype in types:
                found = own[own["dtype"] == dtype]
                passed = set(found["verdict"]) - {"outside"} == {"held"}
                subject = f"{algorithm}, {zeta} roundings in {dtype}"
                yield CheckRow(GATE, subject, passed, tally(found))
    real = rows[rows["zeta"] == "real"]
    yield _reach(real[(real["algorithm"] == "modified") & (real["verdict"] == "held")], points)
    yield _told_apart(real[(real["algorithm"] == "standard") & (real["dtype"] == "float64")])
    yield from witnesses()


def _reach(held: pd.DataFrame, points: int) -> CheckRow:
    count = len(held.drop_duplicates(["dtype", "n", "alpha", "x"]))
    alpha, x = held["alpha"].astype(float).max(), held["x"].astype(float).max()
    return CheckRow(
        GATE,
        f"held at {points:,} points or more, past α = {_PAST_ALPHA} and x = {_PAST_X}",
        bool(count >= points and alpha > _PAST_ALPHA and x > _PAST_X),
        f"{count:,} distinct points, up to α = {alpha:.4g} and x = {x:.4g}",
    )


def _told_apart(standard: pd.DataFrame) -> CheckRow:
    """A bound that the standard recurrence kept too would say nothing for the modified one."""
    n, alpha, x, _ = CONJECTURE
    same_arguments = (standard["alpha"].astype(float) == alpha) & (standard["x"].astype(float) == x)
    found = standard[same_arguments & (standard["n"] == n)]
    passed = set(found["verdict"]) == {"violated"}
    return CheckRow(GATE, f"standard breaks it at ({n}, {alpha:g}, {x:g})", passed, tally(found))
