"""What `verify` requires. Each gate reads tables and yields rows of `checks.csv`.

A gate with no evidence fails: a check that looked at nothing has not passed.
"""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from laguerre_lab.harness.families.family import Family
from laguerre_lab.harness.formats.rows import CheckRow
from laguerre_lab.harness.measure.audit import audit
from laguerre_lab.harness.measure.status import BROKEN, Status
from laguerre_lab.harness.paper.theorems import statements
from laguerre_lab.harness.targets.target import Target

#: What the paper's rounding models are known to do. Either outcome, if unexpected, is a failure.
EXPECTED_A_PRIORI = {"a_priori": "held", "a_priori_delta": "violated"}

# A worst case follows its power to within O(1/n) and a slow oscillation. A fit to real
# runs has a standard deviation near 0.04, so they get five of those.
_POWER_SLACK = {True: 0.1, False: 0.2}


def tally(rows: pd.DataFrame) -> str:
    """Say what became of some rows of bounds, and which came nearest."""
    counts = rows["verdict"].value_counts()
    text = ", ".join(f"{counts[v]:,} {v}" for v in ("held", "violated", "undecided") if v in counts)
    if rows["ratio"].isna().all():
        return text or "no case was checked"
    top = rows.loc[rows["ratio"].idxmax()]
    return (
        f"{text}; largest observed/bound {top['ratio']:.7g}, for {top['algorithm']} at "
        f"n = {top['n']}, α = {top['alpha']}, x = {top['x']}"
    )


def theorems(bounds: pd.DataFrame) -> Iterator[CheckRow]:
    """Neither theorem is violated, in either branch, by a real run or by a worst case."""
    for theorem in statements.THEOREMS:
        for zeta in ("measured", "worst_case"):
            rows = bounds[(bounds["check"] == theorem.check) & (bounds["zeta"] == zeta)]
            for branch in (1, 2):
                found = rows[rows["branch"].isin([branch])]
                passed = set(found["verdict"]) == {"held"}
                subject = f"{theorem.check}, branch {branch}, {zeta} ζ"
                yield CheckRow("theorem", subject, passed, tally(found))


def rounding_models(bounds: pd.DataFrame) -> Iterator[CheckRow]:
    """Each recurrence stands to the paper's estimates of zeta as recorded.

    The estimates are of first order. Past n^2 eps = 1 a run may overflow, as in float16 near
    n = 2,000, and it then has no error to compare. Such rows are counted, and decide nothing.
    """
    eps = bounds["dtype"].map({name: float(np.finfo(name).eps) for name in set(bounds["dtype"])})
    overflowed = (bounds["verdict"] == "undecided") & (bounds["n"] ** 2 * eps > 1)
    for zeta, expected in EXPECTED_A_PRIORI.items():
        for algorithm, rows in bounds[bounds["zeta"] == zeta].groupby("algorithm", sort=False):
            verdicts = set(rows.loc[~overflowed, "verdict"]) - {"outside"}
            outcome = next((v for v in ("violated", "undecided", "held") if v in verdicts), None)
            subject = f"{algorithm}, {zeta} ζ, expected to be {expected}"
            yield CheckRow("rounding model", subject, outcome == expected, tally(rows))


def running_bound(running: pd.DataFrame) -> Iterator[CheckRow]:
    passed = set(running["verdict"]) == {"held"}
    yield CheckRow("running bound", "the modified recurrence", passed, tally(running))


def growth(table: pd.DataFrame) -> Iterator[CheckRow]:
    for row in table.drop_duplicates("series").to_dict("records"):
        excess, attained = row["fitted_power"] - row["predicted_power"], bool(row["attained"])
        passed = (abs(excess) if attained else excess) <= _POWER_SLACK[attained]
        detail = f"n^{row['fitted_power']:.2f}, against a predicted n^{row['predicted_power']:g}"
        yield CheckRow("growth", row["series"], passed, detail)


def claims(table: pd.DataFrame) -> Iterator[CheckRow]:
    for row in table[table["verdict"] != "not_run"].to_dict("records"):
        detail = f"{row['verdict']}; expected {row['expected']}"
        yield CheckRow("claim", row["claim"], row["verdict"] == row["expected"], detail)


def oracle(errors: pd.DataFrame) -> Iterator[CheckRow]:
    undecided = int((errors["status"] == Status.UNDECIDED).sum())
    passed = not errors.empty and undecided == 0
    detail = f"{undecided:,} of {len(errors):,} rows undecided"
    yield CheckRow("oracle", "every true value is certified", passed, detail)


def accuracy(errors: pd.DataFrame, targets: Sequence[Target], family: Family) -> Iterator[CheckRow]:
    """Each built-in keeps its documented accuracy, and never breaks."""
    broken = errors[errors["status"].isin(BROKEN)]
    detail = "; ".join((broken["algorithm"] + ": " + broken["detail"]).unique()[:3])
    yield CheckRow("accuracy", "no algorithm raises", broken.empty, detail or "none did")
    positions = errors.groupby(["quantity", "algorithm"]).indices
    for target in targets:
        rows = errors.iloc[positions.get((target.quantity.name, target.label), [])]
        for promise in target.accuracy:
            found = audit(promise, rows, family)
            subject = f"{target.label} ({target.quantity}): {promise}"
            yield CheckRow("accuracy", subject, found.verdict == "kept", found.evidence)
